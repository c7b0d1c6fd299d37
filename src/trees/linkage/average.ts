// Average linkage (Sokal and Michener, 1958). While clusters are small, pruned searches merge them in rounds. The
// heights of the later merges need nearly every distance once, so the chain finishes with rows of the matrix.

import { type Groups, indicesBelow } from "../../base/groups.js";
import { phase } from "../../base/progress.js";
import type { Sharing } from "../../base/threads.js";
import { copyRows, type Extent, type Measure, type Points } from "../../geometry/points.js";
import { paddedDimensionsOf, type Workspace, withKernel } from "../../kernel/workspace.js";
import { MergeLog, type Merges } from "../merges.js";
import { followChain } from "./chain.js";
import { Clusters } from "./clusters.js";
import { mergeByPruning, pruningBytes } from "./mean-search.js";
import { mayBeTiled, narrowCells, needsTiles, tiledCells } from "./route.js";
import { RowCache } from "./row-cache.js";
import { TiledRows } from "./tiled-rows.js";

export interface AverageOptions extends Sharing {
  /** The size of the row cache; any size gives an exact result. */
  cacheCells?: number;
}

/** For progress: the share of the time that the rounds take. */
const ROUNDS_SHARE = 0.1;

/** The most memory that average linkage takes from the kernel, apart from the points. */
export function linkageBytes(
  points: Extent,
  groups: number,
  { cacheCells, threads }: AverageOptions = {},
  isTiled: boolean = mayBeTiled(points),
): number {
  const clusters = Clusters.bytesNeeded(points.count, groups);
  if (isTiled) return clusters + TiledRows.bytesNeeded(points, tiledCells(groups, cacheCells));
  const cells = narrowCells(points.count, groups, cacheCells);
  const rows = RowCache.bytesNeeded(points.count, paddedDimensionsOf(points), cells);
  return Math.max(pruningBytes(points, groups, threads), clusters + rows);
}

/** Exact weighted average linkage over `groups`, in memory linear in the points. */
export function averageMerges(points: Points, groups: Groups, measure: Measure, options: AverageOptions = {}): Merges {
  const { threads, cacheCells, onProgress } = options;
  const isTiled = needsTiles(points);
  const linkWide = (workspace: Workspace): Merges => {
    const clusters = new Clusters(workspace, groups);
    const rows = new TiledRows(workspace, clusters, points, tiledCells(groups.count, cacheCells));
    return followChain(clusters, rows, workspace.sign, onProgress);
  };
  const linkNarrow = (workspace: Workspace): Merges => {
    const log = new MergeLog(groups.count);
    const { left, nodes } = workspace.borrow(() =>
      mergeByPruning(workspace, points, groups, measure, log, phase(onProgress, 0, ROUNDS_SHARE)),
    );
    // With each cluster's points side by side, the chain reads memory from front to back.
    copyRows(points, left.members, workspace.coordinates, workspace.paddedDimensions);
    const clusters = new Clusters(workspace, { ...left, members: indicesBelow(points.count) });
    const rows = new RowCache(workspace, clusters, narrowCells(points.count, left.count, cacheCells));
    log.addTree(followChain(clusters, rows, workspace.sign, phase(onProgress, ROUNDS_SHARE, 1)), nodes);
    return log.merges;
  };
  const bytes = linkageBytes(points, groups.count, options, isTiled);
  return withKernel(points, measure, bytes, isTiled ? linkWide : linkNarrow, threads);
}
