import { indexKeys } from "../base/arrays.js";
import { enforceLimit } from "../base/limits.js";
import { note } from "../base/messages.js";
import { plural, quote, setting } from "../base/words.js";
import { NO_CLASS } from "../trees/classes.js";
import type { Columns } from "./columns/columns.js";
import { labelKey } from "./table/grid.js";
import type { Table } from "./table/table.js";

/** Numbers the true classes of these rows. A row without a class is kept, since classes must not change the tree. */
export function classesOf(table: Table, rows: number[], column: number, columns: Columns): Int32Array {
  const [gaps, name] = [columns.gapsIn(column), quote(table.columns[column])];
  const classified = rows.filter((row) => !gaps[row]);
  const { indices, distinct } = indexKeys(classified.map((row) => labelKey(table.rows.cell(row, column))));
  enforceLimit("classes", distinct.length, `The column ${name}`, `Give ${setting("classes")} a column of categories.`);
  if (classified.length < rows.length) {
    const count = plural(rows.length - classified.length, "row");
    table.notes.push(note(`${name} has no class for ${count}. Such rows are clustered, but not scored by class.`));
  }
  let next = 0;
  return Int32Array.from(rows, (row) => (gaps[row] ? NO_CLASS : indices[next++]));
}
