// The merges of a tree that passes through given clusters: Ward's linkage over the fairlets inside each cluster, and then
// the given merges between the clusters. The heights are Ward's, except that every merge of clusters stands strictly
// above all the merges before it, so that a cut by height finds the same clusters.
import { indexKeys, largestOf } from "../../base/arrays.js";
import { labelsOf, membersOf, type Partition, partitionByLabel } from "../../base/partition.js";
import type { Sharing } from "../../base/threads.js";
import { type Points, selectPoints } from "../../geometry/points.js";
import { wardMerges } from "../linkage/ward.js";
import { MergeLog, type Merges } from "../merges.js";
import { wardHeights } from "../ward-tree.js";

/** The top of a tree: its clusters at some cut, and the merges above them, in the order in which cuts take them. */
export interface TreeTop {
  partition: Partition;
  merges: Merges;
}

/** The least step between the heights of the top, as a share of the greatest height. Single precision still shows it. */
const LEAST_STEP = 1e-6;

/** Returns the merges over the fairlets, and their heights. Every fairlet must lie in one cluster. */
export function mergesThrough(
  points: Points,
  fairlets: Partition,
  { partition, merges: between }: TreeTop,
  { threads, onProgress }: Sharing,
): { merges: Merges; heights: Float64Array } {
  const log = new MergeLog(fairlets.count);
  const fairletOf = labelsOf(fairlets);
  const roots = Array.from({ length: partition.count }, (_, cluster) => {
    const members = membersOf(partition, cluster);
    const { indices, distinct } = indexKeys(Array.from(members, (point) => fairletOf[point]));
    const report = (share: number): void =>
      onProgress?.((partition.offsets[cluster] + share * members.length) / points.count);
    report(0);
    const own = partitionByLabel(indices, distinct.length);
    return log.addTree(wardMerges(selectPoints(points, members), own, { threads, onProgress: report }), distinct);
  });
  const inside = fairlets.count - partition.count;
  log.addTree(between, roots);

  const heights = new Float64Array(fairlets.count - 1);
  heights.set(wardHeights(log.merges).subarray(0, inside));
  const own = wardHeights(between);
  let last = Math.max(0, largestOf(heights));
  const step = LEAST_STEP * (Math.max(last, largestOf(own)) || 1);
  own.forEach((height, merge) => {
    last = Math.max(height, last + step);
    heights[inside + merge] = last;
  });
  return { merges: log.merges, heights };
}
