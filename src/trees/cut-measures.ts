// Measures the clusters that come from cutting a tree, at many numbers of clusters at once.
//
// Only the finest cut reads the points. It keeps each cluster's count, mean and sum of squares, for each group apart.
// Those of a merged cluster follow from its children's (Chan, Golub and LeVeque, 1979), so every coarser cut comes from
// replaying the tree's last merges. The cost is one pass over the points, plus a little for each cut.

import { largestOf, totalOf } from "../base/arrays.js";
import { labelsByAppearance, type Partition, toLists } from "../base/partition.js";
import type { Bounds } from "../fairlets/bounds.js";
import type { Constraint, Grouping } from "../fairlets/constraint.js";
import { createPoints, type Points } from "../geometry/points.js";
import { squaresBetween } from "../geometry/variance.js";
import { boundsFor } from "./audit.js";
import { adjustedRandIndex, type ClassCounts, countClasses, joinClassCounts } from "./classes.js";
import { fairnessOfCut } from "./cut-fairness.js";
import { MergeLog } from "./merges.js";
import { ancestorsAfter, fairletCount, leafOrder, rootOf, sizeOf, startsInLeafOrder, type Tree } from "./tree.js";

export interface CutMeasures {
  clusters: number;
  /** One minus the clusters' sum of squares over that of all the points. It is 0 if all the points are equal. */
  explainedVariance: number;
  /** The k-means cost. */
  sumOfSquares: number;
  /** `cut-fairness.ts` defines these two. */
  balance: number;
  additiveViolation: number;
  largestClusterShare: number;
  /** The share of the points whose cluster breaks the constraint. */
  unfairPointsShare: number;
  /**
   * Each group has a mean squared distance from its points to their clusters' centroids, and this is the greatest of
   * those over the least. It is undefined if the least is zero, or if the points have only a matrix.
   */
  groupCostRatio?: number;
  /** The adjusted Rand index against the true classes, if the points have any. */
  ari?: number;
}

interface GroupedPoints {
  points: Points;
  grouping: Grouping;
  classes?: Int32Array;
}

/** A set of points, reduced to its size, its mean, and its sum of squared distances to that mean. */
interface Moments {
  count: number;
  mean: Float64Array;
  squares: number;
}

interface Cluster {
  /** A group that the cluster lacks has no entry. */
  byGroup: (Moments | undefined)[];
  classCounts: ClassCounts;
  size: number;
  isFair: boolean;
  /** For each group, the sum of squared distances from its points to the centroid of the whole cluster. */
  costs: number[];
}

/**
 * Measures those of the `wanted` cuts that the tree has, and returns them with the fewest clusters first. A cut never
 * splits a fairlet, and it separates all the children of a node or none of them.
 */
export function measureCuts(
  tree: Tree,
  sample: GroupedPoints,
  constraint: Constraint,
  wanted: readonly number[],
): CutMeasures[] {
  const { leafCount, left, right, spliced } = tree;
  const bounds = boundsFor(constraint, sample.grouping);
  const cuts = new Set(wanted.filter((clusters) => clusters <= fairletCount(tree)));
  if (cuts.size === 0) return [];
  const finest = largestOf([...cuts]);
  // Points of a matrix have no centroids, so their clusters' sums of squares come from the pairs.
  const { points } = sample;
  const byPairs = points.matrix && squaresByPairs(tree, points);
  const byNode = clustersOfCut(
    tree,
    finest,
    byPairs ? { ...sample, points: createPoints(leafCount, 0) } : sample,
    bounds,
  );
  const total = byPairs?.[rootOf(tree)] ?? totalOf(joinClusters([...byNode.values()], bounds).costs);

  const measured: CutMeasures[] = [];
  for (let merge = leafCount - finest; ; merge++) {
    const nodes = [...byNode.keys()];
    if (cuts.has(nodes.length) && !nodes.some((node) => spliced?.[node - leafCount])) {
      const within = byPairs && totalOf(nodes.map((node) => byPairs[node]));
      measured.push(measuresOf([...byNode.values()], bounds, total, within));
    }
    if (byNode.size === 1) return measured.reverse();
    const children = [left[merge], right[merge]];
    byNode.set(
      leafCount + merge,
      joinClusters(
        children.map((child) => byNode.get(child) as Cluster),
        bounds,
      ),
    );
    for (const child of children) byNode.delete(child);
  }
}

/** Measures a flat clustering, as the cut of a tree that first chains each cluster's points, and then the clusters. */
export function measureClusters(clusters: Partition, sample: GroupedPoints, constraint: Constraint): CutMeasures {
  const leafCount = sample.points.count;
  const log = new MergeLog(leafCount);
  const chain = (nodes: number[]): number => nodes.reduce((first, second) => log.add(first, second, 0));
  chain(toLists(clusters).map(chain));
  const { left, right, sum: height } = log.merges;
  const tree = { leafCount, left, right, height, size: new Int32Array(leafCount - 1), insideMerges: 0, flat: false };
  for (let merge = 0; merge < leafCount - 1; merge++)
    tree.size[merge] = sizeOf(tree, left[merge]) + sizeOf(tree, right[merge]);
  return measureCuts(tree, sample, constraint, [clusters.count])[0];
}

