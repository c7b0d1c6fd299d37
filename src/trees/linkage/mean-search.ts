// Finds the first merges of average linkage in few dimensions, by the rounds of `rounds.ts`. The mean distance between
// two clusters is at least the distance between their centroids (Jensen's inequality), and their radii bound how far
// the mean similarity can exceed the centroids'. So only the clusters that a k-d tree finds within the best mean so far
// need an exact sum. The merges are exact, and those that would take too long to find are left to `chain.ts`.

import { indicesBelow } from "../../base/arrays.js";
import { labelsOf, type Partition, selectSets, setSizes } from "../../base/partition.js";
import type { OnProgress } from "../../base/progress.js";
import type { Proximity } from "../../geometry/distances.js";
import { copyRows, type Extent, type Points } from "../../geometry/points.js";
import { centroidsOf } from "../../geometry/variance.js";
import type { Bound } from "../../kernel/box-tree.js";
import { paddedDimensionsOf, type Workspace } from "../../kernel/workspace.js";
import type { MergeLog } from "../merges.js";
import { Centroids } from "./centroids.js";
import { MemberLists } from "./member-lists.js";
import { Rounds, type RoundsCriterion, searchWorkOf } from "./rounds.js";

/**
 * Each point has a *credit*, which is the number of pairs that searches may measure for it: this share of n, plus this
 * many. A cluster has the sum of its points' credits, and stops searching when that runs out. So little time is lost
 * where the k-d tree rules little out.
 */
const CREDIT = { share: 1 / 16, pairs: 400 };
/**
 * The searches stop at this many times √n clusters. With so few, the chain spends nearly all its time on pairs of
 * points, which searches would have to measure too.
 */
const REMAINING_PER_ROOT = 4;
/** A cluster of more points than this does not search, because each thread has fixed space to copy them. */
const LARGEST_SEARCHED = 2_048;

/** The clusters that are left, near ones together, and their numbers in the list of merges. */
export interface Remainder {
  remaining: Partition;
  nodes: Int32Array;
}

function blockBytesFor(points: Extent): number {
  return 8 * paddedDimensionsOf(points) * Math.min(points.count, LARGEST_SEARCHED);
}

export function pruningBytes(points: Extent, clusters: number, threads?: number): number {
  return (
    (8 * paddedDimensionsOf(points) + 16) * clusters +
    Centroids.bytesNeeded({ ...points, count: clusters }, blockBytesFor(points), threads) +
    MemberLists.bytesNeeded(points.count, clusters) +
    Rounds.bytesNeeded(clusters)
  );
}

/** Logs the merges of average linkage that the k-d tree's searches can find. It reorders the workspace's points. */
export function mergeByPruning(
  workspace: Workspace,
  points: Points,
  partition: Partition,
  proximity: Proximity,
  log: MergeLog,
  onProgress?: OnProgress,
): Remainder {
  const start = centroidsOf(points, labelsOf(partition), partition.count);
  const rows = workspace.padded(start);
  // Only the similarity 1/(1 + d) is convex in the distance, and so needs the radii.
  const bound = proximity === "distance" || points.isCosine ? "gap" : "ball";
  const centroids = new Centroids(workspace, setSizes(partition), start, rows, {
    bound,
    spareBytes: blockBytesFor(points),
  });
  const sorted = selectSets(partition, centroids.index.order);
  copyRows(points, sorted.members, workspace.coordinates, workspace.paddedDimensions);
  const lists = new MemberLists(workspace, { ...sorted, members: indicesBelow(points.count) });

  const rounds = new Rounds(workspace, centroids, meanSearch(workspace, points, bound, centroids, lists), log);
  rounds.run(REMAINING_PER_ROOT * Math.sqrt(points.count), onProgress);

  const alive = centroids.index.items.filter((cluster) => centroids.sizes[cluster] > 0);
  const { count, offsets, members } = lists.partitionOf(alive);
  return {
    remaining: { count, offsets, members: members.map((at) => sorted.members[at]) },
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
  const { kernel, team, sign } = workspace;
  const sums = workspace.floats(sizes.length);
  const credits = workspace.floats(sizes.length);
  const creditPerPoint = CREDIT.share * points.count + CREDIT.pairs;
  for (let cluster = 0; cluster < sizes.length; cluster++) credits[cluster] = creditPerPoint * sizes[cluster];
  const fields = { sizes, heads: lists.head, next: lists.next, sums, credits, largest: LARGEST_SEARCHED };
  const members = workspace.struct("Members", fields).byteOffset;
  return {
    search: (searches, count) =>
      team.run("searchMeans", count, searchWorkOf(points), [searches, index.address, members]),
    sumOf: (cluster) => sign * sums[cluster],
    merge(kept, absorbed) {
      lists.join(kept, absorbed);
      credits[kept] += credits[absorbed];
    },
    extentOf: (cluster) => (bound === "gap" ? 0 : kernel.radiusOf(index.address, members, cluster)),
  };
}
