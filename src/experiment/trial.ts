import type { Sample } from "../datasets/sample.js";
import { type Decomposition, decompose } from "../fairlets/decompose.js";
import { phiOf } from "../fairlets/phi.js";
import { type Groups, groupSizes, largestOf, totalOf } from "../geometry/groups.js";
import { assembleTree, linkedTree, plainTree, type SummedTree } from "../trees/assemble.js";
import { type Audit, auditTree, requireFairTree } from "../trees/audit.js";
import { densestCutMerges } from "../trees/densest-cut.js";
import {
  type CostParameters,
  costGuaranteeApplies,
  defaultCostParameters,
  fairCostClusters,
} from "../trees/fair-cost.js";
import { densestCutFloor, type Guarantee, holds, phiCeiling, revenueFloor, valueFloor } from "../trees/guarantees.js";
import { measureOf, ratioOf, scoreOf, sumMerges, totalDistance, upperBoundOf } from "../trees/objectives.js";
import { type Portrait, portraitOf } from "../trees/portrait.js";
import { constraintMetBy, type Parameters } from "./parameters.js";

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
  swaps: number;
  fairlets: number;
  largestFairlet: number;
  audits: { plain: Audit; fair: Audit };
  portraits: { plain: Portrait; fair: Portrait };
  guarantees: Guarantee[];
  trace?: (Stage & { swaps: number })[];
  cost?: CostParameters & { guaranteeApplies: boolean };
  seconds: { baseline: number; search: number; tree: number };
}

export function runTrial(sample: Sample, parameters: Parameters): Measurements {
  const { points, coloring } = sample;
  const { objective } = parameters;
  const [baseline, baselineSeconds] = timed(() => plainTree(points, measureOf(objective)));
  const distanceSum = baseline.measure === "distance" ? totalOf(baseline.sums) : totalDistance(points);
  const constraint = constraintMetBy(parameters);
  const stageOf = (fairlets: Groups, summed: SummedTree): Stage => ({
    score: scoreOf(summed, objective),
    phiRatio: distanceSum > 0 ? phiOf(points, fairlets) / distanceSum : 0,
  });
  const earlierStage = (fairlets: Groups): Stage => {
    const summed = treeOver(sample, fairlets, parameters);
    requireFairTree(summed.tree, coloring, constraint);
    return stageOf(fairlets, summed);
  };

  const trace: NonNullable<Measurements["trace"]> = [];
  let tracingSeconds = 0;
  const onTrace = (swaps: number, fairlets: Groups): void => {
    tracingSeconds += timed(() => trace.push({ swaps, ...earlierStage(fairlets) }))[1];
  };
  const cost = costParametersOf(parameters);
  const [found, searchSeconds] = timed(() =>
    cost
      ? costClusters(sample, baseline, cost)
      : decompose(points, coloring, { ...parameters, ...(parameters.trace && { onTrace }) }),
  );
  const [fair, treeSeconds] = timed(() => treeOver(sample, found.fairlets, parameters));
  const fairAudit = requireFairTree(fair.tree, coloring, constraint);
  const final = stageOf(found.fairlets, fair);
  const initial = found.initial === found.fairlets ? final : earlierStage(found.initial);
  const upperBound = upperBoundOf(baseline, objective);
  return {
    baselineScore: scoreOf(baseline, objective),
    upperBound,
    initial,
    final,
    swaps: found.swaps,
    fairlets: found.fairlets.count,
    largestFairlet: largestOf(groupSizes(found.fairlets)),
    audits: { plain: auditTree(baseline.tree, coloring, constraint), fair: fairAudit },
    portraits: { plain: portraitOf(baseline.tree, coloring), fair: portraitOf(fair.tree, coloring) },
    guarantees: checkGuarantees(sample, parameters, found.fairlets, final.phiRatio, ratioOf(final.score, upperBound)),
    ...(parameters.trace && { trace: [{ swaps: 0, ...initial }, ...trace, { swaps: found.swaps, ...final }] }),
    ...(cost && { cost: { ...cost, guaranteeApplies: costGuaranteeApplies(points.count, cost) } }),
    seconds: { baseline: baselineSeconds, search: searchSeconds - tracingSeconds, tree: treeSeconds },
  };
}

function timed<Result>(work: () => Result): [Result, number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

function treeOver({ points }: Sample, fairlets: Groups, { tree, objective, inside, epsilon }: Parameters): SummedTree {
  const measure = measureOf(objective);
  if (tree !== "densest-cut") return linkedTree(points, fairlets, measure, inside);
  const cut = assembleTree(points, fairlets, "distance", inside, densestCutMerges(points, fairlets, epsilon));
  return measure === "distance" ? cut : sumMerges(points, cut.tree, measure);
}

function costParametersOf({ tree, size, costT, costL }: Parameters): CostParameters | undefined {
  if (tree !== "fair-cost") return undefined;
  const defaults = defaultCostParameters(size);
  return { clusterSize: costT ?? defaults.clusterSize, excessLimit: costL ?? defaults.excessLimit };
}

/** The cost algorithm's fair clusters take the place of fairlets, and its moved points that of swaps. */
function costClusters({ points, coloring }: Sample, baseline: SummedTree, cost: CostParameters): Decomposition {
  const unfair = baseline.measure === "similarity" ? baseline : plainTree(points, "similarity");
  const { clusters, moved } = fairCostClusters(points, coloring, unfair.tree, cost);
  return { initial: clusters, fairlets: clusters, swaps: moved };
}

/** Each of the paper's guarantees whose conditions this trial meets. A broken one fails the trial. */
function checkGuarantees(
  sample: Sample,
  parameters: Parameters,
  fairlets: Groups,
  phiRatio: number,
  boundRatio: number,
): Guarantee[] {
  const { stop, tree, objective, epsilon, size } = parameters;
  const guarantees: Guarantee[] = [];
  if (stop === "exhaustive" && tree !== "fair-cost") {
    guarantees.push({ name: "phi", promised: phiCeiling(fairlets, sample.coloring, epsilon), measured: phiRatio });
  }
  if (objective === "value" && tree === "densest-cut") {
    guarantees.push({ name: "densest-cut", promised: densestCutFloor(phiRatio, epsilon), measured: boundRatio });
  } else if (objective === "value")
    guarantees.push({ name: "value", promised: valueFloor(phiRatio), measured: boundRatio });
  if (objective === "revenue" && tree !== "densest-cut") {
    guarantees.push({
      name: "revenue",
      promised: revenueFloor(largestOf(groupSizes(fairlets)), size),
      measured: boundRatio,
    });
  }
  const broken = guarantees.find((guarantee) => !holds(guarantee));
  if (broken)
    throw new Error(
      `The ${broken.name} guarantee is broken: ${broken.promised} was promised, ${broken.measured} measured.`,
    );
  return guarantees;
}
