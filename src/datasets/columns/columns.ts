// Reads the cells of a table's columns: which of them are gaps, and what numbers or categories the rest stand for.
// What each column is then used for is decided in `uses.ts`.

import { countLabels, indexKeys, totalOf } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { LARGEST_COORDINATE } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { remembered } from "../../base/remembered.js";
import { quote, setting } from "../../base/words.js";
import type { Definition } from "../definition.js";
import { labelKey, type TableCell } from "../table/grid.js";
import { DECIMAL_MARKS, type DecimalMark, isCurrency, markOf, parseNumber, splitUnit } from "../table/numbers.js";
import { findColumn, placeOf, type Table } from "../table/table.js";
import { GapMarks, missingInSetting } from "./gaps.js";
import { type Spellings, spellingsOf } from "./spellings.js";

/** For each sort of cell in a column, how many there are and the row of the first. */
type Tally<Sort> = Map<Sort, { count: number; row: number }>;

interface Survey {
  /** This counts the cells that are no gaps. */
  present: number;
  marks: Tally<ReturnType<typeof markOf>>;
  /** A bare number's unit is "". */
  units: Tally<string>;
}

/** A column's values, where cells that differ only in letter case or spacing are one. */
export interface Categories {
  /** Each row's value, as an index into `names`, or NaN for a gap. */
  values: Float64Array;
  names: string[];
}

/** These pairs of words stand for 0 and 1. */
const TRUTHS = [
  ["false", "true"],
  ["no", "yes"],
];

export class Columns {
  private readonly sharedMarks: GapMarks;
  private readonly ownMarks = new Map<number, GapMarks>();
  private readonly givenMark?: DecimalMark;
  private marksInFile?: DecimalMark[];

  constructor(
    readonly table: Table,
    { missing, missing_in = {}, decimal }: Pick<Definition, "missing" | "missing_in" | "decimal">,
  ) {
    this.sharedMarks = new GapMarks(missing);
    this.givenMark = decimal;
    const named = Object.entries(missing_in).map(([name, marks]) => ({ column: findColumn(table, name), marks }));
    for (const { column, marks } of named) this.ownMarks.set(column, this.gapMarksOf(column).with(marks));
    for (const { column, marks } of named) for (const mark of marks) this.noteIfAbsent(column, mark);
  }

  /** Gives the column's different cells, if they are few. */
  readonly spellingsOf: (column: number) => Spellings | undefined = remembered((column) =>
    spellingsOf(this.table.rows, column),
  );

  /** Gives 1 for each row whose cell is empty or has a mark of a missing value. */
  readonly gapsIn: (column: number) => Uint8Array = remembered((column) => {
    const [marks, gaps] = [this.gapMarksOf(column), new Uint8Array(this.table.rows.count)];
    if (!marks.hasNumbers && this.surveyOf(column).present === gaps.length) return gaps;
    const decimal = marks.hasNumbers ? (this.evidentMark(column) ?? ".") : undefined;
    return this.mapCells(column, gaps, (cell) => Number(marks.match(cell, decimal)));
  });

  /** Gives each row's number, or NaN for a gap or a text. `requireDecimalMark` says whether they can be trusted. */
  readonly numbersIn: (column: number) => Float64Array = remembered((column) => {
    const [truths, unit, gaps] = [this.truthsOf(column), this.unitOf(column), this.gapsIn(column)];
    const mark = this.evidentMark(column) ?? ".";
    return this.mapCells(column, new Float64Array(gaps.length), (cell, row) => {
      if (gaps[row]) return Number.NaN;
      if (truths) return truths.indexOf(String(cell).toLowerCase());
      return parseNumber(unit === "" ? cell : (splitUnit(cell)?.digits ?? ""), mark);
    });
  });

  categoriesIn(column: number): Categories {
    const { rows, lines } = this.table;
    const gaps = this.gapsIn(column);
    const { indices, distinct } = this.spellingsOf(column) ?? indexKeys(lines.map((_, row) => rows.cell(row, column)));
    const [keys, counts] = [distinct.map(labelKey), countLabels(indices, distinct.length)];
    const valueOfKey = new Map<string, number>();
    const commonest: number[] = [];
    const values = new Float64Array(rows.count).fill(Number.NaN);
    for (let row = 0; row < rows.count; row++) {
      if (gaps[row]) continue;
      const spelling = indices[row];
      const value = valueOfKey.get(keys[spelling]) ?? valueOfKey.size;
      if (value === valueOfKey.size) valueOfKey.set(keys[spelling], value);
      if (!(counts[commonest[value]] >= counts[spelling])) commonest[value] = spelling;
      values[row] = value;
    }
    return { values, names: commonest.map((spelling) => String(distinct[spelling])) };
  }

  /** Says whether at least half of the cells that are no gaps are numbers, in one unit. */
  isNumeric(column: number): boolean {
    return this.table.declared?.[column] === "number" || this.holdsMostly(column, ["", this.unitOf(column)]);
  }

  hasText(column: number): boolean {
    return this.surveyOf(column).marks.has("text");
  }

  hasSeveralUnits(column: number): boolean {
    return !this.isNumeric(column) && this.holdsMostly(column, this.surveyOf(column).units.keys());
  }

