import { InputError } from "../../base/errors.js";
import { enforceLimit, LARGEST_COORDINATE } from "../../base/limits.js";
import { formatCount, plural, quote, setting } from "../../base/words.js";
import { createPoints } from "../../geometry/points.js";
import type { Encoded } from "../encode.js";
import { commonest, type ListColumn, type Lists } from "../table/grid.js";
import type { Table } from "../table/table.js";
import { areCounting, type NumberArray } from "./array.js";

/** Takes these rows of the array as points. Axes that have no names of their own are called `stem[0]`, `stem[1]` and so on. */
export function vectorsOf(array: NumberArray, rows: ArrayLike<number>, stem: string): Encoded {
  const { name, columns, rowNames, columnNames } = array;
  if (columns === 0) throw new InputError(`${name} has no numbers in its rows. Give each row a vector.`);
  const points = createPoints(rows.length, columns);
  for (let point = 0; point < rows.length; point++) {
    for (let axis = 0; axis < columns; axis++) {
      const value = array.at(rows[point], axis);
      points.coordinates[point * columns + axis] = value;
      if (Math.abs(value) <= LARGEST_COORDINATE) continue;
      const named = rowNames ? `, named ${quote(rowNames[rows[point]])}` : "";
      throw new InputError(
        `${name} has ${Number.isNaN(value) ? "a gap" : `the value ${value}`} in vector ${formatCount(rows[point] + 1)}${named}, ` +
          `at position ${formatCount(axis + 1)} (counting from 1). Write a finite number there, or remove that row from the data.`,
      );
    }
  }
  const isNamed = columnNames && !areCounting(columnNames);
  return { points, features: isNamed ? columnNames : Array.from({ length: columns }, (_, axis) => `${stem}[${axis}]`) };
}

/** Takes these rows of a column of lists as points. The lists of other rows may have any length. */
export function listVectorsOf(table: Table, column: ListColumn, lists: Lists, rows: number[]): Encoded {
  const name = `The column ${quote(column.name)} of ${table.name}`;
  const [columns = 0] = commonest(rows.flatMap((row) => lists[row]?.length || []));
  const odd = rows.find((row) => lists[row]?.length !== columns);
  if (odd !== undefined) {
    const length = lists[odd]?.length;
    throw new InputError(
      `${name} has ${length ? plural(length, "number") : "no list"} in row ${formatCount(odd + 1)} (counting from 1), and ` +
        `${formatCount(columns)} in other rows. Give every row an equally long list, or leave the column out with ${setting("exclude")}.`,
    );
  }
  enforceLimit("features", columns, name, "Reduce the dimensions first.");
  const at = (row: number, axis: number): number => Number(lists[row]?.[axis] ?? Number.NaN);
  return vectorsOf({ name, rows: lists.length, columns, at }, rows, column.name);
}
