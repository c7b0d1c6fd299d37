import { InputError } from "../base/errors.js";
import { formatCount } from "../base/words.js";
import { groupByAppearance, labelsOf } from "../geometry/groups.js";
import { ancestorsAfter, fairletCount, type Tree } from "./tree.js";

export function requireCuttable(clusters: number, fairlets: number, points: number): void {
  if (!Number.isInteger(clusters) || clusters < 1) {
    throw new InputError(`The number of clusters must be a whole number from 1 up, not ${clusters}.`);
  }
  if (clusters <= fairlets) return;
  const units = fairlets < points ? "fairlets, and splitting one would be unfair" : "points";
  const most = formatCount(fairlets);
  throw new InputError(
    `Cannot make ${formatCount(clusters)} clusters: there are ${most} ${units}. Ask for at most ${most}.`,
  );
}

/** Each leaf's cluster once the last `clusters` − 1 merges are undone, numbered from 0 in order of first appearance. */
export function cutLabels(tree: Tree, clusters: number): Int32Array {
  requireCuttable(clusters, fairletCount(tree), tree.leafCount);
  return labelsOf(groupByAppearance(ancestorsAfter(tree, tree.leafCount - clusters).subarray(0, tree.leafCount)));
}
