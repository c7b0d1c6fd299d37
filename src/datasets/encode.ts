import { enforceLimit } from "../base/limits.js";
import { setting } from "../base/words.js";
import { indexKeys } from "../geometry/groups.js";
import { createPoints, type Points } from "../geometry/points.js";
import { labelKey } from "./color.js";
import type { Columns } from "./columns/columns.js";
import type { FeatureColumns } from "./features.js";
import type { Table } from "./table/table.js";

/** The rows as points: the numbers first, then an axis of 0 and 1 for each value of each categorical column. */
export function encodeRows(
  table: Table,
  rows: number[],
  { numbers, categories }: FeatureColumns,
  columns: Columns,
): { points: Points; features: string[] } {
  const features = numbers.map((column) => table.columns[column]);
  const coded = categories.map((column) => {
    const written = indexKeys(rows.map((row) => table.rows.cell(row, column)));
    const folded = indexKeys(written.distinct.map(labelKey));
    const [name, firstAxis] = [table.columns[column], features.length];
    const fix = `Name only columns with few values in ${setting("categorical")}.`;
    enforceLimit("features", firstAxis + folded.distinct.length, `${table.name}, one-hot encoded`, fix);
    const values = folded.distinct.map((_, code) => String(written.distinct[folded.indices.indexOf(code)]));
    features.push(...values.map((value) => `${name}=${value}`));
    return { firstAxis, codes: written.indices.map((index) => folded.indices[index]) };
  });
  if (categories.length > 0)
    enforceLimit("cells", rows.length * features.length, `${table.name}, one-hot encoded`, "Encode fewer columns.");
  const points = createPoints(rows.length, features.length);
  const { coordinates, dimensions } = points;
  numbers.forEach((column, axis) => {
    const values = columns.read(column, rows, numbers);
    for (let point = 0; point < rows.length; point++) coordinates[point * dimensions + axis] = values[point];
  });
  for (const { firstAxis, codes } of coded) {
    for (let point = 0; point < rows.length; point++) coordinates[point * dimensions + firstAxis + codes[point]] = 1;
  }
  return { points: { ...points, firstIndicator: coded[0]?.firstAxis }, features };
}
