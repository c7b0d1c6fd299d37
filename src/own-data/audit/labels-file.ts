// Reads the file of `fairhc audit --labels-file`, as NumPy, pandas, R or MATLAB writes it.
import { basename } from "node:path";
import { range } from "d3-array";
import { InputError } from "../../base/errors.js";
import { note } from "../../base/messages.js";
import { listOf, plural, quote, suggestName } from "../../base/words.js";
import { alignedRows } from "../../datasets/arrays/alignment.js";
import { GapMarks } from "../../datasets/columns/gaps.js";
import { columnKey, filledLength, type TableCell } from "../../datasets/table/grid.js";
import { isNumber } from "../../datasets/table/numbers.js";
import { findColumn, type Table } from "../../datasets/table/table.js";
import { type CellFile, readCellFile } from "./cell-file.js";

/** Reads a file with a label on each line. `column` names the labels, if the file has other columns than row names. */
export async function readLabelsFile(path: string, column?: string, encoding?: string): Promise<CellFile> {
  const file = await readCellFile(path, { encoding });
  const { rows, delimiter } = file;
  // Spaces also occur inside labels. They separate columns only if the first column could be the rows' names.
  const isSplitInLabels =
    delimiter === " " && column === undefined && rows.length > 1 && !areDistinct(firstCells(rows));
  return isSplitInLabels ? readCellFile(path, { delimiter: "\t", encoding }) : file;
}

/** A label for each data row of the table, in the table's order. What is assumed is added to the table's notes. */
export function labelsFor(table: Table, file: CellFile, id?: string, column?: string): TableCell[] {
  const count = table.rows.count;
  const rows = oneRowForEachLabel(file, count);
  if (rows.length === 0) throw new InputError(`${file.name} is empty, and must hold a label for each data row.`);
  const hasHeader = column !== undefined || startsWithHeader(rows, count);
  const body = rows.slice(+hasHeader);
  if (body.length !== count) {
    const start = `${hasHeader ? "under the header" : "starting with"} ${quote(rows[0].join())}`;
    throw new InputError(
      `${file.name} has ${plural(body.length, "label")} ${start}, and ${table.name} has ${plural(count, "data row")}. ` +
        "Give a label for each data row, in the same order, and write NA for a row that has none.",
    );
  }
  const width = rows.reduce((most, row) => Math.max(most, filledLength(row)), 1);
  // R's write.table leaves the name of the first column out of the header.
  const names = hasHeader ? [...(rows[0].length < width ? [""] : []), ...rows[0].map(String)] : [];
  const at =
    column === undefined ? onlyLabelColumn(body, width, names, file.name) : findLabels(names, column, file.name);
  const under = hasHeader ? `, under the header ${quote(names[at] ?? "")}` : "";
  const read = `Read a label for each data row from ${quote(basename(file.name))}`;
  table.notes.push(note(`${read}${under}.`, `${read}.`));
  // Any other column whose cells are all different may say which row is which, unless it holds measurements.
  const keys = range(width)
    .filter((other) => other !== at)
    .map((other) => ({ heading: names[other] ?? "", names: body.map((row) => String(row[other] ?? "")) }))
    .filter((key) => areDistinct(key.names) && !key.names.some((name) => isNumber(name) && Number(name) % 1));
  const places = alignedRows(table, id === undefined ? undefined : findColumn(table, id), file.name, keys);
  return Array.from(places, (place) => body[place][at] ?? "");
}

/** Turns a single row of labels into a column, and restores the blank lines that pandas writes for missing labels. */
function oneRowForEachLabel({ rows, lines }: CellFile, count: number): TableCell[][] {
  if (rows.length === 1) return rows[0].map((cell) => [cell]);
  const span = lines[lines.length - 1] - lines[0] + 1;
  if (rows.length > count || span === rows.length || (span !== count && span !== count + 1)) return rows;
  const filled = Array.from({ length: span }, (): TableCell[] => [""]);
  for (const [at, row] of rows.entries()) filled[lines[at] - lines[0]] = row;
  return filled;
}

/** The number of rows alone does not decide, because a file with one label too many or too few must be refused. */
function startsWithHeader([first, ...rest]: TableCell[][], count: number): boolean {
  if (first.length > 1 && first[0] === "") return true;
  const name = first[first.length - 1];
  // pandas names a column 0 if it was given no name.
  if (isNumber(name)) return rest.length === count && name === "0";
  const [gaps, labels] = [new GapMarks(), rest.map((row) => row[row.length - 1])];
  if (gaps.match(name) || labels.includes(name)) return false;
  return rest.length === count || labels.every((label) => isNumber(label) || gaps.match(label));
}

function onlyLabelColumn(body: TableCell[][], width: number, names: string[], name: string): number {
  if (width === 1 || (width === 2 && areDistinct(firstCells(body)))) return width - 1;
  const fix =
    names.length > 0 ? `Name the labels with --labels: ${listOf(names.map(quote))}.` : "Save the labels alone.";
  throw new InputError(`${name} has ${width} columns. ${fix}`);
}

function findLabels(names: string[], column: string, name: string): number {
  const at = names.includes(column) ? names.indexOf(column) : names.map(columnKey).indexOf(columnKey(column));
  if (at < 0) throw new InputError(`${name} has no column ${quote(column)}. ${suggestName(column, names)}`);
  return at;
}

function firstCells(rows: TableCell[][]): TableCell[] {
  return rows.map(([first]) => first);
}

function areDistinct(cells: TableCell[]): boolean {
  return new Set(cells).size === cells.length;
}
