// Reduces a tree to what a page needs to draw it, which is a few kilobytes however large the tree is. A small tree keeps
// all its points as tips. A large one keeps only its top, and each tip is then a whole cluster. Records store the result.
import type { Grouping } from "../fairlets/constraint.js";
import { countGroup } from "./audit.js";
import { fairletCount, rootOf, sizeOf, startsInLeafOrder, type Tree } from "./tree.js";

export interface Dendrogram {
  /** For each tip, from left to right, this has its number of points of each group. */
  tips: number[][];
  /** For each gap between two tips, this has the height of the merge that bridges it. */
  heights: number[];
  /** For each gap, this has the least number of clusters at which a cut separates its two tips. */
  opensAt: number[];
  /** The number of fairlets, which is the most clusters that a cut can have. */
  fairlets: number;
  /**
   * Pairs of a number of clusters and the largest share of one group in any cluster of that cut. It lists the first
   * cut, the last, and each at which the share rises.
   */
  worstShares: [number, number][];
}

const DRAW_LEAVES_UP_TO = 200;
const TOP_CLUSTERS = 64;

export function dendrogramOf(tree: Tree, grouping: Grouping): Dendrogram {
  const { leafCount, left, right } = tree;
  const tipCount = leafCount <= DRAW_LEAVES_UP_TO ? leafCount : Math.min(TOP_CLUSTERS, fairletCount(tree));
  const firstDrawn = leafCount - tipCount;
  const merges = Array.from({ length: tipCount - 1 }, (_, index) => firstDrawn + index);
  const starts = startsInLeafOrder(tree);
  const tips = [rootOf(tree), ...merges.flatMap((merge) => [left[merge], right[merge]])]
    .filter((node) => node < leafCount + firstDrawn)
    .sort((first, second) => starts[first] - starts[second]);
  const tipCounts = grouping.names.map((_, group) => {
    const counts = countGroup(tree, grouping.groupOf, group);
    return tips.map((tip) => counts[tip]);
  });
  merges.sort((first, second) => starts[right[first]] - starts[right[second]]);
  return {
    tips: tips.map((_, tip) => tipCounts.map((counts) => counts[tip])),
    heights: merges.map((merge) => Number(tree.height[merge].toPrecision(5))),
    opensAt: merges.map((merge) => leafCount - merge),
    fairlets: fairletCount(tree),
    worstShares: worstSharesOf(tree, grouping),
  };
}

/** A split leaves one child at least as lopsided as its parent, so the worst share only rises with the clusters. */
function worstSharesOf(tree: Tree, grouping: Grouping): [number, number][] {
  const most = countGroup(tree, grouping.groupOf, 0);
  for (let group = 1; group < grouping.names.length; group++) {
    const counts = countGroup(tree, grouping.groupOf, group);
    for (let node = 0; node < counts.length; node++) most[node] = Math.max(most[node], counts[node]);
  }
  const shareOf = (node: number): number => most[node] / sizeOf(tree, node);
  let worst = shareOf(rootOf(tree));
  const steps: [number, number][] = [[1, worst]];
  for (let clusters = 2; clusters <= fairletCount(tree); clusters++) {
    const merge = tree.leafCount - clusters;
    const share = Math.max(worst, shareOf(tree.left[merge]), shareOf(tree.right[merge]));
    if (share > worst || clusters === fairletCount(tree)) steps.push([clusters, share]);
    worst = share;
  }
  return steps;
}
