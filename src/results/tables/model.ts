import type { CsvValue } from "../../base/csv.js";
import type { Mark } from "../comparison.js";
import { formatSpread, formatValue, significant, thinned } from "../format.js";
import type { Unit } from "../metrics.js";
import type { Difference } from "../paired.js";
import { distinct, type SweepCell } from "../results.js";
import type { Spread } from "../statistics.js";

export interface Entry {
  text: string;
  /** The number behind the text, for the CSV. A percentage is in percent here too. */
  value?: number;
  /** Further numbers for the CSV, such as an interval. Each gets a column at the end, named by this key. */
  extras?: Record<string, number | undefined>;
  /** Shown on a click: each seed's value, or why there is none. */
  details?: string[];
  /** A second, smaller line. */
  below?: string;
  published?: string;
  verdict?: Mark;
  id?: string;
  /** From 0 to 1: how strongly it is tinted. */
  shade?: number;
  isBest?: boolean;
}

export interface TableModel {
  /** Names its files and its anchor. */
  id: string;
  title: string;
  note?: string;
  columns: string[];
  /** What the headings of the columns of numbers are, where they are bare values such as sizes. */
  columnsTitle?: string;
  /** How many columns, from the left, hold text and not numbers. The first heads its row. */
  textColumns: number;
  rows: Entry[][];
  /** Headings that stand above some rows, by the row's index. */
  headings?: Record<number, string>;
  /** The take-away CSV, if it should hold more digits than the page shows. */
  csv?: CsvValue[][];
}

export const VERDICT_MARKS: Record<Mark, string> = {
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

/** A number in the units in which a page shows it. */
export function shownValue(value: number, unit: Unit): number {
  return significant(unit === "percent" ? 100 * value : value, unit === "count" ? 15 : 6);
}

export function numberEntry(value: number, unit: Unit, text: string = formatValue(value, unit)): Entry {
  return { text, value: shownValue(value, unit) };
}

export function outOfEntry(count: number, total: number): Entry {
  return { text: `${count} of ${total}`, value: count, extras: { "out of": total } };
}

/** The table with plain numbers. The columns of the page come first, and then one for each of their extras. */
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

/** Mean and deviation, marked where some seeds have no result; or, where none has, what became of them. */
export function entryFor(cell: SweepCell | undefined, spread: Spread | undefined, unit: Unit): Entry {
  if (!cell) return { text: "not run" };
  const { trials, finished } = cell;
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
    const value = spread.values[(finished as typeof trials).indexOf(trial)];
    return `seed ${trial.parameters.seed}: ${value === undefined ? wording(trial.status) : formatValue(value, unit)}`;
  });
  const partial = finished.length < trials.length ? ` (${finished.length} of ${trials.length} seeds)` : "";
  const extras = {
    deviation: spread.std && shownValue(spread.std, unit),
    seeds: partial ? finished.length : undefined,
  };
  return { ...numberEntry(spread.mean, unit, formatSpread(spread, unit) + partial), extras, details };
}

export function differenceEntry({ mean, margin }: Difference): Entry {
  const shown = (value: number): string => formatValue(Math.abs(value), "percent");
  const text = `${mean < 0 && Number(shown(mean)) !== 0 ? "−" : "+"}${shown(mean)}${margin === undefined ? "" : ` ± ${shown(margin)}`}`;
  return { ...numberEntry(mean, "percent", text), extras: { "95% margin": margin && shownValue(margin, "percent") } };
}
