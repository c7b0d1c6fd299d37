import { singletons } from "../../geometry/groups.js";
import { selectPoints } from "../../geometry/points.js";
import { stackTree } from "../../trees/assemble.js";
import { wardMerges } from "../../trees/linkage/ward.js";
import type { Merges } from "../../trees/merges.js";
import type { TreeMethod } from "../method.js";

/** Ward's linkage, inside and above the fairlets. It always merges by variance, whatever objective scores it. */
export const ward: TreeMethod<"ward"> = {
  name: "ward",
  title: "the Ward tree",
  plainTitle: "plain Ward linkage",
  version: 1,
  isNearLinear: true,
  promisesFairness: true,
  // Scoring it takes every pair once.
  seconds: ({ linkageSeconds }) => linkageSeconds,
  build({ points, inside, onProgress }, fairlets) {
    const above = wardMerges(points, fairlets, onProgress);
    const linkInside = (members: Int32Array): Merges =>
      wardMerges(selectPoints(points, members), singletons(members.length));
    return { tree: stackTree(fairlets, inside, linkInside, above, heightsOf(above)).tree };
  },
};

/** SciPy's: √(2·the rise in the sum of squares), raised where rounding has left it below a child's. */
function heightsOf({ left, right, sum }: Merges): Float64Array {
  const heights = new Float64Array(2 * sum.length + 1);
  sum.forEach((cost, merge) => {
    heights[sum.length + 1 + merge] = Math.max(Math.sqrt(2 * cost), heights[left[merge]], heights[right[merge]]);
  });
  return heights.subarray(sum.length + 1);
}
