import { parse } from "npyjs";
import { InputError, messageOf } from "../base/errors.js";
import type { NumberArray } from "./arrays/array.js";

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 6) === "\x93NUMPY";
}

/** Reads what numpy.save wrote. An array of one dimension is one column. */
export function readNpy(bytes: Buffer, name: string): NumberArray {
  try {
    const isWhole = bytes.length === bytes.buffer.byteLength;
    const { data, shape, dtype, fortranOrder } = parse((isWhole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer);
    const [values, [rows, columns = 1]] = [data as unknown as ArrayLike<number | bigint>, shape];
    if (!/^[fiub]/.test(dtype)) throw new Error(`it has the type ${dtype}`);
    if (shape.length !== 1 && shape.length !== 2) throw new Error(`it has ${shape.length} dimensions`);
    if (values.length < rows * columns) throw new Error("it is cut short");
    const at = (row: number, column: number): number =>
      Number(values[fortranOrder ? column * rows + row : row * columns + column]);
    return { name, rows, columns, at };
  } catch (error) {
    throw new InputError(
      `${name} cannot be read as an array of numbers: ${messageOf(error)}. Save one of one or two dimensions with numpy.save(path, array.astype(float)), or save text as CSV.`,
    );
  }
}
