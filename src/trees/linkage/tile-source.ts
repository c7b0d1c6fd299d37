// The source of rows for points with many dimensions. It gets distances from dot products, in `assembly/tiles.ts`.
//
// Such a pass is limited by reading the stock from memory. So the stocked points lie side by side, and up to eight points
// are measured against them at once, as one tile of the matrix.
import { type Extent, type Points, typicalPoint } from "../../geometry/points.js";
import { paddedDimensionsOf, type Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";
import type { RowSource } from "./row-cache.js";

export const TILE_LANES = 8;
/** Fewer points than this are quicker one by one than in a tile with idle lanes. */
const FEWEST_LANES = 5;
/** The number of cells before the coordinates, in an entry of the stock and in the batch. assembly/tiles.ts has the layout. */
const ENTRY_HEAD = 2;
const BATCH_HEAD = 16;
/** The kernel takes entries in fours, so it may read three past the last. */
const GRAIN = 4;
const OVERRUN = GRAIN - 1;
/** A dot product in this many dimensions is one unit of a thread's work. */
const DIMENSIONS_PER_WORK = 10;
/**
 * Prefetching a row costs memory, and saves time in proportion to the dimensions. So the share of the clusters that may
 * hold such a row is the points' dimensions over `dimensions`, and at most `mostShare`.
 */
const PREFETCH = { dimensions: 4_096, mostShare: 1 / 8 };

export class TileSource implements RowSource {
  stockSize = 0;
  readonly batchSize = TILE_LANES;
  readonly mostPrefetched: number;
  /** These rows are many, so they are shortened early. */
  readonly compactBelow = 0.8;
  /** For each position in the stock: its entry, its point, and that point's slot. */
  private readonly entries: Float64Array;
  private readonly pointAt: Int32Array;
  private readonly owners: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly centre: Float64Array;
  private readonly batch: Float64Array;
  private readonly proximities: Float64Array;

  static bytesNeeded(points: Extent): number {
    return (points.count + OVERRUN + TILE_LANES + 1) * 8 * (paddedDimensionsOf(points) + ENTRY_HEAD + TILE_LANES + 1);
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly active: Clusters,
    points: Points,
  ) {
    const { count, dimensions } = points;
    const { paddedDimensions } = workspace;
    this.mostPrefetched = active.slots * Math.min(PREFETCH.mostShare, dimensions / PREFETCH.dimensions);
    this.entries = workspace.floats((count + OVERRUN) * (ENTRY_HEAD + paddedDimensions));
    this.owners = workspace.ints(count);
    this.pointAt = new Int32Array(count + OVERRUN);
    this.positionOf = new Int32Array(count);
    this.batch = workspace.floats(BATCH_HEAD + TILE_LANES * paddedDimensions).fill(0);
    this.proximities = workspace.floats((count + OVERRUN) * TILE_LANES);
    this.centre = workspace.floats(paddedDimensions).fill(0);
    this.centre.set(typicalPoint(points).centre);
    for (let extra = 0; extra < OVERRUN; extra++) this.place(count + extra, 0, 0);
  }

  emptyStock(): void {
    this.stockSize = 0;
  }

  addToStock(slot: number): void {
    for (const point of this.active.membersOf(slot)) this.place(this.stockSize++, point, slot);
  }

  fillRows(slots: number[], rows: number[]): void {
    const queries = slots.flatMap((slot, at) => this.active.membersOf(slot).map((point) => ({ point, row: rows[at] })));
    for (let start = 0; start < queries.length; start += TILE_LANES)
      this.measureBatch(queries.slice(start, start + TILE_LANES));
    for (const { point } of queries) {
      const last = --this.stockSize;
      this.place(this.positionOf[point], this.pointAt[last], this.owners[last]);
    }
  }

  private measureBatch(queries: { point: number; row: number }[]): void {
    const { kernel, team, paddedDimensions } = this.workspace;
    const { stockSize, owners } = this;
    const [stock, batch, proximities] = [this.entries.byteOffset, this.batch.byteOffset, this.proximities.byteOffset];
    const entries = queries.map(({ point }) => this.addressOf(this.positionOf[point]));
    const work = paddedDimensions / DIMENSIONS_PER_WORK;
    const isTile = queries.length >= FEWEST_LANES;
    if (isTile) {
      for (const [lane, entry] of entries.entries()) kernel.enterBatch(batch, lane, entry, paddedDimensions);
      team.run(
        "tileProximities",
        stockSize,
        queries.length * work,
        [stock, batch, paddedDimensions, proximities],
        GRAIN,
      );
    }
    queries.forEach(({ row }, lane) => {
      if (!isTile)
        team.run("lineProximities", stockSize, work, [stock, entries[lane], paddedDimensions, proximities], GRAIN);
      const [first, step] = isTile ? [proximities + 8 * lane, 8 * TILE_LANES] : [proximities, 8];
      kernel.addProximities(row, first, step, owners.byteOffset, stockSize);
    });
  }

  private place(position: number, point: number, owner: number): void {
    const { kernel, paddedDimensions } = this.workspace;
    this.pointAt[position] = point;
    this.positionOf[point] = position;
    this.owners[position] = owner;
    const source = point * paddedDimensions * 8;
    kernel.enterPoint(this.addressOf(position), source, this.centre.byteOffset, paddedDimensions, point);
  }

  private addressOf(position: number): number {
    return this.entries.byteOffset + position * (ENTRY_HEAD + this.workspace.paddedDimensions) * 8;
  }
}
