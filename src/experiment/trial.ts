import type { Sample } from "../datasets/sample.js";
import { phiOf } from "../fairlets/phi.js";
import { type Groups, groupSizes, largestOf, totalOf } from "../geometry/groups.js";
import type { Measure } from "../geometry/points.js";
import { decompose, methodsUsedBy } from "../methods/decompose.js";
import { methodNamed, TREES } from "../methods/list.js";
import type { BuiltTree, Facts } from "../methods/method.js";
import { noFairlets, summedBy, unsearched } from "../methods/steps.js";
import { plainTree, type SummedTree } from "../trees/assemble.js";
import { type Audit, auditTree, requireFairTree } from "../trees/audit.js";
import { checkGuarantees, type Guarantee } from "../trees/guarantees.js";
import { measureOf, ratioOf, scoreOf, totalDistance, upperBoundOf } from "../trees/objectives.js";
import { type Portrait, portraitOf } from "../trees/portrait.js";
import { fairletCount, fairletsOf, type Tree } from "../trees/tree.js";
import { constraintMetBy, type Parameters, promisesFairness } from "./parameters.js";

/** The objective of the tree over some fairlets, and their φ/d(V). */
export interface Stage {
  score: number;
  phiRatio: number;
}

/** What a trial stores. Only `seconds` differs between runs. */
export interface Measurements {
  baselineScore: number;
  upperBound: number;
  initial: Stage;
  final: Stage;
  /** The final score if no fairlet is split further. Format 1 has neither this nor the audits' share errors. */
  flatScore?: number;
  swaps: number;
  fairlets: number;
  largestFairlet: number;
  audits: { plain: Audit; fair: Audit };
  portraits: { plain: Portrait; fair: Portrait };
  guarantees: Guarantee[];
  trace?: (Stage & { swaps: number })[];
  facts?: Facts;
  seconds: { baseline: number; search: number; tree: number };
}

/** What a user's own method gave, checked: one of the two, or both. */
export interface Entry {
  fairlets?: Groups;
  tree?: Tree;
  seconds: number;
}

export function runTrial(sample: Sample, parameters: Parameters, threads = 1, entry?: Entry): Measurements {
  const { points, coloring } = sample;
  const { objective } = parameters;
  const measure = measureOf(objective);
  const constraint = constraintMetBy(parameters);
  const audit = promisesFairness(parameters) ? requireFairTree : auditTree;
  const [baseline, baselineSeconds] = timed(() => plainTree(points, measure, { threads }));
  const distanceSum = measure === "distance" ? totalOf(baseline.sums) : totalDistance(points);

  let borrowedSeconds = 0;
  const task = {
    ...parameters,
    points,
    coloring,
    threads,
    // A method that starts from the plain tree is spared the work, and still charged the time.
    baseline(wanted: Measure): SummedTree | undefined {
      if (wanted !== measure) return undefined;
      borrowedSeconds = baselineSeconds;
      return baseline;
    },
  };
  const build = (fairlets: Groups): BuiltTree => methodNamed(TREES, parameters.tree).build(task, fairlets);
  const stageOf = (fairlets: Groups, summed: SummedTree): Stage => ({
    score: scoreOf(summed, objective),
    phiRatio: distanceSum > 0 ? phiOf(points, fairlets) / distanceSum : 0,
  });
  const earlierStage = (fairlets: Groups): Stage => {
    const summed = summedBy(points, build(fairlets), measure);
    audit(summed.tree, coloring, constraint);
    return stageOf(fairlets, summed);
  };

  const trace: NonNullable<Measurements["trace"]> = [];
  let tracingSeconds = 0;
  const onTrace = (swaps: number, fairlets: Groups): void => {
    tracingSeconds += timed(() => trace.push({ swaps, ...earlierStage(fairlets) }))[1];
  };
  const [found, searchSeconds] = entry
    ? [entry.fairlets ? unsearched(entry.fairlets) : noFairlets(sample), entry.seconds]
    : timed(() => decompose({ ...task, ...(parameters.trace && { onTrace }) }));
  const [built, treeSeconds] = timed((): BuiltTree => (entry?.tree ? { tree: entry.tree } : build(found.fairlets)));
  const fair = summedBy(points, built, measure);
  const fairAudit = audit(fair.tree, coloring, constraint);
  // A tree that is not built over the search's fairlets has smallest clusters of its own.
  const fairlets = fairletCount(fair.tree) === found.fairlets.count ? found.fairlets : fairletsOf(fair.tree);
  const final = stageOf(fairlets, fair);
  const initial = found.initial === found.fairlets ? final : earlierStage(found.initial);
  const upperBound = upperBoundOf(baseline, objective);
  const run = { ...task, fairlets, phiRatio: final.phiRatio, boundRatio: ratioOf(final.score, upperBound) };
  const rules = entry ? [] : methodsUsedBy(parameters).flatMap(({ guarantees = [] }) => guarantees);
  return {
    baselineScore: scoreOf(baseline, objective),
    upperBound,
    initial,
    final,
    flatScore: scoreOf({ ...fair, tree: { ...fair.tree, flat: true } }, objective),
    swaps: found.swaps,
    fairlets: fairlets.count,
    largestFairlet: largestOf(groupSizes(fairlets)),
    audits: { plain: auditTree(baseline.tree, coloring, constraint), fair: fairAudit },
    portraits: { plain: portraitOf(baseline.tree, coloring), fair: portraitOf(fair.tree, coloring) },
    guarantees: checkGuarantees(rules, run),
    ...(parameters.trace && { trace: [{ swaps: 0, ...initial }, ...trace, { swaps: found.swaps, ...final }] }),
    ...(found.facts && { facts: found.facts }),
    seconds: { baseline: baselineSeconds, search: searchSeconds - tracingSeconds, tree: treeSeconds + borrowedSeconds },
  };
}

function timed<Result>(work: () => Result): [Result, number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}
