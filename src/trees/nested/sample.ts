// Thins a large set of points to a sample that is fair under the same bounds, for the nested tree to be tuned on.
import { range } from "d3-array";
import { totalOf } from "../../base/arrays.js";
import { membersOf, partitionByLabel } from "../../base/partition.js";
import type { Grouping } from "../../fairlets/constraint.js";
import { fairletsIn, type ShapeMultiset } from "../../fairlets/shape-multiset.js";

/** A sample has at least this many points, and at least this many fairlets for each leaf. */
const LEAST_POINTS = 8_000;
const LEAST_FAIRLETS_PER_LEAF = 2;

/**
 * Returns the points of the sample, or nothing if the points are too few to halve. `shapes` are the fairlets of all the
 * points. The sample has the groups' counts of a share of those fairlets, so it is fair. It takes each group's points evenly.
 */
export function fairSample(
  { groupOf, names }: Grouping,
  shapes: ShapeMultiset,
  leaves: number,
): Int32Array | undefined {
  const thinning = Math.floor(
    Math.min(groupOf.length / LEAST_POINTS, fairletsIn(shapes) / (LEAST_FAIRLETS_PER_LEAF * leaves)),
  );
  if (thinning < 2) return undefined;
  const byGroup = partitionByLabel(groupOf, names.length);
  return Int32Array.from(
    names.flatMap((_, group) => {
      const members = membersOf(byGroup, group);
      const kept = totalOf(shapes.map(({ shape, times }) => shape[group] * Math.ceil(times / thinning)));
      return range(kept).map((at) => members[Math.floor((at * members.length) / kept)]);
    }),
  );
}
