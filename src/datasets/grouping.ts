import { countLabels, indexKeys } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { enforceLimit } from "../base/limits.js";
import { note } from "../base/messages.js";
import { membersOf, partitionByLabel } from "../base/partition.js";
import { listOf, quote, setting, suggestName } from "../base/words.js";
import type { Grouping } from "../fairlets/constraint.js";
import type { Columns } from "./columns/columns.js";
import type { Attribute } from "./definition.js";
import { type Pool, poolSmallGroups } from "./pool.js";
import { commonest, fold, type TableCell } from "./table/grid.js";
import { splitNames } from "./table/names.js";
import { columnsNamed, findColumn, placeOf, type Table } from "./table/table.js";

const MOST_NUMERIC_CODES = 8;

/** One protected attribute's own grouping, before it is crossed with the others and before any pooling. */
export interface AttributeGrouping extends Grouping {
  readonly column: string;
}

/** Gives each of these rows its group. Two groups come minority first, and more come largest first, as sampling needs them. */
export function groupRows(
  table: Table,
  rows: number[],
  attributes: Attribute[],
  columns: Columns,
  minGroup?: number,
): { grouping: Grouping; pool?: Pool; crossed?: AttributeGrouping[] } {
  if (attributes.length === 0) return { grouping: { groupOf: new Int32Array(rows.length), names: ["all"] } };
  const parts = attributes.map((attribute) => labelRows(table, rows, attribute, columns));
  const keys = parts.length === 1 ? parts[0] : rows.map((_, at) => parts.map((labels) => labels[at]).join("\0"));
  const { indices, distinct } = indexKeys(keys);
  const groups = { groupOf: indices, names: distinct.map((key) => key.replaceAll("\0", " × ")) };
  const { grouping, pool } = poolSmallGroups(groups, minGroup);
  const { groupOf, names } = grouping;
  const fix = `Choose a column with few values, cut a numeric one with ${setting("bins")}, or pool rare ones with --min-group.`;
  enforceLimit("colors", names.length, `The protected attribute of ${table.name}`, fix);
  const counts = countLabels(groupOf, names.length);
  const direction = names.length === 2 ? 1 : -1;
  const order = [...names.keys()].sort((first, second) => direction * (counts[first] - counts[second]));
  const ownGrouping = (labels: string[], at: number): AttributeGrouping => {
    const own = indexKeys(labels);
    return {
      column: table.columns[findColumn(table, attributes[at].column)],
      groupOf: own.indices,
      names: own.distinct,
    };
  };
  return {
    crossed: parts.length > 1 ? parts.map(ownGrouping) : undefined,
    grouping: { groupOf: groupOf.map((group) => order.indexOf(group)), names: order.map((group) => names[group]) },
    pool,
  };
}

/** `a,b` crosses two columns, unless one column has that very name. Its bins go to the columns that they can cut. */
export function crossedAttributes(table: Table, attribute: Attribute, columns: Columns): Attribute[] {
  if (columnsNamed(table, attribute.column).length > 0) return [attribute];
  const parts = splitNames(attribute.column).map((column) => ({ ...attribute, column }));
  if (parts.length === 0) return [attribute];
  const isCut = ({ column, bins }: Attribute): boolean => {
    const at = findColumn(table, column);
    if (!bins || !columns.isNumeric(at)) return false;
    const values = columns.parse(at, [...table.lines.keys()]).filter(Number.isFinite);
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

function labelRows(table: Table, rows: number[], attribute: Attribute, columns: Columns): string[] {
  const column = findColumn(table, attribute.column);
  if (attribute.bins) return binValues(columns.read(column, rows), attribute.bins, attribute.closed ?? "right");
  const { indices, distinct } = indexKeys(rows.map((row) => table.rows.cell(row, column)));
  const keys = distinct.map(labelKey);
  if (attribute.groups) {
    const groupOf = groupsByValue(attribute.groups, distinct.map(String), table, column);
    return Array.from(indices, (index, at) => {
      const group = groupOf.get(keys[index]) ?? attribute.otherwise;
      if (group !== undefined) return group;
      const value = quote(String(distinct[index]));
      throw new InputError(
        `${placeOf(table, rows[at], column)}: ${value} is in no group. Add it to one, or set otherwise.`,
      );
    });
  }
  const folded = indexKeys(keys);
  const labels = indices.map((index) => folded.indices[index]);
  const byLabel = partitionByLabel(labels, folded.distinct.length);
  const names = folded.distinct.map((_, label) => {
    const written = Array.from(membersOf(byLabel, label), (at) => String(distinct[indices[at]]));
    const spellings = [...new Set(written)];
    if (spellings.length > 1) table.notes.push(note(`Took ${listOf(spellings.map(quote), 5)} for one group.`));
    return (commonest(written)[0] as string).normalize("NFC");
  });
  return Array.from(labels, (label) => names[label]);
}

/** A spreadsheet may write the code 1 as 1.0, and a label may end in a full stop, as in adult.test. */
export function labelKey(cell: TableCell): string {
  return fold(cell)
    .replace(/^(-?\d+)[.,]00?$/, "$1")
    .replace(/(?<=[\p{L}\p{N}])\.$/u, "");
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
      table.notes.push(
        note(
          `No row has ${quote(value)} in ${quote(table.columns[column])}. ${suggestName(value, [...spellingOf.values()])}`,
        ),
      );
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
