// Finds centres for k-means, without regard to the groups. They are seeded by k-means++ (Arthur and Vassilvitskii,
// 2007) and improved by random swaps (Fränti, 2018): move one centre elsewhere, run Lloyd's steps, and keep the result
// if it is better. All of it runs on a small weighted summary of the points, so many tries cost little at any size.
import { totalOf } from "../../base/arrays.js";
import { type Random, randomFraction } from "../../base/random.js";
import { createPoints, type Points } from "../../geometry/points.js";
import { summarizePoints, type WeightedPoints } from "./summary.js";

/** The summary has at least this many weighted points, and at least this many for each centre, if the data allows. */
const FEWEST_POINTS = 400;
const POINTS_PER_CENTER = 8;
const SWAPS = 60;
const MOST_STEPS = 10;

export function findCenters(
  points: Points,
  count: number,
  random: Random,
  onProgress?: (share: number) => void,
): Points {
  const summary = summarizePoints(points, Math.max(FEWEST_POINTS, POINTS_PER_CENTER * count), (share) =>
    onProgress?.(share / 2),
  );
  const lloyd = new Lloyd(summary, count);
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

/** Runs weighted k-means. It keeps each point's squared distance to each centre, and updates it if that moves. */
class Lloyd {
  readonly centers: Points;
  private readonly distances: Float64Array;
  private readonly nearest: Int32Array;
  /** Each point's weighted squared distance to its nearest centre. */
  private readonly costs: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly summary: WeightedPoints,
    count: number,
  ) {
    this.centers = createPoints(count, summary.dimensions);
    this.centers.coordinates.fill(Infinity);
    this.distances = new Float64Array(summary.count * count).fill(Infinity);
    this.nearest = new Int32Array(summary.count);
    this.costs = Float64Array.from(summary.weights);
    this.sums = new Float64Array(count * summary.dimensions);
  }

  /** Puts a centre on a random point, which is drawn with a probability in proportion to its cost. */
  place(center: number, random: Random): void {
    const { summary, costs } = this;
    let point = 0;
    for (let rest = randomFraction(random) * totalOf(costs); point < summary.count - 1 && rest >= costs[point]; point++)
      rest -= costs[point];
    this.move(center, summary.coordinates, point);
    this.assign();
  }

  /** Runs Lloyd's steps until no point changes its centre, or MOST_STEPS times. Returns the sum of squares. */
  settle(): number {
    const { summary, centers, nearest, sums } = this;
    const { dimensions, coordinates, weights } = summary;
    for (let step = 0; step < MOST_STEPS; step++) {
      const sizes = new Array<number>(centers.count).fill(0);
      sums.fill(0);
      for (let point = 0; point < summary.count; point++) {
        sizes[nearest[point]] += weights[point];
        for (let axis = 0; axis < dimensions; axis++)
          sums[nearest[point] * dimensions + axis] += weights[point] * coordinates[point * dimensions + axis];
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
    const { summary, centers, distances } = this;
    const { dimensions, coordinates } = summary;
    let hasMoved = false;
    for (let axis = 0; axis < dimensions; axis++) {
      hasMoved ||= centers.coordinates[center * dimensions + axis] !== source[row * dimensions + axis];
      centers.coordinates[center * dimensions + axis] = source[row * dimensions + axis];
    }
    if (!hasMoved) return;
    for (let point = 0; point < summary.count; point++) {
      let square = 0;
      for (let axis = 0; axis < dimensions; axis++) {
        const gap = coordinates[point * dimensions + axis] - source[row * dimensions + axis];
        square += gap * gap;
      }
      distances[point * centers.count + center] = square;
    }
  }

  /** Assigns each point to its nearest centre, and says whether any has changed its centre. */
  private assign(): boolean {
    const { summary, distances, nearest, costs } = this;
    const { count } = this.centers;
    let hasChanged = false;
    for (let point = 0; point < summary.count; point++) {
      const before = nearest[point];
      let least = distances[point * count + before];
      for (let center = 0; center < count; center++) {
        if (distances[point * count + center] >= least) continue;
        least = distances[point * count + center];
        nearest[point] = center;
      }
      hasChanged ||= nearest[point] !== before;
      costs[point] = summary.weights[point] * least;
    }
    return hasChanged;
  }
}
