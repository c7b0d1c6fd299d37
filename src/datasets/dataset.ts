import { InputError } from "../errors.js";
import { type Coloring, type Constraint, defaultConstraint } from "../fairlets/constraint.js";
import { countLabels } from "../geometry/groups.js";
import { createPoints, type Points } from "../geometry/points.js";
import { enforceLimit } from "../limits.js";
import { formatCount, listOf, plural, quote, setting } from "../words.js";
import { colorRows } from "./color.js";
import { DEFAULT_MISSING, type Definition } from "./definition.js";
import { featureWarnings } from "./feature-warnings.js";
import type { Cell } from "./table/grid.js";
import { NumericColumns } from "./table/numeric-columns.js";
import { columnsNamed, findColumn, type Table } from "./table/table.js";

/** The rows of a table that a definition keeps, as unscaled, coloured points. */
export interface Dataset {
  points: Points;
  coloring: Coloring;
  counts: number[];
  features: string[];
  protectedColumns: string[];
  /** The definition's, or else a tight one that the whole dataset meets. */
  constraint: Constraint;
  /** Each point's row among the table's data rows, from 0. */
  keptRows: number[];
  rowsDropped: number;
  notes: string[];
}

export function datasetOf(source: Table, definition: Definition): Dataset {
  const table = { ...source, notes: [...source.notes] };
  const marks = new Set(["", ...(definition.missing ?? DEFAULT_MISSING)].map((mark) => mark.trim().toLowerCase()));
  const longestMark = Math.max(...Array.from(marks, (mark) => mark.length));
  const isMissing = (cell: Cell): boolean =>
    String(cell).length <= longestMark && marks.has(String(cell).toLowerCase());
  const numeric = new NumericColumns(table, isMissing, definition.decimal);
  // `--protected a,b` crosses two columns, unless one column has that very name.
  const attributes = definition.protected.flatMap((attribute) =>
    columnsNamed(table, attribute.column).length > 0
      ? [attribute]
      : attribute.column.split(",").map((column) => ({ ...attribute, column: column.trim() })),
  );
  const protectedColumns = attributes.map(({ column }) => findColumn(table, column));
  const featureColumns = chooseFeatures(table, definition, protectedColumns, numeric);
  const checked = definition.drop === "any" ? [...table.columns.keys()] : [...protectedColumns, ...featureColumns];
  const keptRows = keepCompleteRows(table, checked, isMissing);

  const points = createPoints(keptRows.length, featureColumns.length);
  featureColumns.forEach((column, axis) => {
    numeric.read(column, keptRows).forEach((value, point) => {
      points.coordinates[point * points.dimensions + axis] = value;
    });
  });
  const coloring = colorRows(table, keptRows, attributes, numeric);
  const counts = countLabels(coloring.colors, coloring.names.length);
  const features = featureColumns.map((column) => table.columns[column]);
  if (!definition.features) table.notes.push(...featureWarnings(points, features, definition.scale ?? "none"));
  return {
    points,
    coloring,
    counts,
    features,
    protectedColumns: protectedColumns.map((column) => table.columns[column]),
    constraint: definition.alpha ?? definition.balance ?? definition.delta ?? defaultConstraint(counts),
    keptRows,
    rowsDropped: table.rows.length - keptRows.length,
    notes: table.notes,
  };
}

export function requireSeveralColors({ coloring, protectedColumns }: Dataset, name: string): void {
  if (coloring.names.length > 1) return;
  throw new InputError(
    `Every usable row of ${name} has the one colour ${quote(coloring.names[0])} in ${listOf(protectedColumns.map(quote))}. ` +
      "Fairness needs two or more: choose another protected column.",
  );
}

function chooseFeatures(
  table: Table,
  { features }: Definition,
  protectedColumns: number[],
  numeric: NumericColumns,
): number[] {
  if (features) {
    const columns = features.map((name) => findColumn(table, name));
    const repeated = columns.findIndex((column, at) => columns.indexOf(column) < at);
    if (repeated >= 0) throw new InputError(`The feature ${quote(features[repeated])} is listed twice. List it once.`);
    return columns;
  }
  const others = [...table.columns.keys()].filter((column) => !protectedColumns.includes(column));
  enforceLimit(
    "features",
    others.length,
    table.name,
    `Choose some with ${setting("features")}, or reduce the dimensions.`,
  );
  const columns = others.filter((column) => numeric.isNumeric(column));
  if (columns.length === 0) {
    throw new InputError(
      `${table.name} has no numeric column besides the protected one. Distances need one: write plain numbers, ` +
        "without units or currency signs.",
    );
  }
  const names = (list: number[]): string => listOf(list.map((column) => quote(table.columns[column])));
  const leftOut = others.filter((column) => !numeric.isNumeric(column));
  table.notes.push(`Features, the numeric columns: ${names(columns)}.`);
  if (leftOut.length > 0) table.notes.push(`Left out, as not numeric: ${names(leftOut)}.`);
  return columns;
}

function keepCompleteRows(table: Table, columns: number[], isMissing: (cell: Cell) => boolean): number[] {
  const gaps = new Map<number, { count: number; row: number }>();
  const kept = [...table.rows.keys()].filter((row) => {
    const column = columns.find((each) => isMissing(table.rows[row][each]));
    if (column === undefined) return true;
    gaps.set(column, { count: (gaps.get(column)?.count ?? 0) + 1, row: gaps.get(column)?.row ?? row });
    return false;
  });
  if (gaps.size > 0) {
    const reasons = [...gaps].map(
      ([column, { count, row }]) =>
        `${formatCount(count)} in ${quote(table.columns[column])} (first ${quote(String(table.rows[row][column]))}, on line ${table.lines[row]})`,
    );
    const dropped = `Dropped ${plural(table.rows.length - kept.length, "row")} of ${formatCount(table.rows.length)}`;
    table.notes.push(`${dropped} for a missing value: ${listOf(reasons, 10)}.`);
  }
  if (kept.length >= 2) return kept;
  const why = gaps.size > 0 ? `${table.notes.at(-1)} Leave such columns out of ${setting("features")}.` : "Add rows.";
  throw new InputError(`${table.name} has ${plural(kept.length, "usable row")}, and a tree needs two. ${why}`);
}
