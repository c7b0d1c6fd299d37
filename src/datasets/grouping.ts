import { greatest, groups } from "d3-array";
import { countLabels, indexKeys } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { enforceLimit } from "../base/limits.js";
import { type Message, note } from "../base/messages.js";
import { listOf, quote, setting, suggestName } from "../base/words.js";
import type { Grouping } from "../fairlets/constraint.js";
import type { Columns } from "./columns/columns.js";
import type { Attribute } from "./definition.js";
import { crossing, type Pool, type PoolingRule, poolSmallGroups } from "./pool.js";
import { labelKey, type TableCell } from "./table/grid.js";
import { splitNames } from "./table/names.js";
import { columnsNamed, findColumn, placeOf, type Table } from "./table/table.js";

const MOST_NUMERIC_CODES = 8;

/** One protected attribute's own grouping, before it is crossed with the others and before any pooling. */
export interface AttributeGrouping extends Grouping {
  readonly column: string;
  /** For each of its values, the number of crossed groups that have it. */
  readonly crossedGroups: number[];
}

/** Gives each of these rows its group. */
export function groupRows(
  columns: Columns,
  rows: number[],
  attributes: Attribute[],
  rule: PoolingRule = {},
): { grouping: Grouping; pool?: Pool; crossed?: AttributeGrouping[] } {
  const { table } = columns;
  if (attributes.length === 0) return { grouping: { groupOf: new Int32Array(rows.length), names: ["all"] } };
  const parts = attributes.map((attribute) => ({
    column: table.columns[findColumn(table, attribute.column)],
    ...attributeGrouping(table, rows, attribute, columns),
  }));
  const { grouping, pool } = poolSmallGroups(parts, rule);
  const fix = `Choose a column with few values, cut a numeric one with ${setting("bins")}, or pool rare ones with --min-group.`;
  enforceLimit("colors", grouping.names.length, `The protected attribute of ${table.name}`, fix);
  if (parts.length === 1) return { grouping: inSamplingOrder(grouping), pool };
  const examples: number[] = [];
  for (const [point, group] of crossing(parts).groupOf.entries()) examples[group] = point;
  const crossed = parts.map((part) => ({
    ...part,
    crossedGroups: countLabels(
      examples.map((point) => part.groupOf[point]),
      part.names.length,
    ),
  }));
  return { grouping: inSamplingOrder(grouping), pool, crossed };
}

/** Two groups come minority first, and more come largest first, as sampling needs them. */
export function inSamplingOrder({ groupOf, names }: Grouping): Grouping {
  const counts = countLabels(groupOf, names.length);
  const direction = names.length === 2 ? 1 : -1;
  const order = [...names.keys()].sort((first, second) => direction * (counts[first] - counts[second]));
  return { groupOf: groupOf.map((group) => order.indexOf(group)), names: order.map((group) => names[group]) };
}

/** Cells that differ only in letter case or spacing are one group, which is named by its commonest spelling. */
export function groupingOfCells(cells: TableCell[], notes: Message[] = []): Grouping {
  const { indices, distinct } = indexKeys(cells);
  const counts = countLabels(indices, distinct.length);
  const folded = indexKeys(distinct.map(labelKey));
  const names = groups(distinct.keys(), (spelling) => folded.indices[spelling]).map(([, spellings]) => {
    const written = [...new Set(spellings.map((spelling) => String(distinct[spelling])))];
    const alike = "Took labels that differ only in letter case or spacing for one group.";
    if (written.length > 1) notes.push(note(`Took ${listOf(written.map(quote), 5)} for one group.`, alike));
    return String(distinct[greatest(spellings, (spelling) => counts[spelling]) as number]).normalize("NFC");
  });
  return { groupOf: indices.map((spelling) => folded.indices[spelling]), names };
}

