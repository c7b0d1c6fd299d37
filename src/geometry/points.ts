/** The coordinates are stored point by point, so point i is `coordinates[i·dimensions … (i+1)·dimensions)`. */
export interface Points {
  readonly count: number;
  readonly dimensions: number;
  readonly coordinates: Float64Array;
  /** No scale changes the axes from this one on, which mark categories by 0 and 1, or belong to a vector. */
  readonly firstUnscaled?: number;
  /** Is set if the points are unit vectors whose distance is 1 − cos, which is half their squared Euclidean distance. */
  readonly isCosine?: boolean;
  /**
   * Is set if the points have distances but no position. Each point's one coordinate is then its row of the matrix, so
   * points can be selected and reordered like any others. Only `distances.ts` and the kernel may read that coordinate.
   */
  readonly matrix?: DistanceMatrix;
}

/** The size of a set of points, which is all that an estimate of time or memory needs. */
export type Extent = Pick<Points, "count" | "dimensions">;

/** A user's distances between some points, as a square matrix, row by row. It is symmetric, with zeros on its diagonal. */
export interface DistanceMatrix {
  readonly size: number;
  readonly cells: Float64Array;
  /** Is set if the user gave similarities. Each cell is then this number less the pair's similarity. */
  readonly greatestSimilarity?: number;
}

export function createPoints(count: number, dimensions: number): Points {
  return { count, dimensions, coordinates: new Float64Array(count * dimensions) };
}

export function selectPoints(points: Points, indices: ArrayLike<number>): Points {
  const selected = createPoints(indices.length, points.dimensions);
  copyRows(points, indices, selected.coordinates, points.dimensions);
  const { isCosine, matrix } = points;
  return isCosine || matrix ? { ...selected, isCosine, matrix } : selected;
}

/** Copies the listed points into `rows`, where each takes `width` cells. */
export function copyRows(points: Points, indices: ArrayLike<number>, rows: Float64Array, width: number): void {
  const { dimensions, coordinates } = points;
  for (let row = 0; row < indices.length; row++) {
    const start = indices[row] * dimensions;
    for (let axis = 0; axis < dimensions; axis++) rows[row * width + axis] = coordinates[start + axis];
  }
}

export function squaredDistance(points: Points, first: number, second: number): number {
  const { dimensions, coordinates } = points;
  let at = first * dimensions;
  let other = second * dimensions;
  let total = 0;
  for (const end = at + dimensions; at < end; at++, other++) {
    const gap = coordinates[at] - coordinates[other];
    total += gap * gap;
  }
  return total;
}

const TYPICAL_SAMPLE = 31;

/**
 * Returns a central point, which is the median on each axis of a few evenly spaced points, and how far most of those
 * lie from it on any axis. It is a good origin for limiting rounding error, because an outlier cannot move it as it
 * would move a mean.
 */
export function typicalPoint({ count, dimensions, coordinates }: Points): { centre: Float64Array; reach: number } {
  const sample = new Float64Array(TYPICAL_SAMPLE);
  let reach = 0;
  const centre = new Float64Array(dimensions).map((_, axis) => {
    for (let at = 0; at < TYPICAL_SAMPLE; at++)
      sample[at] = coordinates[Math.floor((at * count) / TYPICAL_SAMPLE) * dimensions + axis];
    const median = sample.sort()[TYPICAL_SAMPLE >> 1];
    reach = Math.max(reach, median - sample[1], sample[TYPICAL_SAMPLE - 2] - median);
    return median;
  });
  return { centre, reach };
}

/** Points count as far from the origin if most are nearer to their typical point than this share of its norm. */
const FAR_SPREAD = 1e-3;

/**
 * Moves points that lie far from the origin, such as timestamps, so that their typical point is at the origin. Near
 * 1.7e12 a centroid is rounded to a multiple of 0.0002, which can change what is nearest to it. Subtracting a close
 * number is exact, so the move keeps the gaps. Any other points are returned as they are, without a copy.
 */
export function nearOrigin(points: Points): Points {
  const { count, dimensions, coordinates } = points;
  const { centre } = typicalPoint(points);
  const squaredRadius = FAR_SPREAD ** 2 * centre.reduce((total, value) => total + value * value, 0);
  let within = 0;
  for (let point = 0; point < count; point++) {
    let square = 0;
    for (let axis = 0; axis < dimensions && square < squaredRadius; axis++)
      square += (coordinates[point * dimensions + axis] - centre[axis]) ** 2;
    if (square < squaredRadius) within++;
  }
  if (2 * within <= count) return points;
  return { ...points, coordinates: coordinates.map((value, at) => value - centre[at % dimensions]) };
}

export interface AxisSummary {
  mean: number;
  variance: number;
  lowest: number;
  highest: number;
  range: number;
}

/** Summarises the first `axes` axes. It reads the points in their order, which suits the CPU's cache. */
export function summarizeAxes({ count, dimensions, coordinates }: Points, axes: number = dimensions): AxisSummary[] {
  const [totals, squares, lowest, highest] = [0, 0, Infinity, -Infinity].map((start) =>
    new Float64Array(axes).fill(start),
  );
  for (let start = 0; start < coordinates.length; start += dimensions) {
    for (let axis = 0; axis < axes; axis++) {
      const value = coordinates[start + axis];
      totals[axis] += value;
      if (value < lowest[axis]) lowest[axis] = value;
      if (value > highest[axis]) highest[axis] = value;
    }
  }
  // The mean of equal numbers can round away from them, which would give a constant column a variance.
  const means = totals.map((total, axis) => (lowest[axis] === highest[axis] ? lowest[axis] : total / count));
  for (let start = 0; start < coordinates.length; start += dimensions)
    for (let axis = 0; axis < axes; axis++) squares[axis] += (coordinates[start + axis] - means[axis]) ** 2;
  return Array.from(means, (mean, axis) => ({
    mean,
    variance: squares[axis] / count,
    lowest: lowest[axis],
    highest: highest[axis],
    range: highest[axis] - lowest[axis],
  }));
}

/**
 * Gives each axis a mean of zero and a population standard deviation of one, and then limits it to ±`limit`. A constant
 * axis becomes zero, and axes that mark categories stay as they are. Two points then differ by √2 on a typical axis, as
 * two of different categories do.
 */
export function standardize(points: Points, limit = Infinity): Points {
  const { dimensions, firstUnscaled = dimensions } = points;
  const coordinates = points.coordinates.slice();
  for (const [axis, { mean, variance }] of summarizeAxes(points, firstUnscaled).entries()) {
    const deviation = Math.sqrt(variance);
    for (let at = axis; at < coordinates.length; at += dimensions)
      coordinates[at] = variance > 0 ? Math.max(-limit, Math.min(limit, (coordinates[at] - mean) / deviation)) : 0;
  }
  return { ...points, coordinates };
}
