// Reads one column as a feature, which is either a number or a category. The rules of docs/files.md are in this order.
import { totalOf } from "../../base/arrays.js";
import { labelKey } from "../table/grid.js";
import type { Columns } from "./columns.js";
import { holdsDates } from "./ids.js";
import { sentinelsAmong } from "./sentinels.js";

export interface Feature {
  column: number;
  /** Each row's number, or for a category its index into `names`. A gap is NaN. */
  values: Float64Array;
  /** Has 1 for each row with a gap. */
  gaps: Uint8Array;
  /** A category has this: the name of each of its values. */
  names?: string[];
  /** The texts and the numbers that were taken for gaps, although the user did not mark them so. */
  assumedGaps: string[];
}

/** A column with a greater share of gaps than this is no default feature. */
const MOST_GAPS = 1 / 3;
const MOST_VALUES = 30;
/** A column of numbers may have this many different texts, such as "refused", which are then gaps. */
const MOST_TEXTS = 3;
const TRUE = "true";
const BLANK = "(blank)";

export function categoryFeature(columns: Columns, column: number): Feature {
  return { column, ...columns.categoriesIn(column), gaps: columns.gapsIn(column), assumedGaps: [] };
}

/** If `findsMarks` is set, far numbers such as −999 are gaps. So are the `texts`, and any other text is an error later. */
export function numberFeature(columns: Columns, column: number, findsMarks: boolean, texts: string[] = []): Feature {
  const numbers = columns.numbersIn(column);
  const sentinels = findsMarks ? sentinelsAmong(numbers) : [];
  const assumedGaps = [...texts, ...sentinels.map(String)];
  const marked = columns.gapsIn(column);
  if (assumedGaps.length === 0) return { column, values: numbers, gaps: marked, assumedGaps };
  const isGap = (row: number): boolean =>
    sentinels.includes(numbers[row]) || (texts.length > 0 && Number.isNaN(numbers[row]));
  const gaps = marked.map((isMarked, row) => isMarked || Number(isGap(row)));
  return { column, values: numbers.map((value, row) => (gaps[row] ? Number.NaN : value)), gaps, assumedGaps };
}

/** Reads a column that the user named. Among numbers, a text that occurs only once is a slip, and makes no category. */
export function namedFeature(columns: Columns, column: number, findsMarks: boolean): Feature {
  const isNumbers = columns.isNumeric(column) || columns.hasSeveralUnits(column) || columns.truthsOf(column);
  const isCategory = isNumbers
    ? [...textsIn(columns, column, Infinity).values()].some(({ count }) => count > 1) && fewValuesOf(columns, column)
    : columns.gapsIn(column).includes(0);
  return isCategory ? categoryFeature(columns, column) : numberFeature(columns, column, findsMarks);
}

/** Reads a column that the user did not name, or gives the reason why it is unfit. */
export function defaultFeature(columns: Columns, column: number, findsMarks: boolean): Feature | string {
  const isSparse = (gaps: Uint8Array): boolean => totalOf(gaps) > MOST_GAPS * gaps.length + 1e-9;
  const category = columns.spellingsOf(column) && categoryFeature(columns, column);
  const isOneValue = category?.names?.length === 1;
  // A survey may export a tick as 1.
  const mayBeTick = isOneValue && (!columns.isNumeric(column) || labelKey(category.names?.[0] ?? "") === "1");
  if (category && mayBeTick && category.gaps.includes(1)) return tickBoxOf(category);
  if (isOneValue) return "a constant";
  if (isSparse(columns.gapsIn(column))) return "over a third gaps";

  const isDates = holdsDates(columns, column);
  const isCoded = isDates || columns.table.declared?.[column] === "category";
  const isNumbers = !isCoded && (columns.isNumeric(column) || columns.truthsOf(column)?.includes(TRUE));
  // Numbers with two decimal marks are a slip in a real measurement, and must not pass for codes.
  if (isNumbers && !columns.hasText(column)) columns.requireDecimalMark(column);
  const texts = isNumbers ? [...textsIn(columns, column, MOST_TEXTS).values()].map(({ text }) => text) : [];
  if (category && !(isNumbers && texts.length === 0) && fewValuesOf(columns, column)) return category;
  if (isDates) return "dates";
  if (columns.hasSeveralUnits(column)) return "numbers in several units";
  if (!isNumbers || texts.length > MOST_TEXTS) return "text or codes with many values";
  const feature = numberFeature(columns, column, findsMarks, texts);
  const first = feature.values[feature.gaps.indexOf(0)];
  if (feature.values.every((value, row) => value === first || feature.gaps[row])) return "a constant";
  return isSparse(feature.gaps) ? "over a third gaps" : feature;
}

/** A survey's tick box has one text, and is blank where it was not ticked. So a blank is a value, and no gap. */
function tickBoxOf({ column, gaps, names = [] }: Feature): Feature {
  const values = Float64Array.from(gaps);
  return { column, values, names: [...names, BLANK], gaps: new Uint8Array(gaps.length), assumedGaps: [] };
}

function fewValuesOf(columns: Columns, column: number): boolean {
  const most = Math.min(MOST_VALUES, columns.table.rows.count / 2);
  return columns.spellingsOf(column) !== undefined && columns.categoriesIn(column).names.length <= most;
}

/** Counts the different cells that are neither numbers nor gaps, and stops once there are more than `most`. */
function textsIn(columns: Columns, column: number, most: number): Map<string, { text: string; count: number }> {
  const [numbers, gaps] = [columns.numbersIn(column), columns.gapsIn(column)];
  const texts = new Map<string, { text: string; count: number }>();
  for (let row = 0; row < numbers.length && texts.size <= most; row++) {
    if (gaps[row] || !Number.isNaN(numbers[row])) continue;
    const text = String(columns.table.rows.cell(row, column));
    texts.set(labelKey(text), { text, count: 1 + (texts.get(labelKey(text))?.count ?? 0) });
  }
  return texts;
}
