// How a cluster breaks the constraint, in the same words on the terminal and in the browser.
import { formatCount, formatPercent, listOf, plural, quote } from "../base/words.js";
import type { Bounds } from "../fairlets/bounds.js";
import { totalOf } from "../geometry/groups.js";

const MOST_NAMED = 3;

export interface Breach {
  color: number;
  count: number;
  /** The fewest or the most rows that a cluster of this size may have of the colour. */
  bound: number;
}

/** The worst come first. */
export function breachesOf(counts: readonly number[], bounds: Bounds): Breach[] {
  const size = totalOf(counts);
  const rowsOff = ({ count, bound }: Breach): number => Math.abs(count - bound);
  return counts
    .flatMap((count, color) => {
      if (bounds.allows(color, count, size)) return [];
      const least = bounds.least(color, size);
      return [{ color, count, bound: count < least ? least : bounds.most(color, size) }];
    })
    .sort((first, second) => rowsOff(second) - rowsOff(first));
}

/** Such as `"F" is 31 rows short (12.0%, under 26.4%)`. Empty for a fair cluster. */
export function describeBreaches(counts: readonly number[], bounds: Bounds, names: readonly string[]): string {
  const size = totalOf(counts);
  const breaches = breachesOf(counts, bounds);
  const phrases = breaches.map(({ color, count, bound }) => {
    const [least, most] = bounds.sharesOf(color).map((share) => formatPercent(share));
    const [rows, share] = [plural(Math.abs(count - bound), "row"), formatPercent(count / size)];
    const gap =
      count < bound ? `is ${rows} short (${share}, under ${least})` : `has ${rows} too many (${share}, over ${most})`;
    return `${quote(names[color])} ${gap}`;
  });
  if (breaches.length === 0 || breaches.some(({ count, bound }) => count < bound)) return listOf(phrases, MOST_NAMED);
  // A cap has no lower bound, but some group has made way.
  const kept = counts.map((count, color) => count / bounds.counts[color]);
  const scarcest = kept.indexOf(Math.min(...kept));
  const shares = `${formatPercent(counts[scarcest] / size)}, against ${formatPercent(bounds.counts[scarcest] / bounds.total)} overall`;
  return `${listOf(phrases, MOST_NAMED)}, and ${quote(names[scarcest])} has ${formatCount(counts[scarcest])} (${shares})`;
}
