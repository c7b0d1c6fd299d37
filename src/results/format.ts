import { formatCount, formatFixed, formatPercent } from "../base/words.js";
import type { Unit } from "./metrics.js";
import { extentOf, type SeedSpread } from "./statistics.js";

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** A percentage comes without its sign, which belongs in the heading. */
export function formatValue(value: number, unit: Unit): string {
  if (unit === "percent") return formatFixed(100 * value, 2);
  if (unit === "count") return formatCount(Number(value.toFixed(value < 10 ? 1 : 0)));
  if (unit === "number" && Math.abs(value) >= 1e7) return value.toExponential(2).replace("e+", "e");
  if (unit === "number")
    return Math.abs(value) >= 1000 ? formatCount(Math.round(value)) : String(significant(value, 3));
  if (unit === "seconds") return String(significant(value, 2));
  return value === 0 ? "0" : value.toExponential(1);
}

/** A difference has a sign unless it rounds to zero. One in percentage points has these decimals. */
export function formatSigned(value: number, unit: Unit, decimals = 1): string {
  const size = unit === "percent" ? (100 * Math.abs(value)).toFixed(decimals) : formatValue(Math.abs(value), unit);
  return Number(size) === 0 ? size : `${value < 0 ? "−" : "+"}${size}`;
}

export function formatSpread({ mean, std }: SeedSpread, unit: Unit): string {
  if (!std) return formatValue(mean, unit);
  const exponent = Number(mean.toExponential(2).split("e")[1]);
  if (unit === "scientific")
    return `(${[mean, std].map((value) => (value / 10 ** exponent).toFixed(2)).join("±")})e${exponent}`;
  const format = (value: number): string =>
    unit === "seconds" ? value.toFixed(Math.max(0, 1 - exponent)) : formatValue(value, unit);
  return `${format(mean)} ± ${format(std)}`;
}

export function formatPercentRange(fractions: number[], digits = 1): string {
  const [low, high] = extentOf(fractions).map((fraction) => formatPercent(fraction, digits));
  return low === high ? low : `${low.slice(0, -1)}–${high}`;
}

/** Picks at most `most` items, evenly spread, with the first and the last among them. */
export function thinned<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, at) => items[Math.round((at * (items.length - 1)) / Math.max(1, most - 1))]);
}
