// Opens and reads the file of `--vectors`, `--distances` or `--similarities`. It may be far larger than a table, so it
// is read in pieces, and one that is too large is refused by its size or by its first piece.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../../base/errors.js";
import { inputSize, readInput, shownPath } from "../../base/files.js";
import { enforceLimit, LIMITS } from "../../base/limits.js";
import type { Definition } from "../definition.js";
import { isNpy, type NpyHeader, readNpyHeader, readNpyValues, refuseNpz } from "../npy.js";
import { ARRAY_KINDS, type ArrayKind, type NumberArray } from "./array.js";
import { type ArrayLimits, TextCells } from "./text-cells.js";
import { arrayOfCells, type TableSize } from "./text-margins.js";

export interface ArrayFile {
  kind: ArrayKind;
  path: string;
  name: string;
  checksum: string;
}

const PIECE_BYTES = 1 << 20;

const VECTOR_LIMITS: ArrayLimits = {
  columns: LIMITS.features,
  cells: { most: LIMITS.cells.most, broken: LIMITS.cells },
  fix: "Reduce the dimensions or take a sample, and save it with numpy.save as .npy, which is smaller and faster than text.",
};
const MATRIX_LIMITS: ArrayLimits = {
  columns: LIMITS.matrixRows,
  cells: { most: LIMITS.matrixRows.most ** 2, broken: LIMITS.matrixRows },
  fix:
    "Take a sample of its rows and columns, and save it with numpy.save as .npy, which is smaller and faster than text. " +
    "If the rows have coordinates, --vectors takes many more of them.",
};

function limitsFor(kind: ArrayKind): ArrayLimits {
  return kind === "vectors" ? VECTOR_LIMITS : MATRIX_LIMITS;
}

/** Opens the array that the definition names, if it names one. A relative path starts from `folder`. */
export async function openArrayFile(definition: Definition, folder = "."): Promise<ArrayFile | undefined> {
  const kind = ARRAY_KINDS.find((each) => definition[each] !== undefined);
  if (!kind) return undefined;
  const path = resolve(folder, definition[kind] as string);
  const name = shownPath(path);
  enforceLimit("arrayBytes", inputSize(path), name, limitsFor(kind).fix);
  const head = await headOf(path);
  refuseNpz(head, name);
  if (isNpy(head)) requireShapeWithinLimits(readNpyHeader(head, name), kind, name);
  else await readText({ kind, path, name }, 0, 2 * PIECE_BYTES);
  const hash = createHash("sha256");
  for await (const piece of piecesOf(path)) hash.update(piece);
  return { kind, path, name, checksum: hash.digest("hex") };
}

export async function readArray(file: ArrayFile, table: TableSize): Promise<NumberArray> {
  const { kind, path, name } = file;
  if (!isNpy(await headOf(path))) {
    const cells = await readText(file, table.count + 2);
    cells.add("\n");
    return arrayOfCells(cells, name, kind !== "vectors", table);
  }
  const bytes = readInput(path, "arrayBytes");
  const header = readNpyHeader(bytes, name);
  const [{ rows, columns }, values] = [header, readNpyValues(bytes, header, name)];
  return { name, rows, columns, at: (row, column) => values[row * columns + column] };
}

function requireShapeWithinLimits({ rows, columns }: NpyHeader, kind: ArrayKind, name: string): void {
  const { fix } = limitsFor(kind);
  if (kind === "vectors") {
    enforceLimit("features", columns, name, fix);
    enforceLimit("cells", rows * columns, name, fix);
    return;
  }
  const condensedSize = Math.floor((1 + Math.sqrt(1 + 8 * rows * columns)) / 2);
  enforceLimit("matrixRows", rows === 1 || columns === 1 ? condensedSize : Math.max(rows, columns), name, fix);
}

function piecesOf(path: string): Readable {
  return createReadStream(path, { highWaterMark: PIECE_BYTES });
}

async function headOf(path: string): Promise<Buffer> {
  for await (const piece of piecesOf(path)) return piece;
  return Buffer.alloc(0);
}

/** Parses the text, gzipped or not, until it ends or `mostBytes` of it have been seen. */
async function readText(
  { kind, path, name }: Omit<ArrayFile, "checksum">,
  mostNames: number,
  mostBytes = Infinity,
): Promise<TextCells> {
  // The decoder is slow to load, and most runs have no array.
  const { decoderFor, GZIP_SIGNATURE, startsWith } = await import("../table/decode.js");
  const cells = new TextCells(name, limitsFor(kind), mostNames);
  const isPacked = startsWith(await headOf(path), GZIP_SIGNATURE);
  // An error of either stream also ends the loop below, which reports it.
  const pieces = isPacked
    ? pipeline(piecesOf(path), createGunzip({ chunkSize: PIECE_BYTES }), () => {})
    : piecesOf(path);
  let decode: ((piece: Buffer) => string) | undefined;
  let bytes = 0;
  try {
    for await (const piece of pieces) {
      decode ??= decoderFor(piece, name);
      bytes += piece.length;
      enforceLimit("arrayBytes", bytes, `${name}, unpacked`, limitsFor(kind).fix);
      cells.add(decode(piece));
      if (bytes >= mostBytes) break;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot read ${name} to its end (${messageOf(error)}). Copy or save it again.`);
  }
  return cells;
}
