// What the trees that merge by variance share: Ward's heights, and Ward's linkage inside the fairlets.
import { type Groups, singletons } from "../geometry/groups.js";
import { type Points, selectPoints } from "../geometry/points.js";
import { type Inside, stackTree } from "./assemble.js";
import { wardMerges } from "./linkage/ward.js";
import type { Merges } from "./merges.js";
import type { Tree } from "./tree.js";

/** Puts `above`, a tree over the fairlets, on top of Ward's linkage of each. */
export function wardTree(points: Points, fairlets: Groups, inside: Inside, above: Merges, heights: Float64Array): Tree {
  const linkInside = (members: Int32Array): Merges =>
    wardMerges(selectPoints(points, members), singletons(members.length));
  return stackTree(fairlets, inside, linkInside, above, heights).tree;
}

/** SciPy's: √(2·the rise in the sum of squares), raised where rounding has left it below a child's. */
export function wardHeights({ left, right, sum }: Merges): Float64Array {
  const heights = new Float64Array(2 * sum.length + 1);
  sum.forEach((cost, merge) => {
    heights[sum.length + 1 + merge] = Math.max(Math.sqrt(2 * cost), heights[left[merge]], heights[right[merge]]);
  });
  return heights.subarray(sum.length + 1);
}
