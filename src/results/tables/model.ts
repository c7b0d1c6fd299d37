import { distinct } from "../../base/arrays.js";
import type { CsvValue } from "../../base/csv.js";
import { formatSpread, formatValue, significant, thinned } from "../format.js";
import type { Unit } from "../metrics.js";
import type { ShownVerdict } from "../paper-comparison.js";
import type { Condition } from "../results.js";
import type { SeedSpread } from "../statistics.js";

export interface Entry {
  text: string;
  /** This is the number behind the text, for the CSV. A percentage is in percent here too. */
  value?: number;
  /** These are further numbers for the CSV, such as an interval. Each gets a column at the end, named by its key. */
  extras?: Record<string, number | undefined>;
  /** A click shows these lines, which give each seed's value or say why there is none. */
  details?: string[];
  /** LaTeX prints this standard deviation after the mean. The page has no room for it. */
  deviation?: string;
  /** This is a second, smaller line of text. */
  below?: string;
  published?: string;
  verdict?: ShownVerdict;
  id?: string;
  /** This follows the text, in smaller type. */
  beside?: string;
  isBest?: boolean;
}

export interface TableModel {
  /** The table's files and its anchor are named after its id. */
  id: string;
  title: string;
  note?: string;
  columns: string[];
  /** This stands above the headings of the columns of numbers, if those are bare values such as sizes. */
  columnsTitle?: string;
  /** This many columns, from the left, hold text and not numbers. The first of them heads its row. */
  textColumns: number;
  rows: Entry[][];
  /** These headings stand above some rows, by the row's index. */
  headings?: Record<number, string>;
  /** This is the CSV for download, if that should hold more digits than the page shows. */
  csv?: CsvValue[][];
  /** These are the tables for LaTeX, if they differ from the page's. */
  printed?: TableModel[];
  /** The rows after this many are folded. */
  openRows?: number;
}

export const VERDICT_MARKS: Record<ShownVerdict, string> = {
  matches: "✓",
  differs: "✗",
  misprint: "m",
  timing: "t",
  missing: "?",
};

const MOST_SEEDS_SHOWN = 20;

export function texts(...values: (string | number)[]): Entry[] {
  return values.map((value) => ({ text: String(value) }));
}

/** Converts a number to the unit in which a page shows it. */
export function shownValue(value: number, unit: Unit): number {
  return significant(unit === "percent" ? 100 * value : value, unit === "count" ? 15 : 6);
}

export function numberEntry(value: number, unit: Unit, text: string = formatValue(value, unit)): Entry {
  return { text, value: shownValue(value, unit) };
}

/** Returns the table with plain numbers. The columns of the page come first, and then one for each of their extras. */
export function csvRowsOf({ csv, columns, rows }: TableModel): CsvValue[][] {
  const added = columns.flatMap((_, column) =>
    distinct(
      rows.flatMap((row) =>
        Object.entries(row[column].extras ?? {}).flatMap(([name, value]) => (value === undefined ? [] : name)),
      ),
    ).map((name) => ({ column, name })),
  );
  return (
    csv ?? [
      [...columns, ...added.map(({ column, name }) => `${columns[column]}: ${name}`)],
      ...rows.map((row) => [
        ...row.map(({ value, text }) => value ?? (text === "–" ? "" : text)),
        ...added.map(({ column, name }) => row[column].extras?.[name]),
      ]),
    ]
  );
}

/**
 * Gives the mean and the deviation, and notes if some seeds have no result. If none has one, it says what became of
 * them.
 */
export function entryFor(condition: Condition | undefined, spread: SeedSpread | undefined, unit: Unit): Entry {
  if (!condition) return { text: "not run" };
  const { trials, finished } = condition;
  const wording = (status: string): string => (status === "missing" ? "not run" : status);
  if (!spread && finished.length > 0) return { text: "–" };
  if (!spread) {
    const reasons = distinct(trials.flatMap(({ reason }) => reason ?? [])).slice(0, 3);
    return {
      text: distinct(trials.map(({ status }) => wording(status))).join(", "),
      details: reasons.length > 0 ? reasons : undefined,
    };
  }
  const details = thinned(trials, MOST_SEEDS_SHOWN).map((trial) => {
    const value = spread.values[finished.indexOf(trial)];
    return `seed ${trial.parameters.seed}: ${value === undefined ? wording(trial.status) : formatValue(value, unit)}`;
  });
  const partial = finished.length < trials.length ? ` (${finished.length} of ${trials.length} seeds)` : "";
  const extras = {
    deviation: spread.std && shownValue(spread.std, unit),
    seeds: partial ? finished.length : undefined,
  };
  return { ...numberEntry(spread.mean, unit, formatSpread(spread, unit) + partial), extras, details };
}
