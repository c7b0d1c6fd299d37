import { InputError } from "../base/errors.js";
import { type Message, warning } from "../base/messages.js";
import { listOf, quote } from "../base/words.js";
import { type Coloring, type Constraint, defaultConstraint } from "../fairlets/constraint.js";
import { countLabels } from "../geometry/groups.js";
import type { Points } from "../geometry/points.js";
import { binsAdvice, colorRows, crossedAttributes } from "./color.js";
import { type Attribute, DEFAULT_MISSING, type Definition } from "./definition.js";
import { droppingWarnings, keepCompleteRows } from "./dropping.js";
import { encodeRows } from "./encode.js";
import { featureWarnings, matrixWarnings } from "./feature-warnings.js";
import { chooseFeatures } from "./features.js";
import type { Cell } from "./table/grid.js";
import { NumericColumns } from "./table/numeric-columns.js";
import { findColumn, type Table } from "./table/table.js";

/** The rows of a table that a definition keeps, as unscaled, coloured points. */
export interface Dataset {
  points: Points;
  coloring: Coloring;
  counts: number[];
  /** A name for each axis. */
  features: string[];
  /** The `id` column, for every data row. */
  ids?: string[];
  protectedColumns: string[];
  /** The definition's, or else a tight one that the whole dataset meets. */
  constraint: Constraint;
  /** Each point's row among the table's data rows, from 0. */
  keptRows: number[];
  rowsDropped: number;
  notes: Message[];
}

export function datasetOf(source: Table, definition: Definition): Dataset {
  const table = { ...source, notes: [...source.notes] };
  const marks = new Set(["", ...(definition.missing ?? DEFAULT_MISSING)].map((mark) => mark.trim().toLowerCase()));
  const longestMark = Math.max(...Array.from(marks, (mark) => mark.length));
  const isMissing = (cell: Cell): boolean =>
    String(cell).length <= longestMark && marks.has(String(cell).toLowerCase());
  const numeric = new NumericColumns(table, isMissing, definition.decimal);
  const attributes = definition.protected.flatMap((attribute) => crossedAttributes(table, attribute, numeric));
  const protectedColumns = attributes.map(({ column }) => findColumn(table, column));
  const chosen = chooseFeatures(table, definition, protectedColumns, numeric);
  const used = [...protectedColumns, ...chosen.numbers, ...chosen.categories];
  const keptRows = keepCompleteRows(table, definition.drop === "any" ? [...table.columns.keys()] : used, isMissing);

  const { points, features } = encodeRows(table, keptRows, chosen, numeric);
  const coloring = colorRows(table, keptRows, attributes, numeric);
  const counts = countLabels(coloring.colors, coloring.names.length);
  const ids = definition.id === undefined ? undefined : idsOf(table, findColumn(table, definition.id));
  const isWhole = keptRows.length === table.rows.count;
  const warnings = [
    ...(isWhole
      ? []
      : droppingWarnings(table.rows.count, keptRows, colorAllRows(table, attributes, numeric, isMissing))),
    ...attributes.flatMap((attribute) => binsAdvice(table, keptRows, attribute, numeric)),
    ...(definition.features ? [] : featureWarnings(points, features, definition.scale ?? "none")),
    ...matrixWarnings(points),
  ];
  table.notes.push(...warnings.map(warning));
  return {
    points,
    ids,
    coloring,
    counts,
    features,
    protectedColumns: protectedColumns.map((column) => table.columns[column]),
    constraint: definition.alpha ?? definition.balance ?? definition.delta ?? defaultConstraint(counts),
    keptRows,
    rowsDropped: table.rows.count - keptRows.length,
    notes: table.notes,
  };
}

function idsOf({ rows, lines, columns, notes }: Table, column: number): string[] {
  const ids = lines.map((_, row) => String(rows.cell(row, column)));
  if (new Set(ids).size < ids.length)
    notes.push(warning(`some rows share a name in ${quote(columns[column])}. Their row numbers tell them apart.`));
  return ids;
}

/** The colours of the dropped rows too. Nothing, if one of those has a value that cannot be coloured. */
function colorAllRows(
  table: Table,
  attributes: Attribute[],
  numeric: NumericColumns,
  isMissing: (cell: Cell) => boolean,
): { rows: number[]; coloring: Coloring } | undefined {
  const columns = attributes.map(({ column }) => findColumn(table, column));
  const rows = [...table.lines.keys()].filter(
    (row) => !columns.some((column) => isMissing(table.rows.cell(row, column))),
  );
  try {
    return { rows, coloring: colorRows({ ...table, notes: [] }, rows, attributes, numeric) };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function requireSeveralColors({ coloring, protectedColumns }: Dataset, name: string): void {
  if (coloring.names.length > 1) return;
  throw new InputError(
    `Every usable row of ${name} has the one colour ${quote(coloring.names[0])} in ${listOf(protectedColumns.map(quote))}. ` +
      "Fairness needs two or more: choose another protected column.",
  );
}
