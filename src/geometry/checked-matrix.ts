// Checks a user's square matrix of distances or similarities, and turns it into a `DistanceMatrix`.
import { median, quantile, range } from "d3-array";
import { largestOf } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { LARGEST_COORDINATE } from "../base/limits.js";
import { lastPlaceOf } from "../base/words.js";
import type { DistanceMatrix } from "./points.js";

export type MatrixKind = "distances" | "similarities";

/** The words with which an error speaks of one matrix. */
export interface MatrixWords {
  name: string;
  cellName(row: number, column: number): string;
  /** A sentence that says what to do with similarities that were given as distances. */
  howToGiveSimilarities: string;
}

/** A difference of less than this share of a cell, or of a small cell if that is more, is taken for rounding. */
const ROUNDING = 1e-3;
/** A file's last decimal counts as rounding only if a small cell is at least this many steps of it. */
const FEWEST_STEPS = 5;
const CELLS_SAMPLED = 10_007;
const ROWS_SAMPLED = 100;
/** A similarity is stored as its gap to the greatest. One that is this share of the greatest keeps about four digits. */
const LEAST_KEPT = 1e-12;

/** Two numbers that were all but equal can be written as 0.12 and 0.13, if the file has two decimals. */
function differInLastDecimal(first: number, second: number, small: number): boolean {
  const step = Math.min(lastPlaceOf(first), lastPlaceOf(second));
  return step < 1 && FEWEST_STEPS * step <= small && Math.abs(first - second) < 1.5 * step;
}

/** Returns the lower quartile of the positive pairs, which no number of huge cells for "unreachable" can move far. */
function smallCellOf(cells: Float64Array, size: number): number {
  const sampled = range(0, cells.length, Math.ceil(cells.length / CELLS_SAMPLED));
  const positive = sampled.filter((at) => at % (size + 1) > 0 && cells[at] > 0);
  return quantile(positive, 0.25, (at) => cells[at]) ?? 0;
}

/** Changes the cells in place. The two cells of a pair are averaged, and the diagonal, which is not used, becomes zero. */
export function checkedMatrix(cells: Float64Array, size: number, kind: MatrixKind, words: MatrixWords): DistanceMatrix {
  const cellIs = (row: number, column: number): string =>
    `${words.cellName(row, column)} is ${cells[row * size + column]}`;
  for (let at = 0; at < cells.length; at++) {
    if (at % (size + 1) === 0) continue;
    if (!(Math.abs(cells[at]) <= LARGEST_COORDINATE)) {
      const cell = words.cellName(Math.floor(at / size), at % size);
      const fault = Number.isNaN(cells[at]) ? "has a gap" : `has the value ${cells[at]}`;
      throw new InputError(`${words.name} ${fault} at ${cell}. Give every pair a finite number.`);
    }
  }
  const small = smallCellOf(cells, size);
  const rounding = ROUNDING * small;

  for (let row = 0; row < size; row++) {
    if (kind === "distances" && cells[row * size + row] > 10 * rounding) {
      throw new InputError(
        `${words.name} looks like similarities, not distances: ${cellIs(row, row)}, and a point's distance to itself is 0. ${words.howToGiveSimilarities}`,
      );
    }
    cells[row * size + row] = 0;
    for (let column = 0; column < row; column++) {
      const [own, mirrored] = [cells[row * size + column], cells[column * size + row]];
      if (Math.abs(own - mirrored) > Math.max(rounding, ROUNDING * own) && !differInLastDecimal(own, mirrored, small)) {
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

  const greatestSimilarity = largestOf(cells);
  // A row without any similarity has no strongest one, and `median` leaves it out.
  const strongestOf = (row: number): number | undefined =>
    largestOf(cells.subarray(row * size, (row + 1) * size)) || undefined;
  const usualStrongest = median(range(0, size, Math.ceil(size / ROWS_SAMPLED)), strongestOf) ?? Infinity;
  if (usualStrongest < LEAST_KEPT * greatestSimilarity) {
    const at = cells.indexOf(greatestSimilarity);
    throw new InputError(
      `In ${words.name}, ${cellIs(Math.floor(at / size), at % size)}. Beside that, most rows' similarities would be lost to rounding. ` +
        "Lower the greatest ones, or give log(1 + s) for each similarity s. If they come from a kernel, make it wider.",
    );
  }
  for (let at = 0; at < cells.length; at++) if (at % (size + 1) > 0) cells[at] = greatestSimilarity - cells[at];
  return { size, cells, greatestSimilarity };
}
