// The table has a column for each group. It shows the group's share of each cluster, on a track that marks the bounds.
import { sort } from "d3-array";
import type { JSX } from "preact";
import { formatPercent } from "../../../base/words.js";
import { digitsApart } from "../../../own-data/breaches.js";
import { shorten } from "../../../own-data/explorer/shorten.js";
import type { View } from "./state.js";

const MOST_COLUMNS = 8;

export interface ShareColumn {
  group: number;
  name: string;
  allowed: [number, number];
  overall: number;
  /** These are the shares at the two ends of the column's track. */
  domain: [number, number];
  /** A rare group needs more decimals, and so does a share that only just breaks a bound. */
  digits: number;
}

/** Of many groups, those that break a bound get a column first, and then the largest. */
export function shareColumnsOf({ data, bounds, listed }: View): ShareColumn[] {
  const { names, counts } = data.groups;
  if (names.length < 2) return [];
  const columns = names.map((name, group): ShareColumn & { isBroken: boolean } => {
    const [allowed, overall] = [bounds.sharesOf(group), counts[group] / bounds.total];
    const outside = listed.filter((cluster) => !bounds.allows(group, cluster.counts[group], cluster.size));
    const shareIn = (cluster: (typeof listed)[0]): number => cluster.counts[group] / cluster.size;
    const all = [...allowed, overall, ...listed.map(shareIn)];
    const usual = overall < 0.02 ? Math.ceil(-Math.log10(overall / 2)) - 1 : 1;
    const digits = Math.max(usual, ...outside.map((cluster) => digitsApart(shareIn(cluster), allowed, usual)));
    return {
      group,
      name,
      allowed,
      overall,
      digits,
      domain: [Math.min(...all), Math.max(...all)],
      isBroken: outside.length > 0,
    };
  });
  const kept = sort(columns, ({ isBroken }) => !isBroken).slice(0, MOST_COLUMNS);
  return columns.filter((column) => kept.includes(column));
}

export function ShareHeading({ column: { name, allowed, digits } }: { column: ShareColumn }): JSX.Element {
  const [least, most] = allowed.map((share) => formatPercent(share, digits));
  const bounded = allowed[0] > 0 ? `${least.slice(0, -1)}–${most}` : `up to ${most}`;
  return (
    <th scope="col" class="x-share" title={name}>
      {shorten(name, 36)}
      <small>{allowed[0] === 0 && allowed[1] === 1 ? "no bounds" : bounded}</small>
    </th>
  );
}

export function ShareCell({
  view,
  column,
  counts,
  size,
}: {
  view: View;
  column: ShareColumn;
  counts: number[];
  size: number;
}): JSX.Element {
  const { group, domain, allowed, overall, digits } = column;
  const [count, share] = [counts[group], counts[group] / size];
  const isOutside = !view.bounds.allows(group, count, size);
  const arrow = count < view.bounds.least(group, size) ? "▼" : "▲";
  const at = (each: number): number => (100 * (each - domain[0])) / (domain[1] - domain[0] || 1);
  const span = (low: number, high = low): string => `left:${at(low).toFixed(1)}%;right:${(100 - at(high)).toFixed(1)}%`;
  return (
    <td class={isOutside ? "x-share x-bad" : "x-share"} title={`${count} of ${size}`}>
      {`${isOutside ? arrow : ""}${formatPercent(share, digits)}`}
      <span class="x-track">
        <i class="x-allowed" style={span(...allowed)} />
        <i class="x-overall" style={span(overall)} />
        <i class="x-mark" style={span(share)} />
      </span>
    </td>
  );
}
