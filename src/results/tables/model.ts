import type { CsvValue } from "../../base/csv.js";
import type { Verdict } from "../comparison.js";
import { formatSpread, formatValue, thinned } from "../format.js";
import type { Unit } from "../metrics.js";
import type { Difference } from "../paired.js";
import { type Cell, distinct } from "../results.js";
import type { Spread } from "../statistics.js";

export interface Entry {
  text: string;
  /** Shown on a click: each seed's value, or why there is none. */
  details?: string[];
  /** A second, smaller line. */
  below?: string;
  published?: string;
  verdict?: Verdict;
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
  /** How many columns, from the left, hold text and not numbers. The first heads its row. */
  textColumns: number;
  rows: Entry[][];
  /** Headings that stand above some rows, by the row's index. */
  headings?: Record<number, string>;
  /** The take-away CSV, if it should hold more digits than the page shows. */
  csv?: CsvValue[][];
}

export const VERDICT_MARKS: Record<Verdict, string> = { matches: "✓", differs: "✗", timing: "t", missing: "?" };

const MOST_SEEDS_SHOWN = 20;

export function texts(...values: (string | number)[]): Entry[] {
  return values.map((value) => ({ text: String(value) }));
}

/** Mean and deviation, marked where some seeds have no result; or, where none has, what became of them. */
export function entryFor(cell: Cell | undefined, spread: Spread | undefined, unit: Unit): Entry {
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
  return { text: formatSpread(spread, unit) + partial, details };
}

export function formatDifference({ mean, margin }: Difference): string {
  const shown = (value: number): string => formatValue(Math.abs(value), "percent");
  return `${mean < 0 && Number(shown(mean)) !== 0 ? "−" : "+"}${shown(mean)}${margin === undefined ? "" : ` ± ${shown(margin)}`}`;
}
