// Exact average linkage (Sokal and Michener, 1958), without holding the distance matrix.
//
// In few dimensions, most of the early merges can be found by searching a k-d tree, which `mean-search.ts` does. The
// heights of the later merges need nearly every distance once, so `chain.ts` finishes from rows of the matrix. In every
// case the time is quadratic. The first line of this table that applies gives the route, and `route.ts` has the tests.
//
//   points                           first merges   source of the chain's rows
//   a user's matrix                  the chain      matrix-source.ts
//   cosine, and `needsScreen`        the chain      screen-source.ts, through centroid-chain.ts
//   many and wide (`needsTiles`)     the chain      tile-source.ts
//   any others, of any width         a k-d tree     run-source.ts

import { indicesBelow } from "../../base/arrays.js";
import { type Partition, setSizes } from "../../base/partition.js";
import { phase } from "../../base/progress.js";
import { copyRow, type Proximity } from "../../geometry/distances.js";
import { copyRows, createPoints, type Extent, type Points } from "../../geometry/points.js";
import { type Workspace, withKernel } from "../../kernel/workspace.js";
import { MergeLog, type Merges } from "../merges.js";
import { cosineMergesByChain } from "./centroid-chain.js";
import { type ChainOptions, followChain, meanCriterion } from "./chain.js";
import { Clusters } from "./clusters.js";
import { type KnownSums, MatrixSource } from "./matrix-source.js";
import { mergeByPruning, pruningBytes } from "./mean-search.js";
import { mayBeTiled, narrowCells, needsScreen, needsTiles, wideCells } from "./route.js";
import { RowCache } from "./row-cache.js";
import { RunSource } from "./run-source.js";
import { TileSource } from "./tile-source.js";

/** The progress bar gives the k-d tree's searches this share of the time. */
const ROUNDS_SHARE = 0.1;

/** Returns the most bytes of the kernel's memory that average linkage takes, apart from the points. */
export function linkageBytes(
  points: Extent,
  count: number,
  { cacheCells, threads }: ChainOptions = {},
  isTiled: boolean = mayBeTiled(points),
): number {
  const active = Clusters.bytesNeeded(points.count, count);
  if (isTiled)
    return active + TileSource.bytesNeeded(points) + RowCache.bytesNeeded(count, wideCells(count, cacheCells));
  const cache = RowCache.bytesNeeded(count, narrowCells(points.count, count, cacheCells));
  const source = RunSource.bytesNeeded(points);
  return Math.max(pruningBytes(points, count, threads), active + source + cache);
}

/** Runs average linkage from the clusters `start`. Each of them counts with its number of points. */
export function averageMerges(
  points: Points,
  start: Partition,
  proximity: Proximity,
  options: ChainOptions = {},
): Merges {
  const { threads, cacheCells, onProgress } = options;
  if (points.matrix) {
    const row = new Float64Array(points.count);
    const sumsFrom: KnownSums = (point) => copyRow(points, point, proximity, row);
    return averageMergesOfSums(sumsFrom, start, setSizes(start), proximity, options);
  }
  if (points.isCosine && needsScreen(points)) return cosineMergesByChain(points, start, proximity, options);
  const isTiled = needsTiles(points);
  const linkWide = (workspace: Workspace): Merges => {
    const active = new Clusters(workspace, start);
    const source = new TileSource(workspace, active, points);
    const cache = new RowCache(workspace, active, source, wideCells(start.count, cacheCells));
    return followChain(active, cache, meanCriterion(workspace, active), onProgress);
  };
  const linkNarrow = (workspace: Workspace): Merges => {
    const log = new MergeLog(start.count);
    const { remaining, nodes } = workspace.borrow(() =>
      mergeByPruning(workspace, points, start, proximity, log, phase(onProgress, 0, ROUNDS_SHARE)),
    );
    // With each cluster's points side by side, the chain reads memory from front to back.
    copyRows(points, remaining.members, workspace.coordinates, workspace.paddedDimensions);
    const active = new Clusters(workspace, { ...remaining, members: indicesBelow(points.count) });
    const source = new RunSource(workspace, active);
    const cache = new RowCache(workspace, active, source, narrowCells(points.count, remaining.count, cacheCells));
    const criterion = meanCriterion(workspace, active);
    log.addTree(followChain(active, cache, criterion, phase(onProgress, ROUNDS_SHARE, 1)), nodes);
    return log.merges;
  };
  const bytes = linkageBytes(points, start.count, options, isTiled);
  return withKernel(points, proximity, bytes, isTiled ? linkWide : linkNarrow, threads);
}

/** Does the same where the sums between members are known. `masses` has the number of points in each cluster. */
export function averageMergesOfSums(
  sumsFrom: KnownSums,
  start: Partition,
  masses: Int32Array,
  proximity: Proximity,
  { cacheCells, onProgress }: ChainOptions = {},
): Merges {
  const cells = narrowCells(start.members.length, start.count, cacheCells);
  const bytes =
    Clusters.bytesNeeded(start.members.length, start.count) +
    MatrixSource.bytesNeeded(start.members.length) +
    RowCache.bytesNeeded(start.count, cells);
  return withKernel(createPoints(0, 1), proximity, bytes, (workspace) => {
    const active = new Clusters(workspace, start, masses);
    const cache = new RowCache(workspace, active, new MatrixSource(workspace, active, sumsFrom), cells);
    return followChain(active, cache, meanCriterion(workspace, active), onProgress);
  });
}
