// Centroids and sums of squares, which Ward's linkage, k-means and the proximities of a cut share.
import { totalOf } from "../base/arrays.js";
import { membersOf, partitionByLabel } from "../base/partition.js";
import { distance } from "./distances.js";
import { createPoints, nearOrigin, type Points } from "./points.js";

/** Moves a row the share `part` of the way to a target row. A mean kept this way is exact for equal points. */
export function moveTowards(
  rows: Float64Array,
  row: number,
  targets: Float64Array,
  target: number,
  width: number,
  part: number,
): void {
  for (let at = row * width, from = target * width, end = at + width; at < end; at++, from++)
    rows[at] += (targets[from] - rows[at]) * part;
}

/**
 * Returns the variance of two clusters' union, from their own variances and the squared gap between their centroids.
 * `share` is the second cluster's share of the points.
 */
export function mergedVariance(first: number, second: number, squaredGap: number, share: number): number {
  return (1 - share) * (first + share * squaredGap) + share * second;
}

/** Returns the mean of each label's points. Every label below `count` must occur. */
export function centroidsOf({ dimensions, coordinates }: Points, labels: Int32Array, count: number): Points {
  const centroids = createPoints(count, dimensions);
  const sizes = new Int32Array(count);
  for (let point = 0; point < labels.length; point++)
    moveTowards(centroids.coordinates, labels[point], coordinates, point, dimensions, 1 / ++sizes[labels[point]]);
  return centroids;
}

/** Returns the sum of the squared distances over all pairs of one point from each list. */
export function squaresBetween(points: Points, first: Int32Array, second: Int32Array): number {
  let squares = 0;
  for (let at = 0; at < first.length; at++)
    for (let other = 0; other < second.length; other++) squares += distance(points, first[at], second[other]) ** 2;
  return squares;
}

/**
 * Returns the sum of squared distances from each point to its label's centroid. For a cluster that equals the sum of its
 * pairs' squared distances over its size, which serves as the definition for points that have only a matrix.
 */
export function squaresWithin(given: Points, labels: Int32Array, count: number): number {
  if (given.matrix) {
    const partition = partitionByLabel(labels, count);
    const clusters = Array.from({ length: count }, (_, label) => membersOf(partition, label));
    return totalOf(clusters.map((members) => squaresBetween(given, members, members) / (2 * members.length)));
  }
  const points = nearOrigin(given);
  const { dimensions, coordinates } = points;
  const centres = centroidsOf(points, labels, count).coordinates;
  let squares = 0;
  for (let point = 0; point < labels.length; point++) {
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = coordinates[point * dimensions + axis] - centres[labels[point] * dimensions + axis];
      squares += gap * gap;
    }
  }
  return squares;
}
