// Decides whether the first row and the first column of a text file are names. Words always are. Whole numbers may be
// too, since pandas and R number the rows and columns that have no names, and since ids are often numbers.
import { InputError } from "../../base/errors.js";
import { plural } from "../../base/words.js";
import { GapMarks } from "../columns/gaps.js";
import { areCounting, areWholeAndDistinct, ID_HEADING, type NumberArray, pairsAmong } from "./array.js";
import type { TextCells } from "./text-cells.js";

const GAPS = new GapMarks();

/** What is known of the table that the array goes with. */
export interface TableSize {
  count: number;
  ids?: string[];
}

export function arrayOfCells(cells: TextCells, name: string, isMatrix: boolean, table: TableSize): NumberArray {
  const { values, rows, width, firstRow, firstColumn } = cells;
  const isShort = cells.count < rows * width;
  if (isShort && new Set(firstRow).size < firstRow.length)
    throw new InputError(`The second row of ${name} is longer than its first. Give every row as many numbers.`);
  if (rows === 0) throw new InputError(`${name} is empty. It needs ${plural(table.count, "row")} of numbers.`);
  const cellAt = (row: number, column: number): number => values[row * width + column - Number(isShort)];
  const isWord = (text: string, value: number): boolean => Number.isNaN(value) && !GAPS.match(text);
  // Some programs end each line with the separator.
  const isBlankHalf = isMatrix && width === table.count;
  const hasEmptyEnd =
    !isBlankHalf && firstRow.at(-1) === "" && firstColumn.every((_, row) => Number.isNaN(cellAt(row, width - 1)));
  const filled = width - Number(hasEmptyEnd);
  const [corner, ...top] = (isShort ? ["", ...firstRow] : firstRow).slice(0, filled);
  const wordsBelow = firstColumn.filter((text, row) => row > 0 && isWord(text, cellAt(row, 0))).length;
  const wordsAcross = top.filter((text, at) => isWord(text, cellAt(0, at + 1))).length;
  // A stray word among numbers is a fault in that cell, and makes no margin of its row or column.
  const hasWordRow = filled === 1 ? isWord(corner, values[0]) : 2 * wordsAcross >= top.length;
  const hasWordColumn = 2 * wordsBelow >= firstColumn.length;

  const hasCornerLabel = isShort || Number.isNaN(values[0]);
  // pandas numbers a vector's columns, and a column of ids may stand among them.
  const topNames = (hasCornerLabel ? top : [corner, ...top]).filter((text) => isMatrix || !isWord(text, Number(text)));
  const isCondensed = isMatrix && filled <= 2 && rows > table.count + 1 - Number(filled === 1);
  const hasSpareRow = rows === 1 + (isCondensed ? pairsAmong(table.count) : table.count);
  const hasNumberedTop = areWholeAndDistinct(topNames) && (isMatrix || areCounting(topNames));
  // A matrix of whole numbers may well begin with 0, 1, 2, so there the shape must agree. Vectors hardly do.
  const isTopSure = isMatrix
    ? hasSpareRow && (hasCornerLabel || filled !== rows)
    : hasSpareRow || hasCornerLabel || (filled > 1 && topNames.some((_, column) => cellAt(1, column) % 1));
  const hasHeader = isShort || hasWordRow || (rows > 1 && hasNumberedTop && isTopSure);

  const left = firstColumn.slice(Number(hasHeader));
  const ids = new Set(table.ids);
  const hasNumberedLeft = isMatrix
    ? filled === rows - Number(hasHeader) + 1 || isCondensed
    : areCounting(left) || left.every((each) => ids.has(each)) || (hasHeader && ID_HEADING.test(corner));
  const hasIndex =
    filled > 1 &&
    rows > 1 &&
    (hasWordColumn ||
      (hasHeader && (corner === "" || (hasCornerLabel && areCounting(top)))) ||
      (hasNumberedLeft && areWholeAndDistinct(left)));

  const [down, across] = [Number(hasHeader), Number(hasIndex)];
  return {
    name,
    rows: rows - down,
    columns: filled - across,
    at: (row, column) => cellAt(row + down, column + across),
    rowNames: hasIndex ? left : undefined,
    rowHeading: hasHeader ? corner : "",
    texts: new Map(
      Array.from(cells.texts, ([column, texts]) => [column - across, [firstRow[column], ...texts].slice(down)]),
    ),
    columnNames: hasHeader ? [corner, ...top].slice(across) : undefined,
  };
}
