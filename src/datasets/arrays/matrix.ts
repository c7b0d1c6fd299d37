import { InputError } from "../../base/errors.js";
import { type Message, warning } from "../../base/messages.js";
import { formatCount, formatPercent, plural, quote, setting } from "../../base/words.js";
import { checkedMatrix, type MatrixKind } from "../../geometry/checked-matrix.js";
import { pointsOfMatrix } from "../../geometry/distances.js";
import type { Points } from "../../geometry/points.js";
import type { Table } from "../table/table.js";
import { placesAmong } from "./alignment.js";
import { areCounting, type NumberArray, pairsAmong } from "./array.js";

/** A matrix is sparse, as a graph's is, if more than this share of its pairs are 0. It is dense if at most the second share are. */
const [SPARSE_SHARE, DENSE_SHARE] = [0.5, 0.1];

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
    return { ...array, rowNames: names, at: places ? (row, column) => array.at(row, places[column]) : array.at };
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

/** A matrix with zeros on its diagonal passes every check as either kind. The zeros among its pairs tell which it may be. */
export function kindWarnings({ name, rows, at }: NumberArray, kind: MatrixKind, hasDiagonal: boolean): Message[] {
  let [zeros, isDiagonalZero] = [0, hasDiagonal];
  for (let row = 0; row < rows; row++) {
    isDiagonalZero &&= at(row, row) === 0;
    for (let column = 0; column < row; column++) if (at(row, column) === 0) zeros++;
  }
  const share = zeros / pairsAmong(rows);
  if (kind === "distances" && share > SPARSE_SHARE) {
    return [
      warning(
        `${formatPercent(share, 0)} of the distances in ${name} are 0, which makes those rows identical. If 0 means that two rows ` +
          `have no link, as in a graph, give the matrix with ${setting("similarities")}.`,
      ),
    ];
  }
  if (kind === "distances" || !isDiagonalZero || share > DENSE_SHARE) return [];
  return [
    warning(
      `${name} has zeros on its diagonal and few elsewhere, as distances do. If a larger number means that two rows are ` +
        `further apart, give the matrix with ${setting("distances")}.`,
    ),
  ];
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
