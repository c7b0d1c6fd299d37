import { countLabels, indexKeys } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { type Message, warning } from "../base/messages.js";
import { listOf, quote } from "../base/words.js";
import { type Constraint, defaultConstraint, type Grouping } from "../fairlets/constraint.js";
import type { Extent, Points } from "../geometry/points.js";
import type { ArrayFile } from "./arrays/array-file.js";
import { encodeArray } from "./arrays/encode-array.js";
import { listVectorsOf, withAxesBefore } from "./arrays/vectors.js";
import { classesOf } from "./classes.js";
import { Columns } from "./columns/columns.js";
import type { Attribute, Definition } from "./definition.js";
import { completeRows, droppingWarnings, keepCompleteRows, labelAdvice, lostMarkWarnings } from "./dropping.js";
import { encodeRows, filledGapsMessage, fillGaps } from "./encode.js";
import { clusteringWarnings, featureWarnings, recodingWarnings, valuesOn } from "./feature-warnings.js";
import { chooseFeatures } from "./features.js";
import { type AttributeGrouping, binsAdvice, crossedAttributes, groupRows, labelKey } from "./grouping.js";
import { constraintFor, type Pool, poolMessage, unboundedGroup } from "./pool.js";
import { sentinelWarnings } from "./sentinels.js";
import type { TableCell } from "./table/grid.js";
import { findColumn, type Table, textsOf } from "./table/table.js";

