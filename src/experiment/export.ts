// One trial, taken apart into files. The store holds no trees, so the tree is built again and its score checked.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { usableThreads } from "../base/machine.js";
import { labelsOf, type Partition } from "../base/partition.js";
import { drawRows, type Sample } from "../datasets/sample.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { assessTree } from "../methods/assess.js";
import { methodsNamed } from "../methods/list.js";
import type { BuiltTree, Task } from "../methods/method.js";
import { buildTree, constraintMetBy } from "../methods/pipeline.js";
import { measureClusters } from "../trees/cut-measures.js";
import { linkageMatrixOf } from "../trees/export.js";
import { inputFiles, numberRows, OUTPUT_FILES, writeFiles } from "./own-method/folder.js";
import { type OwnOutput, replayOf } from "./own-method/replay.js";
import { runOwnMethod } from "./own-method/run.js";
import { defaultMethodName } from "./parameters.js";
import { sampleFor } from "./plan/job.js";
import type { PlannedTrial } from "./plan/plan.js";
import type { Failure, Store } from "./store/store.js";
import { isFlat } from "./trial.js";

export interface Exported {
  score: number;
  /** Absent if the trial has no stored result. */
  storedScore?: number;
}

/** Two orders of summing the same pairs agree to this share. */
const ROUNDING = 1e-9;

export function differsFromRecord({ score, storedScore }: Exported): boolean {
  return storedScore !== undefined && !(Math.abs(score - storedScore) <= ROUNDING * storedScore);
}

/** Writes a feasible trial's folder. If its method fails, the folder still has the input. */
export async function exportTrial(trial: PlannedTrial, folder: string, store: Store): Promise<Exported | Failure> {
  const { dataset, parameters, launch } = trial;
  const sample = sampleFor(trial);
  const drawn = drawRows(dataset.grouping, parameters.size, parameters.sampling, parameters.seed);
  writeFiles(folder, {
    ...inputFiles(sample, parameters),
    "rows.csv": numberRows(drawn.length, (point) => dataset.keptRows[drawn[point]]),
  });
  // What an earlier export left must not pass for this one's result.
  for (const name of [...OUTPUT_FILES, "trial.json", "stdout.txt", "stderr.txt"])
    rmSync(join(folder, name), { force: true });

  const own = launch && (await runOwnMethod(sample, parameters, launch, new AbortController().signal, () => folder));
  if (own && "reason" in own) return own;
  const { score, linkageScore } = own?.clusters
    ? writeClusters(trial, sample, own.clusters, folder)
    : writeTree(trial, sample, own, folder);
  const outcome = store.result(trial.key)?.outcome;
  const stored = outcome?.status === "ok" ? outcome.measurements : undefined;
  const storedScore =
    stored && (isFlat(stored) ? (stored.cuts?.fair.sumOfSquares?.[0] ?? undefined) : stored.final.score);
  const description = {
    key: trial.key,
    dataset: dataset.name,
    features: dataset.features,
    method: trial.method ?? defaultMethodName(parameters),
    parameters: { ...parameters, constraint: formatConstraint(parameters.constraint) },
    score,
    stored_score: storedScore ?? null,
    linkage_score: linkageScore,
  };
  writeFiles(folder, {
    "trial.json": `${JSON.stringify(description, null, 2)}\n`,
    ...(own?.metrics && { "metrics.json": `${JSON.stringify(own.metrics, null, 2)}\n` }),
  });
  return { score, storedScore };
}

/** The score of flat clusters is their sum of squares. */
function writeClusters(
  { parameters }: PlannedTrial,
  sample: Sample,
  clusters: Partition,
  folder: string,
): { score: number; linkageScore?: number } {
  const labels = labelsOf(clusters);
  writeFiles(folder, { "labels.csv": numberRows(labels.length, (point) => labels[point]) });
  return { score: measureClusters(clusters, sample, parameters.constraint).sumOfSquares };
}

/** SciPy's matrix has no node with more than two children, so it has a score of its own where the tree has one. */
function writeTree(
  { parameters }: PlannedTrial,
  sample: Sample,
  own: OwnOutput | undefined,
  folder: string,
): { score: number; linkageScore: number } {
  const methods = own ? replayOf(own, methodsNamed(parameters)) : methodsNamed(parameters);
  const task: Task = { ...parameters, ...sample, threads: usableThreads() };
  const { built, fairlets } = buildTree(task, methods);
  const { tree } = built;
  const [labels, matrix] = [labelsOf(fairlets), linkageMatrixOf(tree)];
  writeFiles(folder, {
    "fairlets.csv": numberRows(labels.length, (point) => labels[point]),
    "linkage.csv": numberRows(matrix.length, (merge) => matrix[merge]),
  });
  const options = { ...task, constraint: constraintMetBy(methods, parameters.constraint) };
  const scoreOf = (scored: BuiltTree): number =>
    assessTree({ built: scored, isPromisedFair: false }, [parameters.objective], options).scores[0].score;
  const score = scoreOf(built);
  const isBinary = !tree.flat && !tree.spliced;
  return {
    score,
    linkageScore: isBinary ? score : scoreOf({ ...built, tree: { ...tree, flat: false, spliced: undefined } }),
  };
}
