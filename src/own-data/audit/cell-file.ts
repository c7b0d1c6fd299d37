// Reads the cells of a file that goes with the data of `fairhc audit`: a linkage matrix, or labels.

import { range } from "d3-array";
import { InputError } from "../../base/errors.js";
import { readInput, shownPath } from "../../base/files.js";
import { enforceLimit } from "../../base/limits.js";
import type { NumberArray } from "../../datasets/arrays/array.js";
import { isNpy, readNpy } from "../../datasets/npy.js";
import { cellsOf, type Grid, type TableCell } from "../../datasets/table/grid.js";
import { type GridOptions, readGrid } from "../../datasets/table/read.js";
import { unpacked } from "../../datasets/table/signatures.js";

export interface CellFile extends Pick<Grid, "lines" | "delimiter"> {
  name: string;
  /** The rows that are neither blank nor a comment. A header is among them. */
  rows: TableCell[][];
}

const FIX_SIZE = "Check that it is the right file.";

export async function readCellFile(
  path: string,
  options: Pick<GridOptions, "delimiter" | "encoding">,
): Promise<CellFile> {
  const name = shownPath(path);
  const bytes = unpacked(readInput(path, "fileBytes"), name, "fileBytes");
  if (isNpy(bytes)) return cellsOfArray(readNpy(bytes, name));
  const grid = await readGrid(bytes, name, { ...options, protectedNames: [] });
  // numpy.savetxt starts its header and its footer with "# ". A label such as "#1" is no comment.
  const kept = [...grid.lines.keys()].filter((row) => !/^#(\s|$)/.test(String(grid.rows.cell(row, 0))));
  const [rows, lines] = [kept.map((row) => cellsOf(grid.rows, row)), kept.map((row) => grid.lines[row])];
  return { name, rows, lines, delimiter: grid.delimiter };
}

function cellsOfArray({ name, rows: count, columns, at }: NumberArray): CellFile {
  enforceLimit("rows", count, name, FIX_SIZE);
  enforceLimit("cells", count * columns, name, FIX_SIZE);
  const rows = range(count).map((row) => range(columns).map((column) => at(row, column)));
  if (rows.some((row) => row.some((cell) => Math.abs(cell) >= 2 ** 53 && Number.isFinite(cell))))
    throw new InputError(`${name} has numbers of 2⁵³ or more, which would be rounded. Save smaller ones.`);
  return { name, rows, lines: rows.map((_, row) => row + 1) };
}
