import type { Message } from "../../base/messages.js";

/** Text, trimmed; or a number that the file stored as one. */
export type TableCell = string | number;

export interface TableRows {
  readonly count: number;
  lengthOf(row: number): number;
  /** Empty beyond the row's end. */
  cell(row: number, column: number): TableCell;
  /** The cell as a spreadsheet shows it, where a format makes that differ. */
  shown?(row: number, column: number): string | undefined;
}

/** What a format says that a column holds. Text and dates count as categories. */
export type Declared = "number" | "category" | "index";

/** A file's rows that are not blank, before any is taken for a title or a header. */
export interface Grid {
  rows: TableRows;
  /** The line of the file, or row of the sheet, on which each row ends; from 1. */
  lines: number[];
  lineName: "line" | "sheet row" | "row";
  /** Absent unless the file is text. */
  delimiter?: string;
  /** What was assumed or skipped, for the user to check. */
  notes: Message[];
  /** Set by a format that declares its columns. The first row is then their names. */
  declared?: (Declared | undefined)[];
  /** The names of the file's columns that are not among the rows' cells, each with the reason. */
  unread?: ReadonlyMap<string, string>;
  /** The columns in which each row has a list of numbers. They are not among the rows' cells. */
  lists?: ListColumn[];
  /** The columns of durations or times, which the file declares to be categories so that they are no default features. */
  timeColumns?: number[];
}

export interface ListColumn {
  name: string;
  /** Lists of whole numbers are as often tags or tokens as they are vectors. */
  hasFractions: boolean;
  /** The column may be most of its file, so it is decoded only if it is used. */
  read(): Lists | Promise<Lists>;
}

/** Each row's list, or null if it has none. */
export type Lists = (ArrayLike<unknown> | null)[];

export function rowsOf(arrays: TableCell[][]): TableRows {
  return {
    count: arrays.length,
    lengthOf: (row) => arrays[row].length,
    cell: (row, column) => arrays[row][column] ?? "",
  };
}

export function sliceRows(rows: TableRows, from: number, to: number = rows.count): TableRows {
  return {
    count: to - from,
    lengthOf: (row) => rows.lengthOf(row + from),
    cell: (row, column) => rows.cell(row + from, column),
    shown: (row, column) => rows.shown?.(row + from, column),
  };
}

export function cellsOf(rows: TableRows, row: number): TableCell[] {
  return Array.from({ length: rows.lengthOf(row) }, (_, column) => rows.cell(row, column));
}

export function headOf(rows: TableRows, count: number): TableCell[][] {
  return Array.from({ length: Math.min(count, rows.count) }, (_, row) => cellsOf(rows, row));
}

/** What tells one column's name from another's. */
export function columnKey(name: TableCell): string {
  return fold(name).replace(/[ _]/g, "");
}

export function filledLength(row: readonly TableCell[]): number {
  return row.findLastIndex((cell) => cell !== "") + 1;
}

/** The value that occurs most often, and how often. Of equals, the last to get there wins: bodies follow titles. */
export function commonest<Value>(values: Iterable<Value>): [Value | undefined, number] {
  const counts = new Map<Value, number>();
  let best: [Value | undefined, number] = [undefined, 0];
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= best[1]) best = [value, count];
  }
  return best;
}

/** What is left of a name or label once letter case, width and spacing are set aside. */
export function fold(cell: TableCell): string {
  return String(cell).normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

/** What tells one label from another. A spreadsheet may write the code 1 as 1.0, and a label may end in a full stop, as in adult.test. */
export function labelKey(cell: TableCell): string {
  return fold(cell)
    .replace(/^(-?\d+)[.,]00?$/, "$1")
    .replace(/(?<=[\p{L}\p{N}])\.$/u, "");
}
