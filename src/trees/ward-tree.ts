// What the trees that merge by variance share: Ward's heights, and Ward's linkage inside the fairlets.
import type { Partition } from "../base/partition.js";
import type { Points } from "../geometry/points.js";
import { type Inside, insideLinker, stackTree } from "./assemble.js";
import { childrenInOrder, type Merges, orderByHeight } from "./merges.js";
import type { Tree } from "./tree.js";

/** Puts `above`, a tree over the fairlets, on top of Ward's linkage of each. */
export function wardTree(
  points: Points,
  fairlets: Partition,
  inside: Inside,
  above: Merges,
  heights: Float64Array,
): Tree {
  return stackTree(fairlets, inside, insideLinker(points, "ward"), above, heights).tree;
}

/** Returns the heights that SciPy gives, √(2·the rise in the sum of squares). None is left below a child's. */
export function wardHeights({ left, right, sum }: Merges): Float64Array {
  const heights = new Float64Array(2 * sum.length + 1);
  sum.forEach((cost, merge) => {
    heights[sum.length + 1 + merge] = Math.max(Math.sqrt(2 * cost), heights[left[merge]], heights[right[merge]]);
  });
  return heights.subarray(sum.length + 1);
}

/** Renumbers Ward's merges from the lowest to the highest, which is the order in which cuts take them. */
export function inOrderOfCost(merges: Merges): Merges {
  const order = orderByHeight(wardHeights(merges));
  return { ...childrenInOrder(merges, order), sum: Float64Array.from(order, (merge) => merges.sum[merge]) };
}
