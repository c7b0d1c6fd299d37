// Reads the cells of a file that goes with the data of `fairhc audit`: a linkage matrix, or labels.
import { readInput, shownPath } from "../../base/files.js";
import { enforceLimit } from "../../base/limits.js";
import { isNpy, readNpyHeader, readNpyValues, refuseNpz } from "../../datasets/npy.js";
import { cellsOf, type Grid, type TableCell } from "../../datasets/table/grid.js";
import { readGrid } from "../../datasets/table/read.js";

export interface CellFile extends Pick<Grid, "lines" | "delimiter"> {
  name: string;
  /** The rows that are neither blank nor a comment. A header is among them. */
  rows: TableCell[][];
}

const FIX_SIZE = "Check that it is the right file.";

export async function readCellFile(path: string, delimiter?: string): Promise<CellFile> {
  const [bytes, name] = [readInput(path, "fileBytes"), shownPath(path)];
  if (isNpy(bytes)) return cellsOfArray(bytes, name);
  refuseNpz(bytes, name);
  const grid = await readGrid(bytes, name, { delimiter, protectedNames: [] });
  // numpy.savetxt starts its header and its footer with "# ". A label such as "#1" is no comment.
  const kept = [...grid.lines.keys()].filter((row) => !/^#(\s|$)/.test(String(grid.rows.cell(row, 0))));
  const [rows, lines] = [kept.map((row) => cellsOf(grid.rows, row)), kept.map((row) => grid.lines[row])];
  return { name, rows, lines, delimiter: grid.delimiter };
}

function cellsOfArray(bytes: Buffer, name: string): CellFile {
  const header = readNpyHeader(bytes, name);
  const { rows: count, columns } = header;
  enforceLimit("rows", count, name, FIX_SIZE);
  enforceLimit("cells", count * columns, name, FIX_SIZE);
  const values = readNpyValues(bytes, header, name);
  const rows = Array.from({ length: count }, (_, row) => [...values.subarray(row * columns, (row + 1) * columns)]);
  return { name, rows, lines: rows.map((_, row) => row + 1) };
}
