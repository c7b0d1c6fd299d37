import type { TableCell } from "./grid.js";

export const DECIMAL_MARKS = [".", ","] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const LONGEST_NUMBER = 400;
const WHOLE_NUMBER = /^-?\d+$/;
/** A whole number of so many digits is exact, so one division rounds it as `Number` would (Clinger, 1990). */
const MOST_EXACT_DIGITS = 15;
const [MINUS, POINT, ZERO] = [..."-.0"].map((character) => character.charCodeAt(0));

/** The usual numbers, which need none of the patterns: digits, with a minus sign and a point at most. Else NaN. */
function plainNumberOf(cell: string): number {
  const first = cell.charCodeAt(0) === MINUS ? 1 : 0;
  if (cell.length === first || cell.length > LONGEST_NUMBER) return Number.NaN;
  let digits = 0;
  let divisor = 0;
  for (let at = first; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      divisor *= 10;
    } else if (digit === POINT - ZERO && divisor === 0 && at > first) divisor = 1;
    else return Number.NaN;
  }
  // Three digits after the point could be thousands.
  if (divisor === 1000 && digits >= 1000) return Number.NaN;
  if (cell.length > MOST_EXACT_DIGITS) return Number(cell);
  return (first === 0 ? digits : -digits) / (divisor || 1);
}

/** Thousands may be marked by the other mark, a space or an apostrophe. */
function numberPattern(decimal: string, other: string): RegExp {
  const whole = `(?:\\d+|[1-9]\\d{0,2}(?:[${other}\\s'’]\\d{3})+)`;
  return new RegExp(`^[-+−]?(?:${whole}(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[-+]?\\d+)?$`, "i");
}

const PATTERNS: Record<DecimalMark, RegExp> = { ".": numberPattern(".", ","), ",": numberPattern(",", ".") };
const THOUSANDS_MARKS: Record<DecimalMark, RegExp> = { ".": /[,\s'’]/g, ",": /[.\s'’]/g };

/** Accountants put a loss in brackets, with its unit inside or outside them, and write a dash for no money. */
function withSign(cell: string): string {
  // Every text in a table comes here, and its last character spares nearly all of them the patterns.
  if (!")%-".includes(cell.slice(-1))) return cell;
  return cell.replace(/^([^\d(]*)\((.+)\)(%?)$/, "-$1$2$3").replace(/^(\p{Sc})\s*-$/u, (_, unit) => `${unit}0`);
}

/** NaN unless the whole cell is a number written with this decimal mark. */
export function parseNumber(cell: TableCell, decimal: DecimalMark): number {
  if (typeof cell === "number") return cell;
  const plain = decimal === "." ? plainNumberOf(cell) : Number.NaN;
  if (!Number.isNaN(plain)) return plain;
  if (WHOLE_NUMBER.test(cell)) return Number(cell);
  if (cell.length > LONGEST_NUMBER) return Number.NaN;
  const signed = withSign(cell);
  if (!PATTERNS[decimal].test(signed)) return Number.NaN;
  return Number(signed.replace(THOUSANDS_MARKS[decimal], "").replace(",", ".").replace("−", "-"));
}

/** What a cell says about the decimal mark: `either` reads the same both ways, and `ambiguous`, like 1,234, does not. */
export function markOf(cell: TableCell): DecimalMark | "either" | "ambiguous" | "text" {
  if (typeof cell === "number") return "either";
  if (!Number.isNaN(plainNumberOf(cell))) return cell.includes(".") ? "." : "either";
  const withPoint = parseNumber(cell, ".");
  const withComma = parseNumber(cell, ",");
  if (Number.isNaN(withPoint)) return Number.isNaN(withComma) ? "text" : ",";
  if (Number.isNaN(withComma)) return ".";
  return withPoint === withComma ? "either" : "ambiguous";
}

export function isNumber(cell: TableCell | undefined): boolean {
  return cell !== undefined && markOf(cell) !== "text";
}

const CURRENCY = `[A-Z]{0,3}\\p{Sc}|kr\\.?|zł|Kč|Rs\\.?|Fr\\.?`;
const CURRENCY_CODE = "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR";
/** Other words must stand apart from their number, since 12A and 9th are codes. */
const SHORT_UNIT = `%|‰|°[CF]?|[kmµ]?g|[kcm]?m[²³]?|lbs?|m[ls]|min|h|${CURRENCY}`;
const DIGITS = String.raw`[\d.,](?:[\d.,\s'’]*\d)?`;
const UNIT_BEFORE = new RegExp(`^([-+−]?)(${CURRENCY}|%|(?:${CURRENCY_CODE})(?=\\s))\\s?([-+−]?${DIGITS})$`, "u");
const UNIT_AFTER = new RegExp(`^([-+−]?${DIGITS})(?:\\s?(${SHORT_UNIT})|\\s(\\p{L}[\\p{L}/²³]{0,11}))$`, "u");
const MONEY = new RegExp(`^(${CURRENCY}|${CURRENCY_CODE})$`, "u");

export function isCurrency(unit: string): boolean {
  return MONEY.test(unit);
}

/** A number and the unit before or after it, which is "" for a bare one. Nothing, if the cell is no such thing. */
export function splitUnit(cell: TableCell): { digits: TableCell; unit: string } | undefined {
  if (typeof cell === "number" || WHOLE_NUMBER.test(cell)) return { digits: cell, unit: "" };
  if (cell.length > LONGEST_NUMBER) return undefined;
  const text = withSign(cell);
  if (!/\d/.test(text)) return undefined;
  if (isNumber(cell)) return { digits: cell, unit: "" };
  const [before, after] = [UNIT_BEFORE.exec(text), UNIT_AFTER.exec(text)];
  const digits = before ? before[1] + before[3] : after?.[1];
  const unit = before?.[2] ?? after?.[2] ?? after?.[3];
  if (!digits || !unit || !isNumber(digits) || (text !== cell && !isCurrency(unit) && unit !== "%")) return undefined;
  return { digits, unit };
}
