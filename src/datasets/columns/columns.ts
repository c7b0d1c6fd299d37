// Decides what each column is, which of its cells are gaps, and what numbers the rest stand for. A format only
// declares what it knows, and everything after this only asks.

import { totalOf } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { LARGEST_COORDINATE } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { listOf, quote, setting, shellWord } from "../../base/words.js";
import type { Definition } from "../definition.js";
import { joinNames } from "../table/names.js";
import { DECIMAL_MARKS, type DecimalMark, isCurrency, markOf, parseNumber, splitUnit } from "../table/numbers.js";
import { findColumn, placeOf, type Table } from "../table/table.js";
import { GapMarks, missingInSetting } from "./gaps.js";
import { isId } from "./ids.js";

/** `codes` are numbers that the file declares to be categories or text; `mixed` are numbers in several units. */
export type ColumnKind = "empty" | "text" | "mixed" | "codes" | "id" | "boolean" | "number";

/** For each sort of cell in a column, how many there are and the row of the first. */
type Tally<Sort> = Map<Sort, { count: number; row: number }>;

interface Survey {
  marks: Tally<ReturnType<typeof markOf>>;
  /** A bare number's is "". */
  units: Tally<string>;
}

/** Pairs of words for 0 and 1. Only the first makes a default feature: yes and no are as often a label or an outcome. */
const TRUTHS = [
  ["false", "true"],
  ["no", "yes"],
];

export class Columns {
  private readonly surveys = new Map<number, Survey>();
  private readonly gaps = new Map<number, Uint8Array>();
  private readonly sharedMarks: GapMarks;
  private readonly ownMarks = new Map<number, GapMarks>();
  private readonly givenMark?: DecimalMark;
  private marksInFile?: DecimalMark[];

  constructor(
    private readonly table: Table,
    { missing, missing_in = {}, decimal }: Pick<Definition, "missing" | "missing_in" | "decimal">,
  ) {
    this.sharedMarks = new GapMarks(missing);
    this.givenMark = decimal;
    const named = Object.entries(missing_in).map(([name, marks]) => ({ column: findColumn(table, name), marks }));
    for (const { column, marks } of named) this.ownMarks.set(column, this.gapMarksOf(column).with(marks));
    for (const { column, marks } of named) for (const mark of marks) this.noteIfAbsent(column, mark);
  }

  kindOf(column: number): ColumnKind {
    const declared = this.table.declared?.[column];
    if (this.missingShare(column) === 1) return "empty";
    if (declared === "index") return "id";
    if (this.truthsOf(column) === TRUTHS[0]) return "boolean";
    if (!this.isNumeric(column)) return this.holdsMostly(column, this.surveyOf(column).units.keys()) ? "mixed" : "text";
    if (isId(this.table, column, this.evidentMark(column) ?? ".")) return "id";
    return declared === "category" ? "codes" : "number";
  }

  /** A column that is at least half numbers is numeric, so that a typo in it is an error and not a lost feature. */
  isNumeric(column: number): boolean {
    return this.table.declared?.[column] === "number" || this.holdsMostly(column, ["", this.unitOf(column)]);
  }

  /** The one unit of a column's numbers, or "". Only beside money is a bare number sure to be in that unit too. */
  unitOf(column: number): string {
    const { units } = this.surveyOf(column);
    const [unit = "", other] = [...units.keys()].filter((each) => each !== "");
    return other === undefined && (isCurrency(unit) || !units.has("")) ? unit : "";
  }

  /** 1 for each row whose cell is missing. */
  gapsIn(column: number): Uint8Array {
    let gaps = this.gaps.get(column);
    if (gaps) return gaps;
    const { rows } = this.table;
    const marks = this.gapMarksOf(column);
    const decimal = marks.hasNumbers ? (this.evidentMark(column) ?? ".") : undefined;
    gaps = new Uint8Array(rows.count).map((_, row) => Number(marks.match(rows.cell(row, column), decimal)));
    this.gaps.set(column, gaps);
    return gaps;
  }

  missingShare(column: number): number {
    return totalOf(this.gapsIn(column)) / this.table.rows.count;
  }

  /** The rows' numbers, with NaN for a gap and for a cell that is no number. */
  parse(column: number, rows: readonly number[]): Float64Array {
    const [truths, unit, gaps] = [this.truthsOf(column), this.unitOf(column), this.gapsIn(column)];
    const mark = this.givenMark ?? this.markFor(column);
    return new Float64Array(rows.length).map((_, at) => {
      if (gaps[rows[at]]) return Number.NaN;
      const cell = this.table.rows.cell(rows[at], column);
      if (truths) return truths.indexOf(String(cell).toLowerCase());
      return parseNumber(unit === "" ? cell : (splitUnit(cell)?.digits ?? ""), mark);
    });
  }

  /** The rows' numbers, with NaN for a gap. Other text is an error, which also names the `others` that have some. */
  read(column: number, rows: readonly number[], others: readonly number[] = []): Float64Array {
    const [values, gaps] = [this.parse(column, rows), this.gapsIn(column)];
    const at = values.findIndex((value, each) => !(Math.abs(value) <= LARGEST_COORDINATE || gaps[rows[each]]));
    if (at < 0) return values;
    if (!Number.isNaN(values[at]))
      throw this.fault(rows[at], column, `is beyond ±${LARGEST_COORDINATE}. Rescale the column.`);
    const withMark = this.givenMark ? ` with the decimal mark ${quote(this.givenMark)}` : "";
    const asGap = missingInSetting(this.table.columns[column], String(this.table.rows.cell(rows[at], column)));
    const fixes = this.isNumeric(column)
      ? `Correct it, declare it a gap with ${asGap}, or leave the column out with ${setting("exclude")}.`
      : this.kindOf(column) === "mixed"
        ? "Write the whole column in one unit."
        : `For a column of categories, use ${setting("categorical")}.`;
    throw this.fault(rows[at], column, `is not a number${withMark}. ${fixes}${this.likeFaults(column, rows, others)}`);
  }

