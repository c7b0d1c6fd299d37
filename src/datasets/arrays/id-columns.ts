import { basename } from "node:path";
import { range } from "d3-array";
import { InputError } from "../../base/errors.js";
import { note } from "../../base/messages.js";
import { formatCount, quote } from "../../base/words.js";
import { columnKey } from "../table/grid.js";
import type { Table } from "../table/table.js";
import { columnsSharing } from "./alignment.js";
import { areWholeAndDistinct, ID_HEADING, type NumberArray, type RowKey } from "./array.js";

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
    if (isId && !words && !ID_HEADING.test(heading)) {
      const which = `${heading ? quote(heading) : "the first column"} of ${basename(name)}`;
      table.notes.push(
        note(
          `Took ${which} for ids, since the table has the same whole numbers. If it is a coordinate, remove the table's copy.`,
        ),
      );
    }
    return !isId;
  });
  if (keys.length === 0) return { vectors: array, keys };
  const at = (row: number, axis: number): number => array.at(row, axes[axis]);
  return {
    vectors: { ...array, at, columns: axes.length, columnNames: columnNames && axes.map((axis) => columnNames[axis]) },
    keys,
  };
}
