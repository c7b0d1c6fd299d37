// Runs one trial: builds the plain tree and the method's tree of one sample, and measures both.

import { largestOf } from "../base/arrays.js";
import { type Partition, setSizes } from "../base/partition.js";
import type { Sample } from "../datasets/sample.js";
import { phiOf } from "../fairlets/phi.js";
import { assessTree, type Scores } from "../methods/assess.js";
import { DEFAULTS } from "../methods/defaults.js";
import { methodsNamed } from "../methods/list.js";
import type { Facts, Task } from "../methods/method.js";
import {
  buildTree,
  constraintMetBy,
  type Found,
  findFairlets,
  type Hierarchy,
  methodsUsed,
  treeOver,
  treeOverGiven,
  withoutFairness,
} from "../methods/pipeline.js";
import type { SummedTree } from "../trees/assemble.js";
import type { Audit } from "../trees/audit.js";
import { type Ceiling, ceilingOf } from "../trees/ceiling.js";
import { dendrogramPurity } from "../trees/classes.js";
import { measureClusters } from "../trees/cut-measures.js";
import { type Dendrogram, dendrogramOf } from "../trees/dendrogram.js";
import { checkGuarantees, type Guarantee } from "../trees/guarantees.js";
import { proximityOf, ratioOf, totalProximity } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";
import { type OwnOutput, replayOf } from "./own-method/replay.js";
import type { Parameters } from "./parameters.js";
import { type RecordedCuts, recordCuts, recorded } from "./recorded-cuts.js";
import { searchInputs, TrialWork, treeInputs } from "./shared-work.js";
import { type Stage, Tracer } from "./tracer.js";

/** This is what a trial stores. Only `seconds` and `reused` differ between runs. */
export interface Measurements {
  baselineScore: number;
  upperBound: number;
  /** The best score that any binary tree could have; for cost, the least. Formats 1 and 2 lack it. */
  ceiling?: Ceiling;
  initial: Stage;
  final: Stage;
  /** The final score if no fairlet is split further. Format 1 has neither this nor the audits' share errors. */
  flatScore?: number;
  /** Formats 1 and 2 lack it. */
  auditedScore?: number;
  swaps: number;
  fairlets: number;
  largestFairlet: number;
  audits: { plain: Audit; fair: Audit };
  /** Enough of both trees to draw their dendrograms. */
  portraits: { plain: Dendrogram; fair: Dendrogram };
  /** The measures of both trees' cuts. Formats 1 to 3 lack them. */
  cuts?: { plain: RecordedCuts; fair: RecordedCuts };
  /** Both trees' dendrogram purity, if the dataset has true classes. */
  purity?: { plain?: number; fair?: number };
  guarantees: Guarantee[];
  trace?: (Stage & { swaps: number })[];
  facts?: Facts;
  /** What a user's own method reported, by the user's names. */
  metrics?: Record<string, number>;
  /** Is set if the trial took work from another. Its times are those of that work, so they were not all measured together. */
  reused?: true;
  seconds: { baseline: number; search: number; tree: number };
}

/** This is what a trial of a flat method stores. Its one cut goes by the number of clusters that was asked for. */
export interface FlatMeasurements extends Pick<Measurements, "cuts" | "metrics" | "reused" | "seconds"> {
  clustersMade: number;
}

export function isFlat(measurements: Measurements | FlatMeasurements): measurements is FlatMeasurements {
  return "clustersMade" in measurements;
}

export interface TrialOptions {
  threads?: number;
  /** What a user's own method gave. */
  own?: OwnOutput;
  work?: TrialWork;
}

/** This is what a trial measures of either tree, besides its scores and its audit. */
interface TreeMeasures {
  portrait: Dendrogram;
  cuts: RecordedCuts;
  purity?: number;
}

function baselineOf(task: Task, work: TrialWork): Hierarchy {
  const build = (): Hierarchy => buildTree(withoutFairness(task), methodsNamed(DEFAULTS.config));
  return work.once(["plain", proximityOf(task.objective)], build);
}

export function runFlatTrial(sample: Sample, parameters: Parameters, options: TrialOptions): FlatMeasurements {
  const { threads, own, work = new TrialWork() } = options;
  const { clusters, metrics, seconds } = own as OwnOutput & { clusters: Partition };
  const constraint = parameters.judgedBy ?? parameters.constraint;
  const baseline = baselineOf({ ...parameters, ...sample, threads }, work);
  return {
    clustersMade: clusters.count,
    cuts: {
      plain: recordCuts(baseline.built.tree, sample, constraint, parameters),
      fair: recorded([{ ...measureClusters(clusters, sample, constraint), clusters: parameters.clusters as number }]),
    },
    ...(metrics && { metrics }),
    ...(work.hasReused && { reused: true }),
    seconds: { baseline: baseline.seconds, search: seconds, tree: 0 },
  };
}