/** The rows of a table that a definition keeps, as unscaled points with their groups. */
export interface Dataset {
  points: Points;
  grouping: Grouping;
  /** Set if several attributes are crossed: each one's own grouping of the points. */
  crossed?: AttributeGrouping[];
  /** Each point's true class, if the definition names a column of them. */
  classes?: Int32Array;
  counts: number[];
  /** Set if `min_group` found smaller groups. */
  pool?: Pool;
  /** Is set if the points have a matrix of distances in place of coordinates. There are then no features. */
  isMatrix?: true;
  /** A name for each axis. */
  features: string[];
  /** The `id` column, for every data row. */
  ids?: string[];
  /** The column that `AuditNeeds.labels` names, for every data row. */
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
  extends Omit<Dataset, "points" | "grouping" | "crossed" | "classes" | "keptRows" | "ids" | "labels"> {
  points: Extent;
  grouping: Pick<Grouping, "names">;
}

export function factsOf(dataset: DatasetFacts): DatasetFacts {
  const { points, grouping, counts, pool, isMatrix, features, protectedColumns, constraint, rowsDropped, notes } =
    dataset;
  return {
    points: { count: points.count, dimensions: points.dimensions },
    grouping: { names: grouping.names },
    ...{ counts, pool, isMatrix, features, protectedColumns, constraint, rowsDropped, notes },
  };
}

/** The numbers of a table's data rows: all of them, those that have a group, and those that have every feature too. */
export interface RowCounts {
  all: number;
  grouped: number;
  complete: number;
}

/** An audit needs no features, and keeps every row that has a group and a label, whatever gaps its features have. */
export interface AuditNeeds {
  /** The column of labels, which is no feature. If `cellsFor` gives its cells, it is added to the table. */
  labels?: { name: string; cellsFor?: (table: Table) => TableCell[] };
  /** Says whether the audited tree was built without the rows that have a gap in a feature. If so, they are dropped. */
  hasOnlyCompleteRows?(counts: RowCounts): boolean;
}

/** If there is an `array`, the points are its rows, and the table gives only their groups, ids and classes. */
export async function datasetOf(
  source: Table,
  definition: Definition,
  audit?: AuditNeeds,
  array?: ArrayFile,
): Promise<Dataset> {
  const labels = audit?.labels;
  let table = { ...source, notes: [...source.notes] };
  if (labels?.cellsFor) table = withColumn(table, labels.name, labels.cellsFor(table));
  const columns = new Columns(table, definition);
  const attributes = definition.protected.flatMap((attribute) => crossedAttributes(table, attribute, columns));
  const protectedColumns = attributes.map(({ column }) => findColumn(table, column));
  const labelColumn = labels && findColumn(table, labels.name);
  const exclude = [...(definition.exclude ?? []), definition.classes, labels?.name].filter(
    (name) => name !== undefined,
  );
  const chosen = array
    ? { numbers: [], categories: [], lists: [] }
    : chooseFeatures(table, { ...definition, exclude }, protectedColumns, columns, audit !== undefined);

  const required = labelColumn === undefined ? protectedColumns : [...protectedColumns, labelColumn];
  const featureColumns = [...chosen.numbers, ...chosen.categories];
  const keepsGaps = audit && !audit.hasOnlyCompleteRows?.(countRows(table, required, featureColumns, columns));
  const used = keepsGaps ? required : [...required, ...featureColumns];
  const keptRows = keepCompleteRows(table, definition.drop === "any" ? [...table.columns.keys()] : used, columns);
  table.notes.push(
    ...(definition.missing
      ? lostMarkWarnings(table, keptRows, required)
      : labelAdvice(table, [...required, ...chosen.categories], columns)),
  );

  const { points, features } = encodeRows(table, keptRows, chosen, columns);
  const { grouping, pool, crossed } = groupRows(table, keptRows, attributes, columns, definition.min_group);
  if (pool) table.notes.push(poolMessage(pool));
  const counts = countLabels(grouping.groupOf, grouping.names.length);
  const idColumn = definition.id === undefined ? undefined : findColumn(table, definition.id);
  const ids = idColumn === undefined ? undefined : idsOf(table, idColumn);
  const classes =
    definition.classes === undefined
      ? undefined
      : classesOf(table, keptRows, findColumn(table, definition.classes), columns);
  const isWhole = keptRows.length === table.rows.count;
  const binned = protectedColumns.filter((column, at) => attributes[at].bins && !chosen.numbers.includes(column));
  const isForFeatures = !keepsGaps && featureColumns.some((column) => columns.missingShare(column) > 0);
  const warnings = [
    ...(isWhole
      ? []
      : droppingWarnings(table.rows.count, keptRows, isForFeatures, groupAllRows(table, attributes, columns))),
    ...attributes.flatMap((attribute) => binsAdvice(table, keptRows, attribute, columns)),
    ...chosen.numbers.flatMap((_, axis) => sentinelWarnings(valuesOn(points, axis), features[axis])),
    ...binned.flatMap((column) => sentinelWarnings(columns.read(column, keptRows), table.columns[column])),
  ];
  if (!definition.features) {
    for (const column of protectedColumns)
      warnings.push(
        ...recodingWarnings(points, features, table.columns[column], numberValues(table, keptRows, column)),
      );
    warnings.push(...clusteringWarnings(points, features, labels?.name));
  }
  const filled = keepsGaps && filledGapsMessage(table, keptRows, featureColumns, columns);
  if (filled) {
    fillGaps(points);
    table.notes.push(filled);
  }
  if (!definition.features) warnings.push(...featureWarnings(points, features, definition.scale ?? "none"));
  let encoded = array ? await encodeArray(array, table, keptRows, idColumn) : { points, features };
  for (const list of chosen.lists.toReversed())
    encoded = withAxesBefore(encoded, await listVectorsOf(table, list, keptRows));
  table.notes.push(...warnings.map(warning));
  const given = definition.alpha ?? definition.balance ?? definition.delta;
  return {
    ...encoded,
    ...(encoded.points.matrix && { isMatrix: true }),
    ids,
    labels: labelColumn === undefined ? undefined : textsOf(table, labelColumn),
    grouping,
    crossed,
    classes,
    counts,
    pool,
    protectedColumns: protectedColumns.map((column) => table.columns[column]),
    constraint: given
      ? constraintFor({ grouping, pool }, given)
      : defaultConstraint(counts, unboundedGroup({ grouping, pool })),
    keptRows,
    rowsDropped: table.rows.count - keptRows.length,
    notes: table.notes,
  };
}

function withColumn(table: Table, name: string, cells: TableCell[]): Table {
  const { rows, columns } = table;
  return {
    ...table,
    columns: [...columns, name],
    rows: {
      count: rows.count,
      lengthOf: () => columns.length + 1,
      cell: (row, column) => (column === columns.length ? cells[row] : rows.cell(row, column)),
      shown: (row, column) => (column === columns.length ? undefined : rows.shown?.(row, column)),
    },
  };
}

function countRows(table: Table, required: number[], features: number[], columns: Columns): RowCounts {
  const grouped = completeRows([...table.lines.keys()], required, columns);
  return { all: table.rows.count, grouped: grouped.length, complete: completeRows(grouped, features, columns).length };
}

/** Gives equal numbers to the rows that have the same value in this column. */
function numberValues(table: Table, rows: number[], column: number): Int32Array {
  const written = indexKeys(rows.map((row) => table.rows.cell(row, column)));
  const folded = indexKeys(written.distinct.map(labelKey)).indices;
  return written.indices.map((index) => folded[index]);
}

function idsOf(table: Table, column: number): string[] {
  const { columns, notes } = table;
  const ids = textsOf(table, column);
  if (new Set(ids).size < ids.length)
    notes.push(warning(`some rows share a name in ${quote(columns[column])}. Their row numbers tell them apart.`));
  return ids;
}

/** The groups of the dropped rows too. Nothing, if one of those has a value that has no group. */
function groupAllRows(
  table: Table,
  attributes: Attribute[],
  columns: Columns,
): { rows: number[]; grouping: Grouping } | undefined {
  const protectedColumns = attributes.map(({ column }) => findColumn(table, column));
  const rows = completeRows([...table.lines.keys()], protectedColumns, columns);
  try {
    return { rows, grouping: groupRows({ ...table, notes: [] }, rows, attributes, columns).grouping };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function requireSeveralGroups({ grouping, protectedColumns }: DatasetFacts, name: string): void {
  if (grouping.names.length > 1) return;
  throw new InputError(
    `Every usable row of ${name} has the one group ${quote(grouping.names[0])} in ${listOf(protectedColumns.map(quote))}. ` +
      "Fairness needs two or more: choose another protected column.",
  );
}
