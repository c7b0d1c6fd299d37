import type { Cell } from "./grid.js";

export const DECIMAL_MARKS = [".", ","] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const LONGEST_NUMBER = 400;
const WHOLE_NUMBER = /^-?\d+$/;
/** The usual decimals, which need none of the patterns. Three digits after the point could be thousands. */
const PLAIN_DECIMAL = /^-?(\d{1,99}\.(\d\d?|\d{4,99})|0\.\d{3})$/;

/** Thousands may be marked by the other mark, a space or an apostrophe. */
function numberPattern(decimal: string, other: string): RegExp {
  const whole = `(?:\\d+|[1-9]\\d{0,2}(?:[${other}\\s'’]\\d{3})+)`;
  return new RegExp(`^[-+−]?(?:${whole}(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[-+]?\\d+)?$`, "i");
}

const PATTERNS: Record<DecimalMark, RegExp> = { ".": numberPattern(".", ","), ",": numberPattern(",", ".") };
const THOUSANDS_MARKS: Record<DecimalMark, RegExp> = { ".": /[,\s'’]/g, ",": /[.\s'’]/g };

/** NaN unless the whole cell is a number written with this decimal mark. */
export function parseNumber(cell: Cell, decimal: DecimalMark): number {
  if (typeof cell === "number") return cell;
  if (WHOLE_NUMBER.test(cell) || (decimal === "." && PLAIN_DECIMAL.test(cell))) return Number(cell);
  if (cell.length > LONGEST_NUMBER || !PATTERNS[decimal].test(cell)) return Number.NaN;
  return Number(cell.replace(THOUSANDS_MARKS[decimal], "").replace(",", ".").replace("−", "-"));
}

/** What a cell says about the decimal mark: `either` reads the same both ways, and `ambiguous`, like 1,234, does not. */
export function markOf(cell: Cell): DecimalMark | "either" | "ambiguous" | "text" {
  if (typeof cell === "number" || WHOLE_NUMBER.test(cell)) return "either";
  if (PLAIN_DECIMAL.test(cell)) return ".";
  const withPoint = parseNumber(cell, ".");
  const withComma = parseNumber(cell, ",");
  if (Number.isNaN(withPoint)) return Number.isNaN(withComma) ? "text" : ",";
  if (Number.isNaN(withComma)) return ".";
  return withPoint === withComma ? "either" : "ambiguous";
}

export function isNumber(cell: Cell | undefined): boolean {
  return cell !== undefined && markOf(cell) !== "text";
}
