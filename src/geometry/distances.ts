// The distance and the similarity between two points, for each of the three kinds of distance.
//
//   kind          distance d                         similarity s
//   euclidean     ‖x − y‖                            1/(1 + d), as in the paper
//   cosine        1 − cos, on unit vectors           (1 + cos)/2 = 1 − d/2, as in HypHC (Chami et al., 2020)
//   precomputed   a cell of the user's matrix        1/(1 + d), or the user's own similarity
//
// Only the first is known to obey the triangle inequality. The kernel has the same formulas, in assembly/setup.ts.
import { createPoints, type DistanceMatrix, type Points, squaredDistance } from "./points.js";

/** These are the distances that are computed from coordinates. */
export const DISTANCES = ["euclidean", "cosine"] as const;
export type DistanceName = (typeof DISTANCES)[number] | "precomputed";

/** A *proximity* says how near two points are. An objective sums one of these two over pairs of points. */
export type Proximity = "distance" | "similarity";

export function distanceNameOf({ isCosine, matrix }: Points): DistanceName {
  return matrix ? "precomputed" : isCosine ? "cosine" : "euclidean";
}

export function distance(points: Points, first: number, second: number): number {
  const { matrix, coordinates } = points;
  if (matrix) return matrix.cells[coordinates[first] * matrix.size + coordinates[second]];
  const squared = squaredDistance(points, first, second);
  return points.isCosine ? squared / 2 : Math.sqrt(squared);
}

export function similarity(points: Points, first: number, second: number): number {
  return similarityAt(points, distance(points, first, second));
}

export function similarityAt({ isCosine, matrix }: Points, gap: number): number {
  if (isCosine) return 1 - gap / 2;
  return matrix?.greatestSimilarity === undefined ? 1 / (1 + gap) : matrix.greatestSimilarity - gap;
}

/** Returns the distance at which two points have this similarity. */
export function distanceAt({ isCosine, matrix }: Points, similar: number): number {
  if (isCosine) return 2 * (1 - similar);
  return matrix?.greatestSimilarity === undefined ? 1 / similar - 1 : matrix.greatestSimilarity - similar;
}

/** The affinity is the similarity, or the negated distance, so that more is closer under either measure. */
export function affinityAt(points: Points, gap: number, proximity: Proximity): number {
  return proximity === "distance" ? -gap : similarityAt(points, gap);
}

export function diameter(points: Points): number {
  let longest = 0;
  for (let first = 0; first < points.count; first++) {
    for (let second = 0; second < first; second++) longest = Math.max(longest, distance(points, first, second));
  }
  return longest;
}

/** Unit vectors that differ by less than this on every axis are equal, as far as single precision can tell. */
const SAME_DIRECTION = 1e-6;

/** Scales each point to length 1, for cosine distance. `refuse` is called with the first point that has no direction. */
export function toUnitVectors(points: Points, refuse: (point: number) => never): Points {
  const { count, dimensions } = points;
  const coordinates = points.coordinates.slice();
  for (let point = 0; point < count; point++) {
    const row = coordinates.subarray(point * dimensions, (point + 1) * dimensions);
    // Dividing by the largest coordinate first keeps tiny vectors from underflowing.
    let [largest, squares] = [0, 0];
    for (let axis = 0; axis < dimensions; axis++) largest = Math.max(largest, Math.abs(row[axis]));
    if (largest === 0) refuse(point);
    for (let axis = 0; axis < dimensions; axis++) squares += (row[axis] / largest) ** 2;
    for (let axis = 0; axis < dimensions; axis++) row[axis] = row[axis] / largest / Math.sqrt(squares);
  }
  // What is left between parallel vectors is rounding, which no score may take for structure.
  if (coordinates.every((value, at) => Math.abs(value - coordinates[at % dimensions]) < SAME_DIRECTION))
    for (let point = 1; point < count; point++) coordinates.copyWithin(point * dimensions, 0, dimensions);
  return { ...points, coordinates, isCosine: true };
}

/** Returns a point for each row of the matrix. */
export function pointsOfMatrix(matrix: DistanceMatrix): Points {
  const { count, dimensions, coordinates } = createPoints(matrix.size, 1);
  return { count, dimensions, coordinates: coordinates.map((_, row) => row), matrix };
}

/** Gives points that were selected from a matrix a matrix of their own, in their order. Other points need none. */
export function withOwnMatrix(points: Points): Points {
  const { count, matrix } = points;
  if (!matrix) return points;
  const cells = new Float64Array(count * count);
  copyMatrix(points, "distance", cells);
  return pointsOfMatrix({ ...matrix, size: count, cells });
}

/** Fills a row with one point's distances to all, or with its negated similarities, so that less is always closer. */
export function copyRow(points: Points, point: number, proximity: Proximity, row: Float64Array): Float64Array {
  for (let other = 0; other < row.length; other++)
    row[other] = -affinityAt(points, distance(points, point, other), proximity);
  return row;
}

export function copyMatrix(points: Points, proximity: Proximity, cells: Float64Array): void {
  const { count } = points;
  for (let point = 0; point < count; point++)
    copyRow(points, point, proximity, cells.subarray(point * count, (point + 1) * count));
}
