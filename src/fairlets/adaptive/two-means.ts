import { type Random, randomGaussian } from "../../geometry/random.js";
import type { Cell, Cells } from "../cells.js";
import type { Shape } from "../fair-part.js";

const SETTLED = 0.02;

/** The plane midway between the centroids of a cell's two sides. */
export class TwoMeans {
  /** The root mean square distance of a side's points from its centroid, averaged over the two. */
  radius = 0;
  /** Whether the last step hardly turned the plane or moved it. */
  hasSettled = false;
  private readonly normal: Float64Array;
  private readonly sums: Float64Array[];
  private readonly squares: Float64Array[];
  private offset = 0;
  private origin = 0;

  constructor(
    private readonly cells: Cells,
    private readonly random?: Random,
  ) {
    const vector = (): Float64Array => new Float64Array(cells.points.dimensions);
    this.normal = vector();
    this.sums = [vector(), vector()];
    this.squares = [vector(), vector()];
  }

  /** Starts across the widest axis, or a random one of the wide ones, at the mean. Returns what `Cells.project` does. */
  start(cell: Cell): Shape {
    this.measure(cell, cell.counts);
    const [sums, squares] = [this.sums[0], this.squares[0]];
    let widest = 0;
    let widestSpread = -1;
    for (let axis = 0; axis < sums.length; axis++) {
      const luck = this.random ? randomGaussian(this.random) ** 2 : 1;
      const spread = luck * (squares[axis] - sums[axis] ** 2 / cell.size);
      if (spread > widestSpread) [widest, widestSpread] = [axis, spread];
    }
    this.normal.fill(0)[widest] = 1;
    this.offset = this.cells.points.coordinates[this.origin + widest] + sums[widest] / cell.size;
    return this.cells.project(cell, this.normal, this.offset);
  }

  /** One step of Lloyd's, from the sides that `part` makes under the present keys. */
  step(cell: Cell, part: Shape, size: number): Shape {
    const { normal, sums, squares, cells } = this;
    cells.arrange(cell, part);
    this.measure(cell, part);
    const rest = cell.size - size;
    let length = 0;
    let offset = 0;
    let firstSpread = 0;
    let secondSpread = 0;
    for (let axis = 0; axis < normal.length; axis++) {
      const first = sums[0][axis] / size;
      const second = sums[1][axis] / rest;
      length += (second - first) ** 2;
      offset += (second - first) * (cells.points.coordinates[this.origin + axis] + (first + second) / 2);
      firstSpread += squares[0][axis] / size - first * first;
      secondSpread += squares[1][axis] / rest - second * second;
    }
    this.radius = (Math.sqrt(Math.max(0, firstSpread)) + Math.sqrt(Math.max(0, secondSpread))) / 2;
    this.hasSettled = true;
    if (length > 0) {
      length = Math.sqrt(length);
      let turn = 0;
      let shift = -this.offset;
      for (let axis = 0; axis < normal.length; axis++) {
        const next = (sums[1][axis] / rest - sums[0][axis] / size) / length;
        const middle = cells.points.coordinates[this.origin + axis] + (sums[0][axis] / size + sums[1][axis] / rest) / 2;
        shift += normal[axis] * middle;
        turn += (next - normal[axis]) ** 2;
        normal[axis] = next;
      }
      this.hasSettled = turn + (shift / length) ** 2 < SETTLED ** 2;
      this.offset = offset / length;
    }
    return cells.project(cell, normal, this.offset);
  }

  /** Sums are taken from one of the cell's own points, which keeps them accurate far from zero. */
  private measure({ starts, counts }: Cell, part: Shape): void {
    const { items, points } = this.cells;
    const { coordinates, dimensions } = points;
    const origin = items[starts[counts.findIndex((count) => count > 0)]] * dimensions;
    this.origin = origin;
    for (let side = 0; side < 2; side++) {
      const sums = this.sums[side];
      const squares = this.squares[side];
      for (let axis = 0; axis < dimensions; axis++) sums[axis] = squares[axis] = 0;
      for (let color = 0; color < counts.length; color++) {
        const end = starts[color] + (side === 0 ? part[color] : counts[color]);
        for (let at = starts[color] + side * part[color]; at < end; at++) {
          const row = items[at] * dimensions;
          for (let axis = 0; axis < dimensions; axis++) {
            const gap = coordinates[row + axis] - coordinates[origin + axis];
            sums[axis] += gap;
            squares[axis] += gap * gap;
          }
        }
      }
    }
  }
}
