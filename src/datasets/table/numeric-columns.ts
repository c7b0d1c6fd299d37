import { InputError } from "../../errors.js";
import { LARGEST_COORDINATE } from "../../limits.js";
import { quote, setting } from "../../words.js";
import type { Cell } from "./grid.js";
import { DECIMAL_MARKS, type DecimalMark, markOf, parseNumber } from "./numbers.js";
import { placeOf, type Table } from "./table.js";

/** For each kind of cell in a column, how many there are and the row of the first. */
type Survey = Map<ReturnType<typeof markOf>, { count: number; row: number }>;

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
    const survey = this.surveyOf(column);
    const present = [...survey.values()].reduce((total, { count }) => total + count, 0);
    return present > 0 && 2 * (survey.get("text")?.count ?? 0) <= present;
  }

  read(column: number, rows: readonly number[]): Float64Array {
    const mark = this.givenMark ?? this.markFor(column);
    return Float64Array.from(rows, (row) => {
      const value = parseNumber(this.table.rows[row][column], mark);
      if (Math.abs(value) <= LARGEST_COORDINATE) return value;
      if (!Number.isNaN(value)) throw this.fault(row, column, `is beyond ±${LARGEST_COORDINATE}. Rescale the column.`);
      const withMark = this.givenMark ? ` with the decimal mark ${quote(mark)}` : "";
      const fixes = `Correct it, declare it a gap with ${setting("missing")}, or leave the column out of ${setting("features")}.`;
      throw this.fault(row, column, `is not a number${withMark}. ${fixes}`);
    });
  }

  private markFor(column: number): DecimalMark {
    const survey = this.surveyOf(column);
    const [point, comma, ambiguous] = [survey.get("."), survey.get(","), survey.get("ambiguous")];
    if (point && comma) {
      const [odd, usual] = point.count < comma.count ? [point, comma] : [comma, point];
      const other = quote(String(this.table.rows[usual.row][column]));
      throw this.fault(odd.row, column, `has another decimal mark than ${other} in the same column. Use one mark.`);
    }
    if (point || comma || !ambiguous) return comma ? "," : ".";
    const numeric = [...this.table.columns.keys()].filter((other) => this.isNumeric(other));
    const seen = DECIMAL_MARKS.filter((mark) => numeric.some((other) => this.surveyOf(other).has(mark)));
    if (seen.length === 1) return seen[0];
    const cell = String(this.table.rows[ambiguous.row][column]);
    // Programs that write decimal commas do not separate fields with commas too.
    if (this.table.delimiter === ",") {
      if (cell.includes(","))
        this.table.notes.push(
          `Read ${quote(cell)} as ${parseNumber(cell, ".")}; ${setting("decimal")} can change that.`,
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
    for (const [row, cells] of this.table.rows.entries()) {
      if (this.isMissing(cells[column])) continue;
      const mark = markOf(cells[column]);
      const entry = survey.get(mark) ?? { count: 0, row };
      entry.count++;
      survey.set(mark, entry);
    }
    this.surveys.set(column, survey);
    return survey;
  }

  private fault(row: number, column: number, problem: string): InputError {
    return new InputError(
      `${placeOf(this.table, row, column)}: ${quote(String(this.table.rows[row][column]))} ${problem}`,
    );
  }
}
