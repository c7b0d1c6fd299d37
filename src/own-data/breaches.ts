// How a cluster breaks the constraint, in the same words on the terminal and in the browser.

import { totalOf } from "../base/arrays.js";
import { formatPercent, plural, quote } from "../base/words.js";
import type { Bounds } from "../fairlets/bounds.js";

const MOST_NAMED = 3;

export interface Breach {
  group: number;
  count: number;
  /** The fewest or the most rows that a cluster of this size may have of the group. */
  bound: number;
}

/** The worst come first. */
export function breachesOf(counts: readonly number[], bounds: Bounds): Breach[] {
  const size = totalOf(counts);
  const rowsOff = ({ count, bound }: Breach): number => Math.abs(count - bound);
  return counts
    .flatMap((count, group) => {
      if (bounds.allows(group, count, size)) return [];
      const least = bounds.least(group, size);
      return [{ group, count, bound: count < least ? least : bounds.most(group, size) }];
    })
    .sort((first, second) => rowsOff(second) - rowsOff(first));
}

/** Returns the fewest decimals, from `digits` up, with which a percentage that breaks its limits reads differently from them. */
export function digitsApart(share: number, limits: number[], digits = 1): number {
  const isAlike = limits.some(
    (limit) => limit !== share && formatPercent(limit, digits) === formatPercent(share, digits),
  );
  return isAlike && digits < 10 ? digitsApart(share, limits, digits + 1) : digits;
}

/** Such as `"F" is 31 rows short (12.0%, under 26.4%)`. Empty for a fair cluster. */
export function describeBreaches(counts: readonly number[], bounds: Bounds, names: readonly string[]): string {
  const size = totalOf(counts);
  const breaches = breachesOf(counts, bounds);
  if (size === 1 && breaches.length > 0) return `its one row is ${quote(names[counts.indexOf(1)])}`;
  const phrases = breaches.map(({ group, count, bound }) => {
    const shares = [count / size, bounds.sharesOf(group)[count < bound ? 0 : 1]];
    const [share, limit] = shares.map((each) => formatPercent(each, digitsApart(shares[0], [shares[1]])));
    const rows = plural(Math.abs(count - bound), "row");
    const gap =
      count < bound ? `is ${rows} short (${share}, under ${limit})` : `has ${rows} too many (${share}, over ${limit})`;
    return `${quote(names[group])} ${gap}`;
  });
  const more = phrases.length > MOST_NAMED ? `; and ${phrases.length - MOST_NAMED} more` : "";
  const listed = phrases.slice(0, MOST_NAMED).join("; ") + more;
  if (breaches.length === 0 || breaches.some(({ count, bound }) => count < bound)) return listed;
  // No group is under a bound, as none can be under a cap, but some group has made way.
  const kept = counts.map((count, group) => count / bounds.counts[group]);
  const scarcest = kept.indexOf(Math.min(...kept));
  const shares = `${formatPercent(counts[scarcest] / size)}, against ${formatPercent(bounds.counts[scarcest] / bounds.total)} overall`;
  return `${listed}; ${quote(names[scarcest])} is the scarcest (${shares})`;
}
