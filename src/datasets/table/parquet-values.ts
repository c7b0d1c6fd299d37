// Turns Parquet's values into the cells that the same table would have as CSV, so that no digit is lost or made up.
import { isUtf8 } from "node:buffer";
import type { ParquetParsers, SchemaElement } from "hyparquet";
import type { TableCell } from "./grid.js";

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Every decimal of the fewest digits survives a round trip through the format, and the most digits identify any value. */
const SINGLE = { fewestDigits: 6, mostDigits: 9, round: Math.fround };
const HALF = { fewestDigits: 3, mostDigits: 5, round: roundToHalf };

/** hyparquet's own parsers return a `Date`, which would drop the digits below a millisecond. */
export const TIMESTAMP_PARSERS: Partial<ParquetParsers> = {
  timestampFromMicroseconds: (microseconds) => timestampOf(microseconds, 3),
  timestampFromNanoseconds: (nanoseconds) => timestampOf(nanoseconds, 6),
};

/** The number of digits after the point, if the column holds decimals. */
export function decimalScaleOf({ converted_type, logical_type, scale = 0 }: SchemaElement): number | undefined {
  if (logical_type?.type === "DECIMAL") return logical_type.scale;
  return converted_type === "DECIMAL" ? scale : undefined;
}

/** hyparquet would round a decimal to a double, so it is asked for the stored integer instead. */
export function withRawDecimals(element: SchemaElement): SchemaElement {
  if (decimalScaleOf(element) === undefined) return element;
  return { ...element, converted_type: undefined, logical_type: undefined };
}

/** Returns the function that converts a column's values, none of which may be null. */
export function converterFor(element: SchemaElement): (value: unknown) => TableCell {
  const scale = decimalScaleOf(element);
  if (scale !== undefined) return (value) => decimalOf(value as Uint8Array | bigint | number, scale);
  const format = element.type === "FLOAT" ? SINGLE : element.logical_type?.type === "FLOAT16" ? HALF : undefined;
  return format ? (value) => cellOf(shortestDecimal(value as number, format)) : cellOf;
}

function cellOf(value: unknown): TableCell {
  if (typeof value === "number") return Number.isNaN(value) ? "" : value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date) return value.toJSON() ?? "";
  if (value instanceof Uint8Array)
    return Buffer.from(value)
      .toString(isUtf8(value) ? "utf8" : "hex")
      .trim();
  return typeof value === "object" ? "(not text)" : String(value).trim();
}

/** A decimal stays text if a double would change its digits, as it would those of a long id. */
function decimalOf(stored: Uint8Array | bigint | number, scale: number): TableCell {
  const unscaled =
    stored instanceof Uint8Array
      ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString("hex")}`))
      : BigInt(stored);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, "0");
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, "");
  const text = `${unscaled < 0 ? "-" : ""}${digits.slice(0, point)}${fraction && "."}${fraction}`;
  return String(Number(text)) === text ? Number(text) : text;
}

/** ISO 8601 text for a time since 1970, counted in a unit that has `extraDigits` digits below a millisecond. */
function timestampOf(ticks: bigint, extraDigits: number): string {
  const perMillisecond = 10n ** BigInt(extraDigits);
  const rest = ((ticks % perMillisecond) + perMillisecond) % perMillisecond;
  const text = new Date(Number((ticks - rest) / perMillisecond)).toJSON() ?? "";
  return rest === 0n ? text : text.replace("Z", `${String(rest).padStart(extraDigits, "0")}Z`);
}

/**
 * The shortest decimal that the format stores as this value: 0.1 for the float32 0.10000000149. A subnormal value may
 * get a few more digits than it needs.
 */
function shortestDecimal(value: number, { fewestDigits, mostDigits, round }: typeof SINGLE): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const wholeDigits = Math.floor(Math.log10(Math.abs(value))) + 1;
  for (let digits = fewestDigits; digits <= mostDigits; digits++) {
    // Dividing by an exact power gives the same result as `toPrecision`, and is many times faster.
    const power = POWERS_OF_TEN[digits - wholeDigits];
    const decimal = power ? roundToEven(value * power) / power : Number(value.toPrecision(digits));
    if (round(decimal) === value) return decimal;
  }
  return value;
}

/** The nearest float16, which has 10 bits after the point and a least exponent of −14. */
function roundToHalf(value: number): number {
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), -14) - 10);
  return roundToEven(value / step) * step;
}

function roundToEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}
