import { readInput, sha256, shownPath } from "../files.js";
import { type Dataset, datasetOf } from "./dataset.js";
import type { Definition } from "./definition.js";
import type { Grid } from "./table/grid.js";
import { readGrid, tableOf } from "./table/table.js";

export interface DataFile {
  name: string;
  bytes: Buffer;
  checksum: string;
}

export function dataFile(name: string, bytes: Buffer): DataFile {
  return { name, bytes, checksum: sha256(bytes) };
}

export function readDataFile(path: string): DataFile {
  return dataFile(shownPath(path), readInput(path, "fileBytes"));
}

/** Turns files into datasets, parsing a file once however many definitions read it. */
export class DatasetLoader {
  private readonly grids = new Map<string, { grid: Grid; notes: string[] }>();

  async load(file: DataFile, definition: Definition): Promise<Dataset> {
    const key = JSON.stringify([file.checksum, definition.delimiter, definition.sheet]);
    let parsed = this.grids.get(key);
    if (!parsed) {
      const notes: string[] = [];
      parsed = { grid: await readGrid(file.bytes, file.name, definition, notes), notes };
      this.grids.set(key, parsed);
    }
    const names = [
      ...definition.protected.flatMap(({ column }) => [column, ...column.split(",")]),
      ...(definition.features ?? []),
    ];
    const options = { ...definition, expected: names };
    return datasetOf(tableOf(parsed.grid, file.name, options, [...parsed.notes]), definition);
  }
}
