import { group, least } from "d3-array";
import { countLabels, indexKeys } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { formatWarnings, type Message, note, warning } from "../base/messages.js";
import { formatCount, formatPercent, listOf, plural, quote, setting, shellWord } from "../base/words.js";
import type { Grouping } from "../fairlets/constraint.js";
import type { Columns } from "./columns/columns.js";
import { GapMarks, missingInSetting } from "./columns/gaps.js";
import type { ColumnPlan } from "./columns/uses.js";
import { DEFAULT_MISSING } from "./definition.js";
import type { Table } from "./table/table.js";

/** Gaps in this share of the rows deserve a warning, and not only a note. */
const MANY_ROWS = 0.05;
/** One group loses more than another if its share of dropped rows is this much higher, or twice as high and … */
const UNEVEN_GAP = 0.05;
/** … at least this much. */
const LEAST_GAP = 0.01;
const MOST_GROUPS_NAMED = 5;

/** The rows that each rule of dropping keeps. Each set lies within the one before it. */
export interface RowSets {
  /** The rows that have a group, and in an audit a label. */
  grouped: number[];
  /** Those of them that have at least one feature. */
  featured: number[];
  /** Those that have every number. Other tools often cluster exactly these. */
  numbered: number[];
  used: number[];
  any: number[];
}

/** Returns those of the rows that have none of these gaps. */
export function completeRows(rows: number[], masks: Uint8Array[]): number[] {
  const withGaps = masks.filter((gaps) => gaps.includes(1));
  return withGaps.length === 0 ? rows : rows.filter((row) => !withGaps.some((gaps) => gaps[row]));
}

export function rowSetsOf({ numbers, categories, lists, gaps }: ColumnPlan, required: number[]): RowSets {
  const [ofNumbers, ofCategories] = [numbers, categories].map((features) => features.map((each) => each.gaps));
  const ofFeatures = [...ofNumbers, ...ofCategories];
  const grouped = completeRows(
    [...gaps[0].keys()],
    required.map((column) => gaps[column]),
  );
  const hasVector = lists.length > 0 || ofFeatures.length === 0;
  const featured = hasVector ? grouped : grouped.filter((row) => ofFeatures.some((mask) => !mask[row]));
  const numbered = completeRows(featured, ofNumbers);
  const used = completeRows(numbered, ofCategories);
  return { grouped, featured, numbered, used, any: completeRows(used, gaps) };
}

/** The mask has 1 for each of these rows, among `count` in all. */
function maskOf(rows: number[], count: number): Uint8Array {
  const mask = new Uint8Array(count);
  for (const row of rows) mask[row] = 1;
  return mask;
}

/** Notes why the other rows were dropped, and refuses a table that keeps fewer than two. */
export function reportDropped(table: Table, kept: number[], plan: ColumnPlan, required: number[]): void {
  const { rows, lines, lineName, notes } = table;
  const features = [...plan.numbers, ...plan.categories].map(({ column }) => column);
  const suspects = [...required, ...features, ...table.columns.keys()];
  const isKept = maskOf(kept, rows.count);
  const causeOf = (row: number): number | "every feature" => {
    const isGap = (column: number): boolean => plan.gaps[column][row] === 1;
    const isBlank = features.length > 1 && features.every(isGap) && !required.some(isGap);
    return isBlank ? "every feature" : (suspects.find(isGap) as number);
  };
  const causes = group(
    [...lines.keys()].filter((row) => !isKept[row]),
    causeOf,
  );
  const [dropped, withoutRows] = [true, false].map((quotesRows) => {
    const reasons = Array.from(causes, ([cause, lost]) => {
      const [row] = lost;
      const [place, cell] =
        cause === "every feature"
          ? [cause, ""]
          : [quote(table.columns[cause]), `${quote(String(rows.cell(row, cause)))}, `];
      return `${formatCount(lost.length)} in ${place}${quotesRows ? ` (first ${cell}on ${lineName} ${lines[row]})` : ""}`;
    });
    return `Dropped ${plural(rows.count - kept.length, "row")} of ${formatCount(rows.count)} for a missing value: ${listOf(reasons, 10)}.`;
  });
  if (causes.size > 0) notes.push(note(dropped, withoutRows));
  if (kept.length >= 2) return;
  const why = causes.size > 0 ? `${dropped} Fill the gaps, or choose other columns.` : "Add rows.";
  const refusal = `${table.name} has ${plural(kept.length, "usable row")}, and a tree needs two. ${why}`;
  throw new InputError([refusal, ...formatWarnings(notes)].join(" "));
}

