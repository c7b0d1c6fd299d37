// Decides the use of each column of a table. It is decided only here, and no rule depends on the order of the rows.
import { ascending } from "d3-array";
import { totalOf } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { enforceLimit, LIMITS } from "../../base/limits.js";
import { formatWarnings } from "../../base/messages.js";
import { quote, setting } from "../../base/words.js";
import { ARRAY_KINDS } from "../arrays/array.js";
import type { Attribute, Definition } from "../definition.js";
import { columnKey, type ListColumn } from "../table/grid.js";
import { columnsNamed, findColumn, type Table } from "../table/table.js";
import type { Columns } from "./columns.js";
import { copiesAmong, isClustering, isRecoding } from "./derived.js";
import { type ColumnUse, describeUses } from "./describe.js";
import { categoryFeature, defaultFeature, type Feature, namedFeature, numberFeature } from "./features.js";
import { isId, isPostcode } from "./ids.js";

/** What is to be read from each column. */
export interface ColumnPlan {
  /** Has an entry for each column of the file. */
  uses: ColumnUse[];
  numbers: Feature[];
  categories: Feature[];
  lists: ListColumn[];
  /** The protected columns that are cut into bins, which are read as numbers. */
  binned: Feature[];
  /** For each column of the table, 1 for each row that has a gap there. */
  gaps: Uint8Array[];
}

/** A column of the table goes by its index, and a column of lists, which is not among the table's cells, by itself. */
type AnyColumn = number | ListColumn;

/** `labels` names the column that an audit is about. An audit needs no features, so `mayBeNone` is set for one. */
export function planColumns(
  columns: Columns,
  definition: Definition,
  attributes: Attribute[],
  { labels, mayBeNone }: { labels?: string; mayBeNone?: boolean } = {},
): ColumnPlan {
  const { table } = columns;
  const findsMarks = definition.missing === undefined;

  // 1. The columns that the user named for another purpose are no features.
  const roles = new Map<AnyColumn, ColumnUse["use"]>();
  const reasons = new Map<AnyColumn, string>();
  for (const name of definition.exclude ?? []) {
    const twins = columnsNamed(table, name);
    for (const column of twins.length > 0 ? twins : [findAny(table, name)]) reasons.set(column, "excluded");
  }
  const named = { id: definition.id, classes: definition.classes, labels };
  for (const [use, name] of Object.entries(named))
    if (name !== undefined) roles.set(findColumn(table, name), use as keyof typeof named);
  const isFree = (column: AnyColumn): boolean => !roles.has(column) && !reasons.has(column);
  const categorical = distinctColumns(definition.categorical ?? [], (name) => findColumn(table, name)).filter(isFree);
  const listed = distinctColumns(definition.features ?? [], (name) => findAny(table, name)).filter(isFree);
  const protectedColumns = attributes.map(({ column }) => findColumn(table, column));
  for (const column of protectedColumns) roles.set(column, "protected");

  // 2. The features are the columns that the user named, or else those that are fit.
  const features = categorical.map((column) => categoryFeature(columns, column));
  const lists = listed.filter((column) => typeof column !== "number");
  const others = [...table.columns.keys(), ...(table.lists ?? [])].filter(
    (column) => isFree(column) && !listed.includes(column) && !categorical.includes(column as number),
  );
  const arrayKind = ARRAY_KINDS.find((kind) => definition[kind] !== undefined);
  if (arrayKind || definition.features) {
    for (const column of others) reasons.set(column, arrayKind ? `replaced by the ${arrayKind}` : "not named");
    for (const column of listed)
      if (typeof column === "number" && !categorical.includes(column))
        features.push(namedFeature(columns, column, findsMarks));
  } else {
    const fit = fitFeatures(columns, others, { protectedColumns, labels, findsMarks }, reasons);
    // Vectors would swamp any other features, so they are the default only where there are no numbers.
    const [vectors, rival] = (table.lists ?? []).filter((list) => others.includes(list) && list.hasFractions);
    if (vectors && !rival && features.length === 0 && fit.every(({ names }) => names)) {
      lists.push(vectors);
      for (const { column } of fit) reasons.set(column, "replaced by the vectors");
    } else features.push(...withinLimits(table, fit, widthOf(features), reasons));
  }

  // 3. List the use of every column.
  const binned = protectedColumns.flatMap((column, at) =>
    attributes[at].bins ? numberFeature(columns, column, findsMarks) : [],
  );
  const read = new Map([...binned, ...features].map((feature) => [feature.column, feature]));
  const gaps = table.columns.map((_, column) => read.get(column)?.gaps ?? columns.gapsIn(column));
  for (const { column, names } of features) roles.set(column, names ? "category" : "number");
  for (const list of lists) roles.set(list, "vector");
  const useOf = (column: AnyColumn, name: string, count = 0): ColumnUse => {
    const use = roles.get(column);
    return use ? { name, use, gaps: count } : { name, use: "unused", reason: reasons.get(column), gaps: count };
  };
  const uses = [
    ...table.columns.map((name, column) => useOf(column, name, totalOf(gaps[column]))),
    ...(table.lists ?? []).map((list) => useOf(list, list.name)),
    ...Array.from(table.unread ?? [], ([name, reason]): ColumnUse => ({ name, use: "unused", reason, gaps: 0 })),
  ];
  if (!mayBeNone && !arrayKind && features.length + lists.length === 0) throw noFeatures(table, uses);
  const [numbers, categories] = [features.filter(({ names }) => !names), features.filter(({ names }) => names)];
  return { uses, numbers, categories, lists, binned, gaps };
}

