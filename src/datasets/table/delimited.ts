import { pipeline } from "node:stream/promises";
import { CsvError, type Options, Parser } from "csv-parse";
import { parse } from "csv-parse/sync";
import { InputError } from "../../base/errors.js";
import { enforceLimit, FIX_TABLE_SIZE } from "../../base/limits.js";
import { type Message, note, warning } from "../../base/messages.js";
import { commonest, filledLength, type Grid, rowsOf } from "./grid.js";
import { PackedRows } from "./packed-rows.js";
import { withSingleSpaces } from "./text.js";

/** In order of preference: a comma may be a decimal mark or part of a name, but a tab seldom is. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SNIFFED_CHARACTERS = 200_000;
const PIECE_BYTES = 1 << 16;

const LENIENT: Options = { relax_column_count: true, relax_quotes: true, trim: true, record_delimiter: "\n" };

export async function readDelimited(content: string, name: string, givenDelimiter?: string): Promise<Grid> {
  // Excel's own hint. Its line stays, empty, to keep the line numbers.
  const [hint = "", hinted] = /^"?sep=(.)"?(?=\n)/i.exec(content) ?? [];
  let text = content.slice(hint.length);
  const delimiter = givenDelimiter ?? hinted ?? sniffDelimiter(text);
  if (delimiter === " ") {
    // Two spaces may also stand around an empty field, which the rows' lengths then show.
    const single = withSingleSpaces(text);
    const [ifSingle, asWritten] = [single, text].map((each) => regularRows(each, delimiter));
    if (ifSingle >= asWritten || !givenDelimiter) text = single;
  }
  enforceLimit("cells", occurrences(text, delimiter), name, FIX_TABLE_SIZE);
  if (needsNoQuotes(text, delimiter)) text = text.replaceAll('"', "");
  const strayLine = firstStrayQuote(text, delimiter);
  const grid = await parseRows(text, name, { delimiter, quote: strayLine ? false : '"' });
  if (strayLine) {
    grid.notes.push(
      note(`Read each line as a row, and the unpaired quotation marks (the first on line ${strayLine}) as text.`),
    );
  }
  return grid;
}

/** In a file of one column a space separates nothing, and a blank line is a row whose value is missing. */
export function readOneColumn(text: string): Grid {
  const rows = Array.from(linesOf(text.trimEnd()), (line) => [unquoted(line.trim()).trim()]);
  return { rows: rowsOf(rows), lines: rows.map((_, row) => row + 1), lineName: "line", delimiter: ",", notes: [] };
}

/** Piece by piece, so that the parser's rows never pile up. */
async function parseRows(text: string, name: string, options: Options & { delimiter: string }): Promise<Grid> {
  const [rows, lines] = [new PackedRows(), [] as number[]];
  const notes: Message[] = [];
  let line = 0;
  const takeRow = (row: string[]): void => {
    line++;
    for (let column = 0; column < row.length; column++) {
      const breaks = occurrences(row[column], "\n");
      if (
        breaks > 0 &&
        notes.length === 0 &&
        occurrences(row[column], options.delimiter) >= breaks * Math.max(2, row.length - 1)
      ) {
        notes.push(
          warning(
            `the quoted field on lines ${line} to ${line + breaks} seems to hold whole rows. If so, remove its stray quotation marks.`,
          ),
        );
      }
      line += breaks;
      row[column] = (options.quote === false ? unquoted(row[column]) : row[column]).trim();
    }
    if (filledLength(row) === 0) return;
    rows.push(row);
    lines.push(line);
  };
  try {
    // Without quotation marks there is nothing to parse, and splitting takes a third of the time.
    if (!text.includes('"')) for (const each of linesOf(text)) takeRow(each.split(options.delimiter));
    else await pipeline(piecesOf(Buffer.from(text)), new Parser({ ...LENIENT, ...options }).on("data", takeRow));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${name} has a quotation mark that is not closed, or text after a closing one, in row ` +
        `${Number(error.records) + 1} of the file. Inside a quoted field, write a quotation mark twice.`,
    );
  }
  rows.seal();
  return { rows, lines, lineName: "line", delimiter: options.delimiter, notes };
}

function* linesOf(text: string): Generator<string> {
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = text.indexOf("\n", start);
    yield text.slice(start, end < 0 ? undefined : end);
  }
}

function* piecesOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) yield bytes.subarray(start, start + PIECE_BYTES);
}

function unquoted(cell: string): string {
  return /^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/**
 * Says whether the text would mean the same without its quotation marks. That holds if each pair encloses a whole field
 * that has no delimiter or line break, as is usual where a program quotes all text. Such a file needs no parser.
 */
function needsNoQuotes(text: string, delimiter: string): boolean {
  const endsField = (character = "\n"): boolean => character === delimiter || character === "\n";
  for (let open = text.indexOf('"'); open >= 0; ) {
    let close = open + 1;
    while (text[close] !== '"' && !endsField(text[close])) close++;
    if (text[close] !== '"' || !endsField(text[open - 1]) || !endsField(text[close + 1])) return false;
    open = text.indexOf('"', close + 1);
  }
  return true;
}

/**
 * A ditto mark, or any quotation mark that opens a field and is not closed on its line, would swallow the rows below.
 * This gives its line, if every line from there on is a whole row as it stands.
 */
function firstStrayQuote(text: string, delimiter: string): number | undefined {
  if (!text.includes('"')) return undefined;
  const lines = text.split("\n");
  const isDitto = (cell: string): boolean => cell.trim() === '"';
  const isOpen = (cell: string): boolean => cell.trimStart()[0] === '"' && occurrences(cell, '"') % 2 === 1;
  const [width] = commonest(lines.slice(0, 100).flatMap((line) => occurrences(line, delimiter) || []));
  const strays: { line: number; isSure: boolean }[] = [];
  for (const [at, line] of lines.entries()) {
    const isWhole = occurrences(line, delimiter) === width;
    if (!isWhole && line.trim() !== "" && strays.length > 0) return undefined;
    const cells = isWhole && line.includes('"') ? line.split(delimiter) : [];
    // A quoted delimiter also leaves pieces that look open, but the line's marks then pair up.
    const open = cells.filter(isOpen);
    if (open.length > 0 && (occurrences(line, '"') % 2 === 1 || open.every(isDitto)))
      strays.push({ line: at + 1, isSure: delimiter === "\t" || cells.some(isDitto) });
  }
  return strays.length > 1 || strays[0]?.isSure ? strays[0].line : undefined;
}

/** How many of the first rows the delimiter cuts into one same number of fields. */
function regularRows(text: string, delimiter: string): number {
  const options = { ...LENIENT, delimiter, to: 100, skip_records_with_error: true };
  const rows: string[][] = parse(text.slice(0, SNIFFED_CHARACTERS), options);
  return commonest(rows.filter((row) => filledLength(row) > 1).map((row) => row.length))[1];
}

/** Spaces are in most text, so they count only where no other delimiter comes close. */
function sniffDelimiter(text: string): string {
  const head = text.slice(0, SNIFFED_CHARACTERS);
  const scores = DELIMITERS.map((delimiter) => regularRows(head, delimiter));
  const best = Math.max(...scores);
  const isSpaced = DELIMITERS.every((each) => occurrences(head, each) < occurrences(head, "\n") / 2) || best === 0;
  if (isSpaced && regularRows(withSingleSpaces(head), " ") > 2 * best) return " ";
  return best === 0 ? "," : DELIMITERS[scores.indexOf(best)];
}
