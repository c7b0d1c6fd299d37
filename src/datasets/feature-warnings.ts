import { formatPercent, plural, quote, setting } from "../base/words.js";
import { totalOf } from "../geometry/groups.js";
import { type Points, summarizeAxes } from "../geometry/points.js";
import type { Scale } from "./definition.js";

const ID_NAME = /(^|[^a-z])(id|index|uuid|key)$|^(id[^a-z]|row|no\.?$|nr\.?$|#$|unnamed)/i;
const SWAMPING_SHARE = 0.9;
/** 9, 99, 999 and so on, also with .9 or .99. */
const NINES = new Set(
  Array.from({ length: 12 }, (_, at) => "9".repeat(at + 1)).flatMap((whole) =>
    ["", ".9", ".99"].map((decimals) => Number(whole + decimals)),
  ),
);
/** A sentinel lies further from the other values than this many times their range. A top code lies nearer. */
const SENTINEL_RANGES = 2;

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

/** Surveys write a gap as a run of nines, such as 99 or −999: far beyond the real values, or alone below zero. */
export function sentinelWarnings(values: Float64Array, name: string): string[] {
  const counts = new Map<number, number>();
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (Math.abs(value) >= 9 && NINES.has(Math.abs(value))) counts.set(value, (counts.get(value) ?? 0) + 1);
    else {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  const isFar = (value: number): boolean =>
    Math.max(least - value, value - most) > SENTINEL_RANGES * (most - least) || (value < 0 && least >= 0);
  const sentinels = [...counts].filter(([value, count]) => count > 1 && least < most && isFar(value));
  return sentinels.map(
    ([value, count]) =>
      `${quote(name)} is ${value} in ${plural(count, "row")}, far outside its other values (${least} to ${most}). ` +
      `If that marks a missing value, add --missing ${value} (in a config, missing: [${value}]).`,
  );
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
