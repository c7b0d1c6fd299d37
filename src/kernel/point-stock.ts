import type { Extent } from "../geometry/points.js";
import { paddedDimensionsOf, type Workspace } from "./workspace.js";

/** assembly/stock.ts measures this many points at a time, so the stock's arrays have room for a multiple of it. */
const STEP_POINTS = 128;
/** Up to this many dimensions, the kernel keeps an interleaved copy of the stocked points. */
const WIDEST_INTERLEAVED = 8;

function interleavedCells(positions: number, paddedDimensions: number): number {
  return paddedDimensions <= WIDEST_INTERLEAVED ? positions * paddedDimensions : 0;
}

/** A set of points that lie side by side in no particular order, so that the kernel can measure them all in one pass. */
export class PointStock {
  size = 0;
  /** Each stocked point's position. The kernel reads up to three cells past the last point. */
  readonly positions: Int32Array;
  /** `measure` leaves each position's sum here. The cell before the first is always 0. */
  readonly sums: Float64Array;
  private readonly points: Int32Array;
  private readonly struct: number;

  static bytesNeeded(points: Extent): number {
    const room = points.count + STEP_POINTS;
    return 16 * (room + 2) + 8 * interleavedCells(room, paddedDimensionsOf(points));
  }

  constructor(
    private readonly workspace: Workspace,
    count: number,
  ) {
    const room = count + STEP_POINTS;
    this.positions = workspace.ints(count + 3);
    this.points = workspace.ints(count);
    // Two cells come before the first, so that the kernel's vectors stay aligned.
    this.sums = workspace
      .floats(2 + room)
      .fill(0)
      .subarray(2);
    const interleaved = workspace.floats(interleavedCells(room, workspace.paddedDimensions)).fill(0);
    this.struct = workspace.struct("Stock", { points: this.points, interleaved, sums: this.sums }).byteOffset;
  }

  /** Returns a stock of all the workspace's points, in which each point's position is its index. */
  static ofAll(workspace: Workspace, count: number): PointStock {
    const stock = new PointStock(workspace, count);
    for (let point = 0; point < count; point++) stock.add(point);
    return stock;
  }

  add(point: number): void {
    this.place(this.size++, point);
  }

  remove(point: number): void {
    this.place(this.positions[point], this.points[--this.size]);
  }

  /** Sums the proximity from each stocked point to the `count` points that lie side by side from the address `block`. */
  measure(block: number, count: number): void {
    this.workspace.team.run("stockSums", this.size, count, [this.struct, block, count], STEP_POINTS);
  }

  /** Returns the proximity from one stocked point to each position, with 0 for its own, until the next call. */
  proximitiesFrom(point: number): Float64Array {
    const { coordinates, paddedDimensions } = this.workspace;
    this.measure(coordinates.byteOffset + 8 * paddedDimensions * point, 1);
    this.sums[this.positions[point]] = 0;
    return this.sums;
  }

  private place(position: number, point: number): void {
    this.positions[point] = position;
    this.workspace.kernel.placePoint(this.struct, position, point);
  }
}
