// A cache of rows of the distance matrix. A row stays exact through merges, because sums over pairs add
// (the update of Lance and Williams, 1967).

import type { Workspace } from "../../kernel/workspace.js";
import type { Rows } from "./chain.js";
import type { Clusters } from "./clusters.js";
import { RunPool } from "./run-pool.js";

const NO_ROW = -1;

/** The kernel scans four cells at a time. */
export function rowWidth(slots: number): number {
  return Math.ceil(slots / 4) * 4;
}

/**
 * Nearest clusters among narrow points, by rows of the matrix that are made when first needed. A row holds its cluster's exact sum to
 * every other cluster, and merges keep it exact by addition, so a pair of points that enters a row is not computed
 * again unless the row is evicted. The rows share a fixed number of cells; as clusters merge, rows get shorter and
 * more of them fit, until the cache is the whole matrix.
 *
 * The points of clusters without a row form the pool: all that a new row must be computed against.
 */
export class RowCache implements Rows {
  readonly compactBelow = 0.6;
  mean = Infinity;
  sum = 0;
  private width: number;
  /** The slots that have a row. */
  private holders: number[] = [];
  private freed: number[] = [];
  private rowsStarted = 0;
  private readonly rowOf: Int32Array;
  private readonly cells: Float64Array;
  private readonly pool: RunPool;

  static bytesNeeded(points: number, paddedDimensions: number, cells: number): number {
    return RunPool.bytesNeeded(points, paddedDimensions) + 8 * cells;
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly clusters: Clusters,
    cells: number,
  ) {
    this.width = rowWidth(clusters.slots);
    this.rowOf = new Int32Array(clusters.slots).fill(NO_ROW);
    this.pool = new RunPool(workspace, clusters);
    this.cells = workspace.floats(cells);
    this.refillPool();
  }

  get poolSize(): number {
    return this.pool.size;
  }

  has(slot: number): boolean {
    return this.rowOf[slot] !== NO_ROW;
  }

  find(query: number, limit: number): number {
    const { size, weight } = this.clusters;
    if (!this.has(query)) this.add(query);
    const nearest = this.workspace.kernel.leastWeighted(this.addressOf(query), weight.byteOffset, this.width);
    if (nearest < 0) return -1;
    this.sum = this.cellOf(query, nearest);
    this.mean = this.sum / (size[query] * size[nearest]);
    return this.mean < limit ? nearest : -1;
  }

  private cellOf(holder: number, other: number): number {
    return this.cells[this.rowOf[holder] * this.width + other];
  }

  /** The cluster that one more row would evict, or −1. It is the smallest, whose row is cheapest to recompute. */
  private victim(): number {
    if (this.freed.length > 0 || (this.rowsStarted + 1) * this.width <= this.cells.length) return -1;
    const { size } = this.clusters;
    return this.holders.reduce((smallest, holder) => (size[holder] < size[smallest] ? holder : smallest));
  }

  private add(slot: number): void {
    const victim = this.victim();
    if (victim >= 0) {
      this.release(victim);
      this.pool.add(victim);
    }
    this.rowOf[slot] = this.freed.pop() ?? this.rowsStarted++;
    const start = this.rowOf[slot] * this.width;
    this.cells.fill(0, start, start + this.width);
    this.pool.measureAndRemove(slot, this.addressOf(slot));
    for (const holder of this.holders) this.cells[start + holder] = this.cellOf(holder, slot);
    this.holders.push(slot);
  }

  merge(kept: number, absorbed: number): void {
    const { cells, width, rowOf, holders } = this;
    const keptStart = rowOf[kept] * width;
    if (this.has(absorbed)) {
      this.workspace.kernel.addRow(this.addressOf(kept), this.addressOf(absorbed), width);
      this.release(absorbed);
    } else if (this.has(kept)) this.pool.measureAndRemove(absorbed, this.addressOf(kept));
    else this.pool.setOwner(absorbed, kept);
    for (let position = 0; position < holders.length; position++) {
      const holder = holders[position];
      const start = rowOf[holder] * width;
      cells[start + kept] += cells[start + absorbed];
      if (keptStart >= 0) cells[keptStart + holder] = cells[start + kept];
    }
  }

  /** Cells only move towards the front, so this works in place. */
  compact(survivors: Int32Array): void {
    const { cells, rowOf } = this;
    const oldWidth = this.width;
    this.width = rowWidth(survivors.length);
    this.holders = [];
    survivors.forEach((from, slot) => {
      rowOf[slot] = rowOf[from];
      if (this.has(slot)) this.holders.push(slot);
    });
    this.holders.sort((first, second) => rowOf[first] - rowOf[second]);
    this.holders.forEach((holder, row) => {
      const source = rowOf[holder] * oldWidth;
      const target = row * this.width;
      for (let slot = 0; slot < survivors.length; slot++) cells[target + slot] = cells[source + survivors[slot]];
      rowOf[holder] = row;
    });
    this.freed = [];
    this.rowsStarted = this.holders.length;
    this.refillPool();
  }

  private addressOf(holder: number): number {
    return this.cells.byteOffset + this.rowOf[holder] * this.width * 8;
  }

  private release(holder: number): void {
    this.freed.push(this.rowOf[holder]);
    this.rowOf[holder] = NO_ROW;
    this.holders.splice(this.holders.lastIndexOf(holder), 1);
  }

  /** In the order of the slots, so that a pass over the pool reads memory from front to back. */
  private refillPool(): void {
    this.pool.clear();
    for (let slot = 0; slot < this.clusters.slots; slot++) if (!this.has(slot)) this.pool.add(slot);
  }
}
