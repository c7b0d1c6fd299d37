import { InputError } from "../base/errors.js";
import { readInput, sha256, shownPath } from "../base/files.js";
import { formatWarnings } from "../base/messages.js";
import type { ArrayFile } from "./arrays/array-file.js";
import { GapMarks } from "./columns/gaps.js";
import { type AuditNeeds, type Dataset, datasetOf } from "./dataset.js";
import type { Definition } from "./definition.js";
import { shapeWarnings } from "./shape-warnings.js";
import type { Grid } from "./table/grid.js";
import { splitNames } from "./table/names.js";
import { tableOf } from "./table/table.js";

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

  async load(file: DataFile, definition: Definition, audit?: AuditNeeds): Promise<Dataset> {
    const { delimiter, sheet } = definition;
    const protectedNames = definition.protected.map(({ column }) => column);
    const mayBeOneColumn = file.array !== undefined;
    const key = JSON.stringify([file.checksum, delimiter, sheet, mayBeOneColumn]);
    // The parsers are slow to load, and a rerun needs none.
    const { readGrid } = await import("./table/read.js");
    const grid =
      this.grids.get(key) ??
      (await readGrid(file.bytes, file.name, { delimiter, sheet, protectedNames, mayBeOneColumn }));
    // Which sheet a workbook gives depends on the columns that are asked for.
    if (grid.lineName !== "sheet row") this.grids.set(key, grid);
    const expected = [...protectedNames.flatMap((name) => [name, ...splitNames(name)]), ...(definition.features ?? [])];
    // The columns are not known until the header is found, so here every mark holds in all of them.
    const gapMarks = new GapMarks(definition.missing).with(Object.values(definition.missing_in ?? {}).flat());
    const table = tableOf(grid, file.name, {
      ...definition,
      expected,
      mayBeOneColumn,
      isGap: (cell) => gapMarks.match(cell),
    });
    const shapes = file.array ? [] : shapeWarnings(table);
    try {
      const dataset = await datasetOf(table, definition, audit, file.array);
      return { ...dataset, notes: [...dataset.notes, ...shapes] };
    } catch (error) {
      // A matrix or an edge list seldom has groups or features, and its shape then explains the refusal.
      if (error instanceof InputError) error.message = [error.message, ...formatWarnings(shapes)].join("\n");
      throw error;
    }
  }
}
