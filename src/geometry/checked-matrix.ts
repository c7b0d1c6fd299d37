// Checks a user's square matrix of distances or similarities, and turns it into a `DistanceMatrix`.
import { InputError } from "../base/errors.js";
import { LARGEST_COORDINATE } from "../base/limits.js";
import type { DistanceMatrix } from "./points.js";

export type MatrixKind = "distances" | "similarities";

/** The words with which an error speaks of one matrix. */
export interface MatrixWords {
  name: string;
  cellName(row: number, column: number): string;
  /** A sentence that says what to do with similarities that were given as distances. */
  howToGiveSimilarities: string;
}

/** A difference of less than this share of the greatest cell is taken for rounding, as in a file with few decimals. */
const ROUNDING = 1e-3;

/** A file's last decimal counts as rounding only if the greatest cell is at least this many steps of it. */
const FEWEST_STEPS = 20;

/** Two numbers that were all but equal can be written as 0.12 and 0.13, if the file has two decimals. */
function differInLastDecimal(first: number, second: number, greatest: number): boolean {
  const decimals = Math.max(...[first, second].map((value) => String(value).split(".")[1]?.length ?? 0));
  const step = 10 ** -decimals;
  return decimals > 0 && FEWEST_STEPS * step <= greatest && Math.abs(first - second) < 1.5 * step;
}

/** Changes the cells in place. The two cells of a pair are averaged, and the diagonal, which is not used, becomes zero. */
export function checkedMatrix(cells: Float64Array, size: number, kind: MatrixKind, words: MatrixWords): DistanceMatrix {
  const cellIs = (row: number, column: number): string =>
    `${words.cellName(row, column)} is ${cells[row * size + column]}`;
  let greatest = 0;
  for (let at = 0; at < cells.length; at++) {
    if (at % (size + 1) === 0) continue;
    if (!(Math.abs(cells[at]) <= LARGEST_COORDINATE)) {
      const cell = words.cellName(Math.floor(at / size), at % size);
      const fault = Number.isNaN(cells[at]) ? "has a gap" : `has the value ${cells[at]}`;
      throw new InputError(`${words.name} ${fault} at ${cell}. Give every pair a finite number.`);
    }
    greatest = Math.max(greatest, cells[at]);
  }
  const rounding = ROUNDING * greatest;

  for (let row = 0; row < size; row++) {
    if (kind === "distances" && cells[row * size + row] > rounding) {
      throw new InputError(
        `${words.name} looks like similarities, not distances: ${cellIs(row, row)}, and a point's distance to itself is 0. ${words.howToGiveSimilarities}`,
      );
    }
    cells[row * size + row] = 0;
    for (let column = 0; column < row; column++) {
      const [own, mirrored] = [cells[row * size + column], cells[column * size + row]];
      if (Math.abs(own - mirrored) > rounding && !differInLastDecimal(own, mirrored, greatest)) {
        throw new InputError(
          `${words.name} is not symmetric: ${cellIs(column, row)}, and ${cellIs(row, column)}. Average it with its transpose.`,
        );
      }
      // However large the other cells are, −1 is a mark for a missing value and no rounding of 0.
      if (own < -Math.min(rounding, 0.5)) {
        const cure =
          kind === "distances" ? "Distances must be 0 or more." : "Shift them all, as (1 + s)/2 does for cosines.";
        throw new InputError(`${words.name} has negative ${kind}: ${cellIs(row, column)}. ${cure}`);
      }
      cells[row * size + column] = cells[column * size + row] = Math.max(0, (own + mirrored) / 2);
    }
  }
  if (kind === "distances") return { size, cells };

  const greatestSimilarity = cells.reduce((most, cell) => Math.max(most, cell), 0);
  for (let at = 0; at < cells.length; at++) if (at % (size + 1) > 0) cells[at] = greatestSimilarity - cells[at];
  return { size, cells, greatestSimilarity };
}
