import { InputError } from "../base/errors.js";
import { labelsByAppearance } from "../base/partition.js";
import { formatCount, plural } from "../base/words.js";
import { ancestorsAfter, fairletCount, type Tree } from "./tree.js";

/** Throws an InputError unless the tree has this cut. */
export function requireCuttable(clusters: number, fairlets: number, points: number): void {
  if (!Number.isInteger(clusters) || clusters < 1) {
    throw new InputError(`The number of clusters must be a whole number from 1 up, not ${clusters}.`);
  }
  if (clusters <= fairlets) return;
  const most = formatCount(fairlets);
  const start = `Cannot make ${formatCount(clusters)} clusters: there ${fairlets === 1 ? "is" : "are"}`;
  if (fairlets >= points) throw new InputError(`${start} ${plural(points, "point")}. Ask for at most ${most}.`);
  const advice = "loosen the constraint, or pool rare groups with --min-group";
  throw new InputError(
    fairlets === 1
      ? `${start} only one fairlet, of all the points, and splitting it would be unfair. For more, ${advice}.`
      : `${start} ${most} fairlets, and splitting one would be unfair. Ask for at most ${most}, ${advice}.`,
  );
}

/** Returns each leaf's cluster once the last `clusters` − 1 merges are undone, numbered in order of appearance. */
export function cutLabels(tree: Tree, clusters: number): Int32Array {
  requireCuttable(clusters, fairletCount(tree), tree.leafCount);
  const ancestors = ancestorsAfter(tree, tree.leafCount - clusters);
  return labelsByAppearance(ancestors.subarray(0, tree.leafCount), ancestors.length);
}
