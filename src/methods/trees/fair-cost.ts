// The paper's algorithm for the cost objective (Ahmadian et al., 2020, steps A to G of its appendix), for two groups of
// equal size. It cuts an unfair tree into clusters of about t points. A cluster's *excess* is its count of the first
// group less that of the second. Clusters with opposite excesses of at least ℓ are joined, and single points then move
// until every cluster is exactly half of each group. Average linkage treats those clusters as fairlets.

import { countLabels } from "../../base/arrays.js";
import { InfeasibleError } from "../../base/errors.js";
import { type Partition, partitionByAppearance } from "../../base/partition.js";
import { plural } from "../../base/words.js";
import type { Grouping } from "../../fairlets/constraint.js";
import { fraction } from "../../fairlets/fraction.js";
import { similarity } from "../../geometry/distances.js";
import type { Points } from "../../geometry/points.js";
import { leafOrder, rootOf, sizeOf, startsInLeafOrder, type Tree } from "../../trees/tree.js";
import { weakestSubset } from "../../trees/weakest-subset.js";
import type { Facts, Task, TreeMethod } from "../method.js";
import { plainTreeFor, unsearched } from "../steps.js";
import { averageLinkage } from "./average-linkage.js";

/** The paper's t and ℓ. */
export interface CostParameters {
  clusterSize: number;
  excessLimit: number;
}

const MOST_SETTINGS_NAMED = 4;

/** In this method's records, the fair clusters count as fairlets, and the moved points count as swaps. */
export const fairCost: TreeMethod = {
  name: "fair-cost",
  title: "the cost algorithm's tree",
  version: 1,
  promisesFairness: true,
  parameters: [
    { key: "cost_t", field: "costT", title: "Cluster size t", least: 1 },
    { key: "cost_l", field: "costL", title: "Excess limit ℓ", least: 1 },
  ],
  guarantees: averageLinkage.guarantees,
  constraintMet: (asked) => ({ kind: asked.kind === "balance" ? "balance" : "alpha", cap: fraction(1, 2) }),
  requireFeasible: requireEqualPair,
  seconds: ({ linkageSeconds }) => 2 * linkageSeconds,
  describe: describeRuns,
  ownSearch(task: Task & { costT?: number; costL?: number }) {
    const { points, grouping } = task;
    const defaults = defaultCostParameters(points.count);
    const used = { clusterSize: task.costT ?? defaults.clusterSize, excessLimit: task.costL ?? defaults.excessLimit };
    const { partition, moved, chained } = fairCostClusters(
      points,
      grouping,
      plainTreeFor(task, "similarity").tree,
      used,
    );
    const facts = { ...used, guaranteeApplies: meetsSizeCondition(points.count, used), chained };
    return { ...unsearched(partition), swaps: moved, facts };
  },
  build: averageLinkage.build,
};

/** Records call the size condition `guaranteeApplies`, and those of format 1 lack `chained`. */
function describeRuns(runs: Facts[]): string {
  const used = new Set(runs.map(({ clusterSize, excessLimit }) => `t = ${clusterSize}, ℓ = ${excessLimit}`));
  const counted = runs.filter(({ chained }) => chained !== undefined);
  const fired = counted.filter(({ chained }) => chained).length;
  return (
    (counted.length > 0
      ? `The cost algorithm's matching step fired in ${fired} of ${plural(counted.length, "sample")}. `
      : "") +
    "Its theorem does not cover this implementation at any size: steps A and F and the bisection are stand-ins. " +
    `The theorem's size condition, n ≥ tℓ and t > ℓ + 108t²/ℓ², holds in ${runs.filter(({ guaranteeApplies }) => guaranteeApplies).length} ` +
    `of ${plural(runs.length, "sample")} (${[...used].slice(0, MOST_SETTINGS_NAMED).join("; ")}).`
  );
}

export function defaultCostParameters(count: number): CostParameters {
  return {
    clusterSize: Math.max(1, Math.round(Math.sqrt(count) * Math.log(count) ** 0.75)),
    excessLimit: Math.max(1, Math.round(Math.cbrt(count) * Math.sqrt(Math.log(count)))),
  };
}

