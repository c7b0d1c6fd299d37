import { range } from "d3-array";
import { totalOf } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { formatCount, formatPercent, plural, quote, setting } from "../../base/words.js";
import { checkedMatrix, type MatrixKind } from "../../geometry/checked-matrix.js";
import { pointsOfMatrix } from "../../geometry/distances.js";
import type { Points } from "../../geometry/points.js";
import type { Table } from "../table/table.js";
import { placesAmong } from "./alignment.js";
import { areCounting, type NumberArray, pairsAmong } from "./array.js";

/** A matrix is sparse, as a graph's is, if more than this share of its pairs are 0. It is dense if at most the second share are. */
const [SPARSE_SHARE, DENSE_SHARE] = [0.5, 0.1];
const ROWS_JUDGED = 100;

/**
 * Returns the array as a square with a row for each data row of the table, whose columns are in the order of its rows
 * and share their names. SciPy's condensed form is unfolded, and any other shape is refused.
 */
export function squareOf(array: NumberArray, table: Table): NumberArray {
  const { name, rows, columns, rowNames, columnNames } = array;
  const { count } = table.rows;
  if (rows === count && columns === count) {
    const places = rowNames && columnNames && placesAmong(columnNames, rowNames);
    const names = rowNames && !areCounting(rowNames) ? rowNames : places ? rowNames : (columnNames ?? rowNames);
    const at: NumberArray["at"] = places ? (row, column) => array.at(row, places[column]) : array.at;
    return { ...array, rowNames: names, at: withBothHalves(at, count) };
  }
  const isLine = rows === 1 || columns === 1;
  if (isLine && rows * columns === pairsAmong(count)) {
    const pairAt = (low: number, high: number): number => {
      const place = pairsAmong(count) - pairsAmong(count - low) + high - low - 1;
      return rows === 1 ? array.at(0, place) : array.at(place, 0);
    };
    const at = (row: number, column: number): number =>
      row === column ? 0 : pairAt(Math.min(row, column), Math.max(row, column));
    return { name, rows: count, columns: count, at };
  }
  const found = isLine ? plural(rows * columns, "number") : `${plural(rows, "row")} of ${plural(columns, "number")}`;
  const hint = rows === count && !isLine ? ` If its rows are coordinates, give it with ${setting("vectors")}.` : "";
  throw new InputError(
    `${name} has ${found}, and ${table.name} has ${plural(count, "data row")}. The matrix must be ${formatCount(count)} by ` +
      `${formatCount(count)}, or ${plural(pairsAmong(count), "number")} in SciPy's condensed form, with the rows that fairhc will drop too.${hint}`,
  );
}

/** If one half of the square is all gaps or zeros, the other half stands for both. */
function withBothHalves(at: NumberArray["at"], size: number): NumberArray["at"] {
  const lower: typeof at = (row, column) => at(Math.max(row, column), Math.min(row, column));
  const upper: typeof at = (row, column) => at(Math.min(row, column), Math.max(row, column));
  const isBlank = (half: typeof at): boolean =>
    range(size).every((row) => range(row).every((column) => !half(row, column)));
  return isBlank(upper) ? lower : isBlank(lower) ? upper : at;
}

/** A matrix with zeros on its diagonal passes every other check as either kind, so this looks at what its pairs say. */
export function requireKind(square: NumberArray, kind: MatrixKind, hasDiagonal: boolean): void {
  const { name, rows, at } = square;
  let [zeros, isDiagonalZero] = [0, hasDiagonal];
  for (let row = 0; row < rows; row++) {
    isDiagonalZero &&= at(row, row) === 0;
    for (let column = 0; column < row; column++) if (at(row, column) === 0) zeros++;
  }
  const share = zeros / pairsAmong(rows);
  const all = range(rows);
  const judged = all.filter((row) => row % Math.ceil(rows / ROWS_JUDGED) === 0);
  // Two rows at a distance of 0 are one point, and so are equally far from every other.
  const hasUnlikeTwin = (row: number): boolean => {
    const twin = all.find((other) => other !== row && at(row, other) === 0) ?? row;
    return all.some((other) => (at(row, other) === 0) !== (at(twin, other) === 0));
  };
  if (kind === "distances" && share > SPARSE_SHARE && 2 * judged.filter(hasUnlikeTwin).length > judged.length) {
    throw new InputError(
      `${formatPercent(share, 0)} of the distances in ${name} are 0, though those rows are not identical. If 0 means that two rows ` +
        `have no link, as in a graph, give the matrix with ${setting("similarities")}. If it means that they are very near, write a small number instead.`,
    );
  }
  if (kind === "similarities" && isDiagonalZero && share <= DENSE_SHARE && transitivityOf(square, judged) < -0.1) {
    throw new InputError(
      `${name} looks like distances: it has zeros on its diagonal, and the rows with the smallest numbers are most alike. ` +
        `Give it with ${setting("distances")}. If a larger number does mean nearer, write the greatest one on the diagonal.`,
    );
  }
}

/**
 * Returns a number from −1 to 1, which is positive if two large cells of a triangle go with a large third, as they do
 * among similarities. It is the skewness of the eigenvalues, once the mean is taken from every pair.
 */
function transitivityOf({ at }: NumberArray, rows: number[]): number {
  const mean = totalOf(rows.flatMap((row) => rows.map((column) => at(row, column)))) / (2 * pairsAmong(rows.length));
  const cells = rows.map((row) => rows.map((column) => (row === column ? 0 : at(row, column) - mean)));
  let [squares, triangles] = [0, 0];
  for (const own of cells) {
    for (const [other, cell] of own.entries()) {
      squares += cell ** 2;
      triangles += cell * totalOf(own.map((each, third) => each * cells[other][third]));
    }
  }
  return triangles / squares ** 1.5;
}

/** Takes these rows and columns of a square array as points. A fault in any other row does no harm, and is not seen. */
export function matrixPointsOf(square: NumberArray, rows: ArrayLike<number>, kind: MatrixKind): Points {
  const { name, rowNames } = square;
  const size = rows.length;
  const cells = new Float64Array(size * size);
  for (let row = 0; row < size; row++)
    for (let column = 0; column < size; column++) cells[row * size + column] = square.at(rows[row], rows[column]);
  const nameOf = (point: number): string => (rowNames ? quote(rowNames[rows[point]]) : formatCount(rows[point] + 1));
  return pointsOfMatrix(
    checkedMatrix(cells, size, kind, {
      name: rowNames ? name : `${name} (counting from 1)`,
      cellName: (row, column) => `row ${nameOf(row)}, column ${nameOf(column)}`,
      howToGiveSimilarities: `Give similarities with ${setting("similarities")}.`,
    }),
  );
}
