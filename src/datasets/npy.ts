// Reads the arrays that numpy.save writes. The format is that of numpy.lib.format: a signature, a version, a header
// that is a Python dictionary, and then the numbers.

import { InputError } from "../base/errors.js";
import { formatCount, quote } from "../base/words.js";

const SIGNATURE = "\x93NUMPY";
const VERSION_AT = SIGNATURE.length;
const HEADER_LENGTH_AT = VERSION_AT + 2;

type NumberReader = (view: DataView, at: number, isLittleEndian: boolean) => number;

/** The keys are NumPy's codes: a letter for the kind of number, and then its size in bytes. */
const READERS = {
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
} satisfies Record<string, NumberReader>;

export interface NpyHeader {
  rows: number;
  /** An array of one dimension is read as one column. */
  columns: number;
  dimensions: 1 | 2;
  type: keyof typeof READERS;
  isLittleEndian: boolean;
  /** Whether the file holds the array column by column. */
  isFortranOrder: boolean;
  /** The byte at which the numbers start. */
  dataStart: number;
}

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, SIGNATURE.length) === SIGNATURE;
}

/** numpy.savez and scipy.sparse.save_npz write a zip archive whose first member is an array. */
export function refuseNpz(bytes: Buffer, name: string): void {
  if (!/^PK.{28}[^/]*\.npy/s.test(bytes.toString("latin1", 0, 100))) return;
  throw new InputError(
    `${name} is an archive of NumPy arrays (.npz). Save the one array with numpy.save, after .toarray() if it is sparse.`,
  );
}

/** Needs only the start of the file, so that a caller can refuse an array by its shape before reading it. */
export function readNpyHeader(bytes: Buffer, name: string): NpyHeader {
  const damaged = new InputError(`${name} has no complete NumPy header. Write it again with numpy.save.`);
  const lengthBytes = bytes[VERSION_AT] === 1 ? 2 : 4;
  const headerStart = HEADER_LENGTH_AT + lengthBytes;
  if (!isNpy(bytes) || bytes.length < headerStart) throw damaged;
  const dataStart = headerStart + bytes.readUIntLE(HEADER_LENGTH_AT, lengthBytes);
  const text = bytes.toString("latin1", headerStart, dataStart);
  const descr = /'descr':\s*(?:'([^']*)'|\[)/.exec(text);
  const order = /'fortran_order':\s*(True|False)/.exec(text);
  const shape = /'shape':\s*\(([\d\s,L]*)\)/.exec(text);
  if (!descr || !order || !shape || bytes.length < dataStart) throw damaged;

  const type = descr[1]?.slice(1) ?? "";
  if (!Object.hasOwn(READERS, type)) {
    throw new InputError(
      `${name} holds ${descr[1] ? `NumPy's type ${quote(descr[1])}` : "records"}, and fairhc reads float32, float64 and ` +
        "integers. Convert numbers with .astype(float), or save text as CSV.",
    );
  }
  const lengths = (shape[1].match(/\d+/g) ?? []).map(Number);
  if (lengths.length !== 1 && lengths.length !== 2)
    throw new InputError(`${name} has ${lengths.length} dimensions. Save an array of one or two.`);
  return {
    rows: lengths[0],
    columns: lengths[1] ?? 1,
    dimensions: lengths.length,
    type: type as keyof typeof READERS,
    isLittleEndian: descr[1][0] !== ">",
    isFortranOrder: order[1] === "True",
    dataStart,
  };
}

/** Gives the numbers row by row, whatever their order in the file. NaN and infinities are passed on. */
export function readNpyValues(bytes: Buffer, header: NpyHeader, name: string): Float64Array {
  const { rows, columns, type, isLittleEndian, isFortranOrder, dataStart } = header;
  const [read, size] = [READERS[type] as NumberReader, Number(type[1])];
  const end = dataStart + rows * columns * size;
  if (bytes.length < end) {
    throw new InputError(
      `${name} is cut short: it has ${formatCount(bytes.length)} of its ${formatCount(end)} bytes. Copy or save it again.`,
    );
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + dataStart, end - dataStart);
  const values = new Float64Array(rows * columns);
  for (let at = 0; at < values.length; at++) {
    const stored = isFortranOrder ? (at % columns) * rows + Math.floor(at / columns) : at;
    values[at] = read(view, stored * size, isLittleEndian);
  }
  if (type[0] !== "f" && !values.every(Number.isSafeInteger))
    throw new InputError(`${name} has integers of 2⁵³ or more, which would be rounded. Save smaller ones.`);
  return values;
}
