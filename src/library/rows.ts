// Turns a program's rows into the grid that a file would give, so that the same code reads both.
import { InputError } from "../base/errors.js";
import { enforceLimit, FIX_TABLE_SIZE } from "../base/limits.js";
import type { Grid, ListColumn, TableCell } from "../datasets/table/grid.js";

/** Rows are a list of objects with a property for each column, or a danfojs DataFrame. */
export type Rows = readonly object[] | { columns: readonly (string | number)[]; values: readonly unknown[] };

export function gridOfRows(rows: Rows): Grid {
  const { names, records } = recordsOf(rows);
  enforceLimit("rows", records.length, "rows", FIX_TABLE_SIZE);
  enforceLimit("cells", records.length * names.size, "rows", FIX_TABLE_SIZE);
  const holdsLists = (key: string | number): boolean => records.some((record) => isList(record[key]));
  const keys = [...names.keys()].filter((key) => !holdsLists(key));
  const lists = [...names].flatMap(([key, name]): ListColumn | [] => {
    if (keys.includes(key)) return [];
    const own = records.map((record) => (isList(record[key]) ? record[key] : null));
    const hasFractions = own.some((list) => Array.from(list ?? []).some((value) => Number(value) % 1));
    return { name, hasFractions, read: () => own };
  });
  const cell = (row: number, column: number): TableCell =>
    column >= keys.length
      ? ""
      : row === 0
        ? (names.get(keys[column]) as string)
        : cellOf(records[row - 1][keys[column]]);
  return {
    rows: { count: records.length + 1, lengthOf: () => keys.length, cell },
    // A message then names a row by its index, since the header is no row of the caller's.
    lines: Array.from({ length: records.length + 1 }, (_, row) => row - 1),
    ...{ lineName: "row", delimiter: ",", notes: [], lists },
  };
}

/** `names` has each column's name, by its key in a record. */
function recordsOf(rows: Rows): { names: Map<string | number, string>; records: Record<string | number, unknown>[] } {
  const frame = rows as Exclude<Rows, readonly object[]>;
  if (Array.isArray(frame?.columns) && !Array.isArray(rows) && Array.isArray(frame.values))
    return { names: new Map(frame.columns.map((name, at) => [at, String(name)])), records: frame.values };
  if (!Array.isArray(rows) || rows.length === 0 || rows.some((row) => typeof row !== "object" || !row || isList(row))) {
    throw new InputError(
      'rows must be a list of objects, such as [{ age: 31, sex: "F" }], or a DataFrame. For rows of numbers, use fairCluster.',
    );
  }
  const names = new Map<string, string>();
  for (const row of rows) for (const key in row) names.set(key, key.trim());
  return { names, records: rows };
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function cellOf(value: unknown): TableCell {
  if (typeof value === "number") return Number.isFinite(value) ? value : Number.isNaN(value) ? "" : String(value);
  return value instanceof Date ? (value.toJSON() ?? "") : String(value ?? "").trim();
}
