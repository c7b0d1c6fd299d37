import { formatCount, formatPercent } from "../words.js";
import type { Unit } from "./metrics.js";
import { extentOf, type Spread } from "./statistics.js";

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** A percentage comes without its sign, which belongs in the heading. */
export function formatValue(value: number, unit: Unit): string {
  if (unit === "percent") return (100 * value).toFixed(2);
  if (unit === "count") return formatCount(Math.round(value * 10) / 10);
  if (unit === "seconds") return String(significant(value, 2));
  return value === 0 ? "0" : value.toExponential(1);
}

export function formatSpread({ mean, std }: Spread, unit: Unit): string {
  return formatValue(mean, unit) + (std === undefined || std === 0 ? "" : ` ± ${formatValue(std, unit)}`);
}

export function formatPercentRange(fractions: number[], digits = 1): string {
  const [low, high] = extentOf(fractions).map((fraction) => formatPercent(fraction, digits));
  return low === high ? low : `${low.slice(0, -1)}–${high}`;
}

/** At most `most` items, evenly spread, with the first and the last among them. */
export function thinned<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, at) => items[Math.round((at * (items.length - 1)) / Math.max(1, most - 1))]);
}
