import { groups } from "d3-array";
import { InputError } from "../base/errors.js";
import { enforceLimit } from "../base/limits.js";
import { formatWarnings, note } from "../base/messages.js";
import { formatPercent, listOf, quote, setting } from "../base/words.js";
import type { ColumnKind, Columns } from "./columns/columns.js";
import type { Definition } from "./definition.js";
import { columnKey, type ListColumn } from "./table/grid.js";
import { columnsNamed, findColumn, type Table } from "./table/table.js";

export interface FeatureColumns {
  numbers: number[];
  categories: number[];
  lists: ListColumn[];
}

/** A default feature may cost at most this share of the rows. */
const MOST_MISSING = 1 / 3;

export function chooseFeatures(
  table: Table,
  definition: Definition,
  protectedColumns: number[],
  columns: Columns,
  mayBeNone = false,
): FeatureColumns {
  const { categorical = [], id } = definition;
  const [namedLists, features] = withoutLists(table, definition.features ?? []);
  const [barredLists, exclude] = withoutLists(table, definition.exclude ?? []);
  const freeLists = (table.lists ?? []).filter((list) => !barredLists.includes(list));
  const vectorLists = freeLists.filter(({ hasFractions }) => hasFractions);
  const barred = new Set([
    ...exclude.flatMap((name) => {
      const named = columnsNamed(table, name);
      return named.length > 0 ? named : findColumn(table, name);
    }),
    ...(id === undefined ? [] : [findColumn(table, id)]),
  ]);
  const categories = distinctColumns(table, categorical).filter((column) => !barred.has(column));
  const isFree = (column: number): boolean => !barred.has(column) && !categories.includes(column);
  const others = [...table.columns.keys()].filter((column) => isFree(column) && !protectedColumns.includes(column));
  const { numbers, leftOut } = definition.features
    ? { numbers: distinctColumns(table, features).filter(isFree), leftOut: [] as string[] }
    : defaultFeatures(table, others, columns, mayBeNone || categories.length > 0 || vectorLists.length > 0);
  const units = numbers
    .filter((column) => columns.unitOf(column) !== "")
    .map((column) => `${quote(table.columns[column])} (${columns.unitOf(column)})`);
  if (units.length > 0) table.notes.push(note(`Read as numbers, without their units: ${listOf(units)}.`));
  // Vectors would swamp any other features, so they are the default only where there are no others.
  const isOnlyChoice = vectorLists.length === 1 && numbers.length + categories.length === 0;
  const lists = definition.features
    ? freeLists.filter((list) => namedLists.includes(list))
    : isOnlyChoice
      ? vectorLists
      : [];
  if (!definition.features && freeLists.length > 0) {
    const named = listOf((isOnlyChoice ? lists : freeLists).map(({ name }) => quote(name)));
    const said = isOnlyChoice
      ? `Features, the numbers in the lists of ${named}.`
      : `Left out, as lists of numbers, which are features if ${setting("features")} names them: ${named}.`;
    table.notes.push(note(said));
    leftOut.push(said);
  }
  if (mayBeNone || numbers.length + categories.length + lists.length > 0) return { numbers, categories, lists };
  throw new InputError(
    `${table.name} has no numeric column left to measure distances on. Write numbers with at most one unit in a ` +
      `column, name columns of categories with ${setting("categorical")}, or give the points in another file with --vectors, --distances or --similarities. ${leftOut.join(" ")} ${warningsOf(table)}`
        .replace(/ +/g, " ")
        .trimEnd(),
  );
}

/** Parts the names into the table's columns of lists, and the names of its other columns. */
function withoutLists({ lists = [] }: Table, names: string[]): [ListColumn[], string[]] {
  const listNamed = (name: string): ListColumn | undefined =>
    lists.find((list) => columnKey(list.name) === columnKey(name));
  return [names.flatMap((name) => listNamed(name) ?? []), names.filter((name) => !listNamed(name))];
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
function defaultFeatures(
  table: Table,
  candidates: number[],
  columns: Columns,
  mayBeNone: boolean,
): { numbers: number[]; leftOut: string[] } {
  const nameOf = (column: number): string =>
    column === 0 && table.hasRowNames ? "the unnamed first column" : quote(table.columns[column]);
  const kinds = new Map(candidates.map((column) => [column, columns.kindOf(column)]));
  const is =
    (kind: ColumnKind) =>
    (column: number): boolean =>
      kinds.get(column) === kind;
  const notes: string[] = [];
  // The reader has its own note on columns of times, which names their units.
  let kept = candidates.filter((column) => !table.timeColumns?.includes(column));
  const leaveOut = (reason: string, isUnfit: (column: number) => boolean, describe = nameOf): void => {
    const unfit = new Set(kept.filter(isUnfit));
    if (unfit.size > 0) notes.push(`Left out, as ${reason}: ${listOf([...unfit].map(describe))}.`);
    kept = kept.filter((column) => !unfit.has(column));
  };
  leaveOut("empty", is("empty"));
  leaveOut("not numeric", is("text"));
  leaveOut("in more than one unit", is("mixed"));
  leaveOut(`codes that the file declares to be categories, which ${setting("categorical")} can use`, is("codes"));
  const leaveOutSome: typeof leaveOut = (reason, isUnfit, describe) => {
    if (mayBeNone || !kept.every(isUnfit)) leaveOut(reason, isUnfit, describe);
  };
  leaveOutSome("an id or an index", is("id"));
  leaveOutSome(
    "too often empty, which would drop those rows",
    (column) => columns.missingShare(column) > MOST_MISSING + 1e-9,
    (column) => `${nameOf(column)} (${formatPercent(columns.missingShare(column), 0)})`,
  );
  enforceLimit(
    "features",
    kept.length,
    table.name,
    `Choose some with ${setting("features")}, or reduce the dimensions.`,
  );
  const copies = copiesAmong(table, kept);
  leaveOut("a copy of an earlier column", (column) => copies.has(column));
  if (kept.length > 0) table.notes.push(note(`Features, the numeric columns: ${listOf(kept.map(nameOf))}.`));
  table.notes.push(...notes.map(note));
  return { numbers: kept, leftOut: notes };
}

/** The columns that equal an earlier one. Each row splits the sets of columns that are alike so far, so no pairs are compared. */
function copiesAmong({ rows }: Table, candidates: number[]): Set<number> {
  let alike = [candidates];
  for (let row = 0; row < rows.count && alike.length > 0; row++) {
    alike = alike
      .flatMap((columns) => groups(columns, (column) => rows.cell(row, column)).map(([, same]) => same))
      .filter((same) => same.length > 1);
  }
  return new Set(alike.flatMap((same) => same.slice(1)));
}