/** Checks the appendix's conditions for its approximation guarantee: n ≥ tℓ and t > ℓ + 108t²/ℓ². */
export function meetsSizeCondition(count: number, { clusterSize, excessLimit }: CostParameters): boolean {
  return count >= clusterSize * excessLimit && clusterSize > excessLimit + (108 * clusterSize ** 2) / excessLimit ** 2;
}

function requireEqualPair(counts: readonly number[]): void {
  if (counts.length === 2 && counts[0] === counts[1]) return;
  throw new InfeasibleError(
    `tree: fair-cost needs two groups in equal numbers, and the sample has ${counts.join(", ")}. ` +
      "Use a dataset with two groups, sampling: equal, and an even size.",
  );
}

/** Runs steps B to G, which turn the unfair tree of step A into clusters that are half of each group. */
export function fairCostClusters(
  points: Points,
  grouping: Grouping,
  unfair: Tree,
  { clusterSize, excessLimit }: CostParameters,
): { partition: Partition; moved: number; chained: number } {
  requireEqualPair(countLabels(grouping.groupOf, grouping.names.length));
  const excessOf = (cluster: number[]): number =>
    cluster.reduce((sum, point) => sum + 1 - 2 * grouping.groupOf[point], 0);
  const combined = combine(maximalClusters(unfair, clusterSize), clusterSize);
  const components = chainOpposites(combined, excessOf, excessLimit);

  // Step F. Moving the first group's excess to where it is lacking evens out every component with the fewest moves.
  const excesses = components.map(excessOf);
  const labels = new Int32Array(points.count);
  const leaving = components.flatMap((component, index) => {
    for (const point of component) labels[point] = index;
    if (excesses[index] <= 0) return [];
    return weakestSubset(points, component, (point) => grouping.groupOf[point] === 0, excesses[index]);
  });
  for (const point of leaving) {
    const affinities = components.map((component, index) =>
      excesses[index] >= 0
        ? -1
        : component.reduce((sum, other) => sum + similarity(points, point, other), 0) / component.length,
    );
    labels[point] = affinities.reduce((best, affinity, index) => (affinity > affinities[best] ? index : best), 0);
    excesses[labels[point]]++;
  }
  return {
    partition: partitionByAppearance(labels),
    moved: leaving.length,
    chained: combined.length - components.length,
  };
}

/** Step B lists the highest clusters of at most `largest` points, from left to right. */
export function maximalClusters(tree: Tree, largest: number): number[][] {
  const starts = startsInLeafOrder(tree);
  const order = leafOrder(tree, starts);
  const clusters: number[][] = [];
  for (const pending = [rootOf(tree)]; pending.length > 0; ) {
    const node = pending.pop() as number;
    const size = sizeOf(tree, node);
    if (size <= largest) clusters.push(Array.from(order.subarray(starts[node], starts[node] + size)));
    else pending.push(tree.right[node - tree.leafCount], tree.left[node - tree.leafCount]);
  }
  return clusters;
}

/** Step C joins neighbours in that list into clusters of t to 3t points. */
export function combine(clusters: number[][], smallest: number): number[][] {
  const combined: number[][] = [];
  let growing: number[] = [];
  for (const cluster of clusters) {
    growing = growing.concat(cluster);
    if (growing.length < smallest) continue;
    combined.push(growing);
    growing = [];
  }
  combined.push((combined.pop() ?? []).concat(growing));
  return combined;
}

/** Steps D, E and G join a cluster whose excess is at least ℓ with those of the opposite excess, up to ℓ in all. */
export function chainOpposites(
  clusters: number[][],
  excessOf: (cluster: number[]) => number,
  limit: number,
): number[][] {
  const unused = clusters.map((members) => ({ members, excess: excessOf(members) }));
  const components: number[][] = [];
  for (let first = unused.shift(); first; first = unused.shift()) {
    let { members, excess } = first;
    for (let joined = 1; joined < limit && Math.abs(excess) >= limit; joined++) {
      const opposite = unused.findIndex((other) => -Math.sign(excess) * other.excess >= limit);
      if (opposite < 0) break;
      const [other] = unused.splice(opposite, 1);
      members = members.concat(other.members);
      excess += other.excess;
    }
    components.push(members);
  }
  return components;
}
