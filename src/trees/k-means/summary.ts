// Reduces many points to a few weighted ones, by bisecting k-means (Steinbach, Karypis and Kumar, 2000). The set with
// the largest sum of squares is always split next, so outliers get sets of their own, where a sample would miss them.
// Nothing here is random, and the order of the points matters only through ties and rounding.
import { indicesBelow, largestOf, totalOf } from "../../base/arrays.js";
import type { OnProgress } from "../../base/progress.js";
import { Divider, type GroupRuns } from "../../fairlets/division/divider.js";
import { TwoMeans } from "../../fairlets/division/two-means.js";
import { createPoints, type Points } from "../../geometry/points.js";

const LLOYD_STEPS = 2;

export interface WeightedPoints extends Points {
  readonly weights: Int32Array;
}

/** Returns the centroids and sizes of `most` sets, or of fewer if the points have fewer positions. */
export function summarizePoints(points: Points, most: number, onProgress?: OnProgress): WeightedPoints {
  const divider = new Divider(points, indicesBelow(points.count));
  const means = new TwoMeans(divider);
  // The groups do not matter here, so each set is a single run. It is bisected at once, in case it is split later.
  const bisect = (start: number, size: number) => {
    const set: GroupRuns = { starts: [start], counts: [size], size };
    means.start(set);
    const moments = means.momentsOf(set);
    const isOneSided = (): boolean => divider.unconstrainedCounts[0] % size === 0;
    for (let step = 0; step < LLOYD_STEPS && !isOneSided(); step++) means.step(set, divider.unconstrainedCounts);
    const [firstSize] = divider.unconstrainedCounts;
    return { start, size, firstSize, centroid: moments.centroid, squares: isOneSided() ? 0 : moments.squares };
  };
  const sets = [bisect(0, points.count)];
  const middle = sets[0].centroid;
  while (sets.length < most) {
    // Each doubling of the sets reads every point about equally often.
    onProgress?.(Math.log(sets.length) / Math.log(most));
    const squares = sets.map((set) => set.squares);
    if (largestOf(squares) <= 0) break;
    const [{ start, size, firstSize }] = sets.splice(squares.indexOf(largestOf(squares)), 1);
    sets.push(bisect(start, firstSize), bisect(start + firstSize, size - firstSize));
  }
  // Rounding decides between sets of equal sums of squares, so the order of the splits must not order the result.
  const squaredToMiddle = (centroid: Float64Array): number =>
    totalOf(centroid.map((value, axis) => (value - middle[axis]) ** 2));
  sets.sort((first, second) => squaredToMiddle(first.centroid) - squaredToMiddle(second.centroid));
  const summary = createPoints(sets.length, points.dimensions);
  for (const [at, { centroid }] of sets.entries()) summary.coordinates.set(centroid, at * points.dimensions);
  return { ...summary, weights: Int32Array.from(sets, ({ size }) => size) };
}
