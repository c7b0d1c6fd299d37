import { readInput, sha256, shownPath } from "../base/files.js";
import type { ArrayFile } from "./arrays/array-file.js";
import { encodeArray } from "./arrays/encode-array.js";
import { listVectorsOf } from "./arrays/vectors.js";
import { type Dataset, datasetOf, type Purpose } from "./dataset.js";
import type { Definition } from "./definition.js";
import type { Encoded } from "./encode.js";
import { type AuditNeeds, type Selection, select, tableOptionsOf } from "./selection.js";
import { requirePoints } from "./shapes.js";
import type { Grid } from "./table/grid.js";
import { readGrid } from "./table/read.js";
import { findColumn, tableOf } from "./table/table.js";

export interface DataFile {
  name: string;
  bytes: Buffer;
  checksum: string;
  /** The file of vectors, distances or similarities that goes with the table. */
  array?: ArrayFile;
}

export function dataFile(name: string, bytes: Buffer): DataFile {
  return { name, bytes, checksum: sha256(bytes) };
}

export function readDataFile(path: string): DataFile {
  return dataFile(shownPath(path), readInput(path, "fileBytes"));
}

/** Turns files into datasets, parsing a file once however many definitions read it. */
export class DatasetLoader {
  private readonly grids = new Map<string, Grid>();

  async load(file: DataFile, definition: Definition, purpose?: Purpose, audit?: AuditNeeds): Promise<Dataset> {
    const table = tableOf(await this.gridOf(file, definition), file.name, tableOptionsOf(definition));
    if (!file.array && !definition.features && !audit) requirePoints(table);
    const selection = select(table, definition, audit);
    return datasetOf(selection, await vectorsFor(selection, file.array), purpose);
  }

  private async gridOf({ bytes, name, checksum, array }: DataFile, definition: Definition): Promise<Grid> {
    const { delimiter, encoding, sheet } = definition;
    const protectedNames = definition.protected.map(({ column }) => column);
    const mayBeOneColumn = array !== undefined;
    const key = JSON.stringify([checksum, delimiter, encoding, sheet, mayBeOneColumn]);
    const grid =
      this.grids.get(key) ??
      (await readGrid(bytes, name, { delimiter, encoding, sheet, protectedNames, mayBeOneColumn }));
    // Which sheet a workbook gives depends on the columns that are asked for.
    if (grid.lineName !== "sheet row") this.grids.set(key, grid);
    return grid;
  }
}

async function vectorsFor({ columns, definition, plan, keptRows }: Selection, array?: ArrayFile): Promise<Encoded[]> {
  const { table } = columns;
  if (!array)
    return Promise.all(plan.lists.map(async (list) => listVectorsOf(table, list, await list.read(), keptRows)));
  const idColumn = definition.id === undefined ? undefined : findColumn(table, definition.id);
  return [await encodeArray(array, table, keptRows, idColumn)];
}
