import { InputError } from "../../base/errors.js";
import { LARGEST_COORDINATE } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { quote, setting } from "../../base/words.js";
import type { Cell } from "./grid.js";
import { DECIMAL_MARKS, type DecimalMark, markOf, parseNumber } from "./numbers.js";
import { placeOf, type Table } from "./table.js";

/** For each kind of cell in a column, how many there are and the row of the first. */
type Survey = Map<ReturnType<typeof markOf>, { count: number; row: number }>;

/** Pairs of words for 0 and 1. Only the first makes a default feature: yes and no are as often a label or an outcome. */
const TRUTHS = [
  ["false", "true"],
  ["no", "yes"],
];

/** Reads a table's columns as numbers. The decimal mark comes from evidence in the file, never from a guess. */
export class NumericColumns {
  private readonly surveys = new Map<number, Survey>();

  constructor(
    private readonly table: Table,
    private readonly isMissing: (cell: Cell) => boolean,
    private readonly givenMark?: DecimalMark,
  ) {}

  /** A column that is at least half numbers is numeric, so that a typo in it is an error and not a lost feature. */
  isNumeric(column: number): boolean {
    const present = this.presentIn(column);
    return present > 0 && 2 * (this.surveyOf(column).get("text")?.count ?? 0) <= present;
  }

  isBoolean(column: number): boolean {
    return this.truthsOf(column) === TRUTHS[0];
  }

  /** How many of the column's cells are not missing. */
  presentIn(column: number): number {
    return [...this.surveyOf(column).values()].reduce((total, { count }) => total + count, 0);
  }

  private truthsOf(column: number): string[] | undefined {
    const { rows, lines } = this.table;
    if (!this.surveyOf(column).has("text")) return undefined;
    const isOneOf = (words: string[], cell: Cell): boolean =>
      this.isMissing(cell) || words.includes(String(cell).toLowerCase());
    return TRUTHS.find((words) => lines.every((_, row) => isOneOf(words, rows.cell(row, column))));
  }

  read(column: number, rows: readonly number[]): Float64Array {
    const truths = this.truthsOf(column);
    const mark = this.givenMark ?? this.markFor(column);
    return new Float64Array(rows.length).map((_, at) => {
      const row = rows[at];
      const cell = this.table.rows.cell(row, column);
      const value = truths ? truths.indexOf(String(cell).toLowerCase()) : parseNumber(cell, mark);
      if (Math.abs(value) <= LARGEST_COORDINATE) return value;
      if (!Number.isNaN(value)) throw this.fault(row, column, `is beyond ±${LARGEST_COORDINATE}. Rescale the column.`);
      const withMark = this.givenMark ? ` with the decimal mark ${quote(mark)}` : "";
      const fixes = this.isNumeric(column)
        ? `Correct it, declare it a gap with ${setting("missing")}, or leave the column out with ${setting("exclude")}.`
        : `For a column of categories, use ${setting("categorical")}.`;
      throw this.fault(row, column, `is not a number${withMark}. ${fixes}`);
    });
  }

  private markFor(column: number): DecimalMark {
    const survey = this.surveyOf(column);
    const [point, comma, ambiguous] = [survey.get("."), survey.get(","), survey.get("ambiguous")];
    if (point && comma) {
      const [odd, usual] = point.count < comma.count ? [point, comma] : [comma, point];
      const other = quote(String(this.table.rows.cell(usual.row, column)));
      throw this.fault(odd.row, column, `has another decimal mark than ${other} in the same column. Use one mark.`);
    }
    if (point || comma || !ambiguous) return comma ? "," : ".";
    const numeric = [...this.table.columns.keys()].filter((other) => this.isNumeric(other));
    const seen = DECIMAL_MARKS.filter((mark) => numeric.some((other) => this.surveyOf(other).has(mark)));
    if (seen.length === 1) return seen[0];
    const cell = String(this.table.rows.cell(ambiguous.row, column));
    // Programs that write decimal commas do not separate fields with commas too.
    if (this.table.delimiter === ",") {
      if (cell.includes(","))
        this.table.notes.push(
          note(`Read ${quote(cell)} as ${parseNumber(cell, ".")}; ${setting("decimal")} can change that.`),
        );
      return ".";
    }
    const readings = DECIMAL_MARKS.map((mark) => parseNumber(cell, mark)).join(" or ");
    throw this.fault(
      ambiguous.row,
      column,
      `could be ${readings}. Give the decimal mark, "." or ",", with ${setting("decimal")}.`,
    );
  }

  private surveyOf(column: number): Survey {
    let survey = this.surveys.get(column);
    if (survey) return survey;
    survey = new Map();
    for (let row = 0; row < this.table.rows.count; row++) {
      const cell = this.table.rows.cell(row, column);
      if (this.isMissing(cell)) continue;
      const mark = markOf(cell);
      const entry = survey.get(mark);
      if (entry) entry.count++;
      else survey.set(mark, { count: 1, row });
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
