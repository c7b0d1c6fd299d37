// Sums many points up as a few weighted ones, by bisecting k-means (Steinbach, Karypis and Kumar, 2000). The cell with
// the largest sum of squares is always split next, so outliers get cells of their own, where a sample would miss them.
// Nothing here is random, or depends on the order of the points but through ties and rounding.
import { indicesBelow, largestOf, totalOf } from "../../base/groups.js";
import { createPoints, type Points } from "../../geometry/points.js";
import { Bisector, type Center, centroidOf, type Spread, spreadOf } from "./centroid.js";

const LLOYD_STEPS = 2;

export interface WeightedPoints extends Points {
  readonly weights: Int32Array;
}

interface Cell extends Spread {
  members: Int32Array;
}

/** The centroids and sizes of `most` cells, or of fewer if the points have fewer positions. */
export function summarize(points: Points, most: number, onProgress?: (share: number) => void): WeightedPoints {
  const bisector = new Bisector(points);
  const cellOf = (members: Int32Array): Cell => ({ members, ...spreadOf(points, members) });
  const cells = [cellOf(indicesBelow(points.count))];
  const middle = cells[0].centroid;
  const squares = [cells[0].squares];
  while (cells.length < most && largestOf(squares) > 0) {
    // Each doubling of the cells takes every point about once.
    onProgress?.(Math.log(cells.length) / Math.log(most));
    const widest = squares.indexOf(largestOf(squares));
    const halves = bisect(bisector, cells[widest])?.map(cellOf);
    squares[widest] = halves?.[0].squares ?? 0;
    if (!halves) continue;
    cells[widest] = halves[0];
    cells.push(halves[1]);
    squares.push(halves[1].squares);
  }
  // Which of two points is the farther from their centroid is rounding's choice, and must not order the cells.
  const remoteness = ({ centroid }: Cell): number =>
    totalOf(centroid.map((value, axis) => (value - middle[axis]) ** 2));
  cells.sort((first, second) => remoteness(first) - remoteness(second));
  const summary = createPoints(cells.length, points.dimensions);
  for (const [at, { centroid }] of cells.entries()) summary.coordinates.set(centroid, at * points.dimensions);
  return { ...summary, weights: Int32Array.from(cells, ({ members }) => members.length) };
}

/** Reorders the cell's members into two sides. Nothing, if only rounding tells them apart. */
function bisect(bisector: Bisector, { members, poles }: Cell): Int32Array[] | undefined {
  const { points, keys } = bisector;
  let centers: Center[] = poles;
  for (let step = 0; ; step++) {
    bisector.project(members, centers);
    let size = 0;
    for (let at = 0; at < members.length; at++) {
      if (keys[at] >= 0) continue;
      const member = members[at];
      members[at] = members[size];
      members[size++] = member;
    }
    if (size === 0 || size === members.length) return undefined;
    const sides = [members.subarray(0, size), members.subarray(size)];
    if (step === LLOYD_STEPS) return sides;
    centers = sides.map((side) => centroidOf(points, side));
  }
}
