// The audited score: an objective's expectation if every fairlet, and every node with more than two children, is
// resolved into a binary tree at random. It credits only the clusters that the audit covers, so a method cannot gain
// by leaving points unseparated. For one fairlet of everything it is a random tree's score.

import { type Points, selectPoints } from "../geometry/points.js";
import { withKernel } from "../kernel/workspace.js";
import type { SummedTree } from "./assemble.js";
import type { Objective } from "./objectives.js";
import { enclosingClusters, leafOrder, sizeOf, startsInLeafOrder } from "./tree.js";

/**
 * Returns the expected size of the cluster in which two children of a node meet. They have `both` points together, and
 * the node has `size`. Each other child is in that cluster with probability 2/3.
 */
function meetingSize(both: number, size: number): number {
  return both + (2 / 3) * (size - both);
}

/** Returns a random tree's expected score, where the proximity sums to `total` over all pairs. */
export function randomScoreOf(count: number, total: number, objective: Objective): number {
  return total * (objective === "revenue" ? count - meetingSize(2, count) : meetingSize(2, count));
}

export function auditedScoreOf(points: Points, summed: SummedTree, objective: Objective): number {
  const { tree, sums } = summed;
  const { leafCount, insideMerges, spliced } = tree;
  const clusterOf = enclosingClusters({ ...tree, flat: true });
  const weighted = (sum: number, both: number, merge: number): number => {
    const size = meetingSize(both, sizeOf(tree, clusterOf[leafCount + merge]));
    return sum * (objective === "revenue" ? leafCount - size : size);
  };
  const isSpliced = (node: number): boolean => spliced?.[node - leafCount] === 1;
  const wideMerges: number[] = [];
  let score = 0;
  for (let merge = 0; merge < sums.length; merge++) {
    if (merge < insideMerges) score += weighted(sums[merge], 2, merge);
    else if (isSpliced(tree.left[merge]) || isSpliced(tree.right[merge])) wideMerges.push(merge);
    else score += weighted(sums[merge], tree.size[merge], merge);
  }
  if (wideMerges.length === 0) return score;

  // Such a merge joins several children of one node. Their sizes differ, so each pair of children is summed separately.
  const starts = startsInLeafOrder(tree);
  const childrenIn = (node: number): number[] =>
    isSpliced(node) ? [tree.left[node - leafCount], tree.right[node - leafCount]].flatMap(childrenIn) : [node];
  return withKernel(selectPoints(points, leafOrder(tree, starts)), summed.proximity, 0, ({ kernel, sign }) => {
    for (const merge of wideMerges) {
      for (const first of childrenIn(tree.left[merge])) {
        for (const second of childrenIn(tree.right[merge])) {
          const [size, otherSize] = [sizeOf(tree, first), sizeOf(tree, second)];
          const sum = sign * kernel.rangeSum(starts[first], starts[first] + size, starts[second], otherSize);
          score += weighted(sum, size + otherSize, merge);
        }
      }
    }
    return score;
  });
}
