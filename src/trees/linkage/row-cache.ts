// A cache of rows of the distance matrix. A row stays exact through merges, because sums over pairs add
// (the update of Lance and Williams, 1967).
import type { Workspace } from "../../geometry/kernel.js";
import type { Clusters } from "./clusters.js";

const NO_ROW = -1;

/** The kernel scans four cells at a time. */
export function rowWidth(slots: number): number {
  return Math.ceil(slots / 4) * 4;
}

/**
 * Rows of the dense matrix, for the few clusters that pruning serves badly. A row holds its cluster's exact sum to
 * every other cluster, and merges keep it exact by addition, so a pair of points that enters a row is not computed
 * again unless the row is evicted. The rows share a fixed number of cells; as clusters merge, rows get shorter and
 * more of them fit, until the cache is the whole matrix.
 *
 * The points of clusters without a row form the pool: all that a new row must be computed against.
 */
export class RowCache {
  poolSize: number;
  width: number;
  /** The slots that have a row. */
  private holders: number[] = [];
  private freed: number[] = [];
  private rowsStarted = 0;
  private readonly rowOf: Int32Array;
  private readonly cells: Float64Array;
  private readonly pool: Int32Array;
  private readonly positionInPool: Int32Array;
  /** Each point's slot; kept current for pooled points only. */
  private readonly owner: Int32Array;

  static bytesNeeded(points: number, cells: number): number {
    return points * 8 + cells * 8;
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly clusters: Clusters,
    cells: number,
  ) {
    const points = clusters.next.length;
    this.width = rowWidth(clusters.slots);
    this.rowOf = new Int32Array(clusters.slots).fill(NO_ROW);
    this.pool = workspace.ints(points);
    this.owner = workspace.ints(points);
    this.positionInPool = new Int32Array(points);
    this.cells = workspace.floats(cells);
    this.poolSize = 0;
    this.rebuildPool();
  }

  has(slot: number): boolean {
    return this.rowOf[slot] !== NO_ROW;
  }

  sum(holder: number, other: number): number {
    return this.cells[this.rowOf[holder] * this.width + other];
  }

  /** The visible cluster with the least mean to `holder`, or −1. */
  nearest(holder: number): number {
    return this.workspace.kernel.leastWeighted(this.addressOf(holder), this.clusters.weight.byteOffset, this.width);
  }

  /** Whether the rest can do without eviction. About half of the clusters have a row at most, since a merge frees one. */
  canHoldTheRest(): boolean {
    return this.clusters.alive * this.width <= 2 * this.cells.length;
  }

  /** The cluster that one more row would evict, or −1. It is the smallest, whose row is cheapest to recompute. */
  victim(): number {
    if (this.freed.length > 0 || (this.rowsStarted + 1) * this.width <= this.cells.length) return -1;
    const { size } = this.clusters;
    return this.holders.reduce((smallest, holder) => (size[holder] < size[smallest] ? holder : smallest));
  }

  add(slot: number): void {
    const victim = this.victim();
    if (victim >= 0) {
      this.release(victim);
      this.enterPool(victim);
    }
    this.rowOf[slot] = this.freed.pop() ?? this.rowsStarted++;
    const start = this.rowOf[slot] * this.width;
    this.cells.fill(0, start, start + this.width);
    this.addPoolSums(slot, slot);
    for (const holder of this.holders) this.cells[start + holder] = this.sum(holder, slot);
    this.holders.push(slot);
  }

  /** Call before the clusters merge. If only one of the two has a row, it must be `kept`. */
  merge(kept: number, absorbed: number): void {
    const { cells, width, rowOf, holders } = this;
    const keptStart = rowOf[kept] * width;
    if (this.has(absorbed)) {
      this.workspace.kernel.addRow(this.addressOf(kept), this.addressOf(absorbed), width);
      this.release(absorbed);
    } else if (this.has(kept)) this.addPoolSums(kept, absorbed);
    else this.setOwner(absorbed, kept);
    for (let position = 0; position < holders.length; position++) {
      const holder = holders[position];
      const start = rowOf[holder] * width;
      cells[start + kept] += cells[start + absorbed];
      if (keptStart >= 0) cells[keptStart + holder] = cells[start + kept];
    }
  }

  /** Follows `Clusters.compact`. Cells only move towards the front, so this works in place. */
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
    this.rebuildPool();
  }

  private addressOf(holder: number): number {
    return this.cells.byteOffset + this.rowOf[holder] * this.width * 8;
  }

  private release(holder: number): void {
    this.freed.push(this.rowOf[holder]);
    this.rowOf[holder] = NO_ROW;
    this.holders.splice(this.holders.lastIndexOf(holder), 1);
  }

  /** Takes `source` out of the pool and adds its sums to the rest of the pool to the row of `holder`. */
  private addPoolSums(holder: number, source: number): void {
    const { pool, positionInPool, clusters } = this;
    for (let point = clusters.head[source]; point >= 0; point = clusters.next[point]) {
      const last = pool[--this.poolSize];
      pool[positionInPool[point]] = last;
      positionInPool[last] = positionInPool[point];
    }
    const { kernel } = this.workspace;
    const [row, block, count] = [this.addressOf(holder), clusters.blockOf(source), clusters.size[source]];
    if (this.poolSize * count < clusters.large.leastPairs) {
      kernel.addPoolToRow(row, pool.byteOffset, this.poolSize, this.owner.byteOffset, block, count);
    } else {
      const sums = clusters.large.byPoint(pool.byteOffset, this.poolSize, block, count);
      kernel.addSumsToRow(row, pool.byteOffset, this.poolSize, this.owner.byteOffset, sums);
    }
  }

  private setOwner(slot: number, owner: number): void {
    const { head, next } = this.clusters;
    for (let point = head[slot]; point >= 0; point = next[point]) this.owner[point] = owner;
  }

  private enterPool(slot: number): void {
    const { head, next } = this.clusters;
    for (let point = head[slot]; point >= 0; point = next[point]) {
      this.owner[point] = slot;
      this.positionInPool[point] = this.poolSize;
      this.pool[this.poolSize++] = point;
    }
  }

  /** In the order of the points, so that a pass over the pool reads memory from front to back. */
  private rebuildPool(): void {
    const { owner, pool, positionInPool } = this;
    owner.fill(-1);
    for (let slot = 0; slot < this.clusters.slots; slot++) if (!this.has(slot)) this.setOwner(slot, slot);
    this.poolSize = 0;
    for (let point = 0; point < owner.length; point++) {
      if (owner[point] < 0) continue;
      positionInPool[point] = this.poolSize;
      pool[this.poolSize++] = point;
    }
  }
}
