// The chain's neighbour search on wide points, by rows of the distance matrix that are made on demand (our own method).
// Once a row has caught up with the log of merges, it is exact.

import type { Extent, Points } from "../../geometry/points.js";
import type { Workspace } from "../../kernel/workspace.js";
import type { Rows } from "./chain.js";
import type { Clusters } from "./clusters.js";
import { LANES, Pool } from "./pool.js";
import { rowWidth } from "./row-cache.js";

/** The points come first in the kernel's memory, so no row has this address. */
const NO_ROW = 0;
/** A guess costs a row's memory and saves time in proportion to the dimensions. So many allow one for each slot. */
const DIMENSIONS_PER_GUESS = 4_096;
const MOST_GUESSED_SHARE = 1 / 8;
/** A batch, and the two clusters that are about to merge. */
export const FEWEST_TILED_ROWS = LANES + 2;

/**
 * Nearest clusters where nothing prunes. As in `RowCache`, a cluster gets its row of the matrix when first needed, so
 * far fewer rows are held than the matrix has. While guesses at the next ones come true, as on clustered data,
 * rows are made eight points at a time. A merge is only logged: a row catches up when it is read, within the cache.
 */
export class TiledRows implements Rows {
  /** These rows are many, so they shrink soon. */
  readonly compactBelow = 0.8;
  mean = Infinity;
  sum = 0;
  private width = 0;
  private readonly pool: Pool;
  private readonly cells: Float64Array;
  private readonly rowOf: Int32Array;
  private readonly holders: Int32Array;
  private holderCount = 0;
  private freed: number[] = [];
  private rowsStarted = 0;
  /** Pairs of a kept and an absorbed slot, and how many of them each row has seen. */
  private readonly log: Int32Array;
  private logged = 0;
  private readonly seen: Int32Array;
  /** How long the log was after each slot's last merge. */
  private readonly changedAt: Int32Array;
  /** Like the clusters' weights, but NaN for those that have a row. */
  private readonly rowlessWeight: Float64Array;
  /** The last row to be read. Its nearest clusters are the likeliest to be needed. */
  private guide = -1;
  /** The slots that got a row before they needed one. */
  private guessed = new Set<number>();
  private readonly mostGuessed: number;
  /** The slots that survive a compaction, for the kernel. */
  private readonly columns: Int32Array;

  static bytesNeeded(points: Extent, cells: number): number {
    return Pool.bytesNeeded(points) + 28 * (points.count + 3) + 8 * cells;
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly clusters: Clusters,
    points: Points,
    cells: number,
  ) {
    const { slots } = clusters;
    this.pool = new Pool(workspace, points);
    this.mostGuessed = slots * Math.min(MOST_GUESSED_SHARE, points.dimensions / DIMENSIONS_PER_GUESS);
    this.rowOf = workspace.ints(slots).fill(NO_ROW);
    this.holders = workspace.ints(slots);
    this.columns = workspace.ints(slots);
    this.log = workspace.ints(2 * slots);
    this.seen = new Int32Array(slots);
    this.changedAt = new Int32Array(slots);
    this.rowlessWeight = workspace.floats(slots + 3);
    this.cells = workspace.floats(cells);
    this.refillPool(slots);
  }

  get poolSize(): number {
    return this.pool.size;
  }

  has(slot: number): boolean {
    return this.rowOf[slot] !== NO_ROW;
  }

  find(query: number, limit: number): number {
    const { size, weight } = this.clusters;
    if (!this.guessed.delete(query) && !this.has(query)) this.addRows(query, -1);
    const row = this.currentRow(query);
    const nearest = this.workspace.kernel.leastWeighted(row, weight.byteOffset, this.width);
    this.guide = query;
    if (nearest < 0) return -1;
    // Addresses past 2³¹ are stored as negative numbers.
    this.sum = this.cells[((row >>> 0) - this.cells.byteOffset) / 8 + nearest];
    this.mean = this.sum / (size[query] * size[nearest]);
    return this.mean < limit ? nearest : -1;
  }

  merge(kept: number, absorbed: number): void {
    this.guessed.delete(kept);
    this.guessed.delete(absorbed);
    if (!this.has(kept)) this.addRows(kept, absorbed);
    if (!this.has(absorbed)) this.addRows(absorbed, kept);
    this.workspace.kernel.addRow(this.currentRow(kept), this.currentRow(absorbed), this.width);
    this.release(this.holders.lastIndexOf(absorbed, this.holderCount - 1));
    this.log[2 * this.logged] = kept;
    this.log[2 * this.logged + 1] = absorbed;
    this.changedAt[kept] = ++this.logged;
    this.guide = kept;
  }

