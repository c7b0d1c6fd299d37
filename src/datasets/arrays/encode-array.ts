import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { enforceLimit } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { joined, plural } from "../../base/words.js";
import type { Encoded } from "../encode.js";
import { type Table, textsOf } from "../table/table.js";
import { alignedRows } from "./alignment.js";
import type { NumberArray } from "./array.js";
import { type ArrayFile, readArray } from "./array-file.js";
import { withoutIds } from "./id-columns.js";
import { matrixPointsOf, requireKind, squareOf } from "./matrix.js";
import { vectorsOf } from "./vectors.js";

/** Reads the points of a table's kept rows from the array that goes with it, and notes what was read. */
export async function encodeArray(
  file: ArrayFile,
  table: Table,
  keptRows: number[],
  idColumn?: number,
): Promise<Encoded> {
  const { kind, name } = file;
  const { count } = table.rows;
  if (kind !== "vectors")
    enforceLimit("matrixRows", count, table.name, "Take a sample of the table and of the matrix.");
  const array = await readArray(file, { count, ids: idColumn === undefined ? undefined : textsOf(table, idColumn) });
  const { vectors: shaped, keys } =
    kind === "vectors" ? withoutIds(array, table) : { vectors: squareOf(array, table), keys: [] };
  if (shaped.rows !== count) {
    const hint = shaped.columns === count ? " It may need transposing." : "";
    throw new InputError(
      `${name} has ${plural(shaped.rows, "vector")}, and ${table.name} has ${plural(count, "data row")}. ` +
        `Give a vector for each, in the same order, also for the rows that fairhc will drop.${hint}`,
    );
  }
  table.notes.push(note(describeArray(file, kind === "vectors" ? shaped : array, count)));
  const named = shaped.rowNames ? [{ heading: shaped.rowHeading ?? "", names: shaped.rowNames }] : [];
  const places = alignedRows(table, idColumn, name, [...named, ...keys]);
  const rows = keptRows.map((row) => places[row]);
  if (kind === "vectors") return vectorsOf(shaped, rows, "vector");
  requireKind(shaped, kind, array.rows === array.columns);
  return { points: matrixPointsOf(shaped, rows, kind), features: [] };
}

/** Every page lists a dataset's notes, so this one is also the record of which file was read. */
function describeArray({ kind, name, checksum }: ArrayFile, array: NumberArray, count: number): string {
  const form = array.rows === array.columns ? "a square matrix" : "a condensed matrix";
  const shape =
    kind === "vectors"
      ? `${plural(count, "row")} of ${plural(array.columns, "number")}`
      : `${form} for ${plural(count, "row")}`;
  const margins = [...(array.columnNames ? ["a header"] : []), ...(array.rowNames ? ["a first column of names"] : [])];
  const besides = margins.length > 0 ? `, with ${joined(margins)}` : "";
  return `The ${kind} are from ${basename(name)} (SHA-256 ${checksum.slice(0, 16)}…): ${shape}${besides}.`;
}
