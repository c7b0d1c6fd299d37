// Lloyd's steps (1982) for two centres, in one cell. The cell's keys are always its points' signed distances from the
// plane midway between the centroids of the last two sides.
import { totalOf } from "../../base/groups.js";
import type { Shape } from "../fair-part.js";
import type { Cell, Cells } from "./cells.js";

const SETTLED = 0.02;

export class TwoMeans {
  /** The root mean square distance of a side's points from its centroid, averaged over the two. */
  radius = 0;
  /** Whether the last step hardly turned the plane or moved it. */
  hasSettled = false;
  private readonly normal: Float64Array;
  private offset = 0;
  /** Sums are taken from one of the cell's own points, which keeps them accurate far from zero. */
  private readonly origin: Float64Array;
  private originRow = 0;
  private readonly cellSums: Float64Array;
  private cellSquares = 0;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;

  constructor(
    private readonly cells: Cells,
    /** Multiplies each axis's spread when the widest is chosen. */
    private readonly luck: () => number = () => 1,
  ) {
    const vector = (): Float64Array => new Float64Array(cells.points.dimensions);
    this.normal = vector();
    this.origin = vector();
    this.cellSums = vector();
    this.sums = vector();
    this.squares = vector();
  }

  /** Starts across the widest axis, or a random one of the wide ones, at the mean. Returns what `Cells.project` does. */
  start(cell: Cell): Shape {
    const { cells, origin, sums, squares } = this;
    this.originRow = cells.items[cell.starts[cell.counts.findIndex((count) => count > 0)]] * origin.length;
    for (let axis = 0; axis < origin.length; axis++) origin[axis] = cells.points.coordinates[this.originRow + axis];
    this.cellSquares = this.measure(cell, cell.counts, true);
    let widest = 0;
    let widestSpread = -1;
    for (let axis = 0; axis < sums.length; axis++) {
      this.cellSums[axis] = sums[axis];
      this.normal[axis] = 0;
      const spread = this.luck() * (squares[axis] - sums[axis] ** 2 / cell.size);
      if (spread <= widestSpread) continue;
      widest = axis;
      widestSpread = spread;
    }
    this.normal[widest] = 1;
    this.offset = origin[widest] + sums[widest] / cell.size;
    return cells.project(cell, this.normal, this.offset);
  }

  /** One step, from the sides that `part`, of `size` points, makes under the present keys. */
  step(cell: Cell, part: Shape, size: number): Shape {
    const { normal, origin, sums, cellSums, cells } = this;
    cells.arrange(cell, part);
    // Only the smaller side is measured, and the larger is what it leaves of the cell.
    const isFirstSmaller = 2 * size <= cell.size;
    const few = isFirstSmaller ? size : cell.size - size;
    const many = cell.size - few;
    const squares = this.measure(cell, part, isFirstSmaller);
    let smallerVariance = squares / few;
    let largerVariance = (this.cellSquares - squares) / many;
    let length = 0;
    for (let axis = 0; axis < normal.length; axis++) {
      const smaller = sums[axis] / few;
      const larger = (cellSums[axis] - sums[axis]) / many;
      length += (larger - smaller) * (larger - smaller);
      smallerVariance -= smaller * smaller;
      largerVariance -= larger * larger;
    }
    this.radius = (Math.sqrt(Math.max(0, smallerVariance)) + Math.sqrt(Math.max(0, largerVariance))) / 2;
    this.hasSettled = true;
    if (length > 0) {
      length = Math.sqrt(length);
      let turn = 0;
      let shift = -this.offset;
      this.offset = 0;
      for (let axis = 0; axis < normal.length; axis++) {
        const smaller = sums[axis] / few;
        const larger = (cellSums[axis] - sums[axis]) / many;
        const next = (isFirstSmaller ? larger - smaller : smaller - larger) / length;
        const middle = origin[axis] + (smaller + larger) / 2;
        shift += normal[axis] * middle;
        turn += (next - normal[axis]) * (next - normal[axis]);
        normal[axis] = next;
        this.offset += next * middle;
      }
      this.hasSettled = turn + (shift / length) ** 2 < SETTLED ** 2;
    }
    return cells.project(cell, normal, this.offset);
  }

  /** Sets `sums` and `squares` to one side's, and returns the squares' total. */
  private measure({ starts, counts }: Cell, part: Shape, isFirstSide: boolean): number {
    const { origin, sums, squares } = this;
    const { items, points } = this.cells;
    const { coordinates, dimensions } = points;
    for (let axis = 0; axis < dimensions; axis++) sums[axis] = squares[axis] = 0;
    for (let color = 0; color < counts.length; color++) {
      const end = starts[color] + (isFirstSide ? part[color] : counts[color]);
      // Two points at a time halve the traffic to the sums. A last odd one is paired with the origin, which adds nothing.
      for (let at = starts[color] + (isFirstSide ? 0 : part[color]); at < end; at += 2) {
        const row = items[at] * dimensions;
        const next = at + 1 < end ? items[at + 1] * dimensions : this.originRow;
        for (let axis = 0; axis < dimensions; axis++) {
          const gap = coordinates[row + axis] - origin[axis];
          const nextGap = coordinates[next + axis] - origin[axis];
          sums[axis] += gap + nextGap;
          squares[axis] += gap * gap + nextGap * nextGap;
        }
      }
    }
    return totalOf(squares);
  }
}