/** `a,b` crosses two columns, unless one column has that very name. Its bins go to the columns that they can cut. */
export function crossedAttributes(attribute: Attribute, columns: Columns): Attribute[] {
  const { table } = columns;
  if (columnsNamed(table, attribute.column).length > 0) return [attribute];
  const parts = splitNames(attribute.column).map((column) => ({ ...attribute, column }));
  if (parts.length === 0) return [attribute];
  const isCut = ({ column, bins }: Attribute): boolean => {
    const at = findColumn(table, column);
    if (!bins || !columns.isNumeric(at)) return false;
    const values = columns.numbersIn(at).filter(Number.isFinite);
    return new Set(binValues(values, bins, attribute.closed ?? "right")).size > 1;
  };
  const cut = parts.filter(isCut);
  if (cut.length === 0 || cut.length === parts.length) return parts;
  return parts.map((part) => (cut.includes(part) ? part : { column: part.column }));
}

/** Each number would be a group of its own, which is seldom meant. */
export function binsAdvice(
  table: Table,
  rows: number[],
  { column, bins, groups }: Attribute,
  columns: Columns,
): string[] {
  const at = findColumn(table, column);
  if (bins || groups || !columns.isNumeric(at)) return [];
  const { size } = new Set(rows.map((row) => table.rows.cell(row, at)));
  if (size <= MOST_NUMERIC_CODES) return [];
  return [
    `each of the ${size} numbers in ${quote(table.columns[at])} is a group of its own. Cut it into a few with ${setting("bins")}.`,
  ];
}

function attributeGrouping(table: Table, rows: number[], attribute: Attribute, columns: Columns): Grouping {
  const column = findColumn(table, attribute.column);
  const groupingOf = (labels: string[]): Grouping => {
    const { indices, distinct } = indexKeys(labels);
    return { groupOf: indices, names: distinct };
  };
  if (attribute.bins) {
    columns.requireNumbers(column, rows, columns.gapsIn(column));
    const numbers = columns.numbersIn(column);
    const values = Float64Array.from(rows, (row) => numbers[row]);
    return groupingOf(binValues(values, attribute.bins, attribute.closed ?? "right"));
  }
  const cells = rows.map((row) => table.rows.cell(row, column));
  if (!attribute.groups) return groupingOfCells(cells, table.notes);
  const { indices, distinct } = indexKeys(cells);
  const listed = groupsByValue(attribute.groups, distinct.map(String), table, column);
  const labels = distinct.map((cell) => {
    const group = listed.get(labelKey(cell)) ?? attribute.otherwise;
    if (group !== undefined) return group;
    const place = placeOf(table, rows[cells.indexOf(cell)], column);
    throw new InputError(`${place}: ${quote(String(cell))} is in no group. Add it to one, or set otherwise.`);
  });
  return groupingOf(Array.from(indices, (index) => labels[index]));
}

function groupsByValue(
  groups: Record<string, string[]>,
  present: string[],
  table: Table,
  column: number,
): Map<string, string> {
  const groupOf = new Map<string, string>();
  const spellingOf = new Map(present.map((written) => [labelKey(written), written]));
  for (const [group, values] of Object.entries(groups)) {
    for (const value of values) {
      if ((groupOf.get(labelKey(value)) ?? group) !== group) {
        throw new InputError(
          `The value ${quote(value)} is in two groups of ${quote(table.columns[column])}. Keep it in one.`,
        );
      }
      groupOf.set(labelKey(value), group);
      if (spellingOf.has(labelKey(value))) continue;
      const absent = `No row has ${quote(value)} in ${quote(table.columns[column])}.`;
      table.notes.push(note(`${absent} ${suggestName(value, [...spellingOf.values()])}`, absent));
    }
  }
  return groupOf;
}

function binValues(values: Float64Array, edges: number[], closed: "right" | "left"): string[] {
  const [below, above, open, close] = closed === "right" ? ["≤", ">", "(", "]"] : ["<", "≥", "[", ")"];
  const inner = edges.slice(1).map((edge, at) => `${open}${edges[at]}, ${edge}${close}`);
  const names = [`${below}${edges[0]}`, ...inner, `${above}${edges[edges.length - 1]}`];
  return Array.from(
    values,
    (value) => names[edges.findLastIndex((edge) => (closed === "right" ? value > edge : value >= edge)) + 1],
  );
}
