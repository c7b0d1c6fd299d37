import { indexKeys } from "../base/arrays.js";
import { enforceLimit } from "../base/limits.js";
import { type Message, note, warning } from "../base/messages.js";
import { formatCount, listOf, plural, quote, setting } from "../base/words.js";
import { createPoints, type Points } from "../geometry/points.js";
import type { Columns } from "./columns/columns.js";
import { completeRows, MANY_ROWS } from "./dropping.js";
import type { FeatureColumns } from "./features.js";
import { labelKey } from "./grouping.js";
import type { Table } from "./table/table.js";

/**
 * The rows as points: the numbers first, then an axis of 0 and 1 for each value of each categorical column. Only an
 * audit keeps rows with gaps, which are NaN here until `fillGaps` replaces them.
 */
export function encodeRows(
  table: Table,
  rows: number[],
  { numbers, categories }: FeatureColumns,
  columns: Columns,
): { points: Points; features: string[] } {
  const features = numbers.map((column) => table.columns[column]);
  const coded = categories.map((column) => {
    const gaps = columns.gapsIn(column);
    const written = indexKeys(rows.filter((row) => !gaps[row]).map((row) => table.rows.cell(row, column)));
    const folded = indexKeys(written.distinct.map(labelKey));
    const [name, firstAxis] = [table.columns[column], features.length];
    const fix = `Name only columns with few values in ${setting("categorical")}.`;
    enforceLimit("features", firstAxis + folded.distinct.length, `${table.name}, one-hot encoded`, fix);
    const values = folded.distinct.map((_, code) => String(written.distinct[folded.indices.indexOf(code)]));
    features.push(...values.map((value) => `${name}=${value}`));
    return { firstAxis, endAxis: features.length, gaps, codes: written.indices.map((index) => folded.indices[index]) };
  });
  if (categories.length > 0)
    enforceLimit("cells", rows.length * features.length, `${table.name}, one-hot encoded`, "Encode fewer columns.");
  const points = createPoints(rows.length, features.length);
  const { coordinates, dimensions } = points;
  numbers.forEach((column, axis) => {
    const values = columns.read(column, rows, numbers);
    for (let point = 0; point < rows.length; point++) coordinates[point * dimensions + axis] = values[point];
  });
  for (const { firstAxis, endAxis, gaps, codes } of coded) {
    for (let point = 0, filled = 0; point < rows.length; point++) {
      const start = point * dimensions;
      if (gaps[rows[point]]) coordinates.fill(Number.NaN, start + firstAxis, start + endAxis);
      else coordinates[start + firstAxis + codes[filled++]] = 1;
    }
  }
  return { points: { ...points, firstIndicator: coded[0]?.firstAxis }, features };
}

/** Replaces each NaN by the mean of its axis, which adds nothing to the variance. */
export function fillGaps({ dimensions, coordinates }: Points): void {
  for (let axis = 0; axis < dimensions; axis++) {
    let [mean, count] = [0, 0];
    for (let at = axis; at < coordinates.length; at += dimensions)
      if (!Number.isNaN(coordinates[at])) mean += (coordinates[at] - mean) / ++count;
    for (let at = axis; at < coordinates.length; at += dimensions)
      if (Number.isNaN(coordinates[at])) coordinates[at] = mean;
  }
}

/** Says which features of these rows have gaps that were filled, if any do. */
export function filledGapsMessage(
  table: Table,
  rows: number[],
  features: number[],
  columns: Columns,
): Message | undefined {
  const filled = rows.length - completeRows(rows, features, columns).length;
  if (filled === 0) return undefined;
  const places = features.flatMap((column) => {
    const count = rows.length - completeRows(rows, [column], columns).length;
    return count > 0 ? `${formatCount(count)} in ${quote(table.columns[column])}` : [];
  });
  return (filled >= MANY_ROWS * rows.length ? warning : note)(
    `${plural(filled, "row")} with a gap in a feature ${filled === 1 ? "is" : "are"} audited like any other (${listOf(places, 10)}). ` +
      "Each gap was filled with its column's mean, which affects the explained variance and the clusters' means, but not their fairness.",
  );
}
