// Reads the file of `fairhc audit --linkage`, as SciPy, scikit-learn, pandas, R or MATLAB writes it.
import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { type Message, note } from "../../base/messages.js";
import { formatCount, quote } from "../../base/words.js";
import type { TableCell } from "../../datasets/table/grid.js";
import { parseNumber } from "../../datasets/table/numbers.js";
import { LinkageError, linkageFormatOf, treeOfLinkage } from "../../trees/linkage-matrix.js";
import type { Tree } from "../../trees/tree.js";
import { type CellFile, readCellFile } from "./cell-file.js";

const HOW_TO_SAVE =
  'Save it with numpy.save("Z.npy", Z) in Python, write.csv(cbind(h$merge, h$height), "Z.csv") in R, or writematrix(Z) in MATLAB.';
const DECIMAL_COMMA = /^[-+]?\d+,\d+(e[-+]?\d+)?$/i;

export interface LinkageFile {
  name: string;
  tree: Tree;
  notes: Message[];
}

export async function readLinkageFile(path: string, encoding?: string): Promise<LinkageFile> {
  const file = await readCellFile(path, { encoding });
  const { name } = file;
  const { rows, skipped } = withoutMargins(numbersOf(file));
  if (rows.length === 0) throw new InputError(`${name} is empty, and must hold a linkage matrix. ${HOW_TO_SAVE}`);
  const layout = linkageFormatOf(rows);
  if (!layout) {
    throw new InputError(
      `${name} is no linkage matrix: it has ${formatCount(rows[0].length)} numbers in a row, and needs two nodes, ` +
        `perhaps with a height and a size. ${rows[0].length === 1 ? "If it holds labels, use --labels-file." : HOW_TO_SAVE}`,
    );
  }
  const without = skipped.length > 0 ? `, without its ${skipped.join(" and ")}` : "";
  const noHeights = layout.columns === 2 ? " It has no heights, so the order of the merges stands in for them." : "";
  const notes = [note(`Read ${quote(basename(name))} as ${layout.name}${without}.${noHeights}`)];
  try {
    return { name, tree: treeOfLinkage(rows, layout), notes };
  } catch (error) {
    if (!(error instanceof LinkageError)) throw error;
    throw new InputError(`${name} cannot be read as ${layout.name}: its ${error.message}. ${HOW_TO_SAVE}`);
  }
}

/** Each cell as a number, or as its text if it is none. Commas and spaces may both separate the numbers of one row. */
function numbersOf({ rows, delimiter }: CellFile): TableCell[][] {
  const numbersIn = (cell: TableCell): TableCell[] => {
    if (typeof cell === "number" || cell === "") return [cell];
    if (delimiter !== "," && DECIMAL_COMMA.test(cell)) return [parseNumber(cell, ",")];
    const numbers = (cell.match(/[^\s,]+/g) ?? []).map((part) => parseNumber(part, "."));
    return numbers.some(Number.isNaN) ? [cell] : numbers;
  };
  return rows.map((cells) => cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1).flatMap(numbersIn));
}

/** Takes off any title, header and footer, and a first column of row names. */
function withoutMargins(all: TableCell[][]): { rows: TableCell[][]; skipped: string[] } {
  const isText = (cell: TableCell): boolean => typeof cell === "string";
  const hasNumbers = (row: TableCell[]): boolean => !row.every(isText);
  let rows = all.slice(all.findIndex(hasNumbers), all.findLastIndex(hasNumbers) + 1);
  if (rows.length > 1 && isNumberedHeader(rows[0], rows.slice(1))) rows = rows.slice(1);
  const hasRowNames =
    rows.length > 0 && (rows[0].length === 5 || rows.every(([first]) => isText(first)) || isIndexed(rows));
  return {
    rows: hasRowNames ? rows.map((row) => row.slice(1)) : rows,
    skipped: [...(rows.length < all.length ? ["header"] : []), ...(hasRowNames ? ["row names"] : [])],
  };
}

/**
 * pandas names its columns 0, 1, 2, after any name for its index. Without such a name the row could be a merge of the
 * points 0 and 1. But a point is merged only once, so the row is a header if a later row merges point 1.
 */
function isNumberedHeader(row: TableCell[], below: TableCell[][]): boolean {
  const names = typeof row[0] === "string" ? row.slice(1) : row;
  if (!names.every((cell, at) => cell === at)) return false;
  return names !== row || below.some((cells) => cells.slice(0, 2).some((node) => node === 1 || node === -1));
}

/**
 * Whether the first column counts the rows from 0 or from 1. So do the nodes of a tree that adds the points in order,
 * one at a time, but then the second column goes on counting where the first one ends.
 */
function isIndexed(rows: TableCell[][]): boolean {
  const countsFrom = (start: number, column: number): boolean => rows.every((row, at) => row[column] === start + at);
  return rows[0].length > 2 && [0, 1].some((start) => countsFrom(start, 0) && !countsFrom(start + rows.length, 1));
}
