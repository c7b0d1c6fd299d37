// The second half of reading a table: it turns the selected rows and columns into points with their groups.
import { countLabels } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { type Message, warning } from "../base/messages.js";
import { listOf, quote } from "../base/words.js";
import type { Constraint, Grouping } from "../fairlets/constraint.js";
import type { Points } from "../geometry/points.js";
import { classesOf } from "./classes.js";
import type { ColumnUse } from "./columns/describe.js";
import type { Definition, Scale } from "./definition.js";
import { completeRows, droppingWarnings } from "./dropping.js";
import { axesAsVariables, type Encoded, encodeRows, encodingNotes, type Variable } from "./encode.js";
import { type AttributeGrouping, binsAdvice, groupRows } from "./grouping.js";
import { constraintOrDefault, type Pool, poolMessage } from "./pool.js";
import type { Selection } from "./selection.js";
import { findColumn, type Table, textsOf } from "./table/table.js";

/** All that a fair tree is built from. The points are not yet scaled. */
export interface GroupedPoints {
  points: Points;
  /** A name for each axis. */
  features: string[];
  /** Is set if the points have a matrix of distances in place of coordinates. There are then no features. */
  isMatrix?: true;
  /** The definition's, or else `clipped` for a table's own columns and `none` for vectors. */
  scale: Scale;
  grouping: Grouping;
  /** Set if several attributes are crossed: each one's own grouping of the points. */
  crossed?: AttributeGrouping[];
  counts: number[];
  /** Set if some groups were pooled. */
  pool?: Pool;
  /** The definition's, or else the default one. */
  constraint: Constraint;
  /** Each point's row among the table's data rows, from 0. */
  keptRows: number[];
  /** The `id` column, for every data row. */
  ids?: string[];
}

/** The rows of a table that a definition keeps. */
export interface Dataset extends GroupedPoints {
  /** Each point's true class, if the definition names a column of them. */
  classes?: Int32Array;
  columns: ColumnUse[];
  variables: Variable[];
  /** The column that `AuditNeeds.labels` names, for every data row. */
  labels?: string[];
  protectedColumns: string[];
  rowsDropped: number;
  notes: Message[];
}

/** What the defaults need to know of the tree that will be built. */
export interface Purpose {
  /** Is set if the method cannot take a delta, so that the default constraint is a cap. */
  takesOnlyCap?: boolean;
  /** Under delta, the rare groups that cannot be in this many clusters are pooled. */
  clusters?: number;
}

export function givenConstraintOf({
  alpha,
  balance,
  delta,
}: Pick<Definition, "alpha" | "balance" | "delta">): Constraint | undefined {
  return alpha ?? balance ?? delta;
}

/** The `vectors` are the kept rows' points from the plan's columns of lists, or from the definition's other file. */
export function datasetOf(selection: Selection, vectors: Encoded[], purpose: Purpose = {}): Dataset {
  const { columns, definition, attributes, plan, labelColumn, keptRows } = selection;
  const { table } = columns;
  const columnOf = (name?: string): number | undefined => (name === undefined ? undefined : findColumn(table, name));

  const hasNumbers = plan.numbers.length > 0;
  const {
    points,
    features,
    variables = axesAsVariables(features),
  } = encodeRows(columns, keptRows, plan, vectors, hasNumbers && !definition.scale);
  table.notes.push(...encodingNotes(columns, keptRows, plan));

  const given = givenConstraintOf(definition);
  const isCapped = given ? given.kind !== "delta" : purpose.takesOnlyCap;
  const rule = { minGroup: definition.min_group, clusters: isCapped ? undefined : purpose.clusters };
  const groups = groupRows(columns, keptRows, attributes, rule);
  const counts = countLabels(groups.grouping.groupOf, groups.grouping.names.length);
  if (groups.pool) table.notes.push(poolMessage(groups.pool));
  table.notes.push(...groupWarnings(selection).map((text) => warning(text)));

  const [idColumn, classColumn] = [columnOf(definition.id), columnOf(definition.classes)];
  return {
    ...{ points, features, variables, counts, keptRows, ...groups },
    ...(points.matrix && { isMatrix: true }),
    columns: plan.uses,
    scale: definition.scale ?? (hasNumbers || vectors.length === 0 ? "clipped" : "none"),
    ids: idColumn === undefined ? undefined : idsOf(table, idColumn),
    labels: labelColumn === undefined ? undefined : textsOf(table, labelColumn),
    classes: classColumn === undefined ? undefined : classesOf(table, keptRows, classColumn, columns),
    protectedColumns: attributes.map(({ column }) => table.columns[findColumn(table, column)]),
    constraint: constraintOrDefault({ ...groups, counts }, given, isCapped),
    rowsDropped: table.rows.count - keptRows.length,
    notes: table.notes,
  };
}

function groupWarnings(selection: Selection): string[] {
  const { columns, attributes, keptRows } = selection;
  const { table } = columns;
  const isWhole = keptRows.length === table.rows.count;
  return [
    ...(isWhole ? [] : droppingWarnings(table.rows.count, keptRows, groupAllRows(selection))),
    ...attributes.flatMap((attribute) => binsAdvice(table, keptRows, attribute, columns)),
  ];
}

function idsOf(table: Table, column: number): string[] {
  const { columns, notes } = table;
  const ids = textsOf(table, column);
  if (new Set(ids).size < ids.length)
    notes.push(warning(`some rows share a name in ${quote(columns[column])}. Their row numbers tell them apart.`));
  return ids;
}

/** The groups of the dropped rows too. Nothing, if one of those has a value that has no group. */
function groupAllRows({ columns, attributes, plan }: Selection): { rows: number[]; grouping: Grouping } | undefined {
  const { table } = columns;
  const masks = attributes.map(({ column }) => plan.gaps[findColumn(table, column)]);
  const [rows, noted] = [completeRows([...table.lines.keys()], masks), table.notes.length];
  try {
    return { rows, grouping: groupRows(columns, rows, attributes).grouping };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    // The kept rows' groups have had their notes.
    table.notes.length = noted;
  }
}

export function requireSeveralGroups({ grouping, protectedColumns }: Dataset, name: string): void {
  if (grouping.names.length > 1) return;
  throw new InputError(
    `Every usable row of ${name} has the one group ${quote(grouping.names[0])} in ${listOf(protectedColumns.map(quote))}. ` +
      "Fairness needs two or more: choose another protected column.",
  );
}
