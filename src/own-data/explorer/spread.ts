// Measures how far the points of a cluster lie from its centre.
import { totalOf } from "../../base/arrays.js";
import { membersOf, partitionByLabel } from "../../base/partition.js";
import { remembered } from "../../base/remembered.js";
import type { Grouping } from "../../fairlets/constraint.js";
import { distance } from "../../geometry/distances.js";
import { nearOrigin, type Points } from "../../geometry/points.js";
import { centroidsOf, moveTowards } from "../../geometry/variance.js";
import type { Blocks } from "./blocks.js";

const TYPICAL_MEMBERS = 3;

export interface Spread {
  /** The sum of the squared distances to the centroid. */
  squares: number;
  /** For each group, the sum of its points' distances to the centroid. That means nothing for a matrix. */
  distances: number[];
  /** The points that are nearest to the centroid. */
  typical: number[];
}

/** Takes a set of blocks, and gives the function from one of its points to that point's part of `squares`. */
type Remoteness = (blocks: number[], size: number) => (point: number) => number;

/** Returns the function that measures a set of blocks. Neighbouring cuts share most clusters, and each is measured once. */
export function spreadsIn(points: Points, { groupOf, names }: Grouping, blocks: Blocks): (set: number[]) => Spread {
  const members = partitionByLabel(blocks.blockOf, blocks.sizes.length);
  const remotenessIn = points.matrix ? byPairs(points, blocks) : byCentroid(nearOrigin(points), blocks);
  const measure = (set: number[]): Spread => {
    const remotenessOf = remotenessIn(set, totalOf(set.map((block) => blocks.sizes[block])));
    const [distances, nearest] = [names.map(() => 0), [] as { point: number; square: number }[]];
    let squares = 0;
    for (const block of set) {
      for (const point of membersOf(members, block)) {
        const square = remotenessOf(point);
        squares += square;
        distances[groupOf[point]] += Math.sqrt(square);
        if (nearest.length === TYPICAL_MEMBERS && square >= nearest[TYPICAL_MEMBERS - 1].square) continue;
        nearest.push({ point, square });
        nearest.sort((first, second) => first.square - second.square).splice(TYPICAL_MEMBERS);
      }
    }
    return { squares, distances, typical: nearest.map(({ point }) => point) };
  };
  return remembered(measure, String);
}

function byCentroid(points: Points, { blockOf, sizes }: Blocks): Remoteness {
  const { coordinates, dimensions } = points;
  const centroids = centroidsOf(points, blockOf, sizes.length).coordinates;
  return (set) => {
    const centre = new Float64Array(dimensions);
    let size = 0;
    for (const block of set) {
      size += sizes[block];
      moveTowards(centre, 0, centroids, block, dimensions, sizes[block] / size);
    }
    return (point) => {
      let square = 0;
      for (let axis = 0, at = point * dimensions; axis < dimensions; axis++, at++) {
        const gap = coordinates[at] - centre[axis];
        square += gap * gap;
      }
      return square;
    };
  };
}

/** In a matrix, a point is as remote as its squared distances to the others, which ranks points as a centroid would. */
function byPairs(points: Points, { blockOf, sizes: { length } }: Blocks): Remoteness {
  const toBlocks = new Float64Array(points.count * length);
  for (let point = 0; point < points.count; point++)
    for (let other = 0; other < points.count; other++)
      toBlocks[point * length + blockOf[other]] += distance(points, point, other) ** 2;
  return (set, size) => (point) => set.reduce((sum, block) => sum + toBlocks[point * length + block], 0) / (2 * size);
}
