import { InputError } from "../base/errors.js";
import { type Message, warning } from "../base/messages.js";
import { listOf, quote } from "../base/words.js";
import { type Coloring, type Constraint, defaultConstraint } from "../fairlets/constraint.js";
import { countLabels } from "../geometry/groups.js";
import type { Extent, Points } from "../geometry/points.js";
import { classesOf } from "./classes.js";
import { type AttributeColoring, binsAdvice, colorRows, crossedAttributes } from "./color.js";
import { Columns } from "./columns/columns.js";
import type { GapMarks } from "./columns/gaps.js";
import type { Attribute, Definition } from "./definition.js";
import { droppingWarnings, keepCompleteRows, labelAdvice } from "./dropping.js";
import { encodeRows } from "./encode.js";
import { featureWarnings, matrixWarnings, sentinelWarnings } from "./feature-warnings.js";
import { chooseFeatures } from "./features.js";
import { constraintFor, type Pool, poolMessage, unboundedColor } from "./pool.js";
import { findColumn, type Table } from "./table/table.js";

/** The rows of a table that a definition keeps, as unscaled, coloured points. */
export interface Dataset {
  points: Points;
  coloring: Coloring;
  /** Set if several attributes are crossed: each one's own colouring of the points. */
  crossed?: AttributeColoring[];
  /** Each point's true class, if the definition names a column of them. */
  classes?: Int32Array;
  counts: number[];
  /** Set if `min_group` found smaller groups. */
  pool?: Pool;
  /** A name for each axis. */
  features: string[];
  /** The `id` column, for every data row. */
  ids?: string[];
  /** The column that `Needs.labels` names, for every data row. */
  labels?: string[];
  protectedColumns: string[];
  /** The definition's, or else a tight one that the whole dataset meets. */
  constraint: Constraint;
  /** Each point's row among the table's data rows, from 0. */
  keptRows: number[];
  rowsDropped: number;
  notes: Message[];
}

/** All of a dataset but its rows. */
export interface DatasetFacts
  extends Omit<Dataset, "points" | "coloring" | "crossed" | "classes" | "keptRows" | "ids" | "labels"> {
  points: Extent;
  coloring: Pick<Coloring, "names">;
}

export function factsOf(dataset: DatasetFacts): DatasetFacts {
  const { points, coloring, counts, pool, features, protectedColumns, constraint, rowsDropped, notes } = dataset;
  return {
    points: { count: points.count, dimensions: points.dimensions },
    coloring: { names: coloring.names },
    ...{ counts, pool, features, protectedColumns, constraint, rowsDropped, notes },
  };
}

/** What an audit needs otherwise than a tree does. */
export interface Needs {
  mayLackFeatures?: boolean;
  /** A column to give as it is written. It is no feature. */
  labels?: string;
}

export function datasetOf(source: Table, definition: Definition, gapMarks: GapMarks, needs: Needs = {}): Dataset {
  const table = { ...source, notes: [...source.notes] };
  const columns = new Columns(table, gapMarks, definition.decimal);
  const attributes = definition.protected.flatMap((attribute) => crossedAttributes(table, attribute, columns));
  const protectedColumns = attributes.map(({ column }) => findColumn(table, column));
  const exclude = [...(definition.exclude ?? []), definition.classes, needs.labels].filter(
    (name) => name !== undefined,
  );
  const chosen = chooseFeatures(table, { ...definition, exclude }, protectedColumns, columns, needs.mayLackFeatures);
  const used = [...protectedColumns, ...chosen.numbers, ...chosen.categories];
  const keptRows = keepCompleteRows(table, definition.drop === "any" ? [...table.columns.keys()] : used, columns);
  if (!definition.missing)
    table.notes.push(...labelAdvice(table, [...protectedColumns, ...chosen.categories], columns));

  const { points, features } = encodeRows(table, keptRows, chosen, columns);
  const { coloring, pool, crossed } = colorRows(table, keptRows, attributes, columns, definition.min_group);
  if (pool) table.notes.push(poolMessage(pool));
  const counts = countLabels(coloring.colors, coloring.names.length);
  const ids = definition.id === undefined ? undefined : idsOf(table, findColumn(table, definition.id));
  const classes =
    definition.classes === undefined
      ? undefined
      : classesOf(table, keptRows, findColumn(table, definition.classes), columns);
  const isWhole = keptRows.length === table.rows.count;
  const binned = protectedColumns.filter((column, at) => attributes[at].bins && !chosen.numbers.includes(column));
  const warnings = [
    ...(isWhole ? [] : droppingWarnings(table.rows.count, keptRows, colorAllRows(table, attributes, columns))),
    ...attributes.flatMap((attribute) => binsAdvice(table, keptRows, attribute, columns)),
    ...chosen.numbers.flatMap((_, axis) => sentinelWarnings(valuesOn(points, axis), features[axis])),
    ...binned.flatMap((column) => sentinelWarnings(columns.read(column, keptRows), table.columns[column])),
    ...(definition.features ? [] : featureWarnings(points, features, definition.scale ?? "none")),
    ...matrixWarnings(points),
  ];
  table.notes.push(...warnings.map(warning));
  const given = definition.alpha ?? definition.balance ?? definition.delta;
  return {
    points,
    ids,
    labels: needs.labels === undefined ? undefined : textsOf(table, findColumn(table, needs.labels)),
    coloring,
    crossed,
    classes,
    counts,
    pool,
    features,
    protectedColumns: protectedColumns.map((column) => table.columns[column]),
    constraint: given
      ? constraintFor({ coloring, pool }, given)
      : defaultConstraint(counts, unboundedColor({ coloring, pool })),
    keptRows,
    rowsDropped: table.rows.count - keptRows.length,
    notes: table.notes,
  };
}

function valuesOn({ count, dimensions, coordinates }: Points, axis: number): Float64Array {
  return new Float64Array(count).map((_, point) => coordinates[point * dimensions + axis]);
}

function textsOf({ rows, lines }: Table, column: number): string[] {
  return lines.map((_, row) => rows.shown?.(row, column) ?? String(rows.cell(row, column)));
}

function idsOf(table: Table, column: number): string[] {
  const { columns, notes } = table;
  const ids = textsOf(table, column);
  if (new Set(ids).size < ids.length)
    notes.push(warning(`some rows share a name in ${quote(columns[column])}. Their row numbers tell them apart.`));
  return ids;
}

/** The colours of the dropped rows too. Nothing, if one of those has a value that cannot be coloured. */
function colorAllRows(
  table: Table,
  attributes: Attribute[],
  columns: Columns,
): { rows: number[]; coloring: Coloring } | undefined {
  const masks = attributes.map(({ column }) => columns.gapsIn(findColumn(table, column)));
  const rows = [...table.lines.keys()].filter((row) => !masks.some((gaps) => gaps[row]));
  try {
    return { rows, coloring: colorRows({ ...table, notes: [] }, rows, attributes, columns).coloring };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function requireSeveralColors({ coloring, protectedColumns }: DatasetFacts, name: string): void {
  if (coloring.names.length > 1) return;
  throw new InputError(
    `Every usable row of ${name} has the one colour ${quote(coloring.names[0])} in ${listOf(protectedColumns.map(quote))}. ` +
      "Fairness needs two or more: choose another protected column.",
  );
}
