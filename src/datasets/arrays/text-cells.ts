// Turns delimited text into numbers as it is read. Of the text, it keeps only what may be names.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { TextFile } from "../../base/text.js";
import { formatCount, plural, quote } from "../../base/words.js";
import { GapMarks } from "../columns/gaps.js";
import { dialectOf, forEachRow } from "../table/delimited.js";

export interface TextCells {
  /** The numbers of each row. A gap is NaN, and so is text in the first row or column. */
  values: Float64Array;
  count: number;
  rows: number;
  /** The length of every row below the first. R leaves the first row one field shorter, if it is a header. */
  width: number;
  firstRow: string[];
  /** It has only the first `mostNames` cells, since a condensed matrix may have millions of rows. */
  firstColumn: string[];
  /** In a file of vectors, any other column may hold ids. This has the cells of those that start with text, below the first row. */
  texts: Map<number, string[]>;
}

/** numpy.savetxt starts its header and its footer with "# ". */
const COMMENT = /^#(\s|$)/;
const GAPS = new GapMarks();

/** Returns NaN for a gap, and nothing for other text. */
function numberIn(field: string, delimiter: string): number | undefined {
  const value = Number(field);
  if (value || (value === 0 && field.trim() !== "")) return value;
  if (GAPS.match(field.trim())) return Number.NaN;
  const respelled = field.replace(/^\s*([-+]?)inf\s*$/i, "$1Infinity").replace("−", "-");
  const number = Number(delimiter === "," ? respelled : respelled.replace(",", "."));
  return Number.isNaN(number) ? undefined : number;
}

/** `requireSize` is told the rows and columns so far, less any names, so that too large a file is refused early. */
export async function readTextCells(
  file: TextFile,
  tableRows: number,
  isMatrix: boolean,
  requireSize: (rows: number, columns: number) => void,
): Promise<TextCells> {
  const cells: TextCells = {
    values: new Float64Array(0),
    count: 0,
    rows: 0,
    width: 0,
    firstRow: [],
    firstColumn: [],
    texts: new Map(),
  };
  const mostNames = tableRows + 2;
  const dialect = dialectOf(file);
  await forEachRow(file, dialect, (fields, line) => {
    const { rows, width, count } = cells;
    const fault = (problem: string): InputError =>
      new InputError(`Line ${formatCount(line)} of ${file.name} ${problem}`);
    // One half of a matrix, without its diagonal, starts or ends with a blank row.
    const mayBeBlank = isMatrix && fields.length === tableRows && (rows === 0 || rows === tableRows - 1);
    if (COMMENT.test(fields[0]) || (!mayBeBlank && fields.every((field) => field.trim() === ""))) return;
    if (rows > 0 && fields.length !== width && !(rows === 1 && fields.length === width + 1))
      throw fault(
        `has ${plural(fields.length, "field")} where the row above has ${formatCount(width)}. Give every row as many numbers, with at most one header above them.`,
      );
    requireSize(rows, fields.length - 1);
    if (count + fields.length > cells.values.length) {
      const larger = new Float64Array(2 * (count + fields.length));
      larger.set(cells.values);
      cells.values = larger;
    }
    for (let column = 0; column < fields.length; column++) {
      const value = numberIn(fields[column], dialect.delimiter);
      if (value === undefined && rows === 1 && column > 0 && !isMatrix) cells.texts.set(column, []);
      if (value === undefined && rows > 0 && column > 0 && !cells.texts.has(column))
        throw fault(`has ${quote(fields[column].trim())} in field ${formatCount(column + 1)}. Write a number there.`);
      cells.values[count + column] = value ?? Number.NaN;
    }
    if (rows === 0) cells.firstRow = fields.slice(0, mostNames + LIMITS.features.most).map((field) => field.trim());
    // A slice of a string keeps the whole piece of the file in memory, and a copy does not.
    if (rows < mostNames) cells.firstColumn.push(Buffer.from(fields[0].trim()).toString());
    for (const [column, texts] of cells.texts) texts.push(Buffer.from(fields[column].trim()).toString());
    [cells.rows, cells.width, cells.count] = [rows + 1, fields.length, count + fields.length];
  });
  return cells;
}
