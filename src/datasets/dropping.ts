import { InputError } from "../base/errors.js";
import { type Message, note } from "../base/messages.js";
import { formatCount, formatPercent, listOf, plural, quote, setting, shellWord } from "../base/words.js";
import type { Coloring } from "../fairlets/constraint.js";
import { countLabels } from "../geometry/groups.js";
import type { Columns } from "./columns/columns.js";
import { DEFAULT_MISSING } from "./definition.js";
import { warningsOf } from "./features.js";
import type { Table } from "./table/table.js";

const MANY_DROPPED = 0.05;
/** One group loses more than another if its share of dropped rows is this much higher, or twice as high and … */
const UNEVEN_GAP = 0.05;
/** … at least this much. */
const LEAST_GAP = 0.01;

export function keepCompleteRows(table: Table, needed: number[], columns: Columns): number[] {
  const { rows, lines, lineName, notes } = table;
  const masks = needed.map((column) => columns.gapsIn(column));
  const gaps = new Map<number, { count: number; row: number }>();
  const kept = [...lines.keys()].filter((row) => {
    const column = needed.find((_, at) => masks[at][row]);
    if (column === undefined) return true;
    gaps.set(column, { count: (gaps.get(column)?.count ?? 0) + 1, row: gaps.get(column)?.row ?? row });
    return false;
  });
  const reasons = [...gaps].map(
    ([column, { count, row }]) =>
      `${formatCount(count)} in ${quote(table.columns[column])} (first ${quote(String(rows.cell(row, column)))}, on ${lineName} ${lines[row]})`,
  );
  const dropped = `Dropped ${plural(rows.count - kept.length, "row")} of ${formatCount(rows.count)} for a missing value: ${listOf(reasons, 10)}.`;
  if (gaps.size > 0) notes.push(note(dropped));
  if (kept.length >= 2) return kept;
  const why = gaps.size > 0 ? `${dropped} Leave such columns out of ${setting("features")}.` : "Add rows.";
  throw new InputError(
    `${table.name} has ${plural(kept.length, "usable row")}, and a tree needs two. ${why} ${warningsOf(table)}`.trimEnd(),
  );
}

/** NA may be North America or Namibia, and null a kind of result. */
export function labelAdvice(table: Table, labelColumns: number[], columns: Columns): Message[] {
  return [...new Set(labelColumns)].flatMap((column) => {
    const cellAt = (row: number): string => String(table.rows.cell(row, column));
    const row = columns.gapsIn(column).findIndex((isGap, at) => isGap === 1 && /^\p{L}[\p{L}/]*$/u.test(cellAt(at)));
    if (row < 0 || columns.isNumeric(column)) return [];
    const others = DEFAULT_MISSING.filter((mark) => mark.toLowerCase() !== cellAt(row).toLowerCase());
    return note(
      `If ${quote(cellAt(row))} is a real label in ${quote(table.columns[column])}, keep its rows by listing only the other ` +
        `marks with ${setting("missing")}, as in --missing ${shellWord(others.join())}.`,
    );
  });
}

/** `colored` covers every row that has a colour, kept or not. */
export function droppingWarnings(
  total: number,
  keptRows: number[],
  colored?: { rows: number[]; coloring: Coloring },
): string[] {
  const share = 1 - keptRows.length / total;
  const fix = `To keep them, fill the gaps or leave the column out with ${setting("exclude")}.`;
  const warnings =
    share >= MANY_DROPPED
      ? [`${formatPercent(share, 0)} of the rows were dropped, so the result may not speak for the whole file. ${fix}`]
      : [];
  if (!colored) return warnings;
  const { colors, names } = colored.coloring;
  const isKept = new Uint8Array(total);
  for (const row of keptRows) isKept[row] = 1;
  const all = countLabels(colors, names.length);
  const lost = countLabels(
    colors.filter((_, at) => !isKept[colored.rows[at]]),
    names.length,
  );
  const ranked = names
    .map((name, color) => ({
      name,
      share: lost[color] / all[color],
      words: `${formatCount(lost[color])} of ${formatCount(all[color])}`,
    }))
    .sort((first, second) => second.share - first.share);
  const [most, least] = [ranked[0], ranked[ranked.length - 1]];
  const gap = most.share - least.share;
  if (gap < UNEVEN_GAP && (gap < LEAST_GAP || most.share < 2 * least.share)) return warnings;
  const [first, second] = [most, least].map(
    (each) => `${quote(each.name)} lost ${formatPercent(each.share)} of its rows (${each.words})`,
  );
  return [
    ...warnings,
    `dropping hit the groups unevenly: ${first}, and ${second}.${warnings.length > 0 ? "" : ` ${fix}`}`,
  ];
}
