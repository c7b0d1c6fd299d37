import { Adder } from "d3-array";
import { totalOf } from "../base/arrays.js";
import { enforceLimit } from "../base/limits.js";
import { type Message, note } from "../base/messages.js";
import { formatCount, listOf, plural, quote, setting } from "../base/words.js";
import { createPoints, type Points } from "../geometry/points.js";
import type { Columns } from "./columns/columns.js";
import type { Feature } from "./columns/features.js";
import type { ColumnPlan } from "./columns/uses.js";

/** Some points, with a name for each axis. */
export interface Encoded {
  points: Points;
  features: string[];
  /** By default each axis is one. */
  variables?: Variable[];
}

/** A feature as the user knows it: a number on one axis, or a category with an axis for each of its `values`. */
export interface Variable {
  name: string;
  firstAxis: number;
  values?: string[];
  /** If it has gaps, this has 1 for each data row with one. */
  gaps?: Uint8Array;
}

export function axesAsVariables(features: string[]): Variable[] {
  return features.map((name, firstAxis) => ({ name, firstAxis }));
}

/**
 * Turns the rows into points. The axes are the numbers, then the `vectors`, and then one of 0 or 1 for each value of
 * each category. A gap gets the mean of its axis, which adds nothing to the variance. No scale changes the categories'
 * axes, nor the vectors' if `sparesVectors` is set.
 */
export function encodeRows(
  columns: Columns,
  rows: number[],
  { numbers, categories }: ColumnPlan,
  vectors: Encoded[],
  sparesVectors: boolean,
): Encoded {
  const { table } = columns;
  for (const { column, gaps } of numbers) columns.requireNumbers(column, rows, gaps);
  if (vectors.length === 1 && numbers.length + categories.length === 0) return vectors[0];

  const features = [...numbers.map(({ column }) => table.columns[column]), ...vectors.flatMap((each) => each.features)];
  const firstUnscaled = sparesVectors ? numbers.length : features.length;
  const variables = axesAsVariables(features);
  const axesOfValues = categories.map(({ column, values, names = [] }) => {
    const [axes, firstAxis] = [new Map<number, number>(), features.length];
    for (const row of rows) {
      if (Number.isNaN(values[row]) || axes.has(values[row])) continue;
      axes.set(values[row], features.push(`${table.columns[column]}=${names[values[row]]}`) - 1);
    }
    variables.push({
      name: table.columns[column],
      firstAxis,
      values: Array.from(axes.keys(), (value) => names[value]),
    });
    return axes;
  });
  const ofColumns = [...variables.slice(0, numbers.length), ...variables.slice(variables.length - categories.length)];
  for (const [at, { gaps }] of [...numbers, ...categories].entries()) if (gaps.includes(1)) ofColumns[at].gaps = gaps;
  const [subject, fix] = [`${table.name}, with a feature for each value of a category`, "Name fewer or other columns."];
  enforceLimit("features", features.length, subject, fix);
  if (categories.length > 0) enforceLimit("cells", rows.length * features.length, subject, fix);

  const points = createPoints(rows.length, features.length);
  for (const [axis, feature] of numbers.entries()) writeNumbers(points, axis, feature, rows);
  let firstAxis = numbers.length;
  for (const { points: given } of vectors) {
    for (let point = 0; point < rows.length; point++) {
      const vector = given.coordinates.subarray(point * given.dimensions, (point + 1) * given.dimensions);
      points.coordinates.set(vector, point * points.dimensions + firstAxis);
    }
    firstAxis += given.dimensions;
  }
  for (const [at, feature] of categories.entries()) writeCategory(points, axesOfValues[at], feature, rows);
  return { points: firstUnscaled < features.length ? { ...points, firstUnscaled } : points, features, variables };
}

function writeNumbers(
  { coordinates, dimensions }: Points,
  axis: number,
  { values, gaps }: Feature,
  rows: number[],
): void {
  let mean = 0;
  if (gaps.includes(1)) {
    // This sum is exact, so the order of the rows cannot change the mean.
    const [sum, filled] = [new Adder(), rows.filter((row) => !gaps[row])];
    for (const row of filled) sum.add(values[row]);
    mean = Number(sum) / (filled.length || 1);
  }
  for (let point = 0; point < rows.length; point++)
    coordinates[point * dimensions + axis] = gaps[rows[point]] ? mean : values[rows[point]];
}

/** `axes` has the axis of each value that the rows have. */
function writeCategory(points: Points, axes: Map<number, number>, feature: Feature, rows: number[]): void {
  const [{ coordinates, dimensions }, { values, gaps, names = [] }] = [points, feature];
  const [axisOf, counts] = [names.map((_, value) => axes.get(value) ?? -1), names.map(() => 0)];
  const unfilled: number[] = [];
  for (let point = 0; point < rows.length; point++) {
    const value = values[rows[point]];
    if (gaps[rows[point]]) unfilled.push(point);
    else {
      coordinates[point * dimensions + axisOf[value]] = 1;
      counts[value]++;
    }
  }
  for (const [value, axis] of axes)
    for (const point of unfilled)
      coordinates[point * dimensions + axis] = counts[value] / (rows.length - unfilled.length);
}

/** Says what was assumed in reading the features of these rows: their units, their gaps, and how those were filled. */
export function encodingNotes(
  columns: Columns,
  rows: number[],
  { numbers, categories, binned }: ColumnPlan,
): Message[] {
  const nameOf = ({ column }: Feature): string => quote(columns.table.columns[column]);
  const units = numbers.flatMap((each) => {
    const unit = columns.unitOf(each.column);
    return unit === "" ? [] : `${nameOf(each)} (${unit})`;
  });
  const marked = [...numbers, ...binned].filter(({ assumedGaps }) => assumedGaps.length > 0);
  const assumed = new Set(
    marked.flatMap((each) => each.assumedGaps.map((cell) => `${quote(cell)} in ${nameOf(each)}`)),
  );
  const filled = [...numbers, ...categories]
    .filter(({ gaps }) => gaps.includes(1))
    .map((each) => ({ name: nameOf(each), count: rows.filter((row) => each.gaps[row]).length }))
    .filter(({ count }) => count > 0);
  const places = filled.map(({ name, count }) => `${formatCount(count)} in ${name}`);
  const total = totalOf(filled.map(({ count }) => count));
  return [
    units.length > 0 && note(`Read as numbers, without their units: ${listOf(units)}.`),
    assumed.size > 0 &&
      note(
        `Took these for gaps: ${listOf([...assumed], 10)}. With ${setting("missing")}, no number but those that it lists is a gap.`,
        `Took words, or codes far from the other numbers, for gaps in ${listOf(marked.map(nameOf), 10)}.`,
      ),
    total > 0 && note(`Filled ${plural(total, "gap")} with the mean of the feature: ${listOf(places, 10)}.`),
  ].filter((message) => message !== false);
}
