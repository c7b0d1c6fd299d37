// Chooses between the exact routes of a linkage on coordinates. The *narrow* route starts with searches in a k-d tree, and
// suits few dimensions or few points. The other two compute every row of the chain from dot products. The *tiled* route,
// for average linkage, computes exact rows. The *screened* route, for Ward's linkage and for cosine distance, computes only
// bounds. This file also sizes the row cache. Each choice depends on the input alone, so any machine gives the same result.
import { partitionAtRank } from "../../base/select.js";
import { type Extent, type Points, squaredDistance } from "../../geometry/points.js";
import { rowWidth } from "../../kernel/rows.js";
import { TILE_LANES } from "./tile-source.js";

/** Tiles are used only above this many dimensions, and for at least this many points. */
const WIDEST_NARROW = 8;
const FEWEST_TILED = 512;
/** From this many dimensions up, tiles are faster for average linkage even where the k-d tree rules much out. */
const ALWAYS_TILED_FROM = 32;
/** Below this many dimensions, the screen saves little time even where the k-d tree rules little out. */
const SCREENED_FROM = 64;
/** `isCrowded` tests this many points. For each, it compares the neighbours at this rank and at this share of n. */
const PROBES = 9;
const PROBED_RANK = 4;
const CROWDED_SHARE = 0.2;

export function mayBeTiled({ count, dimensions }: Extent): boolean {
  return dimensions > WIDEST_NARROW && count >= FEWEST_TILED;
}

export function needsTiles(points: Points): boolean {
  return mayBeTiled(points) && (points.dimensions >= ALWAYS_TILED_FROM || isCrowded(points));
}

/** The screen suits only crowded points. Elsewhere its bounds may be loose, and Ward's searches are nearly linear. */
export function needsScreen(points: Points): boolean {
  return mayBeTiled(points) && points.dimensions >= SCREENED_FROM && isCrowded(points);
}

/** Says whether a k-d tree would rule little out, because many points are under twice as far as the nearest few. */
function isCrowded(points: Points): boolean {
  const gaps = new Float64Array(points.count);
  const order = new Int32Array(points.count);
  let crowded = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const origin = Math.floor((probe * points.count) / PROBES);
    for (let point = 0; point < points.count; point++) gaps[point] = squaredDistance(points, origin, point);
    const crowd = PROBED_RANK + Math.ceil(CROWDED_SHARE * points.count);
    partitionAtRank(gaps, order, 0, points.count, crowd);
    partitionAtRank(gaps, order, 0, crowd, PROBED_RANK);
    if (gaps[crowd] < 4 * gaps[PROBED_RANK]) crowded++;
  }
  return crowded > PROBES / 2;
}

/** Returns the row cache's cells for few dimensions: 128 MB, or 1 kB a point if that is more, up to 512 MB. */
export function narrowCells(
  points: number,
  clusters: number,
  wanted: number = Math.min(Math.max(16e6, 128 * points), 64e6),
): number {
  return Math.max(rowWidth(clusters), Math.min(wanted, clusters * rowWidth(clusters)));
}

/** Returns the number of cells in the row cache for wide points: two fifths of the square matrix, and at most 2 GB. */
export function wideCells(clusters: number, wanted: number = Math.min(0.4 * clusters ** 2, 250e6)): number {
  return Math.max(TILE_LANES * rowWidth(clusters), Math.floor(wanted));
}
