// Finds rows at either end of a table that are no data: a survey's questions under the header, and totals at the foot.

import { range } from "d3-array";
import { lastPlaceOf } from "../../base/words.js";
import { cellsOf, headOf, type TableCell, type TableRows } from "./grid.js";
import { DECIMAL_MARKS, isNumber, parseNumber, splitUnit } from "./numbers.js";

type Statistic = "sum" | "mean";

const MOST_MARGIN_ROWS = 3;
const ROWS_JUDGED = 100;
/** Answers repeat if each occurs this often on average. */
const FEWEST_REPEATS = 5;
/** Among fewer rows, one may well be the sum of the others by chance. */
const FEWEST_ROWS_SUMMED = 5;
/** The rows may be shown rounded, and their sum taken before that. */
const SUM_TOLERANCE = 1e-3;
/** A number that is rounded by more than this share of its column's range could be the mean of anything. */
const COARSEST_ROUNDING = 0.05;
const SUMMARY_WORD = /^(grand |sub)?(totals?|totale|totaal|sum|summe|suma|gesamt|all|overall|mean|average|avg)\b/i;
const OTHER_STATISTIC =
  /^(n|count|s\.?d\.?|std\.?( ?dev\.?)?|stdev|standard deviation|se|median|min(imum)?|max(imum)?):?$/i;

/**
 * Counts the first rows that are captions. Such a row has no cell that a row below has, and no number above numbers.
 * It shows itself by a word above numbers, or by words above two columns whose answers otherwise repeat. A row of
 * dashes counts too, since it is a rule, or says that no column has a unit.
 */
export function countCaptionRows(rows: TableRows, isGap: (cell: TableCell) => boolean): number {
  const head = headOf(rows, ROWS_JUDGED);
  const isWord = (cell: TableCell = ""): boolean =>
    !isGap(cell) && !splitUnit(cell) && /[\p{L}\p{Sc}%]/u.test(String(cell));
  const isCaption = (cells: TableCell[], at: number): boolean => {
    if (cells.every((cell) => /^[-–—=:+]*$/.test(String(cell)))) return true;
    const below = head.slice(at + 1);
    const isNumeric = (column: number): boolean => {
      const numbers = below.filter((row) => splitUnit(row[column] ?? "")).length;
      return numbers > 1 && numbers > below.filter((row) => isWord(row[column])).length;
    };
    const answersIn = (column: number): TableCell[] =>
      below.map((row) => row[column] ?? "").filter((cell) => cell !== "");
    // A column with one value tells nothing. A script may add one, and a tick box repeats its own caption.
    const telling = [...cells.keys()].filter(
      (column) => cells[column] !== "" && answersIn(column).some((cell) => cell !== cells[column]),
    );
    const repeats = (column: number): boolean =>
      FEWEST_REPEATS * new Set(answersIn(column)).size <= answersIn(column).length;
    const aboveNumbers = telling.filter(isNumeric).map((column) => cells[column]);
    const recurs = (column: number): boolean => below.some((row) => row[column] === cells[column]);
    const standsOut =
      aboveNumbers.length > 0 || telling.filter((column) => repeats(column) && isWord(cells[column])).length > 1;
    return standsOut && aboveNumbers.every(isWord) && !telling.some(recurs);
  };
  return Math.max(
    0,
    head.slice(0, MOST_MARGIN_ROWS + 1).findIndex((cells, at) => !isCaption(cells, at)),
  );
}

/** Counts the last rows that sum or average all the rows above them, and the other statistics that stand beside those. */
export function countSummaryRows(rows: TableRows, width: number): number {
  const namesStatistic = (row: number): boolean =>
    cellsOf(rows, row).some((cell, column) => OTHER_STATISTIC.test(String(cell)) && isNewIn(rows, column, row, row));
  for (let count = Math.min(MOST_MARGIN_ROWS, rows.count - 2); count > 0; count--) {
    const body = rows.count - count;
    const unnamed = range(body, rows.count).filter((row) => !namesStatistic(row));
    if (unnamed.length > 0 && unnamed.every((row) => isSummary(rows, width, row, body))) return count;
  }
  return 0;
}

/** Says whether none of the first `body` rows has this row's cell in the column. */
function isNewIn(rows: TableRows, column: number, row: number, body: number): boolean {
  for (let other = 0; other < body; other++) if (rows.cell(other, column) === rows.cell(row, column)) return false;
  return true;
}

/** A row that calls itself a total needs one number to bear that out. Any other needs all to be sums, or all means. */
function isSummary(rows: TableRows, width: number, row: number, body: number): boolean {
  const filled = Array.from({ length: width }, (_, column) => column).filter((column) => rows.cell(row, column) !== "");
  const numbers = filled.filter((column) => splitUnit(rows.cell(row, column)));
  const labels = filled.filter((column) => !splitUnit(rows.cell(row, column)));
  const isNew = (column: number): boolean => isNewIn(rows, column, row, body);
  // A formula may take in the totals above it too.
  const ends = [...new Set([body, row])];
  const is =
    (statistic: Statistic) =>
    (column: number): boolean =>
      ends.some((end) => statisticsIn(rows, column, row, end).includes(statistic));
  if (labels.some((column) => SUMMARY_WORD.test(String(rows.cell(row, column))) && isNew(column)))
    return numbers.some(is("sum")) || numbers.some(is("mean"));
  const isRowNumber = isNumber(rows.cell(row, 0)) && [row, row + 1].includes(Number(rows.cell(row, 0)));
  const measures = numbers.filter((column) => column > 0 || !isRowNumber);
  if (body < FEWEST_ROWS_SUMMED || !labels.every(isNew)) return false;
  if (measures.every(is("sum"))) return measures.some(isNew);
  // A person may well be average, but then has values that others have too.
  return (
    measures.length > 1 && measures.every(is("mean")) && measures.filter(isNew).length > (labels.length > 0 ? 0 : 1)
  );
}

/** What a cell is of the numbers above it, to the digits that it shows, under either decimal mark. */
function statisticsIn(rows: TableRows, column: number, row: number, body: number): Statistic[] {
  return DECIMAL_MARKS.flatMap((mark): Statistic[] => {
    const valueAt = (at: number): number => parseNumber(splitUnit(rows.cell(at, column))?.digits ?? "", mark);
    const value = valueAt(row);
    if (Number.isNaN(value)) return [];
    let [sum, count, least, most] = [0, 0, Infinity, -Infinity];
    for (let other = 0; other < body; other++) {
      const addend = valueAt(other);
      if (Number.isNaN(addend)) continue;
      sum += addend;
      count++;
      least = Math.min(least, addend);
      most = Math.max(most, addend);
    }
    if (2 * count < body) return [];
    const rounding = Math.min(lastPlaceOf(value) / 2, COARSEST_ROUNDING * (most - least)) + 1e-12 * Math.abs(value);
    const isMean = Math.abs(value - sum / count) <= rounding;
    const isSum = Math.abs(value - sum) <= Math.max(rounding, SUM_TOLERANCE * Math.abs(sum));
    return [...(isMean ? ["mean" as const] : []), ...(isSum ? ["sum" as const] : [])];
  });
}
