// Gives the points of a matrix coordinates, by landmark MDS (de Silva and Tenenbaum, 2004). Classical scaling places a
// few *landmarks*, and every point is then placed by its distances to those.
import { quantile, range, sort } from "d3-array";
import { EigenvalueDecomposition } from "ml-matrix";
import { totalOf } from "../base/arrays.js";
import { createPoints, type Points } from "./points.js";

const LANDMARKS = 200;
const MOST_AXES = 32;
/** An eigenvalue below this share of the greatest is rounding. */
const ROUNDING = 1e-10;
/**
 * A few "unreachable" cells would take every axis. So a distance counts as at most this many times the landmarks' ninth
 * decile, and beyond that as at most the way through a landmark.
 */
const FARTHEST = 3;

/** Picks as many points as there are landmarks, at equal steps. */
export function evenlySpaced(count: number, offset = 0): number[] {
  const length = Math.min(count, LANDMARKS);
  return range(length).map((at) => Math.floor(((at + offset) * count) / length));
}

/** The landmarks are `evenlySpaced(count)`, and `gapsFrom` gives a point's distances to them. */
export function placeByLandmarks(count: number, gapsFrom: (point: number) => number[]): Points {
  const landmarks = evenlySpaced(count);
  const between = landmarks.map(gapsFrom);
  const unit =
    quantile(
      between.flat().filter((gap) => gap > 0),
      0.9,
    ) ?? 1;
  const shortened = (gap: number, at: number, gaps: number[]): number =>
    gap <= FARTHEST * unit ? gap : Math.min(FARTHEST * unit, ...gaps.map((first, via) => first + between[at][via]));
  const squaresFrom = (point: number): number[] =>
    gapsFrom(point)
      .map(shortened)
      .map((gap) => (gap / unit) ** 2);
  const squares = landmarks.map(squaresFrom);
  const means = squares.map((row) => totalOf(row) / row.length);
  const grand = totalOf(means) / means.length;
  const centred = squares.map((row, first) =>
    row.map((square, second) => (means[first] + means[second] - grand - square) / 2),
  );
  const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(centred, {
    assumeSymmetric: true,
  });
  const axes = sort(values.keys(), (axis) => -values[axis])
    .slice(0, MOST_AXES)
    .filter((axis) => values[axis] > ROUNDING * Math.max(...values))
    .map((axis) => vectors.getColumn(axis).map((each) => (-unit * each) / (2 * Math.sqrt(values[axis]))));

  const result = createPoints(count, Math.max(1, axes.length));
  for (let point = 0; point < count; point++) {
    const own = squaresFrom(point);
    axes.forEach((weights, axis) => {
      let sum = 0;
      for (let at = 0; at < weights.length; at++) sum += (own[at] - means[at]) * weights[at];
      result.coordinates[point * axes.length + axis] = sum;
    });
  }
  return result;
}
