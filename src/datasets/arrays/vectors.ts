import { range } from "d3-array";
import { InputError } from "../../base/errors.js";
import { enforceLimit, LARGEST_COORDINATE } from "../../base/limits.js";
import { formatCount, plural, quote, setting } from "../../base/words.js";
import { createPoints } from "../../geometry/points.js";
import type { Encoded } from "../encode.js";
import { columnKey, commonest, type ListColumn, type Lists } from "../table/grid.js";
import type { Table } from "../table/table.js";
import { columnsSharing } from "./alignment.js";
import { areCounting, areWholeAndDistinct, ID_HEADING, type NumberArray, type RowKey } from "./array.js";

/** Takes out the columns that are ids: text, and whole numbers that are headed as ids or that the table has too. */
export function withoutIds(array: NumberArray, table: Table): { vectors: NumberArray; keys: RowKey[] } {
  const { name, rows, columnNames, texts } = array;
  const keys: RowKey[] = [];
  const axes = range(array.columns).filter((column) => {
    const [heading, words] = [columnNames?.[column] ?? "", texts?.get(column)];
    if (!words && !Number.isInteger(array.at(0, column))) return true;
    const names = words ?? range(rows).map((row) => String(array.at(row, column)));
    if (words && (new Set(words).size < rows || words.some((word) => Number.isFinite(Number(word))))) {
      throw new InputError(
        `${name} has ${quote(words[0])} in vector 1, at position ${formatCount(column + 1)} (counting from 1). Write a number there, or remove that column.`,
      );
    }
    const isShared = (): boolean =>
      columnsSharing(table, names).some((own) => column === 0 || columnKey(table.columns[own]) === columnKey(heading));
    const isId = words || (array.columns > 1 && areWholeAndDistinct(names) && (ID_HEADING.test(heading) || isShared()));
    if (isId) keys.push({ heading, names });
    return !isId;
  });
  if (keys.length === 0) return { vectors: array, keys };
  const at = (row: number, axis: number): number => array.at(row, axes[axis]);
  return {
    vectors: { ...array, at, columns: axes.length, columnNames: columnNames && axes.map((axis) => columnNames[axis]) },
    keys,
  };
}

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
