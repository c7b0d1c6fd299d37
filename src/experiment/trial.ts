import { sha256 } from "../base/files.js";
import { type Groups, groupSizes, largestOf } from "../base/groups.js";
import { timed } from "../base/timed.js";
import type { Sample } from "../datasets/sample.js";
import { phiOf } from "../fairlets/phi.js";
import type { Points } from "../geometry/points.js";
import { assessTree, type Scores } from "../methods/assess.js";
import { DEFAULTS } from "../methods/defaults.js";
import { methodsNamed } from "../methods/list.js";
import type { Facts, Task } from "../methods/method.js";
import {
  buildTree,
  constraintMetBy,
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
import { type Dendrogram, dendrogramOf } from "../trees/dendrogram.js";
import { checkGuarantees, type Guarantee } from "../trees/guarantees.js";
import { type Objective, ratioOf, totalMeasure } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";
import { type OwnOutput, replayOf } from "./own-method/replay.js";
import type { Parameters } from "./parameters.js";
import { type RecordedCuts, recordCuts } from "./recorded-cuts.js";

/** The objective of the tree over some fairlets, and their φ/d(V). */
export interface Stage {
  score: number;
  phiRatio: number;
}

/** What a trial stores. Only `seconds` differs between runs. */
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
  /** Enough of both trees to draw their dendrograms. Released records have this name, so it stays. */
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
  seconds: { baseline: number; search: number; tree: number };
}

const ceilings = new Map<string, Ceiling>();

/** It depends on the points and the objective alone, so a worker's trials share it. */
function sharedCeiling(points: Points, plain: SummedTree, objective: Objective): Ceiling {
  const key = `${objective} ${points.count} ${sha256(points.coordinates)}`;
  const ceiling = ceilings.get(key) ?? ceilingOf(points, plain, objective);
  ceilings.set(key, ceiling);
  return ceiling;
}

export function runTrial(sample: Sample, parameters: Parameters, threads = 1, own?: OwnOutput): Measurements {
  const { points, coloring, classes } = sample;
  const methods = own ? replayOf(own, methodsNamed(parameters)) : methodsNamed(parameters);
  const task: Task = { ...parameters, points, coloring, threads };
  const constraint = constraintMetBy(methods, parameters.constraint);
  const assess = (hierarchy: Hierarchy): Scores & { audit: Audit } => {
    const { audit, scores } = assessTree(hierarchy, [parameters.objective], { ...task, constraint });
    return { ...scores[0], audit };
  };

  const baseline = buildTree(withoutFairness(task), methodsNamed(DEFAULTS.config));
  const plain = assess(baseline);
  // A method that starts from the plain tree is spared the work, and still charged the time.
  let borrowedSeconds = 0;
  task.plainTree = (measure) => {
    if (baseline.built.measure !== measure) return undefined;
    borrowedSeconds = baseline.seconds;
    return baseline.built;
  };

  const distanceSum = baseline.built.measure === "distance" ? plain.total : totalMeasure(points, "distance");
  const phiRatioOf = (fairlets: Groups): number => (distanceSum > 0 ? phiOf(points, fairlets) / distanceSum : 0);
  const earlierStage = (fairlets: Groups): Stage => ({
    score: assess(treeOverGiven(fairlets, task, methods)).score,
    phiRatio: phiRatioOf(fairlets),
  });
  const trace: NonNullable<Measurements["trace"]> = [];
  let tracingSeconds = 0;
  const onTrace = (swaps: number, fairlets: Groups): void => {
    tracingSeconds += timed(() => trace.push({ swaps, ...earlierStage(fairlets) }))[1];
  };

  const hierarchy = treeOver(findFairlets(task, methods, parameters.trace ? onTrace : undefined), task, methods);
  const { built, fairlets, found, seconds } = hierarchy;
  const fair = assess(hierarchy);
  const final = { score: fair.score, phiRatio: phiRatioOf(fairlets) };
  const initial = found.initial === found.fairlets ? final : earlierStage(found.initial);

  const run = { ...task, fairlets, phiRatio: final.phiRatio, boundRatio: ratioOf(final.score, plain.upperBound) };
  // A search answers for the fairlets that it found, whatever the tree then made of them.
  const searched =
    fairlets === found.fairlets ? run : { ...run, fairlets: found.fairlets, phiRatio: phiRatioOf(found.fairlets) };
  const guarantees = methodsUsed(methods, parameters.constraint).flatMap((method) =>
    checkGuarantees(method.guarantees ?? [], method === methods.search ? searched : run),
  );
  const ofBothTrees = <Result>(measure: (tree: Tree) => Result): { plain: Result; fair: Result } => ({
    plain: measure(baseline.built.tree),
    fair: measure(built.tree),
  });
  return {
    baselineScore: plain.score,
    upperBound: plain.upperBound,
    ceiling: sharedCeiling(points, baseline.built as SummedTree, parameters.objective),
    initial,
    final,
    flatScore: fair.flat,
    auditedScore: fair.audited,
    swaps: found.swaps,
    fairlets: fairlets.count,
    largestFairlet: largestOf(groupSizes(fairlets)),
    audits: { plain: plain.audit, fair: fair.audit },
    portraits: ofBothTrees((tree) => dendrogramOf(tree, coloring)),
    cuts: ofBothTrees((tree) => recordCuts(tree, sample, constraint, parameters)),
    ...(classes && { purity: ofBothTrees((tree) => dendrogramPurity(tree, classes)) }),
    guarantees,
    ...(parameters.trace && { trace: [{ swaps: 0, ...initial }, ...trace, { swaps: found.swaps, ...final }] }),
    ...(found.facts && { facts: found.facts }),
    ...(own?.metrics && { metrics: own.metrics }),
    seconds: {
      baseline: baseline.seconds,
      search: own?.seconds ?? found.seconds - tracingSeconds,
      tree: seconds + borrowedSeconds,
    },
  };
}
