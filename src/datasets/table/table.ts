import { InputError } from "../../errors.js";
import { listOf, plural, quote, setting, suggestName } from "../../words.js";
import { decodeText, startsWith } from "./decode.js";
import { readDelimited } from "./delimited.js";
import { type Cell, commonest, filledLength, fold, type Grid } from "./grid.js";
import { isNumber } from "./numbers.js";
import { readWorkbook } from "./workbook.js";

/** The data rows of a file, each with a cell for every column. */
export interface Table extends Grid {
  name: string;
  columns: string[];
  /** What was assumed or skipped, for the user to check. */
  notes: string[];
}

export interface TableOptions {
  delimiter?: string;
  sheet?: string;
  /** Whether there is a header; by default, judged from the file. */
  header?: boolean;
  /** Names for the columns, in place of the header's. */
  columns?: string[];
  /** Names that the user expects in the header. A row that has one is the header, whatever it looks like. */
  expected?: string[];
}

const ZIP_SIGNATURE = "504b0304";
const ROWS_JUDGED = 100;
const MOST_TITLE_ROWS = 50;

export async function readGrid(bytes: Buffer, name: string, options: TableOptions, notes: string[]): Promise<Grid> {
  if (startsWith(bytes, ZIP_SIGNATURE)) return readWorkbook(bytes, name, options.sheet, notes);
  return readDelimited(decodeText(bytes, name, notes), name, options.delimiter);
}

export function tableOf(grid: Grid, name: string, options: TableOptions, notes: string[]): Table {
  const head = grid.rows.slice(0, ROWS_JUDGED);
  const [usualLength = 0] = commonest(head.map((row) => row.length));
  if (head.length === 0) throw new InputError(`${name} is empty. It needs a row for each point.`);
  if (head.every((row) => row.length < 2)) {
    throw new InputError(
      `${name} seems to have one column, and needs a numeric one and a protected one. Separate them with commas, ` +
        `semicolons or tabs, or name the separator with ${setting("delimiter")}.`,
    );
  }
  const { first, isHeader } = locateStart(head, usualLength, options);
  if (first > 0) {
    const skipped = grid.lines.slice(0, first).map(String);
    notes.push(
      `Skipped ${plural(first, "line")} above the table (${listOf(skipped, 5)}), from ${quote(String(head[0][0]))}.`,
    );
  }
  const header = isHeader ? head[first] : [];
  const width = isHeader ? Math.max(filledLength(header), Math.min(header.length, usualLength)) : usualLength;
  if (options.columns && options.columns.length !== width) {
    throw new InputError(
      `${name} has ${width} columns, and ${setting("columns")} names ${options.columns.length}. Name each.`,
    );
  }
  if (!isHeader && !options.columns) notes.push(`There is no header, so the columns go by number, from 1 to ${width}.`);
  const columns =
    options.columns ?? Array.from({ length: width }, (_, at) => String(header[at] ?? "") || `column ${at + 1}`);
  const body = first + (isHeader ? 1 : 0);
  const table = { ...grid, name, columns, notes, rows: grid.rows.slice(body), lines: grid.lines.slice(body) };
  if (table.rows.length === 0) throw new InputError(`${name} has a header but no rows of data.`);
  const ragged = table.rows.findIndex((row) => row.length < width || filledLength(row) > width);
  if (ragged >= 0) {
    throw new InputError(
      `${placeOf(table, ragged)} has ${plural(table.rows[ragged].length, "field")} where the table has ${width}. ` +
        "Mend or remove that line; a field that holds the separator needs quotation marks.",
    );
  }
  return table;
}

/** Finds the header, or else the first row of data, below any title. */
function locateStart(head: Cell[][], width: number, options: TableOptions): { first: number; isHeader: boolean } {
  const filled = (row: Cell[]): number => row.filter((cell) => cell !== "").length;
  const top = head.slice(0, MOST_TITLE_ROWS);
  const expected = (options.expected ?? []).filter((name) => !isNumber(name)).map(columnKey);
  const named = top.findIndex(
    (row) => filled(row) > 1 && row.length >= width - 1 && row.some((cell) => expected.includes(columnKey(cell))),
  );
  if (named >= 0 && options.header !== false) return { first: named, isHeader: true };

  const usualFilled = commonest(head.map(filled))[0] ?? 0;
  const first = Math.max(
    0,
    top.findIndex((row) => row.length >= width - 1 && filled(row) > Math.max(1, usualFilled / 2)),
  );
  const body = head.slice(first + 1);
  const isNumeric = (column: number): boolean => body.filter((row) => isNumber(row[column])).length > body.length / 2;
  const aboveNumbers = head[first].filter((_, column) => isNumeric(column));
  const hasWordsAboveNumbers = aboveNumbers.filter(
    (cell) => !isNumber(cell) && /\p{L}/u.test(String(cell)) && cell !== "NA",
  );
  const looksLikeHeader = hasWordsAboveNumbers.length * 2 >= aboveNumbers.length;
  return { first, isHeader: options.header ?? looksLikeHeader };
}

function columnKey(name: Cell): string {
  return fold(name).replace(/[ _]/g, "");
}

/** The columns that a name could mean: exact matches, else those but for case and spacing, else a position from 1. */
export function columnsNamed({ columns }: Table, name: string): number[] {
  const position = Number(/^(?:column)?(\d+)$/.exec(columnKey(name))?.[1]) - 1;
  const tests = [
    (at: number): boolean => columns[at] === name,
    (at: number): boolean => columnKey(columns[at]) === columnKey(name),
    (at: number): boolean => at === position,
  ];
  return tests.map((test) => [...columns.keys()].filter(test)).find((found) => found.length > 0) ?? [];
}

export function findColumn(table: Table, name: string): number {
  const found = columnsNamed(table, name);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const positions = listOf(found.map((at) => String(at + 1)));
    throw new InputError(
      `${table.name} has several columns named ${quote(name)} (${positions}). Rename one, or give its number.`,
    );
  }
  const advice = table.columns.every((column, at) => column === `column ${at + 1}`)
    ? `It seems to have no header: give the column's number, from 1 to ${table.columns.length}, or name them all with ${setting("columns")}.`
    : suggestName(name, table.columns);
  throw new InputError(`${table.name} has no column ${quote(name)}. ${advice}`);
}

export function placeOf(table: Table, row: number, column?: number): string {
  const line = `${table.name}, ${table.delimiter === undefined ? "sheet row" : "line"} ${table.lines[row]} (data row ${row + 1})`;
  return column === undefined ? line : `${line}, column ${quote(table.columns[column])}`;
}
