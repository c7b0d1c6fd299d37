import { InputError } from "../../base/errors.js";
import { note, warning } from "../../base/messages.js";
import { listOf, plural, quote, setting, shellWord, suggestName } from "../../base/words.js";
import { cellsOf, columnKey, commonest, filledLength, type Grid, headOf, sliceRows, type TableCell } from "./grid.js";
import { countCaptionRows, countSummaryRows } from "./margins.js";
import { joinNames } from "./names.js";
import { isNumber, splitUnit } from "./numbers.js";

/** The data rows of a file, each with a cell for every column. */
export interface Table extends Grid {
  name: string;
  columns: string[];
  /** Set if the header leaves the first column unnamed, as R and pandas do for the rows' own names. */
  hasRowNames: boolean;
}

export interface TableOptions {
  /** Whether there is a header; by default, judged from the file. */
  header?: boolean;
  /** Names for the columns, in place of the header's. */
  columns?: string[];
  /** Names that the user expects in the header. A row that has one is the header, whatever it looks like. */
  expected?: string[];
  /** Is set if the points come from another file, so that the table needs only its groups. */
  mayBeOneColumn?: boolean;
  isGap(cell: TableCell): boolean;
}

const ROWS_JUDGED = 100;
const MOST_TITLE_ROWS = 50;

export function tableOf(grid: Grid, name: string, options: TableOptions): Table {
  const notes = [...grid.notes];
  const head = headOf(grid.rows, ROWS_JUDGED);
  const [usualLength = 0] = commonest(head.map((row) => row.length));
  if (head.length === 0) throw new InputError(`${name} is empty. It needs a row for each point.`);
  if (!options.mayBeOneColumn && !grid.lists?.length && head.every((row) => row.length < 2)) {
    throw new InputError(
      `${name} seems to have one column, and needs a feature and a protected column. Separate them with commas, ` +
        `semicolons or tabs, or name the separator with ${setting("delimiter")}.`,
    );
  }
  const { first, isHeader, isNumbered } = grid.declared
    ? { first: 0, isHeader: true }
    : locateStart(head, usualLength, options);
  if (isNumbered)
    notes.push(
      note(
        `Took the row ${listOf(head[first].map(String), 4)} for a header, as pandas writes it; ${setting("header")} can change that.`,
        "Took a row of the numbers from 0 up for a header, as pandas writes it.",
      ),
    );
  if (first > 0) {
    const skipped = grid.lines.slice(0, first).map(String);
    notes.push(
      note(
        `Skipped ${plural(first, "line")} above the table (${listOf(skipped, 5)}), from ${quote(String(head[0][0]))}.`,
        `Skipped ${plural(first, "line")} above the table.`,
      ),
    );
  }
  const isOneShort = isHeader && !grid.declared && isOneNameShort(head.slice(first));
  const header = isHeader ? [...(isOneShort ? [""] : []), ...head[first]] : [];
  const width = isHeader ? Math.max(filledLength(header), Math.min(header.length, usualLength)) : usualLength;
  if (options.columns && options.columns.length !== width) {
    throw new InputError(
      `${name} has ${width} columns, and ${setting("columns")} names ${options.columns.length}. Name each.`,
    );
  }
  if (!isHeader && !options.columns)
    notes.push(note(`There is no header, so the columns go by number, from 1 to ${width}.`));
  const belowHeader = first + (isHeader ? 1 : 0);
  const captions = isHeader && !grid.declared ? countCaptionRows(sliceRows(grid.rows, belowHeader), options.isGap) : 0;
  // A survey names a question only above its first column, and the other columns in the row below.
  const nameAt = (at: number): string =>
    String(header[at] ?? "") || String((captions > 0 && head[belowHeader][at]) || "");
  const columns = options.columns ?? Array.from({ length: width }, (_, at) => nameAt(at) || `column ${at + 1}`);
  const body = belowHeader + captions;
  const end = grid.rows.count - countSummaryRows(sliceRows(grid.rows, body), width);
  const noteSkipped = (why: string, from: number, to: number): void => {
    if (from < to) notes.push(note(`${why}: ${rowsNamed(grid, from, to)}.`, `${why}: ${plural(to - from, "row")}.`));
  };
  noteSkipped("Skipped the text under the header, such as questions or units", belowHeader, body);
  noteSkipped("Left out, as a sum or an average of the rows above", end, grid.rows.count);
  const rows = sliceRows(grid.rows, body, end);
  const hasRowNames = header[0] === "" && !options.columns;
  const table = { ...grid, name, columns, notes, rows, lines: grid.lines.slice(body, end), hasRowNames };
  if (rows.count === 0) throw new InputError(`${name} has a header but no rows of data.`);
  const ragged = table.lines.findIndex(
    (_, row) =>
      rows.lengthOf(row) !== width && (rows.lengthOf(row) < width || filledLength(cellsOf(rows, row)) > width),
  );
  if (ragged >= 0) {
    throw new InputError(
      `${placeOf(table, ragged)} has ${plural(rows.lengthOf(ragged), "field")} where the table has ${width}. ` +
        "Mend or remove that line; a field that holds the separator needs quotation marks.",
    );
  }
  return table;
}

/** Each row's place, and its first filled cell. */
function rowsNamed({ rows, lines, lineName }: Grid, from: number, to: number): string {
  const firstCell = (row: number): string => String(cellsOf(rows, row).find((cell) => cell !== ""));
  return listOf(lines.slice(from, to).map((line, at) => `${lineName} ${line} (${quote(firstCell(from + at))})`));
}