/** Returns those of the columns that make good features. For each other one, it adds the reason. */
function fitFeatures(
  columns: Columns,
  candidates: AnyColumn[],
  { protectedColumns, labels, findsMarks }: { protectedColumns: number[]; labels?: string; findsMarks: boolean },
  reasons: Map<AnyColumn, string>,
): Feature[] {
  const { table } = columns;
  const groupings = protectedColumns.map((column) => columns.categoriesIn(column));
  const judge = (column: AnyColumn): Feature | string => {
    if (typeof column !== "number") return "lists of numbers, which count only if they are named";
    if (table.timeColumns?.includes(column)) return "times, which count only if they are named";
    if (isPostcode(table.columns[column])) return "a postcode";
    if (isId(columns, column)) return "an id or an index";
    const feature = defaultFeature(columns, column, findsMarks);
    if (typeof feature === "string") return feature;
    const recoded = protectedColumns.find((_, at) => isRecoding(feature, groupings[at]));
    if (recoded !== undefined) return `a recoding of ${quote(table.columns[recoded])}`;
    return isClustering(feature, table.columns[column], labels) ? "the labels of a clustering" : feature;
  };
  const fit: Feature[] = [];
  for (const column of candidates) {
    const verdict = judge(column);
    if (typeof verdict === "string") reasons.set(column, verdict);
    else fit.push(verdict);
  }
  for (const { column } of copiesAmong(fit)) reasons.set(column, "a copy of an earlier column");
  return fit.filter(({ column }) => !reasons.has(column));
}

/** Counts the axes that these features take. */
function widthOf(features: Feature[]): number {
  return totalOf(features.map(({ names }) => names?.length ?? 1));
}

/** Leaves out the widest categories, until the features fit the limits beside the axes that are `taken`. */
function withinLimits(table: Table, features: Feature[], taken: number, reasons: Map<AnyColumn, string>): Feature[] {
  let excess = taken + widthOf(features) - Math.min(LIMITS.features.most, LIMITS.cells.most / table.rows.count);
  const widestFirst = features
    .filter(({ names }) => names)
    .sort((a, b) => widthOf([b]) - widthOf([a]) || ascending(table.columns[a.column], table.columns[b.column]));
  for (const category of widestFirst) {
    if (excess > 0) reasons.set(category.column, "more values than the limits on cells and features allow");
    excess -= widthOf([category]);
  }
  const kept = features.filter(({ column }) => !reasons.has(column));
  const fix = `Choose some with ${setting("features")}, or reduce the dimensions.`;
  enforceLimit("features", widthOf(kept), table.name, fix);
  return kept;
}

function findAny(table: Table, name: string): AnyColumn {
  return table.lists?.find((list) => columnKey(list.name) === columnKey(name)) ?? findColumn(table, name);
}

function distinctColumns<Column>(names: string[], find: (name: string) => Column): Column[] {
  const columns = names.map(find);
  const repeated = columns.findIndex((column, at) => columns.indexOf(column) < at);
  if (repeated >= 0) throw new InputError(`The feature ${quote(names[repeated])} is listed twice. List it once.`);
  return columns;
}

function noFeatures({ name, notes }: Table, uses: ColumnUse[]): InputError {
  const advice =
    `${name} has no column left to measure distances on. Name some with ${setting("features")}, or give the points ` +
    "in another file with --vectors, --distances or --similarities.";
  return new InputError([advice, ...describeUses(uses), ...formatWarnings(notes)].join(" "));
}