  /** Gives the pair of words for 0 and 1 that all the column's cells are, if there is one. */
  truthsOf(column: number): string[] | undefined {
    const spellings = this.spellingsOf(column);
    if (!spellings || !this.hasText(column)) return undefined;
    const cells = spellings.distinct.filter((_, at) => !this.gapsIn(column)[spellings.firstRows[at]]);
    return TRUTHS.find((words) => cells.every((cell) => words.includes(String(cell).toLowerCase())));
  }

  /** The one unit of a column's numbers, or "". Only beside money is a bare number sure to be in that unit too. */
  unitOf(column: number): string {
    const { units } = this.surveyOf(column);
    const [unit = "", other] = [...units.keys()].filter((each) => each !== "");
    return other === undefined && (isCurrency(unit) || !units.has("")) ? unit : "";
  }

  /** Refuses a column of numbers unless the file shows which decimal mark it has. */
  requireDecimalMark(column: number): void {
    if (this.givenMark) return;
    const { marks } = this.surveyOf(column);
    const [point, comma, ambiguous] = [marks.get("."), marks.get(","), marks.get("ambiguous")];
    if (point && comma) {
      const [odd, usual] = point.count < comma.count ? [point, comma] : [comma, point];
      const other = quote(String(this.table.rows.cell(usual.row, column)));
      throw this.fault(odd.row, column, `has another decimal mark than ${other} in the same column. Use one mark.`);
    }
    if (!ambiguous || this.evidentMark(column)) return;
    const cell = String(this.table.rows.cell(ambiguous.row, column));
    const [withPoint, withComma] = DECIMAL_MARKS.map((mark) => parseNumber(splitUnit(cell)?.digits ?? "", mark));
    // Programs that write decimal commas do not separate fields with commas too.
    if (this.table.delimiter !== ",") {
      const fix = `Give the decimal mark, "." or ",", with ${setting("decimal")}.`;
      throw this.fault(ambiguous.row, column, `could be ${withPoint} or ${withComma}. ${fix}`);
    }
    const said = note(`Read the commas in numbers as marks of thousands; ${setting("decimal")} can change that.`);
    if (cell.includes(",") && !this.table.notes.some(({ text }) => text === said.text)) this.table.notes.push(said);
  }

  /** Refuses the first of these rows that has neither a usable number nor one of the `gaps`. */
  requireNumbers(column: number, rows: readonly number[], gaps: Uint8Array): void {
    const numbers = this.numbersIn(column);
    const row = rows.find((each) => !(Math.abs(numbers[each]) <= LARGEST_COORDINATE || gaps[each]));
    if (row !== undefined && !Number.isNaN(numbers[row]))
      throw this.fault(row, column, `is beyond ±${LARGEST_COORDINATE}. Rescale the column.`);
    if (row !== undefined) {
      const withMark = this.givenMark ? ` with the decimal mark ${quote(this.givenMark)}` : "";
      const asGap = missingInSetting(this.table.columns[column], String(this.table.rows.cell(row, column)));
      const fixes = this.hasSeveralUnits(column)
        ? "Write the whole column in one unit."
        : `Correct it, declare it a gap with ${asGap}, or make the column a category with ${setting("categorical")}.`;
      throw this.fault(row, column, `is not a number${withMark}. ${fixes}`);
    }
    this.requireDecimalMark(column);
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

  private holdsMostly(column: number, units: Iterable<string>): boolean {
    const survey = this.surveyOf(column);
    const held = totalOf([...new Set(units)].map((unit) => survey.units.get(unit)?.count ?? 0));
    return held > 0 && 2 * held >= survey.present;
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

  private readonly surveyOf: (column: number) => Survey = remembered((column) => {
    const survey: Survey = { present: 0, marks: new Map(), units: new Map() };
    const [{ rows }, gapMarks, spellings] = [this.table, this.gapMarksOf(column), this.spellingsOf(column)];
    const add = (row: number, times: number): void => {
      const cell = rows.cell(row, column);
      if (gapMarks.match(cell)) return;
      survey.present += times;
      const mark = markOf(cell);
      const quantity = mark === "text" ? splitUnit(cell) : undefined;
      count(survey.marks, quantity ? markOf(quantity.digits) : mark, row, times);
      if (quantity || mark !== "text") count(survey.units, quantity?.unit ?? "", row, times);
    };
    if (spellings) for (const [at, row] of spellings.firstRows.entries()) add(row, spellings.counts[at]);
    else for (let row = 0; row < rows.count; row++) add(row, 1);
    return survey;
  });

  /** Fills in a number for each row's cell. Where the cells repeat, it is computed only for the first row of each. */
  private mapCells<Results extends Uint8Array | Float64Array>(
    column: number,
    results: Results,
    resultOf: (cell: TableCell, row: number) => number,
  ): Results {
    const [{ rows }, spellings] = [this.table, this.spellingsOf(column)];
    const known = spellings?.distinct.map((cell, at) => resultOf(cell, spellings.firstRows[at]));
    for (let row = 0; row < rows.count; row++)
      results[row] = spellings && known ? known[spellings.indices[row]] : resultOf(rows.cell(row, column), row);
    return results;
  }

  private fault(row: number, column: number, problem: string): InputError {
    return new InputError(
      `${placeOf(this.table, row, column)}: ${quote(String(this.table.rows.cell(row, column)))} ${problem}`,
    );
  }
}

function count<Sort>(tally: Tally<Sort>, sort: Sort, row: number, times: number): void {
  const entry = tally.get(sort);
  if (entry) entry.count += times;
  else tally.set(sort, { count: times, row });
}