  private gapMarksOf(column: number): GapMarks {
    return this.ownMarks.get(column) ?? this.sharedMarks;
  }

  private noteIfAbsent(column: number, mark: string): void {
    const { rows, lines, columns, notes } = this.table;
    const [alone, decimal] = [new GapMarks([mark]), this.evidentMark(column) ?? "."];
    if (lines.some((_, row) => rows.cell(row, column) !== "" && alone.match(rows.cell(row, column), decimal))) return;
    notes.push(note(`No row has the mark ${quote(mark)} in ${quote(columns[column])}.`));
  }

  private likeFaults(column: number, rows: readonly number[], others: readonly number[]): string {
    const { columns, lines, lineName } = this.table;
    const firstFault = (other: number): number =>
      this.parse(other, rows).findIndex((value, at) => Number.isNaN(value) && !this.gapsIn(other)[rows[at]]);
    const faults = others
      .filter((other) => other !== column)
      .map((other) => ({ other, row: rows[firstFault(other)] }))
      .filter(({ row }) => row !== undefined);
    if (faults.length === 0) return "";
    const places = faults.map(
      ({ other, row }) =>
        `${quote(columns[other])} (${quote(String(this.table.rows.cell(row, other)))} on ${lineName} ${lines[row]})`,
    );
    const names = joinNames([column, ...faults.map(({ other }) => other)].map((each) => columns[each]));
    return ` The same goes for ${listOf(places)}. To leave them all out, add --exclude ${shellWord(names)}`;
  }

  private holdsMostly(column: number, units: Iterable<string>): boolean {
    const survey = this.surveyOf(column);
    const present = totalOf([...survey.marks.values()].map(({ count }) => count));
    const held = totalOf([...new Set(units)].map((unit) => survey.units.get(unit)?.count ?? 0));
    return held > 0 && 2 * held >= present;
  }

  private truthsOf(column: number): string[] | undefined {
    if (!this.surveyOf(column).marks.has("text")) return undefined;
    const isOneOf = (words: string[], row: number): boolean =>
      words.includes(String(this.table.rows.cell(row, column)).toLowerCase());
    return TRUTHS.find((words) => this.gapsIn(column).every((isGap, row) => isGap || isOneOf(words, row)));
  }

  /** The decimal mark that the column shows, or else the one that all the numeric columns show. */
  private evidentMark(column: number): DecimalMark | undefined {
    if (this.givenMark) return this.givenMark;
    const { marks } = this.surveyOf(column);
    if (marks.has(".") || marks.has(",") || !marks.has("ambiguous")) return marks.has(",") ? "," : ".";
    this.marksInFile ??= DECIMAL_MARKS.filter((mark) =>
      this.table.columns.some((_, other) => this.isNumeric(other) && this.surveyOf(other).marks.has(mark)),
    );
    return this.marksInFile.length === 1 ? this.marksInFile[0] : undefined;
  }

  /** The decimal mark comes from evidence in the file, never from a guess. */
  private markFor(column: number): DecimalMark {
    const { marks } = this.surveyOf(column);
    const [point, comma, ambiguous] = [marks.get("."), marks.get(","), marks.get("ambiguous")];
    if (point && comma) {
      const [odd, usual] = point.count < comma.count ? [point, comma] : [comma, point];
      const other = quote(String(this.table.rows.cell(usual.row, column)));
      throw this.fault(odd.row, column, `has another decimal mark than ${other} in the same column. Use one mark.`);
    }
    const evident = this.evidentMark(column);
    if (evident || !ambiguous) return evident ?? ".";
    const cell = String(this.table.rows.cell(ambiguous.row, column));
    const [withPoint, withComma] = DECIMAL_MARKS.map((mark) => parseNumber(splitUnit(cell)?.digits ?? "", mark));
    // Programs that write decimal commas do not separate fields with commas too.
    if (this.table.delimiter === ",") {
      const said = note(`Read ${quote(cell)} as ${withPoint}; ${setting("decimal")} can change that.`);
      if (cell.includes(",") && !this.table.notes.some(({ text }) => text === said.text)) this.table.notes.push(said);
      return ".";
    }
    throw this.fault(
      ambiguous.row,
      column,
      `could be ${withPoint} or ${withComma}. Give the decimal mark, "." or ",", with ${setting("decimal")}.`,
    );
  }

  private surveyOf(column: number): Survey {
    let survey = this.surveys.get(column);
    if (survey) return survey;
    survey = { marks: new Map(), units: new Map() };
    const gapMarks = this.gapMarksOf(column);
    for (let row = 0; row < this.table.rows.count; row++) {
      const cell = this.table.rows.cell(row, column);
      if (gapMarks.match(cell)) continue;
      const mark = markOf(cell);
      const quantity = mark === "text" ? splitUnit(cell) : undefined;
      count(survey.marks, quantity ? markOf(quantity.digits) : mark, row);
      if (quantity || mark !== "text") count(survey.units, quantity?.unit ?? "", row);
    }
    this.surveys.set(column, survey);
    return survey;
  }

  private fault(row: number, column: number, problem: string): InputError {
    return new InputError(
      `${placeOf(this.table, row, column)}: ${quote(String(this.table.rows.cell(row, column)))} ${problem}`,
    );
  }
}

function count<Sort>(tally: Tally<Sort>, sort: Sort, row: number): void {
  const entry = tally.get(sort);
  if (entry) entry.count++;
  else tally.set(sort, { count: 1, row });
}
