import { countLabels } from "./groups.js";
import { createPoints, type Points } from "./points.js";

/** The mean of each label's points. Every label below `count` must occur. */
export function centroidsOf({ dimensions, coordinates }: Points, labels: Int32Array, count: number): Points {
  const centroids = createPoints(count, dimensions);
  const sums = centroids.coordinates;
  for (let point = 0; point < labels.length; point++) {
    for (let axis = 0; axis < dimensions; axis++)
      sums[labels[point] * dimensions + axis] += coordinates[point * dimensions + axis];
  }
  const sizes = countLabels(labels, count);
  for (let at = 0; at < sums.length; at++) sums[at] /= sizes[Math.floor(at / dimensions)];
  return centroids;
}

/** The sum of squared distances from each point to its label's centroid. */
export function squaresWithin(points: Points, labels: Int32Array, count: number): number {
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