export function runTrial(sample: Sample, parameters: Parameters, options: TrialOptions = {}): Measurements {
  const { threads = 1, own, work = new TrialWork() } = options;
  const { points, grouping, classes } = sample;
  const { objective } = parameters;
  const methods = own ? replayOf(own, methodsNamed(parameters)) : methodsNamed(parameters);
  const task: Task = { ...parameters, points, grouping, threads };
  const constraint = parameters.judgedBy ?? constraintMetBy(methods, parameters.constraint);
  const assess = (hierarchy: Hierarchy): Scores & { audit: Audit } => {
    const { audit, scores } = assessTree(hierarchy, [objective], { ...task, constraint });
    return { ...scores[0], audit };
  };

  // 1. Build the plain tree. A method that starts from it is spared the work, and is still charged the time.
  const proximity = proximityOf(objective);
  const baseline = baselineOf(task, work);
  const plainTree = baseline.built as SummedTree;
  const measureTree = (tree: Tree): TreeMeasures => ({
    portrait: dendrogramOf(tree, grouping),
    cuts: recordCuts(tree, sample, constraint, parameters),
    purity: classes && dendrogramPurity(tree, classes),
  });
  const { colors, clusters, extraCuts } = parameters;
  const plain = work.once(["plain measures", objective, constraint, { colors, clusters, extraCuts }], () => ({
    ...assess(baseline),
    ...measureTree(plainTree.tree),
  }));
  const distanceSum =
    proximity === "distance" ? plain.total : work.once(["all distances"], () => totalProximity(points, "distance"));
  const phiRatioOf = (fairlets: Partition): number => (distanceSum > 0 ? phiOf(points, fairlets) / distanceSum : 0);
  const borrowing = <Result extends { seconds: number }>(step: (task: Task) => Result): Result => {
    let borrowed = 0;
    const lend: Task["plainTree"] = (wanted) => {
      if (wanted !== proximity) return undefined;
      borrowed = baseline.seconds;
      return plainTree;
    };
    const result = step({ ...task, plainTree: lend });
    return { ...result, seconds: result.seconds + borrowed };
  };

  // 2. Find the fairlets. What a user's method gives is its own, and is never shared.
  const methodWork = own ? new TrialWork() : work;
  const tracer = parameters.trace ? new Tracer(task, methods, phiRatioOf) : undefined;
  const search = (): Found => borrowing((lent) => findFairlets(lent, methods, tracer?.record));
  const found = tracer ? search() : methodWork.once(searchInputs(methods, parameters), search);

  // 3. Build and score the tree over them, and the tree over the fairlets that the search started from.
  const hierarchy = methodWork.once(["tree", ...treeInputs(methods, parameters, found.fairlets)], () =>
    borrowing((lent) => treeOver(found, lent, methods)),
  );
  const { built, fairlets } = hierarchy;
  const fair = { ...assess(hierarchy), ...measureTree(built.tree) };
  const final = { score: fair.score, phiRatio: phiRatioOf(fairlets) };
  const initialTree = (): Hierarchy =>
    methodWork.once(["initial tree", ...treeInputs(methods, parameters, found.initial)], () =>
      treeOverGiven(found.initial, task, methods),
    );
  const initial =
    found.initial === found.fairlets
      ? final
      : { score: assess(initialTree()).score, phiRatio: phiRatioOf(found.initial) };

  // 4. Check the guarantees. A search answers for the fairlets that it found, whatever the tree then made of them.
  const run = { ...task, fairlets, phiRatio: final.phiRatio, boundRatio: ratioOf(final.score, plain.upperBound) };
  const searched =
    fairlets === found.fairlets ? run : { ...run, fairlets: found.fairlets, phiRatio: phiRatioOf(found.fairlets) };
  const guarantees = methodsUsed(methods, parameters.constraint).flatMap((method) =>
    checkGuarantees(method.guarantees ?? [], method === methods.search ? searched : run),
  );
  return {
    baselineScore: plain.score,
    upperBound: plain.upperBound,
    ceiling: work.once(["ceiling", objective], () => ceilingOf(points, plainTree, objective)),
    initial,
    final,
    flatScore: fair.flat,
    auditedScore: fair.audited,
    swaps: found.swaps,
    fairlets: fairlets.count,
    largestFairlet: largestOf(setSizes(fairlets)),
    audits: { plain: plain.audit, fair: fair.audit },
    portraits: { plain: plain.portrait, fair: fair.portrait },
    cuts: { plain: plain.cuts, fair: fair.cuts },
    ...(classes && { purity: { plain: plain.purity, fair: fair.purity } }),
    guarantees,
    ...(tracer && { trace: [{ swaps: 0, ...initial }, ...tracer.stages, { swaps: found.swaps, ...final }] }),
    ...(found.facts && { facts: found.facts }),
    ...(own?.metrics && { metrics: own.metrics }),
    ...(work.hasReused && { reused: true }),
    seconds: {
      baseline: baseline.seconds,
      search: own?.seconds ?? found.seconds - (tracer?.seconds ?? 0),
      tree: hierarchy.seconds,
    },
  };
}
