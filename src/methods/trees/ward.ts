import { wardMerges } from "../../trees/linkage/ward.js";
import { wardHeights, wardTree } from "../../trees/ward-tree.js";
import type { TreeMethod } from "../method.js";

/** This tree is Ward's linkage, inside and above the fairlets. It merges by variance, whatever objective scores it. */
export const ward: TreeMethod<"ward"> = {
  name: "ward",
  title: "the Ward tree",
  plainTitle: "plain Ward linkage",
  version: 3,
  isNearLinear: true,
  promisesFairness: true,
  ignoresObjective: true,
  needsCoordinates: true,
  // The estimate includes scoring the tree, which measures every pair once.
  seconds: ({ linkageSeconds }) => linkageSeconds,
  build({ points, inside, threads, onProgress }, fairlets) {
    const above = wardMerges(points, fairlets, { threads, onProgress });
    return { tree: wardTree(points, fairlets, inside, above, wardHeights(above)) };
  },
};
