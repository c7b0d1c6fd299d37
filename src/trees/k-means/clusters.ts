// Fair k-means. Bera et al. (NeurIPS 2019) assign points to centres by a linear program, whose rounding may miss the
// bounds. Here the clusters are fair from the start, and one pair after another is divided afresh, so they stay exactly
// fair, and the sum of squares never rises.
import { indicesBelow } from "../../base/groups.js";
import { type Center, centroidOf, spreadOf } from "./centroid.js";
import type { Divider } from "./divider.js";
import { innerLimits } from "./inner-limits.js";

const SLACK_USED = 0.9;
/** Passes that bring the points to the given centres, before those may move. */
const FIXED_PASSES = 2;
const MOST_PASSES = 100;
/** A pass that explains less than this share of the variance is the last. */
const SETTLED = 1e-4;

/**
 * Improves fair clusters, starting from these centres. A cluster of fewer than `minSize` points is filled up from the
 * others, as far as the bounds allow.
 */
export function settleClusters(
  divider: Divider,
  start: readonly Int32Array[],
  startCenters: readonly Center[],
  minSize: number,
  onProgress?: (share: number) => void,
): Int32Array[] {
  const { points } = divider;
  const clusters = [...start];
  let centers = startCenters;
  const limits = innerLimits(
    divider.bounds,
    SLACK_USED,
    start.map((members) => divider.shapeOf(members)),
  );
  const pair = new Int32Array(points.count);
  const improvePair = (first: number, second: number): number => {
    const members = pair.subarray(0, clusters[first].length + clusters[second].length);
    members.set(clusters[first]);
    members.set(clusters[second], clusters[first].length);
    // Two that are too small together are evened out, which passes the want on to the others.
    const leastSize = Math.min(minSize, members.length >> 1);
    const division = divider.divide(
      members,
      clusters[first].length,
      [centers[first], centers[second]],
      limits,
      leastSize,
    );
    if (!division) return 0;
    clusters[first] = members.slice(0, division.size);
    clusters[second] = members.slice(division.size);
    return division.gain;
  };

  const enough = SETTLED * spreadOf(points, indicesBelow(points.count)).squares;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    if (pass >= FIXED_PASSES) centers = clusters.map((members) => centroidOf(points, members));
    let gain = 0;
    for (let first = 0; first < clusters.length; first++) {
      for (let second = first + 1; second < clusters.length; second++) gain += improvePair(first, second);
      onProgress?.(shareAfter(pass + first / clusters.length));
    }
    if (pass >= FIXED_PASSES && gain <= enough) break;
  }
  return clusters;
}

/** How many passes it takes is not known, but it is seldom over fifteen. */
function shareAfter(passes: number): number {
  return 1 - 0.8 ** passes;
}
