// Finds which row of another file, such as one of vectors or labels, belongs to each data row of a table. A name or an
// id decides wherever both files have it, and otherwise the order does.

import { basename } from "node:path";
import { indicesBelow } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { note } from "../../base/messages.js";
import { quote } from "../../base/words.js";
import { columnKey } from "../table/grid.js";
import { isNumber } from "../table/numbers.js";
import { type Table, textsOf } from "../table/table.js";
import { areCounting, areWholeAndDistinct, type RowKey } from "./array.js";

/** These are the headings under which pandas and R save the rows' own numbers. */
const INDEX_HEADING = /^(index|unnamed: 0|x|)$/i;

/** Returns the place of each wanted name among `names`, or nothing unless the two lists pair off one to one. */
export function placesAmong(names: string[], wanted: string[]): Int32Array | undefined {
  if (wanted.every((each, at) => each === names[at])) return indicesBelow(wanted.length);
  const placeOf = new Map(names.map((name, place) => [name, place]));
  const places = Int32Array.from(wanted, (each) => placeOf.get(each) ?? -1);
  return places.includes(-1) || new Set(places).size < places.length ? undefined : places;
}

/** Takes off the letter case, and the start and the end that all the names share, so that p17.jpg is P17, and 17.0 is 17. */
function stemsOf(names: string[]): string[] {
  const lower = names.map((name) => name.toLowerCase());
  const isShared = (at: number): boolean => lower.every((name) => name.at(at) && name.at(at) === lower[0].at(at));
  let [start, end] = [0, 0];
  while (isShared(start)) start++;
  while (isShared(-1 - end)) end++;
  return lower.map((name) => name.slice(start, name.length - end));
}

type Spelling = (names: string[]) => string[];
const asWritten: Spelling = (names) => names;

/** Lists the table's columns that hold most of these names. */
export function columnsSharing(table: Table, names: string[], spelled: Spelling = asWritten): number[] {
  const named = new Set(names);
  return [...table.columns.keys()].filter(
    (column) => 2 * new Set(spelled(textsOf(table, column)).filter((text) => named.has(text))).size > names.length,
  );
}

function isIndex({ heading, names }: RowKey): boolean {
  return INDEX_HEADING.test(heading) && areWholeAndDistinct(names);
}

/** Matches the rows by one key. It returns nothing if the table lacks the key's names, and refuses a match in part. */
function placesBy(key: RowKey, table: Table, idColumn: number | undefined, file: string): Int32Array | undefined {
  const isNamesake = (column: number): boolean =>
    !INDEX_HEADING.test(key.heading) && columnKey(table.columns[column]) === columnKey(key.heading);
  const isMeant = (column: number): boolean => column === idColumn || isNamesake(column);
  const isNumbering = areCounting(key.names) || isIndex(key);
  let nearest: number | undefined;
  for (const spelled of isNumbering ? [asWritten] : [asWritten, stemsOf]) {
    const names = spelled(key.names);
    const isCounting = areCounting(names);
    // Numbers that only count the rows are in many a column of numbers by chance.
    const shared = columnsSharing(table, names, spelled)
      .filter((column) => !isCounting || isMeant(column) || !isNumber(table.rows.cell(0, column)))
      .sort((first, second) => +isMeant(second) - +isMeant(first));
    nearest ??= shared[0];
    for (const column of shared) {
      const places = placesAmong(names, spelled(textsOf(table, column)));
      if (!places) continue;
      if (places.every((place, row) => place === row)) return places;
      const by = quote(table.columns[column]);
      if (isCounting && !isNamesake(column)) {
        throw new InputError(
          `The rows of ${file} are numbered in order, and ${by} in ${table.name} has the same numbers in another order, ` +
            `so they could be ids or only positions. If they are ids, sort the table by ${by}. If the two files ` +
            "have one order already, save the numbers without names.",
        );
      }
      table.notes.push(
        note(`${basename(file)} has its rows in another order, so they were matched to the table's by ${by}.`),
      );
      return places;
    }
  }
  const meant = nearest ?? [...table.columns.keys()].find(isNamesake) ?? idColumn;
  if (!isNumbering && meant !== undefined) throw mismatch(table, meant, file, key.names);
  return undefined;
}

/** Each of the `keys` has a name for every row of `file`, which has as many rows as the table. */
export function alignedRows(table: Table, idColumn: number | undefined, file: string, keys: RowKey[]): Int32Array {
  const inOrder = indicesBelow(table.rows.count);
  const ordered = keys.toSorted((first, second) => +isIndex(first) - +isIndex(second));
  for (const key of ordered) {
    const places = placesBy(key, table, idColumn, file);
    if (places) return places;
  }
  const [key] = ordered;
  if (!key || areCounting(key.names)) return inOrder;
  if (!isIndex(key)) {
    const unknown = `No column of the table has the names in ${basename(file)}`;
    const consequence = "so the rows were matched by their order.";
    table.notes.push(note(`${unknown}, such as ${quote(key.names[0])}, ${consequence}`, `${unknown}, ${consequence}`));
  } else if (key.names.some((name, at) => Number(name) < Number(key.names[at - 1]))) {
    throw new InputError(
      `The row numbers in the first column of ${file} are out of order, so either they or the rows' positions could say ` +
        `which row of ${table.name} is meant. To match by the numbers, sort the file by them, as pandas' sort_index() ` +
        "does. To match by position, save it without them, as with index=False.",
    );
  }
  return inOrder;
}

function mismatch(table: Table, column: number, file: string, names: string[]): InputError {
  const named = new Set(names);
  const absent = textsOf(table, column).find((id) => !named.has(id));
  return new InputError(
    `${absent === undefined ? "Some rows share an id" : `${file} has no row named ${quote(absent)}, which is an id`} in ${table.name}, ` +
      `so the rows cannot be matched by ${quote(table.columns[column])}. Give both files the same distinct names (${file} begins with ` +
      `${quote(names[0])}), or save the numbers without names, in the table's order.`,
  );
}
