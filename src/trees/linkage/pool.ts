import { type Extent, type Points, typicalPoint } from "../../geometry/points.js";
import { paddedDimensionsOf, type Workspace } from "../../kernel/workspace.js";

export const LANES = 8;
/** Fewer queries than this are quicker one by one than in a tile with idle lanes. */
const FEWEST_LANES = 5;
/** Cells before the coordinates, as in assembly/tiles.ts. */
const ENTRY_HEAD = 2;
const BATCH_HEAD = 16;
/** The kernel takes entries in fours, so it may read three past the last. */
const GRAIN = 4;
const OVERRUN = GRAIN - 1;
/** A product of so many dimensions takes as long as a pair of narrow points. */
const DIMENSIONS_PER_WORK = 10;

/** Points that lie side by side for the loops of `assembly/tiles.ts`, and a batch of queries to measure against all. */
export class Pool {
  size = 0;
  /** For each position, its point's slot. */
  private readonly owners: Int32Array;
  private readonly entries: Float64Array;
  private readonly pointAt: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly centre: Float64Array;
  private readonly batch: Float64Array;
  private readonly measures: Float64Array;
  private waiting: { entry: number; row: number }[] = [];

  static bytesNeeded(points: Extent): number {
    return (points.count + OVERRUN + LANES + 1) * 8 * (paddedDimensionsOf(points) + ENTRY_HEAD + LANES + 1);
  }

  constructor(
    private readonly workspace: Workspace,
    points: Points,
  ) {
    const { count } = points;
    const { paddedDimensions } = workspace;
    this.entries = workspace.floats((count + OVERRUN) * (ENTRY_HEAD + paddedDimensions));
    this.owners = workspace.ints(count);
    this.pointAt = new Int32Array(count + OVERRUN);
    this.positionOf = new Int32Array(count);
    this.batch = workspace.floats(BATCH_HEAD + LANES * paddedDimensions).fill(0);
    this.measures = workspace.floats((count + OVERRUN) * LANES);
    this.centre = workspace.floats(paddedDimensions).fill(0);
    this.centre.set(typicalPoint(points).centre);
    for (let extra = 0; extra < OVERRUN; extra++) this.place(count + extra, 0);
  }

  add(point: number, owner: number): void {
    this.owners[this.size] = owner;
    this.positionOf[point] = this.size;
    this.place(this.size++, point);
  }

  remove(point: number): void {
    const position = this.positionOf[point];
    const last = this.pointAt[--this.size];
    this.owners[position] = this.owners[this.size];
    this.positionOf[last] = position;
    this.place(position, last);
  }

  /** Adds a pooled point's measure to every pooled point into a row, by owner. It may wait for the next `flush`. */
  measure(point: number, row: number): void {
    if (this.waiting.push({ entry: this.addressOf(this.positionOf[point]), row }) === LANES) this.flush();
  }

  flush(): void {
    const { kernel, threadPool, paddedDimensions } = this.workspace;
    const { waiting, size } = this;
    const pool = this.entries.byteOffset;
    const batch = this.batch.byteOffset;
    const measures = this.measures.byteOffset;
    const pairWork = paddedDimensions / DIMENSIONS_PER_WORK;
    const isTile = waiting.length >= FEWEST_LANES;
    if (isTile) {
      for (const [lane, { entry }] of waiting.entries()) kernel.enterBatch(batch, lane, entry, paddedDimensions);
      threadPool.run("tileMeasures", size, waiting.length * pairWork, [pool, batch, paddedDimensions, measures], GRAIN);
    }
    for (let lane = 0; lane < waiting.length; lane++) {
      if (!isTile)
        threadPool.run("lineMeasures", size, pairWork, [pool, waiting[lane].entry, paddedDimensions, measures], GRAIN);
      kernel.addMeasures(
        waiting[lane].row,
        measures + (isTile ? 8 * lane : 0),
        isTile ? 8 * LANES : 8,
        this.owners.byteOffset,
        size,
      );
    }
    this.waiting = [];
  }

  private place(position: number, point: number): void {
    const { kernel, paddedDimensions } = this.workspace;
    this.pointAt[position] = point;
    kernel.enterPoint(
      this.addressOf(position),
      point * paddedDimensions * 8,
      this.centre.byteOffset,
      paddedDimensions,
      point,
    );
  }

  private addressOf(position: number): number {
    return this.entries.byteOffset + position * (ENTRY_HEAD + this.workspace.paddedDimensions) * 8;
  }
}
