import { InputError } from "../base/errors.js";
import { enforceLimit } from "../base/limits.js";
import { formatWarnings, note } from "../base/messages.js";
import { formatPercent, listOf, quote, setting } from "../base/words.js";
import type { Definition } from "./definition.js";
import type { NumericColumns } from "./table/numeric-columns.js";
import { areTwins, columnsNamed, findColumn, type Table } from "./table/table.js";

export interface FeatureColumns {
  numbers: number[];
  categories: number[];
}

/** A default feature may cost at most this share of the rows. */
const MOST_MISSING = 1 / 3;
const FEWEST_ROWS_OF_AN_INDEX = 5;
const ID_WORD = /(^|[^a-z])(id|uuid|guid)([^a-z]|$)/i;
const INDEX_NAME = /^(index|key|row|row.?(names?|no|num|number)|no\.?|nr\.?|#|unnamed: ?\d+|\.\.\.1)$/i;

export function chooseFeatures(
  table: Table,
  definition: Definition,
  protectedColumns: number[],
  numeric: NumericColumns,
): FeatureColumns {
  const { features, categorical = [], exclude = [], id } = definition;
  const barred = [
    ...exclude.flatMap((name) =>
      columnsNamed(table, name).length > 0 ? columnsNamed(table, name) : findColumn(table, name),
    ),
    ...(id === undefined ? [] : [findColumn(table, id)]),
  ];
  const categories = distinctColumns(table, categorical).filter((column) => !barred.includes(column));
  const isFree = (column: number): boolean => !barred.includes(column) && !categories.includes(column);
  const others = [...table.columns.keys()].filter((column) => isFree(column) && !protectedColumns.includes(column));
  const numbers = features
    ? distinctColumns(table, features).filter(isFree)
    : defaultFeatures(table, others, numeric, categories.length > 0);
  if (numbers.length + categories.length > 0) return { numbers, categories };
  throw new InputError(
    `${table.name} has no numeric column left to measure distances on. Write plain numbers, without units or currency ` +
      `signs, or name columns of categories with ${setting("categorical")}. ${warningsOf(table)}`.trimEnd(),
  );
}

/** For an error that a warning may explain. */
export function warningsOf({ notes }: Table): string {
  return formatWarnings(notes).join(" ");
}

function distinctColumns(table: Table, names: string[]): number[] {
  const columns = names.map((name) => findColumn(table, name));
  const repeated = columns.findIndex((column, at) => columns.indexOf(column) < at);
  if (repeated >= 0) throw new InputError(`The feature ${quote(names[repeated])} is listed twice. List it once.`);
  return columns;
}

/** The numeric columns, less those that would mislead. Whatever is left out is named. */
function defaultFeatures(table: Table, candidates: number[], numeric: NumericColumns, mayBeNone: boolean): number[] {
  enforceLimit(
    "features",
    candidates.length,
    table.name,
    `Choose some with ${setting("features")}, or reduce the dimensions.`,
  );
  const nameOf = (column: number): string =>
    column === 0 && table.hasRowNames ? "the unnamed first column" : quote(table.columns[column]);
  const missingShare = (column: number): number => 1 - numeric.presentIn(column) / table.rows.count;
  const notes: string[] = [];
  let kept = candidates;
  const leaveOut = (reason: string, isUnfit: (column: number) => boolean, describe = nameOf): void => {
    const unfit = kept.filter(isUnfit);
    if (unfit.length > 0) notes.push(`Left out, as ${reason}: ${listOf(unfit.map(describe))}.`);
    kept = kept.filter((column) => !unfit.includes(column));
  };
  leaveOut("empty", (column) => numeric.presentIn(column) === 0);
  leaveOut("not numeric", (column) => !numeric.isNumeric(column) && !numeric.isBoolean(column));
  const leaveOutSome: typeof leaveOut = (reason, isUnfit, describe) => {
    if (mayBeNone || !kept.every(isUnfit)) leaveOut(reason, isUnfit, describe);
  };
  leaveOutSome("an id or an index", (column) => isId(table, column));
  leaveOutSome(
    "too often empty, which would drop those rows",
    (column) => missingShare(column) > MOST_MISSING + 1e-9,
    (column) => `${nameOf(column)} (${formatPercent(missingShare(column), 0)})`,
  );
  leaveOut("a copy of an earlier column", (column) =>
    kept.some((other) => other < column && areTwins(table, other, column)),
  );
  if (kept.length > 0) table.notes.push(note(`Features, the numeric columns: ${listOf(kept.map(nameOf))}.`));
  table.notes.push(...notes.map(note));
  return kept;
}

/** Whole numbers under an id's name, distinct ones under an index's name or none, or the rows' own numbers. */
function isId({ columns, rows, lines, hasRowNames }: Table, column: number): boolean {
  const cellAt = (row: number): string => String(rows.cell(row, column));
  const first = Number(cellAt(0));
  const isRowNumber = (first === 0 || first === 1) && lines.every((_, row) => cellAt(row) === String(first + row));
  if (isRowNumber && rows.count >= FEWEST_ROWS_OF_AN_INDEX) return true;
  const isNamedId = ID_WORD.test(columns[column].replace(/([a-z])([A-Z])|(ID)([A-Z][a-z])/g, "$1$3 $2$4"));
  if (!isNamedId && !INDEX_NAME.test(columns[column]) && !(column === 0 && hasRowNames)) return false;
  const values = new Set(lines.map((_, row) => cellAt(row)));
  return (
    ![...values].some((value) => /[.,]\d*[1-9]/.test(value)) &&
    (isNamedId ? values.size > 2 : values.size === rows.count)
  );
}
