// Centroids of listed points, and the side of two centres that each point is on.
import type { Points } from "../../geometry/points.js";

/** A plain array, which is far quicker to allocate than a typed one. */
export type Center = readonly number[];

export interface Spread {
  centroid: Center;
  /** The sum of squared distances to the centroid. */
  squares: number;
  /** A start for 2-means: the farthest member, and its mirror image in the centroid. */
  poles: [Center, Center];
}

export function positionOf({ dimensions, coordinates }: Points, point: number): number[] {
  const position: number[] = [];
  for (let axis = 0; axis < dimensions; axis++) position.push(coordinates[point * dimensions + axis]);
  return position;
}

/** Sums are taken from the first member, so the centroid of equal points is exactly their position. */
export function centroidOf({ dimensions, coordinates }: Points, members: Int32Array): Center {
  const origin = members[0] * dimensions;
  const centroid: number[] = [];
  for (let axis = 0; axis < dimensions; axis++) centroid.push(-0);
  for (let at = 1; at < members.length; at++) {
    const row = members[at] * dimensions;
    for (let axis = 0; axis < dimensions; axis++)
      centroid[axis] += coordinates[row + axis] - coordinates[origin + axis];
  }
  for (let axis = 0; axis < dimensions; axis++)
    centroid[axis] = coordinates[origin + axis] + centroid[axis] / members.length;
  return centroid;
}

export function spreadOf(points: Points, members: Int32Array): Spread {
  const { dimensions, coordinates } = points;
  const centroid = centroidOf(points, members);
  let squares = 0;
  let farthest = 0;
  let longest = -1;
  for (let at = 0; at < members.length; at++) {
    const row = members[at] * dimensions;
    let square = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = coordinates[row + axis] - centroid[axis];
      square += gap * gap;
    }
    squares += square;
    if (square <= longest) continue;
    longest = square;
    farthest = members[at];
  }
  const pole = positionOf(points, farthest);
  return { centroid, squares, poles: [pole, pole.map((value, axis) => 2 * centroid[axis] - value)] };
}

/** The plane midway between two centres. */
export class Bisector {
  readonly keys: Float64Array;
  private readonly normal: Float64Array;
  private readonly middle: Float64Array;

  constructor(readonly points: Points) {
    this.keys = new Float64Array(points.count);
    this.normal = new Float64Array(points.dimensions);
    this.middle = new Float64Array(points.dimensions);
  }

  /** Sets each member's key to its squared distance from the first centre, less that from the second. */
  project(members: Int32Array, centers: readonly Center[]): void {
    const { keys, normal, middle } = this;
    const { dimensions, coordinates } = this.points;
    for (let axis = 0; axis < dimensions; axis++) {
      normal[axis] = 2 * (centers[1][axis] - centers[0][axis]);
      middle[axis] = (centers[0][axis] + centers[1][axis]) / 2;
    }
    for (let at = 0; at < members.length; at++) {
      const row = members[at] * dimensions;
      let key = 0;
      for (let axis = 0; axis < dimensions; axis++) key += (coordinates[row + axis] - middle[axis]) * normal[axis];
      keys[at] = key;
    }
  }
}