/** As R writes a table: each row has one field more than the header, and the first is the row's own name. */
function isOneNameShort([header, ...body]: TableCell[][]): boolean {
  const isLonger =
    body.every((row) => row.length === header.length + 1) && body.some((row) => row[header.length] !== "");
  return isLonger && new Set(body.map(([first]) => first)).size === body.length;
}

/** pandas names columns 0, 1, 2, …, after an empty cell if it writes the index too. */
function isNumberedHeader(row: TableCell[], body: TableCell[][]): boolean {
  const names = row[0] === "" ? row.slice(1) : row;
  if (names.length < 2 || !names.every((cell, at) => String(cell) === String(at))) return false;
  // It could be data only above columns of whole numbers, and then only if it is short.
  return names.length > 3 || body.some((cells) => cells.some((cell) => cell !== "" && !/^-?\d+$/.test(String(cell))));
}

/** Finds the header, or else the first row of data, below any title. */
function locateStart(
  head: TableCell[][],
  width: number,
  options: TableOptions,
): { first: number; isHeader: boolean; isNumbered?: boolean } {
  const filled = (row: TableCell[]): number => row.filter((cell) => cell !== "").length;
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
  if (options.header === undefined && isNumberedHeader(head[first], body))
    return { first, isHeader: true, isNumbered: true };
  const shift = isOneNameShort(head.slice(first)) ? 1 : 0;
  const unitsBelow = (column: number): string[] =>
    body.flatMap((row) => splitUnit(row[column + shift] ?? "")?.unit ?? []);
  const aboveNumbers = [...head[first].entries()].filter(([column]) => unitsBelow(column).length > body.length / 2);
  const hasWordsAboveNumbers = aboveNumbers.filter(
    ([column, cell]) =>
      !["", ...unitsBelow(column)].some((unit) => unit === splitUnit(cell)?.unit) &&
      /\p{L}/u.test(String(cell)) &&
      cell !== "NA",
  );
  // Above text alone, a header shows itself by names that its columns do not hold.
  const recurring = head[first].filter((cell, column) => body.some((row) => row[column + shift] === cell));
  const looksLikeHeader =
    aboveNumbers.length > 0
      ? hasWordsAboveNumbers.length * 2 >= aboveNumbers.length
      : recurring.length * 2 < head[first].length;
  return { first, isHeader: options.header ?? looksLikeHeader };
}

export function textsOf({ rows, lines }: Table, column: number): string[] {
  return lines.map((_, row) => rows.shown?.(row, column) ?? String(rows.cell(row, column)));
}

export function areTwins({ rows }: Table, first: number, second: number): boolean {
  for (let row = 0; row < rows.count; row++) if (rows.cell(row, first) !== rows.cell(row, second)) return false;
  return true;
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
  if (found.length > 0 && found.slice(1).every((other) => areTwins(table, found[0], other))) {
    noteIfAmbiguous(table, name, found[0]);
    return found[0];
  }
  if (found.length > 1) {
    const positions = listOf(found.map((at) => String(at + 1)));
    throw new InputError(
      `${table.name} has several columns named ${quote(name)} (${positions}). Rename one, or give its number.`,
    );
  }
  if (table.lists?.some((list) => columnKey(list.name) === columnKey(name)))
    throw new InputError(
      `The column ${quote(name)} of ${table.name} holds lists, which only ${setting("features")} can use.`,
    );
  const [, reason] = [...(table.unread ?? [])].find(([column]) => columnKey(column) === columnKey(name)) ?? [];
  if (reason !== undefined) {
    throw new InputError(
      `The column ${quote(name)} of ${table.name} cannot be read (${reason}), so it is always left out. ` +
        "Do not name it, or save it as numbers or text.",
    );
  }
  const whole = table.columns.find((column) => column.split(",").some((part) => columnKey(part) === columnKey(name)));
  if (whole !== undefined) {
    throw new InputError(
      `${table.name} has no column ${quote(name)}. The name ${quote(whole)} has a comma in it, so quote it: ` +
        `${shellWord(joinNames([whole]))} on the command line, or ${quote(whole)} in a config.`,
    );
  }
  const advice = table.columns.every((column, at) => column === `column ${at + 1}`)
    ? `It seems to have no header: give the column's number, from 1 to ${table.columns.length}, or name them all with ${setting("columns")}.`
    : suggestName(name, [...table.columns, ...(table.lists ?? []).map((list) => list.name)]);
  throw new InputError(`${table.name} has no column ${quote(name)}. ${advice}`);
}

/** Where the header itself is numbers, a number could be a name or a position. */
function noteIfAmbiguous({ columns, notes }: Table, name: string, found: number): void {
  if (!/^\d+$/.test(name) || !/^\d+$/.test(columns[found]) || columns[Number(name) - 1] === name) return;
  const isName = columns[found] === name;
  if (isName && !(Number(name) - 1 in columns)) return;
  const text = `the header is numbers, so ${quote(name)} could be a name or a position. It was taken for the column named ${quote(columns[found])}, which is column ${found + 1}; write column${found + 1} to be sure.`;
  if (!notes.some((each) => each.text === text)) notes.push(warning(text));
}

export function placeOf(table: Table, row: number, column?: number): string {
  const line = `${table.name}, ${table.lineName} ${table.lines[row]}${table.lineName === "row" ? "" : ` (data row ${row + 1})`}`;
  return column === undefined ? line : `${line}, column ${quote(table.columns[column])}`;
}
