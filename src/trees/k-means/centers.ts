// Centres for k-means, without regard to colours. They are seeded by k-means++ (Arthur and Vassilvitskii, 2007) and
// improved by random swaps (Fränti, 2018): move one centre elsewhere, run Lloyd's steps, and keep the result if it is
// better. All of it runs on a summary of the points, so many tries cost little at any size.
import { totalOf } from "../../base/groups.js";
import { type Random, randomFraction } from "../../base/random.js";
import { createPoints, type Points } from "../../geometry/points.js";
import { summarizePoints, type WeightedPoints } from "./summary.js";

/** The summary has at least this many weighted points, called cells here, and this many for each centre. */
const FEWEST_CELLS = 400;
const CELLS_PER_CENTER = 8;
const SWAPS = 60;
const MOST_STEPS = 10;

export function findCenters(
  points: Points,
  count: number,
  random: Random,
  onProgress?: (share: number) => void,
): Points {
  const cells = summarizePoints(points, Math.max(FEWEST_CELLS, CELLS_PER_CENTER * count), (share) =>
    onProgress?.(share / 2),
  );
  const lloyd = new Lloyd(cells, count);
  for (let center = 0; center < count; center++) lloyd.place(center, random);
  let least = lloyd.settle();
  const best = lloyd.centers.coordinates.slice();
  for (let swap = 0; swap < SWAPS; swap++) {
    lloyd.place(swap % count, random);
    const squares = lloyd.settle();
    if (squares < least) best.set(lloyd.centers.coordinates);
    else lloyd.restore(best);
    least = Math.min(least, squares);
    onProgress?.((1 + swap / SWAPS) / 2);
  }
  return lloyd.centers;
}

/** Weighted k-means. It keeps each cell's squared distance to each centre, and measures again only those that move. */
class Lloyd {
  readonly centers: Points;
  private readonly distances: Float64Array;
  private readonly nearest: Int32Array;
  /** Each cell's weighted squared distance to its nearest centre. */
  private readonly costs: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly cells: WeightedPoints,
    count: number,
  ) {
    this.centers = createPoints(count, cells.dimensions);
    this.centers.coordinates.fill(Infinity);
    this.distances = new Float64Array(cells.count * count).fill(Infinity);
    this.nearest = new Int32Array(cells.count);
    this.costs = Float64Array.from(cells.weights);
    this.sums = new Float64Array(count * cells.dimensions);
  }

  /** Puts a centre on a cell that is drawn in proportion to its cost. */
  place(center: number, random: Random): void {
    const { cells, costs } = this;
    let cell = 0;
    for (let rest = randomFraction(random) * totalOf(costs); cell < cells.count - 1 && rest >= costs[cell]; cell++)
      rest -= costs[cell];
    this.move(center, cells.coordinates, cell);
    this.assign();
  }

  /** Lloyd's steps. Returns the sum of squares. */
  settle(): number {
    const { cells, centers, nearest, sums } = this;
    const { dimensions, coordinates, weights } = cells;
    for (let step = 0; step < MOST_STEPS; step++) {
      const sizes = new Array<number>(centers.count).fill(0);
      sums.fill(0);
      for (let cell = 0; cell < cells.count; cell++) {
        sizes[nearest[cell]] += weights[cell];
        for (let axis = 0; axis < dimensions; axis++)
          sums[nearest[cell] * dimensions + axis] += weights[cell] * coordinates[cell * dimensions + axis];
      }
      for (let center = 0; center < centers.count; center++) {
        if (sizes[center] === 0) continue;
        for (let axis = 0; axis < dimensions; axis++) sums[center * dimensions + axis] /= sizes[center];
        this.move(center, sums, center);
      }
      if (!this.assign()) break;
    }
    return totalOf(this.costs);
  }

  restore(coordinates: Float64Array): void {
    for (let center = 0; center < this.centers.count; center++) this.move(center, coordinates, center);
    this.assign();
  }

  private move(center: number, source: Float64Array, row: number): void {
    const { cells, centers, distances } = this;
    const { dimensions, coordinates } = cells;
    let hasMoved = false;
    for (let axis = 0; axis < dimensions; axis++) {
      hasMoved ||= centers.coordinates[center * dimensions + axis] !== source[row * dimensions + axis];
      centers.coordinates[center * dimensions + axis] = source[row * dimensions + axis];
    }
    if (!hasMoved) return;
    for (let cell = 0; cell < cells.count; cell++) {
      let square = 0;
      for (let axis = 0; axis < dimensions; axis++) {
        const gap = coordinates[cell * dimensions + axis] - source[row * dimensions + axis];
        square += gap * gap;
      }
      distances[cell * centers.count + center] = square;
    }
  }

  /** Whether any cell has changed its centre. */
  private assign(): boolean {
    const { cells, distances, nearest, costs } = this;
    const { count } = this.centers;
    let hasChanged = false;
    for (let cell = 0; cell < cells.count; cell++) {
      const before = nearest[cell];
      let least = distances[cell * count + before];
      for (let center = 0; center < count; center++) {
        if (distances[cell * count + center] >= least) continue;
        least = distances[cell * count + center];
        nearest[cell] = center;
      }
      hasChanged ||= nearest[cell] !== before;
      costs[cell] = cells.weights[cell] * least;
    }
    return hasChanged;
  }
}
