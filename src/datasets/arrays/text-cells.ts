// Parses delimited numbers as they arrive, piece by piece. A matrix of 5,000 rows from numpy.savetxt is longer than any
// string can be, so the reader of tables cannot take it. Of the text, this keeps only the first row and column.
import { InputError } from "../../base/errors.js";
import { type Limit, limitMessage } from "../../base/limits.js";
import { formatCount, plural, quote } from "../../base/words.js";
import { GapMarks } from "../columns/gaps.js";

/** A file is refused as soon as it is seen to pass one of these. */
export interface ArrayLimits {
  columns: Limit;
  /** The most numbers, and the limit that more would break. */
  cells: { most: number; broken: Limit };
  fix: string;
}

/** A condensed matrix may be one line, so an unfinished line of more characters than this is parsed in parts. */
const LONGEST_HELD = 1 << 20;
/** numpy.savetxt starts its header and its footer with "# ", and Excel may name its separator first. */
const NO_ROW = /^(#(\s|$)|sep=.$|[\s,;]*$)/;
const GAPS = new GapMarks();

/** Returns NaN for a gap, and nothing for other text. */
export function numberIn(field: string): number | undefined {
  const value = Number(field);
  if (value || (value === 0 && field.trim() !== "")) return value;
  const text = unquoted(field);
  if (GAPS.match(text)) return Number.NaN;
  const respelled = Number(text.replace(/^([-+]?)inf$/i, "$1Infinity").replace("−", "-"));
  return Number.isNaN(respelled) ? undefined : respelled;
}

function unquoted(field: string): string {
  const text = field.trim();
  return /^".*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

export class TextCells {
  /** All the cells, row by row. Text in the first row or column is NaN here. */
  values = new Float64Array(1 << 12);
  count = 0;
  rows = 0;
  /** The length of every row below the first. R leaves the first row one field shorter, if it is a header. */
  width = 0;
  readonly firstRow: string[] = [];
  /** It has only the first `mostNames` cells, since a condensed matrix may have millions of rows. */
  readonly firstColumn: string[] = [];
  private delimiter?: string;
  private held = "";
  private line = 1;
  private column = 0;

  constructor(
    private readonly name: string,
    private readonly limits: ArrayLimits,
    private readonly mostNames: number,
  ) {}

  add(piece: string): void {
    const text = this.held + piece;
    // A carriage return at the very end may be half of a line's end.
    const lines = text.includes("\r") ? text.split(/\r*\n|\r(?=[^\r\n])/) : text.split("\n");
    this.held = lines.pop() as string;
    for (const line of lines) {
      if (this.column > 0 || !NO_ROW.test(line)) {
        this.addFields(line);
        this.endRow();
      }
      this.line++;
    }
    if (this.held.length <= LONGEST_HELD) return;
    this.delimiter ??= delimiterOf(this.held);
    const end = this.held.lastIndexOf(this.delimiter);
    if (end < 0) throw this.fault("has no separator in a million characters. Check that it is the right file.");
    this.addFields(this.held.slice(0, end));
    this.held = this.held.slice(end + 1);
  }

  private addFields(text: string): void {
    const { limits, firstRow, firstColumn, rows } = this;
    this.delimiter ??= delimiterOf(text);
    const fields = fieldsOf(text, this.delimiter);
    if (rows > 0 && this.width > limits.columns.most + 1) throw this.tooLarge(limits.columns);
    this.makeRoom(this.count + fields.length);
    for (const field of fields) {
      const isMargin = rows === 0 ? this.column <= limits.columns.most + 1 : this.column === 0;
      const value = numberIn(field) ?? (this.delimiter === "," ? undefined : numberIn(field.replace(",", ".")));
      if (value === undefined && !isMargin)
        throw this.fault(
          `has ${quote(unquoted(field))} in field ${formatCount(this.column + 1)}. Write a number there.`,
        );
      if (rows === 0 && isMargin) firstRow.push(unquoted(field));
      // A slice of a string keeps the whole piece in memory, and a copy does not.
      if (this.column === 0 && rows < this.mostNames) firstColumn.push(Buffer.from(unquoted(field)).toString());
      this.values[this.count++] = value ?? Number.NaN;
      this.column++;
    }
  }

  private endRow(): void {
    const { rows, column, width } = this;
    if (rows > 0 && column !== width && !(rows === 1 && column === width + 1)) {
      throw this.fault(
        `has ${plural(column, "field")} where the row above has ${formatCount(width)}. Give every row as many numbers, ` +
          "with at most one header above them.",
      );
    }
    [this.rows, this.width, this.column] = [rows + 1, column, 0];
  }

  private makeRoom(count: number): void {
    // The names of the rows and of the columns do not count.
    const { most, broken } = this.limits.cells;
    if (count - (this.rows > 1 && this.width > 1 ? this.rows + this.width : 1) > most) throw this.tooLarge(broken);
    if (count <= this.values.length) return;
    const larger = new Float64Array(2 * count);
    larger.set(this.values);
    this.values = larger;
  }

  private tooLarge(limit: Limit): InputError {
    return new InputError(limitMessage(limit, this.name, this.limits.fix));
  }

  private fault(problem: string): InputError {
    return new InputError(`Line ${formatCount(this.line)} of ${this.name} ${problem}`);
  }
}

/** A comma may be a decimal mark, and a space part of a name, so the other separators come first. */
function delimiterOf(line: string): string {
  const outsideQuotes = line.replace(/"[^"]*"/g, "_").trim();
  return ["\t", ";", "|", ",", " "].find((each) => (each === "\t" ? line : outsideQuotes).includes(each)) ?? " ";
}

function fieldsOf(line: string, delimiter: string): string[] {
  if (delimiter === " ") return line.match(/"(?:[^"]|"")*"|\S+/g) ?? [];
  if (!line.includes('"')) return line.split(delimiter);
  return line.match(new RegExp(`(?<=^|[${delimiter}])(?: *"(?:[^"]|"")*" *|[^${delimiter}]*)`, "g")) ?? [];
}
