import { largestOf, totalOf } from "../base/arrays.js";
import { formatPercent, quote, setting } from "../base/words.js";
import { type Points, summarizeAxes } from "../geometry/points.js";
import type { Scale } from "./definition.js";

export const ID_NAME = /(^|[^a-z])(id|index|uuid|key)$|^(id[^a-z]|row|no\.?$|nr\.?$|#$|unnamed)/i;
const SWAMPING_SHARE = 0.9;
const CLUSTERING_NAME = /(^|[^a-z])(cluster(s|ing)?|labels?|segment|k_?means|h?dbscan|gmm|leiden|louvain)([^a-z]|$)/i;
/** With fewer rows than this beyond one for each group, a feature may well be constant in each group by chance. */
const FEWEST_REPEATS = 8;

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

/** Warns of features that have one value in each group of a protected column. `groups` number that column's values. */
export function recodingWarnings(points: Points, names: string[], column: string, groups: Int32Array): string[] {
  const { count, dimensions, coordinates, firstIndicator } = points;
  if (count - largestOf(groups) - 1 < FEWEST_REPEATS) return [];
  const isRecoding = (axis: number): boolean => {
    const groupValues = new Map<number, number>();
    for (let point = 0; point < count; point++) {
      const value = coordinates[point * dimensions + axis];
      if (Number.isNaN(value)) continue;
      if ((groupValues.get(groups[point]) ?? value) !== value) return false;
      groupValues.set(groups[point], value);
    }
    return new Set(groupValues.values()).size > 1;
  };
  return names
    .slice(0, firstIndicator)
    .filter((_, axis) => isRecoding(axis))
    .map(
      (name) =>
        `${quote(name)} only recodes the protected column ${quote(column)}, so as a feature it pulls the groups apart. ` +
        `Leave it out with ${setting("exclude")}.`,
    );
}

/**
 * Warns of features that hold the labels of some clustering. Such a feature numbers its values from −1, 0 or 1 without
 * a hole, and has a name that says so, or one that differs from that of the audited `labels` only in its digits.
 */
export function clusteringWarnings(points: Points, names: string[], labels?: string): string[] {
  const stemOf = (name: string): string => name.toLowerCase().replace(/[\d\s_.-]+/g, "");
  return names.slice(0, points.firstIndicator).flatMap((name, axis) => {
    const isNamedSo =
      CLUSTERING_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1 $2")) ||
      (labels !== undefined && stemOf(name) !== "" && stemOf(name) === stemOf(labels));
    if (!isNamedSo) return [];
    const values = Float64Array.from(new Set(valuesOn(points, axis).filter(Number.isFinite))).sort();
    if (![-1, 0, 1].includes(values[0]) || values.some((value, at) => value !== values[0] + at)) return [];
    return `${quote(name)} looks like the labels of a clustering, not a measurement. Leave it out with ${setting("exclude")}.`;
  });
}

export function valuesOn({ count, dimensions, coordinates }: Points, axis: number): Float64Array {
  return new Float64Array(count).map((_, point) => coordinates[point * dimensions + axis]);
}
