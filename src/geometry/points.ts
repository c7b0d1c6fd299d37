/** Row-major coordinates: point i is `coordinates[i·dimensions … (i+1)·dimensions)`. */
export interface Points {
  readonly count: number;
  readonly dimensions: number;
  readonly coordinates: Float64Array;
  /** The axes from this one on mark categories by 0 and 1, and are never scaled. */
  readonly firstIndicator?: number;
}

/** What is summed over pairs: Euclidean distance d, or similarity 1/(1+d). */
export type Measure = "distance" | "similarity";

export function createPoints(count: number, dimensions: number): Points {
  return { count, dimensions, coordinates: new Float64Array(count * dimensions) };
}

export function selectPoints(points: Points, indices: ArrayLike<number>): Points {
  const { dimensions, coordinates } = points;
  const selected = createPoints(indices.length, dimensions);
  for (let row = 0; row < indices.length; row++) {
    for (let axis = 0; axis < dimensions; axis++) {
      selected.coordinates[row * dimensions + axis] = coordinates[indices[row] * dimensions + axis];
    }
  }
  return selected;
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

export function distance(points: Points, first: number, second: number): number {
  return Math.sqrt(squaredDistance(points, first, second));
}

export function similarity(points: Points, first: number, second: number): number {
  return 1 / (1 + distance(points, first, second));
}

export function diameter(points: Points): number {
  let longest = 0;
  for (let first = 0; first < points.count; first++) {
    for (let second = 0; second < first; second++) longest = Math.max(longest, squaredDistance(points, first, second));
  }
  return Math.sqrt(longest);
}

export interface AxisSummary {
  mean: number;
  variance: number;
  lowest: number;
  range: number;
}

export function summarizeAxes({ count, dimensions, coordinates }: Points): AxisSummary[] {
  return Array.from({ length: dimensions }, (_, axis) => {
    let total = 0;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let at = axis; at < coordinates.length; at += dimensions) {
      total += coordinates[at];
      lowest = Math.min(lowest, coordinates[at]);
      highest = Math.max(highest, coordinates[at]);
    }
    // The mean of equal numbers can round away from them, which would give a constant column a variance.
    const mean = lowest === highest ? lowest : total / count;
    let squares = 0;
    for (let at = axis; at < coordinates.length; at += dimensions) squares += (coordinates[at] - mean) ** 2;
    return { mean, variance: squares / count, lowest, range: highest - lowest };
  });
}

/**
 * Zero mean and unit population deviation on each axis; a constant axis becomes zero. Two points then differ by √2 on
 * a typical axis, as two of different categories do.
 */
export function standardize(points: Points): Points {
  const axes = summarizeAxes(points);
  const coordinates = points.coordinates.map((value, at) => {
    if (at % points.dimensions >= (points.firstIndicator ?? Infinity)) return value;
    const { mean, variance } = axes[at % points.dimensions];
    return variance > 0 ? (value - mean) / Math.sqrt(variance) : 0;
  });
  return { ...points, coordinates };
}
