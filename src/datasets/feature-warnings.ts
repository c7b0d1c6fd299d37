import { formatPercent, quote, setting } from "../base/words.js";
import { totalOf } from "../geometry/groups.js";
import { type Points, summarizeAxes } from "../geometry/points.js";
import type { Scale } from "./definition.js";

const ID_NAME = /(^|[^a-z])(id|index|uuid|key)$|^(id[^a-z]|row|no\.?$|nr\.?$|#$|unnamed)/i;
const SWAMPING_SHARE = 0.9;

/** Warnings about features that nobody chose: ones that may be an id, or that decide the distances alone. */
export function featureWarnings(points: Points, names: string[], scale: Scale): string[] {
  const axes = summarizeAxes(points);
  const totalVariance = totalOf(axes.map(({ variance }) => variance));
  return names.slice(0, points.firstIndicator).flatMap((name, axis) => {
    const isSuspect = ID_NAME.test(name) || (points.count >= 5 && axes[axis].range < 1.2 * points.count);
    if (isSuspect && hasDistinctWholeNumbers(points, axis)) {
      return [`${quote(name)} looks like an id, not a measurement. Leave it out with ${setting("exclude")}.`];
    }
    const share = axes[axis].variance / totalVariance;
    if (scale === "none" && names.length > 1 && share > SWAMPING_SHARE) {
      return [
        `${quote(name)} holds ${formatPercent(share)} of the variance and swamps the other features. ` +
          `Consider standard for ${setting("scale")}.`,
      ];
    }
    return [];
  });
}

function hasDistinctWholeNumbers({ coordinates, dimensions }: Points, axis: number): boolean {
  const seen = new Set<number>();
  for (let at = axis; at < coordinates.length; at += dimensions) {
    if (!Number.isInteger(coordinates[at]) || seen.has(coordinates[at])) return false;
    seen.add(coordinates[at]);
  }
  return true;
}

/** A square, symmetric table with one value all down its diagonal holds distances or similarities, not points. */
export function matrixWarnings({ count, dimensions, coordinates }: Points): string[] {
  const isMirrored = (value: number, at: number): boolean => {
    const [row, column] = [Math.floor(at / count), at % count];
    const mirror = coordinates[row === column ? 0 : column * count + row];
    return Math.abs(value - mirror) <= 1e-6 * (1 + Math.abs(value));
  };
  if (count < 3 || count !== dimensions || !coordinates.every(isMirrored)) return [];
  return [
    "this looks like a distance matrix, and its rows were clustered as if they were points. Give the points' " +
      "own coordinates, or embed the matrix first, as by multidimensional scaling.",
  ];
}
