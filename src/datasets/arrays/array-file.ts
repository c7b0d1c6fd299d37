// Opens and reads the file of `--vectors`, `--distances` or `--similarities`.
import { resolve } from "node:path";
import { readInput, sha256, shownPath } from "../../base/files.js";
import { enforceLimit } from "../../base/limits.js";
import type { Definition } from "../definition.js";
import { isNpy, readNpy } from "../npy.js";
import { refuseOtherFormats, unpacked } from "../table/signatures.js";
import { ARRAY_KINDS, type ArrayKind, type NumberArray } from "./array.js";
import { readTextCells } from "./text-cells.js";
import { arrayOfCells, type TableSize } from "./text-margins.js";

/** It holds none of the file's bytes, which may take far more memory than its numbers. */
export interface ArrayFile {
  kind: ArrayKind;
  path: string;
  name: string;
  checksum: string;
  encoding?: string;
}

/** Opens the array that the definition names, if it names one. A relative path starts from `folder`. */
export function openArrayFile(definition: Definition, folder = "."): ArrayFile | undefined {
  const kind = ARRAY_KINDS.find((each) => definition[each] !== undefined);
  if (!kind) return undefined;
  const path = resolve(folder, definition[kind] as string);
  return {
    kind,
    path,
    name: shownPath(path),
    checksum: sha256(readInput(path, "arrayBytes")),
    encoding: definition.encoding,
  };
}

export async function readArray({ kind, path, name, encoding }: ArrayFile, table: TableSize): Promise<NumberArray> {
  const bytes = unpacked(readInput(path, "arrayBytes"), name, "arrayBytes");
  const requireSize = (rows: number, columns: number): void => requireWithinLimits(rows, columns, kind, name);
  if (!isNpy(bytes)) refuseOtherFormats(bytes, name);
  // While text is read, its first row and column may still be names.
  const array = isNpy(bytes)
    ? readNpy(bytes, name)
    : arrayOfCells(
        await readTextCells({ name, bytes, encoding }, table.count, kind !== "vectors", requireSize),
        name,
        kind !== "vectors",
        table,
      );
  requireSize(array.rows, array.columns);
  return array;
}

function requireWithinLimits(rows: number, columns: number, kind: ArrayKind, name: string): void {
  if (kind === "vectors") {
    enforceLimit("features", columns, name, "Reduce the dimensions first.");
    enforceLimit("cells", rows * columns, name, "Reduce the dimensions, or take a sample.");
    return;
  }
  const size = rows <= 1 || columns <= 1 ? Math.floor(Math.sqrt(2 * rows * columns)) + 1 : Math.max(rows, columns);
  enforceLimit(
    "matrixRows",
    size,
    name,
    "Take a sample of its rows and columns. If the rows have coordinates, --vectors takes many more.",
  );
}
