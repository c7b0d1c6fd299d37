// The one reader of delimited text. Tables, vectors, matrices and labels all come through `forEachRow`.

import { finished } from "node:stream/promises";
import { CsvError, type Options, Parser } from "csv-parse";
import { parse } from "csv-parse/sync";
import { InputError } from "../../base/errors.js";
import { enforceLimit, FIX_TABLE_SIZE } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { piecesOf, type TextFile, textOf } from "../../base/text.js";
import { commonest, filledLength, type Grid, rowsOf } from "./grid.js";
import { isNumber } from "./numbers.js";
import { PackedRows } from "./packed-rows.js";

/** In order of preference: a comma may be a decimal mark or part of a name, but a tab seldom is. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SNIFFED_CHARACTERS = 200_000;
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, trim: true, record_delimiter: "\n" };
/** Excel may name its separator on the first line. */
const HINT = /^"?sep=(.)"?(?=\n)/i;

export interface Dialect {
  delimiter: string;
  /** Is set if any run of spaces and tabs is one delimiter. */
  isAligned?: boolean;
  /** Is false if quotation marks are text like any other. */
  quote?: false;
}

class QuoteError extends InputError {}

export async function readDelimited(file: TextFile, delimiter?: string): Promise<Grid> {
  const dialect = dialectOf(file, delimiter);
  return gridOf(file, dialect).catch(async (error) => {
    // Many programs that write tabs quote nothing, so there a quotation mark may be a ditto mark.
    if (!(error instanceof QuoteError && dialect.delimiter === "\t")) throw error;
    return {
      ...(await gridOf(file, { ...dialect, quote: false })),
      notes: [note("Read the quotation marks as text.")],
    };
  });
}

async function gridOf(file: TextFile, dialect: Dialect): Promise<Grid> {
  const [rows, lines] = [new PackedRows(), [] as number[]];
  let separators = 0;
  await forEachRow(file, dialect, (fields, line) => {
    separators += fields.length - 1;
    enforceLimit("cells", separators, file.name, FIX_TABLE_SIZE);
    // Neither the header nor the empty text after the last line's end is a row.
    enforceLimit("rows", line - 2, file.name, FIX_TABLE_SIZE);
    const row = fields.map((field) => field.trim());
    if (filledLength(row) === 0) return;
    rows.push(row);
    lines.push(line);
  });
  rows.seal();
  return { rows, lines, lineName: "line", delimiter: dialect.delimiter, notes: [] };
}

/** In a file of one column a space separates nothing, and a blank line is a row whose value is missing. */
export function readOneColumn(file: TextFile): Grid {
  const rows = textOf(file)
    .trimEnd()
    .split("\n")
    .map((line) => [line.replaceAll('"', "").trim()]);
  return { rows: rowsOf(rows), lines: rows.map((_, row) => row + 1), lineName: "line", delimiter: ",", notes: [] };
}

/** Calls `take` with each row's fields, which may have spaces around them, and with the line on which it ends. */
export async function forEachRow(
  file: TextFile,
  { delimiter, isAligned, quote }: Dialect,
  take: (fields: string[], line: number) => void,
): Promise<void> {
  let line = 0;
  const refusal = (problem: string): QuoteError =>
    new QuoteError(
      `${file.name}, line ${line + 1}, has a quotation mark that ${problem}. Remove it, or quote its field and write it twice.`,
    );
  const takeParsed = (fields: string[]): null => {
    const lines = fields.some((field) => field.includes("\n")) ? fields.join(delimiter).split("\n") : [""];
    if (areWholeRows(lines, fields, delimiter)) throw refusal(`swallows the rows up to line ${line + lines.length}`);
    line += lines.length;
    take(fields, line);
    return null;
  };
  // Splitting is several times as fast as parsing, so the parser starts only at the first piece that needs it.
  const end = `\\u{${delimiter.codePointAt(0)?.toString(16)}}\\n`;
  const needlessQuotes = new RegExp(`(?<![^${end}])"([^"${end}]*)"(?![^${end}])`, "gu");
  let parser: Parser | undefined;
  for (const piece of piecesOf(file)) {
    const unhinted = line === 0 ? piece.replace(HINT, "") : piece;
    const text = isAligned ? withSingleSpaces(unhinted) : unhinted;
    const bare = text.includes('"') ? text.replace(needlessQuotes, "$1") : text;
    if (bare.includes('"') && quote !== false)
      parser ??= new Parser({ ...LENIENT, delimiter, on_record: takeParsed }).resume();
    if (parser) parser.write(text);
    else for (const each of bare.replace(/\n$/, "").split("\n")) take(each.split(delimiter), ++line);
  }
  if (!parser) return;
  await finished(parser.end()).catch((error) => {
    throw error instanceof CsvError ? refusal("is not closed, or is followed by text") : error;
  });
}

/** Says whether most of the lines of a row with a quoted line break look like the row itself, down to where their numbers are. */
function areWholeRows(lines: string[], row: string[], delimiter: string): boolean {
  const filled = lines.filter((line) => line.trim() !== "").map((line) => line.split(delimiter));
  const isAlike = (cells: string[]): boolean =>
    cells.length === row.length && row.every((cell, at) => !isNumber(cell) || isNumber(cells[at].trim()));
  return row.length > 1 && 2 * filled.filter(isAlike).length > filled.length;
}

/** Leaves one space for each run of spaces and tabs outside quotation marks, and none at a line's ends. */
function withSingleSpaces(text: string): string {
  return text.replace(
    /("[^"\n]*")|^[ \t]+|[ \t]+$|([ \t]{2,}|\t)/gm,
    (_, quoted, inner) => quoted ?? (inner ? " " : ""),
  );
}

/** Finds the delimiter that cuts the most of the first rows into one same number of fields. */
export function dialectOf(file: TextFile, given?: string): Dialect {
  const [piece = ""] = piecesOf(file);
  const head = piece.slice(0, SNIFFED_CHARACTERS);
  const regularRows = (text: string, delimiter: string): number => {
    const rows: string[][] = parse(text, { ...LENIENT, delimiter, to: 100, skip_records_with_error: true });
    return commonest(rows.filter((row) => filledLength(row) > 1).map((row) => row.length))[1];
  };
  const named = given ?? HINT.exec(head)?.[1];
  const ifAligned = regularRows(withSingleSpaces(head), " ");
  // Two spaces may also stand around an empty field, which the rows' lengths then show.
  if (named) return { delimiter: named, isAligned: named === " " && ifAligned >= regularRows(head, " ") };
  const scores = DELIMITERS.map((delimiter) => regularRows(head, delimiter));
  const best = Math.max(...scores);
  // Spaces are in most text, so they count only where no other delimiter comes close.
  const isSpaced = best === 0 || DELIMITERS.every((each) => 2 * head.split(each).length < head.split("\n").length + 1);
  if (isSpaced && ifAligned > 2 * best) return { delimiter: " ", isAligned: true };
  return { delimiter: best === 0 ? "," : DELIMITERS[scores.indexOf(best)] };
}
