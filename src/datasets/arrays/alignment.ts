// Finds which row of an array belongs to each data row of its table. Names decide where both files have them, and
// otherwise the order does.

import { indicesBelow } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { note } from "../../base/messages.js";
import { quote, setting } from "../../base/words.js";
import { type Table, textsOf } from "../table/table.js";
import { areCounting } from "./array.js";

/** Returns the place of each wanted name among `names`, or nothing unless the two lists pair off one to one. */
export function placesAmong(names: string[], wanted: string[]): Int32Array | undefined {
  if (wanted.every((each, at) => each === names[at])) return indicesBelow(wanted.length);
  const placeOf = new Map(names.map((name, place) => [name, place]));
  const places = Int32Array.from(wanted, (each) => placeOf.get(each) ?? -1);
  return places.includes(-1) || new Set(places).size < places.length ? undefined : places;
}

/** `names` are those of the rows of the array in `file`, of which there must be as many as the table has. */
export function alignedRows(table: Table, idColumn: number | undefined, file: string, names?: string[]): Int32Array {
  const inOrder = indicesBelow(table.rows.count);
  if (!names) return inOrder;
  const isCounting = areCounting(names);
  // Without an id column, any column that holds the very same names will do, unless they only count the rows.
  const candidates = idColumn !== undefined ? [idColumn] : isCounting ? [] : [...table.columns.keys()];
  const named = new Set(names);
  for (const column of candidates) {
    const places = named.has(shownAt(table, column)) ? placesAmong(names, textsOf(table, column)) : undefined;
    if (!places) continue;
    if (places.every((place, row) => place === row)) return inOrder;
    const heading = quote(table.columns[column]);
    if (isCounting) {
      throw new InputError(
        `The rows of ${file} are numbered in order, and ${heading} in ${table.name} has the same numbers in another order, ` +
          `so they could be ids or only positions. If they are ids, sort the table by ${heading}. If the two files ` +
          "have one order already, save the numbers without names.",
      );
    }
    table.notes.push(note(`${file} has its rows in another order, so they were matched to the table's by ${heading}.`));
    return places;
  }
  if (isCounting) return inOrder;
  if (idColumn === undefined) {
    table.notes.push(
      note(
        `No column of the table has the names in ${file}, such as ${quote(names[0])}, so the rows were matched by their order.`,
      ),
    );
    return inOrder;
  }
  const absent = textsOf(table, idColumn).find((id) => !named.has(id));
  throw new InputError(
    `${absent === undefined ? "Some rows share an id" : `${file} has no row named ${quote(absent)}, which is an id`} in ${table.name}, ` +
      `so the rows cannot be matched by ${setting("id")}. Give both files the same distinct names (${file} begins with ` +
      `${quote(names[0])}), or save the numbers without names, in the table's order.`,
  );
}

function shownAt({ rows }: Table, column: number): string {
  return rows.shown?.(0, column) ?? String(rows.cell(0, column));
}
