// The first half of reading a table: it decides the use of each column, and which rows are kept.
import { ARRAY_KINDS } from "./arrays/array.js";
import { Columns } from "./columns/columns.js";
import { GapMarks } from "./columns/gaps.js";
import { type ColumnPlan, planColumns } from "./columns/uses.js";
import type { Attribute, Definition } from "./definition.js";
import { labelAdvice, lostMarkWarnings, reportDropped, rowSetsOf } from "./dropping.js";
import { crossedAttributes } from "./grouping.js";
import type { TableCell } from "./table/grid.js";
import { splitNames } from "./table/names.js";
import { findColumn, type Table, type TableOptions } from "./table/table.js";

/** An audit needs no features, so by default it keeps every row that has a group and a label. */
export interface AuditNeeds {
  /** The column of labels, which is no feature. If `cellsFor` gives its cells, it is added to the table. */
  labels?: { name: string; cellsFor?: (table: Table) => TableCell[] };
  /** Chooses the rows that the audited tree was built from. Each of the sets lies within the one before it. */
  rowsOfTree?(sets: number[][]): number[];
}

export interface Selection {
  /** Has the table, whose notes say what has been assumed so far. */
  columns: Columns;
  definition: Definition;
  attributes: Attribute[];
  plan: ColumnPlan;
  labelColumn?: number;
  keptRows: number[];
}

/** Gives what helps to find the table within a file: the names to expect in its header, and the marks of its gaps. */
export function tableOptionsOf(definition: Definition): TableOptions {
  const protectedNames = definition.protected.flatMap(({ column }) => [column, ...splitNames(column)]);
  // The columns are not known until the header is found, so here every mark holds in all of them.
  const gapMarks = new GapMarks(definition.missing).with(Object.values(definition.missing_in ?? {}).flat());
  return {
    ...definition,
    expected: [...protectedNames, ...(definition.features ?? [])],
    mayBeOneColumn: ARRAY_KINDS.some((kind) => definition[kind] !== undefined),
    isGap: (cell) => gapMarks.match(cell),
  };
}

export function select(source: Table, definition: Definition, audit?: AuditNeeds): Selection {
  const labels = audit?.labels;
  let table = { ...source, notes: [...source.notes] };
  if (labels?.cellsFor) table = withColumn(table, labels.name, labels.cellsFor(table));
  const columns = new Columns(table, definition);
  const attributes = definition.protected.flatMap((attribute) => crossedAttributes(attribute, columns));
  const plan = planColumns(columns, definition, attributes, { labels: labels?.name, mayBeNone: audit !== undefined });
  // Labels from another file are no column of this one.
  if (labels?.cellsFor) plan.uses.splice(source.columns.length, 1);

  const labelColumn = labels && findColumn(table, labels.name);
  const required = [...attributes.map(({ column }) => findColumn(table, column)), labelColumn ?? []].flat();
  const sets = rowSetsOf(plan, required);
  const { drop = "group" } = definition;
  const asked = drop === "group" ? (audit ? sets.grouped : sets.featured) : sets[drop];
  const leaves = audit?.rowsOfTree?.([[...table.lines.keys()], ...Object.values(sets)]) ?? asked;
  const keptRows = leaves.length < asked.length ? leaves : asked;
  reportDropped(table, keptRows, plan, required);
  table.notes.push(
    ...(definition.missing ? lostMarkWarnings(table, keptRows, required) : labelAdvice(required, columns)),
  );
  return { columns, definition, attributes, plan, labelColumn, keptRows };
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
