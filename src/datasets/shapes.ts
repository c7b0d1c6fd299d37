// Refuses a table whose rows are not points: a square matrix of distances, or the edges of a graph.
import { InputError } from "../base/errors.js";
import { quote, setting } from "../base/words.js";
import { columnKey } from "./table/grid.js";
import { parseNumber } from "./table/numbers.js";
import type { Table } from "./table/table.js";

/** A matrix may have this many other columns beside it, such as names and groups. An edge list may have half as many. */
const MOST_OTHER_COLUMNS = 8;
/** Only this many rows of a matrix are compared with their columns. */
const ROWS_COMPARED = 30;
/** Without telling names, this many edges are needed to tell a graph from two columns of small numbers. */
const FEWEST_EDGES = 15;
/** Only this many edges are looked at, so that a long table of points loses no time. */
const EDGES_COMPARED = 50_000;
const END_NAMES = /^(source target|from to|src (dst|dest|tgt)|(node|vertex)(1|a|from) (node|vertex)(2|b|to))$/;

const FLAGS = "--distances or --similarities (in a config, distances: or similarities:)";

/** A user who names the features has said that the rows are points, and is not asked again. */
export function requirePoints(table: Table): void {
  const { name, columns, rows } = table;
  const otherwise = `If its rows are points after all, name their columns with ${setting("features")}.`;
  const spare = columns.length - rows.count;
  if (
    rows.count >= 3 &&
    spare <= MOST_OTHER_COLUMNS &&
    columns.some((_, first) => first <= spare && isMatrixFrom(table, first))
  ) {
    throw new InputError(
      `${name} looks like a distance matrix, but each row of a table is taken for a point's coordinates. Give the matrix alone with ${FLAGS}, beside a table of the groups. ${otherwise}`,
    );
  }
  if (columns.length > 2 + MOST_OTHER_COLUMNS / 2) return;
  const first = columns.slice(1).findIndex((_, column) => areEnds(table, column, column + 1));
  if (first < 0) return;
  throw new InputError(
    `${name} looks like an edge list, with the nodes in ${quote(columns[first])} and ${quote(columns[first + 1])}, but each row of a table is taken for a point. ` +
      `To cluster the nodes, give the graph as a square matrix with ${FLAGS}, beside a table with a row for each node. ${otherwise}`,
  );
}

/** Says whether the square that starts at this column is symmetric. */
function isMatrixFrom({ rows, delimiter }: Table, first: number): boolean {
  const valueAt = (row: number, column: number): number => {
    const cell = rows.cell(row, first + column);
    return parseNumber(cell, delimiter !== "," && String(cell).includes(",") ? "," : ".");
  };
  for (let row = 0; row < Math.min(ROWS_COMPARED, rows.count); row++) {
    for (let column = row + 1; column < rows.count; column++) {
      const value = valueAt(row, column);
      if (!(Math.abs(value - valueAt(column, row)) <= 1e-3 * Math.abs(value))) return false;
    }
  }
  return true;
}

/**
 * Says whether two columns are the ends of edges. Unless their names say so, no row may repeat a pair or join a node
 * to itself, nodes must repeat in each column and be in both, and nodes that are numbers must leave few numbers out.
 */
function areEnds({ columns, rows }: Table, from: number, to: number): boolean {
  if (END_NAMES.test(`${columnKey(columns[from])} ${columnKey(columns[to])}`)) return true;
  const [starts, ends, pairs] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (let row = 0; row < Math.min(EDGES_COMPARED, rows.count); row++) {
    const [start, end] = [String(rows.cell(row, from)), String(rows.cell(row, to))];
    const isMeasure = [start, end].some((cell) => /^-?\d*[.,]\d/.test(cell));
    if (isMeasure || start === end || pairs.add(`${start}\n${end}`).size <= row) return false;
    starts.add(start);
    ends.add(end);
  }
  const nodes = [...new Set([...starts, ...ends])].map(Number);
  const shared = starts.size + ends.size - nodes.length;
  const areNumbered = nodes.every((node) => Number.isInteger(node) && node >= 0 && node <= 1.1 * nodes.length);
  const doRepeat = Math.max(starts.size, ends.size) < pairs.size;
  return (
    rows.count >= FEWEST_EDGES && doRepeat && 4 * shared >= nodes.length && (areNumbered || nodes.every(Number.isNaN))
  );
}
