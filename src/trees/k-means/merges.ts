// Ward's merges over fairlets, first inside each cluster and then between the clusters. The heights are Ward's, but
// every merge of clusters stands strictly above all merges before it, so a cut by height finds them too.

import {
  type Groups,
  groupByLabel,
  indexKeys,
  indicesBelow,
  labelsOf,
  largestOf,
  membersOf,
} from "../../base/groups.js";
import type { Sharing } from "../../base/threads.js";
import { type Points, selectPoints } from "../../geometry/points.js";
import { wardMerges } from "../linkage/ward.js";
import { MergeLog, type Merges } from "../merges.js";
import { wardHeights } from "../ward-tree.js";

/** The least step between such heights, as a share of the greatest. Single precision still shows it. */
const LEAST_STEP = 1e-6;

/** Every fairlet must lie in one cluster. */
export function mergesThrough(
  points: Points,
  fairlets: Groups,
  clusters: Groups,
  { threads, onProgress }: Sharing,
): { merges: Merges; heights: Float64Array } {
  const log = new MergeLog(fairlets.count);
  const fairletOf = labelsOf(fairlets);
  const roots = Array.from({ length: clusters.count }, (_, cluster) => {
    const members = membersOf(clusters, cluster);
    const { indices, distinct } = indexKeys(Array.from(members, (point) => fairletOf[point]));
    const report = (share: number): void =>
      onProgress?.((clusters.offsets[cluster] + share * members.length) / points.count);
    report(0);
    const own = groupByLabel(indices, distinct.length);
    return log.addTree(wardMerges(selectPoints(points, members), own, { threads, onProgress: report }), distinct);
  });
  const inside = fairlets.count - clusters.count;
  const between = wardMerges(points, clusters);
  log.addTree(between, roots);
  const { merges } = log;

  const heights = new Float64Array(fairlets.count - 1);
  heights.set(wardHeights(merges).subarray(0, inside));
  const own = wardHeights(between);
  let last = Math.max(0, largestOf(heights));
  const step = LEAST_STEP * (Math.max(last, largestOf(own)) || 1);
  for (const merge of indicesBelow(own.length).sort((first, second) => own[first] - own[second] || first - second)) {
    last = Math.max(own[merge], last + step);
    heights[inside + merge] = last;
  }
  return { merges, heights };
}
