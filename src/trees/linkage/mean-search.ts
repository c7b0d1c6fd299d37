// The first merges of average linkage on narrow points, in rounds. The mean distance between two clusters is at least
// the distance between their centroids (Jensen's inequality), and their radii bound how far the mean similarity can
// exceed the centroids'. So only the clusters that a k-d tree finds within the best mean so far need an exact sum.

import { type Groups, groupSizes, indicesBelow, labelsOf, selectGroups } from "../../base/groups.js";
import type { OnProgress } from "../../base/progress.js";
import type { Measure } from "../../geometry/distances.js";
import { copyRows, type Extent, type Points } from "../../geometry/points.js";
import { centroidsOf } from "../../geometry/variance.js";
import type { Bound } from "../../kernel/box-tree.js";
import { paddedDimensionsOf, type Workspace } from "../../kernel/workspace.js";
import type { MergeLog } from "../merges.js";
import { Centroids } from "./centroids.js";
import { MemberLists } from "./member-lists.js";
import { Rounds, type RoundsCriterion, searchWorkOf } from "./rounds.js";

/**
 * The pairs that each point may spend on searches: a share of its row of the matrix, and a few for the first searches.
 * Clusters pool their points' credit, and one that runs out is left to the chain. So pruning that fails wastes little.
 */
const CREDIT = { share: 1 / 16, pairs: 400 };
/** Among this many times √n clusters, the upkeep of rows is nothing beside their n² pairs, so searches save nothing. */
const LEFT_PER_ROOT = 4;
/** A search copies its cluster's points, and each thread has room for so many. */
const LARGEST_SEARCHED = 2_048;

/** The clusters that are left, near ones together, and their numbers in the list of merges. */
export interface Remainder {
  left: Groups;
  nodes: Int32Array;
}

function blockBytesFor(points: Extent): number {
  return 8 * paddedDimensionsOf(points) * Math.min(points.count, LARGEST_SEARCHED);
}

export function pruningBytes(points: Extent, groups: number, threads?: number): number {
  return (
    (8 * paddedDimensionsOf(points) + 16) * groups +
    Centroids.bytesNeeded({ ...points, count: groups }, blockBytesFor(points), threads) +
    MemberLists.bytesNeeded(points.count, groups) +
    Rounds.bytesNeeded(groups)
  );
}

/** Logs those merges of average linkage over `groups` that pruned searches can find. It reorders the workspace's points. */
export function mergeByPruning(
  workspace: Workspace,
  points: Points,
  groups: Groups,
  measure: Measure,
  log: MergeLog,
  onProgress?: OnProgress,
): Remainder {
  const start = centroidsOf(points, labelsOf(groups), groups.count);
  const rows = workspace.padded(start);
  // Only the similarity 1/(1 + d) is convex in the distance, and so needs the radii.
  const bound = measure === "distance" || points.isCosine ? "gap" : "ball";
  const centroids = new Centroids(workspace, groupSizes(groups), start, rows, {
    bound,
    spareBytes: blockBytesFor(points),
  });
  const sorted = selectGroups(groups, centroids.index.order);
  copyRows(points, sorted.members, workspace.coordinates, workspace.paddedDimensions);
  const lists = new MemberLists(workspace, { ...sorted, members: indicesBelow(points.count) });

  const rounds = new Rounds(workspace, centroids, meanSearch(workspace, points, bound, centroids, lists), log);
  rounds.run(LEFT_PER_ROOT * Math.sqrt(points.count), onProgress);

  const alive = centroids.index.items.filter((cluster) => centroids.sizes[cluster] > 0);
  const { count, offsets, members } = lists.groupsOf(alive);
  return {
    left: { count, offsets, members: members.map((at) => sorted.members[at]) },
    nodes: alive.map((cluster) => rounds.nodes[cluster]),
  };
}

function meanSearch(
  workspace: Workspace,
  points: Points,
  bound: Bound,
  { sizes, index }: Centroids,
  lists: MemberLists,
): RoundsCriterion {
  const { kernel, threadPool, sign } = workspace;
  const sums = workspace.floats(sizes.length);
  const credits = workspace.floats(sizes.length);
  const creditPerPoint = CREDIT.share * points.count + CREDIT.pairs;
  for (let cluster = 0; cluster < sizes.length; cluster++) credits[cluster] = creditPerPoint * sizes[cluster];
  const fields = { sizes, heads: lists.head, next: lists.next, sums, credits, largest: LARGEST_SEARCHED };
  const members = workspace.record("Members", fields).byteOffset;
  return {
    search: (searches, count) =>
      threadPool.run("searchMeans", count, searchWorkOf(points), [searches, index.address, members]),
    sumOf: (cluster) => sign * sums[cluster],
    merge(kept, absorbed) {
      lists.join(kept, absorbed);
      credits[kept] += credits[absorbed];
    },
    extentOf: (cluster) => (bound === "gap" ? 0 : kernel.radiusOf(index.address, members, cluster)),
  };
}
