// A cache of rows of the distance matrix, from which the chain gets each cluster's sums to all the others.
//
// A cluster gets its row when the chain first asks for it. Part of that row is known already, because the matrix is
// symmetric: the clusters that hold a row have the sum to this one. The rest is computed by a `RowSource`, against the
// *stock*, which is the points of the clusters that hold no row. So each pair of points is measured only once, unless
// both are in one batch, or the cache is full and a row must be evicted.
//
// Sums over pairs add (Lance and Williams, 1967), so a merge adds two rows, and two cells of every other row. That second
// step is only logged, and a row catches up with the log when it is next read, which keeps to the CPU's cache. The rows
// share a fixed number of cells. As clusters merge the rows get shorter, until the whole matrix fits.
import { rowWidth } from "../../kernel/rows.js";
import type { Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";

/** Computes new rows. A slot is a cluster's number in `Clusters`, and a row is an address in the kernel's memory. */
export interface RowSource {
  /** The number of points in the stock. */
  readonly stockSize: number;
  /** The number of points that it measures at once most cheaply. It is a power of two. */
  readonly batchSize: number;
  /** The most rows that are worth computing before they are needed, to fill batches. */
  readonly mostPrefetched: number;
  /** The rows are shortened once the share of the slots that are alive falls below this. */
  readonly compactBelow: number;
  emptyStock(): void;
  addToStock(slot: number): void;
  /**
   * Adds to each row its cluster's sums to the other clusters of the stock, including the others of this batch. Then it
   * takes the batch out of the stock. A row's cell for its own cluster is never read, so a source may add to it too.
   */
  fillRows(slots: number[], rows: number[]): void;
}

/** Other arrays come first in the kernel's memory, so no row has this address. */
const NO_ROW = 0;

export class RowCache {
  /** The number of cells in a row. */
  width = 0;
  private readonly cells: Float64Array;
  private readonly addressOf: Uint32Array;
  /** The slots that hold a row. */
  private readonly holders: Int32Array;
  private holderCount = 0;
  private freeRows: number[] = [];
  private rowsStarted = 0;
  /** For each merge since the last compaction, the kept slot and the absorbed one. */
  private readonly log: Int32Array;
  private logged = 0;
  /** For each slot, this counts the logged merges that its row has applied. */
  private readonly applied: Int32Array;
  /** For each slot, this is the length of the log after its own last merge, or 0 if it has not merged. */
  private readonly mergedAt: Int32Array;
  /** The clusters' weights, with NaN for those that hold a row. */
  private readonly stockedWeight: Float64Array;
  private lastRead = -1;
  /** The slots that got a row before they needed one, and have not needed it yet. */
  private prefetched = new Set<number>();
  private readonly survivors: Int32Array;

  static bytesNeeded(slots: number, cells: number): number {
    return 28 * (slots + 3) + 8 * cells;
  }

  /** There must be enough cells for a row for each point of one batch. */
  constructor(
    private readonly workspace: Workspace,
    private readonly active: Clusters,
    readonly source: RowSource,
    cells: number,
  ) {
    const { slots } = active;
    const { buffer, byteOffset } = workspace.ints(slots);
    this.addressOf = new Uint32Array(buffer, byteOffset, slots).fill(NO_ROW);
    this.holders = workspace.ints(slots);
    this.survivors = workspace.ints(slots);
    this.log = workspace.ints(2 * slots);
    this.applied = new Int32Array(slots);
    this.mergedAt = new Int32Array(slots);
    this.stockedWeight = workspace.floats(slots + 3);
    this.cells = workspace.floats(cells);
    this.refillStock();
  }

  has(slot: number): boolean {
    return this.addressOf[slot] !== NO_ROW;
  }

  /** Returns the address of the cluster's row, which is exact until the next merge. */
  rowOf(slot: number): number {
    if (!this.prefetched.delete(slot) && !this.has(slot)) this.addRows(this.batchFor(slot));
    this.lastRead = slot;
    return this.catchUp(slot);
  }

  sumAt(row: number, slot: number): number {
    return this.cells[((row - this.cells.byteOffset) >>> 3) + slot];
  }

  /** Call this before the clusters themselves merge. `kept` must hold a row. */
  merge(kept: number, absorbed: number): void {
    this.prefetched.delete(kept);
    this.prefetched.delete(absorbed);
    const row = this.catchUp(kept);
    if (this.has(absorbed)) {
      this.workspace.kernel.addRow(row, this.catchUp(absorbed), 1, this.width);
      this.release(this.holders.lastIndexOf(absorbed, this.holderCount - 1));
    } else this.addSums([absorbed], [row]);
    this.log[2 * this.logged] = kept;
    this.log[2 * this.logged + 1] = absorbed;
    this.mergedAt[kept] = ++this.logged;
    this.lastRead = kept;
  }

  /** Follows `Clusters.compact`. Cells only move towards the front, so this works in place. */
  compact(survivors: Int32Array, slotOf: Int32Array): void {
    const { addressOf, cells } = this;
    this.survivors.set(survivors);
    const holders = this.holders.subarray(0, this.holderCount);
    holders.sort((first, second) => addressOf[first] - addressOf[second]);
    holders.forEach((holder, at) => {
      const target = cells.byteOffset + 8 * at * rowWidth(survivors.length);
      this.workspace.kernel.keepColumns(target, this.catchUp(holder), this.survivors.byteOffset, survivors.length);
      addressOf[holder] = target;
      holders[at] = slotOf[holder];
    });
    addressOf.set(survivors.map((from) => addressOf[from]));
    this.lastRead = slotOf[this.lastRead];
    this.prefetched = new Set(Array.from(this.prefetched, (slot) => slotOf[slot]));
    this.refillStock();
  }

  /** The stock is filled in the order of the slots, so that a pass over it goes through memory from front to back. */
  private refillStock(): void {
    this.width = rowWidth(this.active.slots);
    this.freeRows = [];
    this.rowsStarted = this.holderCount;
    this.logged = 0;
    this.applied.fill(0);
    this.mergedAt.fill(0);
    this.stockedWeight.fill(Number.NaN);
    this.source.emptyStock();
    for (let slot = 0; slot < this.active.slots; slot++) if (!this.has(slot)) this.addToStock(slot);
  }

  private addToStock(slot: number): void {
    this.source.addToStock(slot);
    this.stockedWeight[slot] = 1 / this.active.mass[slot];
  }

  private catchUp(holder: number): number {
    this.workspace.kernel.catchUp(this.addressOf[holder], this.log.byteOffset, this.applied[holder], this.logged);
    this.applied[holder] = this.logged;
    return this.addressOf[holder];
  }

  /** Fills up the source's batch with the clusters nearest to the last one read, which the chain is likely to visit next. */
  private batchFor(needed: number): number[] {
    const { source, stockedWeight, lastRead } = this;
    const { size } = this.active;
    const batch = [needed];
    if (this.prefetched.size >= source.mostPrefetched || lastRead < 0 || !this.has(lastRead)) return batch;
    const row = this.catchUp(lastRead);
    stockedWeight[needed] = Number.NaN;
    // `room` counts the points that are missing to a whole number of batches.
    for (let room = -size[needed] & (source.batchSize - 1); room > 0; ) {
      const likely = this.workspace.kernel.leastWeighted(row, stockedWeight.byteOffset, this.width);
      if (likely < 0 || size[likely] > room) break;
      room -= size[likely];
      stockedWeight[likely] = Number.NaN;
      this.prefetched.add(likely);
      batch.push(likely);
    }
    return batch;
  }

  private addRows(batch: number[]): void {
    const { cells, width } = this;
    const capacity = Math.floor(cells.length / width);
    while (this.freeRows.length + capacity - this.rowsStarted < batch.length) this.evictSmallest();
    const rows = batch.map((slot) => {
      const row = this.freeRows.pop() ?? cells.byteOffset + 8 * width * this.rowsStarted++;
      const start = (row - cells.byteOffset) / 8;
      cells.fill(0, start, start + width);
      this.addressOf[slot] = row;
      this.applied[slot] = this.logged;
      return row;
    });
    this.addSums(batch, rows);
    for (const slot of batch) this.holders[this.holderCount++] = slot;
  }

  /** Adds the sums of stocked clusters to these rows: first those that the holders know, and then those to the stock. */
  private addSums(slots: number[], rows: number[]): void {
    const { holders, holderCount, addressOf, applied, mergedAt } = this;
    slots.forEach((slot, at) => {
      // If this cluster merged and was later evicted, a holder has its sum only after applying that merge.
      for (let next = 0; mergedAt[slot] > 0 && next < holderCount; next++)
        if (applied[holders[next]] < mergedAt[slot]) this.catchUp(holders[next]);
      this.workspace.kernel.addColumn(rows[at], slot, holders.byteOffset, holderCount, addressOf.byteOffset);
      this.stockedWeight[slot] = Number.NaN;
    });
    this.source.fillRows(slots, rows);
  }

  /** Evicts the row of the smallest cluster, which is the cheapest to compute again. */
  private evictSmallest(): void {
    const { holders } = this;
    const { size } = this.active;
    let smallest = 0;
    for (let at = 1; at < this.holderCount; at++) if (size[holders[at]] < size[holders[smallest]]) smallest = at;
    this.prefetched.delete(holders[smallest]);
    this.addToStock(holders[smallest]);
    this.release(smallest);
  }

  private release(at: number): void {
    this.freeRows.push(this.addressOf[this.holders[at]]);
    this.addressOf[this.holders[at]] = NO_ROW;
    this.holders.copyWithin(at, at + 1, this.holderCount--);
  }
}