/** Returns each node's sum of squares, which is the sum of its pairs' squared distances over its size. */
function squaresByPairs(tree: Tree, points: Points): Float64Array {
  const starts = startsInLeafOrder(tree);
  const order = leafOrder(tree, starts);
  const membersOf = (node: number): Int32Array => order.subarray(starts[node], starts[node] + sizeOf(tree, node));
  const pairs = new Float64Array(rootOf(tree) + 1);
  tree.left.forEach((left, merge) => {
    const right = tree.right[merge];
    pairs[tree.leafCount + merge] =
      pairs[left] + pairs[right] + squaresBetween(points, membersOf(left), membersOf(right));
  });
  return pairs.map((sum, node) => sum / sizeOf(tree, node));
}

/** Returns the clusters of one cut, by their nodes in the tree. */
function clustersOfCut(tree: Tree, clusters: number, sample: GroupedPoints, bounds: Bounds): Map<number, Cluster> {
  const { count } = sample.points;
  const ancestors = ancestorsAfter(tree, count - clusters).subarray(0, count);
  const labels = labelsByAppearance(ancestors, 2 * count);
  const nodes = new Array<number>(clusters);
  for (let point = 0; point < count; point++) nodes[labels[point]] = ancestors[point];
  const moments = nodes.map((): Cluster["byGroup"] => []);
  absorbPoints(moments, labels, sample.points, sample.grouping.groupOf);
  const classCounts = sample.classes && countClasses(labels, clusters, sample.classes);
  return new Map(
    nodes.map((node, at) => [node, summarizeCluster(moments[at], classCounts?.[at] ?? new Map(), bounds)]),
  );
}

/** Adds each point to the moments of its group, in the cluster that has its label. */
function absorbPoints(moments: Cluster["byGroup"][], labels: Int32Array, points: Points, groupOf: Int32Array): void {
  const { count, dimensions, coordinates } = points;
  for (let point = 0; point < count; point++) {
    const byGroup = moments[labels[point]];
    const group = groupOf[point];
    byGroup[group] ??= noMoments(dimensions);
    absorb(byGroup[group], 1, coordinates, point * dimensions, 0);
  }
}

function noMoments(dimensions: number): Moments {
  return { count: 0, mean: new Float64Array(dimensions), squares: 0 };
}

/** Adds `count` points, whose mean starts at `start` in `means`. Only differences are squared, so nothing cancels. */
function absorb(into: Moments, count: number, means: Float64Array, start: number, squares: number): void {
  const share = count / (into.count + count);
  let gapSquared = 0;
  for (let axis = 0; axis < into.mean.length; axis++) {
    const gap = means[start + axis] - into.mean[axis];
    into.mean[axis] += gap * share;
    gapSquared += gap * gap;
  }
  into.squares += squares + into.count * share * gapSquared;
  into.count += count;
}

function joinMoments(parts: (Moments | undefined)[]): Moments | undefined {
  let joined: Moments | undefined;
  for (const part of parts) {
    if (!part) continue;
    joined ??= noMoments(part.mean.length);
    absorb(joined, part.count, part.mean, 0, part.squares);
  }
  return joined;
}

function joinClusters(parts: Cluster[], bounds: Bounds): Cluster {
  const byGroup = bounds.counts.map((_, group) => joinMoments(parts.map((part) => part.byGroup[group])));
  return summarizeCluster(byGroup, joinClassCounts(parts.map(({ classCounts }) => classCounts)), bounds);
}

function summarizeCluster(byGroup: Cluster["byGroup"], classCounts: ClassCounts, bounds: Bounds): Cluster {
  const { count: size, mean: centroid } = joinMoments(byGroup) as Moments;
  const costs = bounds.counts.map((_, group) => {
    const own = byGroup[group];
    return own ? own.squares + own.count * totalOf(own.mean.map((value, axis) => (value - centroid[axis]) ** 2)) : 0;
  });
  const isFair = bounds.holds(bounds.counts.map((_, group) => byGroup[group]?.count ?? 0));
  return { byGroup, classCounts, size, isFair, costs };
}

function measuresOf(clusters: Cluster[], bounds: Bounds, totalSquares: number, within?: number): CutMeasures {
  const { counts, total } = bounds;
  const table = clusters.map(({ byGroup }) => counts.map((_, group) => byGroup[group]?.count ?? 0));
  const { balance, violation } = fairnessOfCut(table, bounds);
  const costs = counts.map((_, group) => totalOf(clusters.map((cluster) => cluster.costs[group])));
  const meanCosts = costs.flatMap((cost, group) => (counts[group] > 0 ? [cost / counts[group]] : []));
  const leastCost = Math.min(...meanCosts);
  return {
    clusters: clusters.length,
    explainedVariance: totalSquares > 0 && clusters.length > 1 ? 1 - (within ?? totalOf(costs)) / totalSquares : 0,
    sumOfSquares: within ?? totalOf(costs),
    balance,
    additiveViolation: violation,
    largestClusterShare: largestOf(clusters.map(({ size }) => size)) / total,
    unfairPointsShare: totalOf(clusters.map(({ size, isFair }) => (isFair ? 0 : size))) / total,
    groupCostRatio: leastCost > 0 ? largestOf(meanCosts) / leastCost : undefined,
    ari: adjustedRandIndex(clusters.map(({ classCounts }) => classCounts)),
  };
}
