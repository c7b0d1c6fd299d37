// The three objectives: value (Cohen-Addad et al., 2018), revenue (Moseley and Wang, 2017) and cost (Dasgupta, 2016).
// Each pair of points is joined by one merge, so a sum for each merge gives every score.

import type { Sharing } from "../base/threads.js";
import type { Proximity } from "../geometry/distances.js";
import { type Points, selectPoints } from "../geometry/points.js";
import { LargeSums } from "../kernel/large-sums.js";
import { type Workspace, withKernel } from "../kernel/workspace.js";
import type { SummedTree } from "./assemble.js";
import { cosineSums, totalCosine } from "./cosine-sums.js";
import { enclosingClusters, leafOrder, sizeOf, startsInLeafOrder, type Tree } from "./tree.js";

/** The objectives that average linkage over fairlets approximates. */
export const LINKED_OBJECTIVES = ["value", "revenue"] as const;
export const OBJECTIVES = [...LINKED_OBJECTIVES, "cost"] as const;
export type Objective = (typeof OBJECTIVES)[number];

export function proximityOf(objective: Objective): Proximity {
  return objective === "value" ? "distance" : "similarity";
}

/** Sums a proximity over the pairs that each merge joins, for any tree. In leaf order, each cluster is contiguous. */
export function sumMerges(
  points: Points,
  tree: Tree,
  proximity: Proximity,
  { threads, onProgress }: Sharing = {},
): SummedTree {
  if (points.isCosine) return { tree, proximity, sums: cosineSums(points, tree, proximity) };
  const starts = startsInLeafOrder(tree);
  const work = (workspace: Workspace): Float64Array => {
    const { kernel, team, sign } = workspace;
    const large = new LargeSums(workspace, points.count);
    team.showProgress(points.count ** 2 / 2, onProgress);
    return new Float64Array(tree.leafCount - 1).map((_, merge) => {
      const [first, second] = [tree.left[merge], tree.right[merge]].sort((a, b) => sizeOf(tree, b) - sizeOf(tree, a));
      const [listed, count] = [sizeOf(tree, first), sizeOf(tree, second)];
      if (listed * count < large.leastPairs)
        return sign * kernel.rangeSum(starts[first], starts[first] + listed, starts[second], count);
      return sign * large.total(starts[first], listed, starts[second], count);
    });
  };
  const sums = withKernel(
    selectPoints(points, leafOrder(tree, starts)),
    proximity,
    LargeSums.bytesNeeded(points.count),
    work,
    threads,
  );
  return { tree, proximity, sums };
}

/**
 * Sums over unordered pairs of points, where m is the size of the smallest cluster that holds both: value = Σ d·m,
 * revenue = Σ s·(n − m), and cost = Σ s·m. The tree's sums must be of the objective's own proximity.
 */
export function scoreOf({ tree, sums }: SummedTree, objective: Objective): number {
  const clusterOf = enclosingClusters(tree);
  let score = 0;
  for (let merge = 0; merge < sums.length; merge++) {
    const size = sizeOf(tree, clusterOf[tree.leafCount + merge]);
    score += sums[merge] * (objective === "revenue" ? tree.leafCount - size : size);
  }
  return score;
}

/** Returns a score that no tree can exceed: n·d(V) for value, (n − 2)·s(V) for revenue, and n·s(V) for cost. */
export function upperBoundOf(count: number, total: number, objective: Objective): number {
  return (objective === "revenue" ? Math.max(0, count - 2) : count) * total;
}

/** Sums the proximity over all pairs of points, which gives d(V) or s(V) without a tree. */
export function totalProximity(points: Points, proximity: Proximity): number {
  if (points.isCosine) return totalCosine(points, proximity);
  return withKernel(points, proximity, 0, ({ kernel, sign }) => {
    let total = 0;
    // Two points at a time fill the kernel's lanes.
    for (let end = points.count; end >= 2; end -= 2) {
      total += kernel.rangeSum(end - 2, end, 0, end - 2) + kernel.rangeSum(end - 2, end - 1, end - 1, 1);
    }
    return sign * total;
  });
}

/** Divides a score by another of the same points. If one tree scores 0, all do, and the ratio is then 1. */
export function ratioOf(score: number, reference: number): number {
  return reference === 0 ? 1 : score / reference;
}