  /** Cells only move towards the front, so this works in place. */
  compact(survivors: Int32Array): void {
    const { rowOf, holders, cells, columns } = this;
    columns.set(survivors);
    const byAddress = holders
      .slice(0, this.holderCount)
      .sort((first, second) => (rowOf[first] >>> 0) - (rowOf[second] >>> 0));
    byAddress.forEach((holder, row) => {
      const target = cells.byteOffset + 8 * row * rowWidth(survivors.length);
      this.workspace.kernel.keepColumns(target, this.currentRow(holder), columns.byteOffset, survivors.length);
      rowOf[holder] = target;
    });
    this.holderCount = 0;
    survivors.forEach((from, slot) => {
      rowOf[slot] = rowOf[from];
      if (this.has(slot)) holders[this.holderCount++] = slot;
    });
    this.guide = survivors.indexOf(this.guide);
    this.guessed = new Set(Array.from(this.guessed, (slot) => survivors.indexOf(slot)));
    this.refillPool(survivors.length);
  }

  /** Puts the pool in the order of the slots, so that a batch writes its rows from front to back. */
  private refillPool(slots: number): void {
    this.width = rowWidth(slots);
    this.freed = [];
    this.rowsStarted = this.holderCount;
    this.logged = 0;
    this.seen.fill(0);
    this.changedAt.fill(0);
    this.rowlessWeight.fill(Number.NaN);
    this.pool.size = 0;
    for (let slot = 0; slot < slots; slot++) if (!this.has(slot)) this.enterPool(slot);
  }

  private enterPool(slot: number): void {
    const { head, next, size } = this.clusters;
    for (let point = head[slot]; point >= 0; point = next[point]) this.pool.add(point, slot);
    this.rowlessWeight[slot] = 1 / size[slot];
  }

  private currentRow(holder: number): number {
    this.workspace.kernel.catchUp(this.rowOf[holder], this.log.byteOffset, this.seen[holder], this.logged);
    this.seen[holder] = this.logged;
    return this.rowOf[holder];
  }

  /** The cluster `spared` keeps its row. */
  private addRows(needed: number, spared: number): void {
    const { holders, rowOf, pool, cells, width } = this;
    const { head, next } = this.clusters;
    const batch = this.batchFor(needed);
    const spare = (): number => this.freed.length + Math.floor(cells.length / width) - this.rowsStarted;
    while (spare() < batch.length) this.evictSmallest(spared);
    for (const slot of batch.slice(1)) this.guessed.add(slot);
    for (const slot of batch) {
      const row = this.freed.pop() ?? cells.byteOffset + 8 * width * this.rowsStarted++;
      const start = ((row >>> 0) - cells.byteOffset) / 8;
      cells.fill(0, start, start + width);
      for (let at = 0; this.changedAt[slot] > 0 && at < this.holderCount; at++)
        if (this.seen[holders[at]] < this.changedAt[slot]) this.currentRow(holders[at]);
      this.workspace.kernel.copyColumn(row, slot, holders.byteOffset, this.holderCount, rowOf.byteOffset);
      rowOf[slot] = row;
      this.seen[slot] = this.logged;
      for (let point = head[slot]; point >= 0; point = next[point]) pool.measure(point, row);
    }
    pool.flush();
    for (const slot of batch) {
      for (let point = head[slot]; point >= 0; point = next[point]) pool.remove(point);
      holders[this.holderCount++] = slot;
    }
  }

  private batchFor(needed: number): number[] {
    const { size } = this.clusters;
    const batch = [needed];
    const mayGuess = this.guide >= 0 && this.has(this.guide) && this.guessed.size < this.mostGuessed;
    const guide = mayGuess ? this.currentRow(this.guide) : NO_ROW;
    this.rowlessWeight[needed] = Number.NaN;
    for (let room = -size[needed] & (LANES - 1); room > 0 && guide !== NO_ROW; ) {
      const likely = this.workspace.kernel.leastWeighted(guide, this.rowlessWeight.byteOffset, this.width);
      if (likely < 0 || size[likely] > room) break;
      room -= size[likely];
      this.rowlessWeight[likely] = Number.NaN;
      batch.push(likely);
    }
    return batch;
  }

  /** The smallest cluster's row is the cheapest to compute again. */
  private evictSmallest(spared: number): void {
    const { holders } = this;
    const { size } = this.clusters;
    let smallest = holders[0] === spared ? 1 : 0;
    for (let at = 1; at < this.holderCount; at++)
      if (size[holders[at]] < size[holders[smallest]] && holders[at] !== spared) smallest = at;
    this.guessed.delete(holders[smallest]);
    this.enterPool(holders[smallest]);
    this.release(smallest);
  }

  private release(at: number): void {
    this.freed.push(this.rowOf[this.holders[at]]);
    this.rowOf[this.holders[at]] = NO_ROW;
    this.holders.copyWithin(at, at + 1, this.holderCount--);
  }
}