/** NA may be North America or Namibia, and null a kind of result. */
export function labelAdvice(labelColumns: number[], columns: Columns): Message[] {
  const { table } = columns;
  const defaults = new GapMarks();
  return [...new Set(labelColumns)].flatMap((column) => {
    const cellAt = (row: number): string => String(table.rows.cell(row, column));
    const isWordMark = (row: number): boolean => /^[\p{L}/]+$/u.test(cellAt(row)) && defaults.match(cellAt(row));
    const row = columns.gapsIn(column).findIndex((isGap, at) => isGap === 1 && isWordMark(at));
    if (row < 0 || columns.isNumeric(column)) return [];
    const others = DEFAULT_MISSING.filter((mark) => mark.toLowerCase() !== cellAt(row).toLowerCase());
    return note(
      `If ${quote(cellAt(row))} is a real label in ${quote(table.columns[column])}, keep its rows by listing only the other ` +
        `marks with ${setting("missing")}, as in --missing ${shellWord(others.join())}.`,
    );
  });
}

/** `missing` replaces the default marks, so a user who only meant to add one may get a group named "?". */
export function lostMarkWarnings(table: Table, rows: number[], labelColumns: number[]): Message[] {
  return [...new Set(labelColumns)].flatMap((column) => {
    const { distinct } = indexKeys(rows.map((row) => table.rows.cell(row, column)));
    // NA and null may be real labels, and keeping those is what `missing` is for.
    const mark = DEFAULT_MISSING.find((each) => !/\p{L}/u.test(each) && distinct.includes(each));
    if (mark === undefined) return [];
    const name = table.columns[column];
    return warning(
      `${quote(mark)} counts as a value of ${quote(name)}, because ${setting("missing")} replaces the default marks. ` +
        `If it marks a missing value, add ${missingInSetting(name, mark)}.`,
    );
  });
}

/** `grouped` covers every row that has a group, kept or not. */
export function droppingWarnings(
  total: number,
  keptRows: number[],
  grouped?: { rows: number[]; grouping: Grouping },
): string[] {
  const share = 1 - keptRows.length / total;
  const fix = "To keep them, fill the gaps.";
  const warnings =
    share >= MANY_ROWS
      ? [`${formatPercent(share, 0)} of the rows were dropped, so the result may not speak for the whole file. ${fix}`]
      : [];
  if (!grouped) return warnings;
  const { groupOf, names } = grouped.grouping;
  const isKept = maskOf(keptRows, total);
  const all = countLabels(groupOf, names.length);
  const lost = countLabels(
    groupOf.filter((_, at) => !isKept[grouped.rows[at]]),
    names.length,
  );
  const losses = names.map((name, at) => ({ name, rows: all[at], lost: lost[at], share: lost[at] / all[at] }));
  // A tiny group may lose no row by chance. Laplace's rule of succession keeps it from being the standard for the rest.
  const spared = least(losses, (each) => (each.lost + 1) / (each.rows + 2)) as (typeof losses)[number];
  const isHit = (each: typeof spared): boolean =>
    each.share - spared.share >= UNEVEN_GAP ||
    (each.share - spared.share >= LEAST_GAP && each.share >= 2 * spared.share);
  const hit = losses.filter(isHit).sort((first, second) => second.lost - first.lost);
  if (hit.length === 0) return warnings;
  const describe = (each: typeof spared): string =>
    `${quote(each.name)} lost ${formatPercent(each.share)} of its rows (${formatCount(each.lost)} of ${formatCount(each.rows)})`;
  return [
    ...warnings,
    `dropping hit the groups unevenly: ${listOf(hit.map(describe), MOST_GROUPS_NAMED)}, and ${describe(spared)}.${warnings.length > 0 ? "" : ` ${fix}`}`,
  ];
}
