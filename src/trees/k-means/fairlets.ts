// Fairlets inside a fair cluster, by fair 2-means from the top down. Both sides of every split meet the whole sample's
// bounds, and a set that has no such split is a fairlet.

import { totalOf } from "../../base/groups.js";
import { without } from "../../fairlets/fair-part.js";
import { fairHalf } from "../../fairlets/shapes.js";
import { centroidOf, spreadOf } from "./centroid.js";
import type { Divider } from "./divider.js";
import { innerLimits } from "./inner-limits.js";

const LLOYD_STEPS = 1;
const SLACK_USED = 0.5;
/** Where it can, a split leaves each side this share, which keeps the depth logarithmic. */
const LEAST_SHARE = 0.2;

/** Reorders the cluster's members, and yields them fairlet by fairlet. */
export function* fairletsWithin(divider: Divider, cluster: Int32Array): Generator<Int32Array> {
  for (const pending = [cluster]; pending.length > 0; ) {
    const members = pending.pop() as Int32Array;
    const size = split(divider, members);
    if (size === 0) yield members;
    else pending.push(members.subarray(size), members.subarray(0, size));
  }
}

/** The size of the first side, or 0 for a fairlet. */
function split(divider: Divider, members: Int32Array): number {
  const { points, bounds } = divider;
  const counts = divider.shapeOf(members);
  const half = fairHalf(counts, bounds);
  if (!half) return 0;
  const limits = innerLimits(bounds, SLACK_USED, [half, without(counts, half)]);
  const leastSize = Math.min(totalOf(half), Math.ceil(LEAST_SHARE * members.length));
  let size = 0;
  for (let step = 0; step <= LLOYD_STEPS; step++) {
    const centers =
      step === 0
        ? spreadOf(points, members).poles
        : [centroidOf(points, members.subarray(0, size)), centroidOf(points, members.subarray(size))];
    const division = divider.divide(members, size, centers, limits, leastSize);
    if (!division) break;
    size = division.size;
  }
  return size;
}
