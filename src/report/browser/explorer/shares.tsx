// The explorer has a column for each group. It shows the group's share of each cluster, on a track that marks the
// bounds.
import type { JSX } from "preact";
import { formatPercent } from "../../../base/words.js";
import type { Branch } from "../../../own-data/explorer/data.js";
import { ColumnLabel } from "./label.js";
import { type ExplorerView, groupColorOf } from "./view.js";

const OUTSIDE = "var(--bad)";

export interface ShareColumn {
  group: number;
  name: string;
  paint: string;
  allowed: [number, number];
  overall: number;
  /** These are the shares at the two ends of the column's track. */
  domain: [number, number];
}

/** If there are more groups than the palette has colours, only the largest groups get a column. */
export function shareColumnsOf(view: ExplorerView): ShareColumn[] {
  const { data, bounds, palette, lines, other } = view;
  const { names, counts } = data.groups;
  if (names.length < 2) return [];
  return names.slice(0, palette.length - (names.length > palette.length ? 1 : 0)).map((name, group) => {
    const allowed = bounds.sharesOf(group);
    const overall = counts[group] / bounds.total;
    const shares = lines.map(({ branch }) => branch.counts[group] / branch.size);
    const all = [...allowed, overall, ...shares, ...(other?.cut.extents[group] ?? [])];
    const [low, high] = [Math.min(...all), Math.max(...all)];
    const margin = 0.1 * (high - low) || 0.01;
    return {
      group,
      name,
      paint: groupColorOf(view, group),
      allowed,
      overall,
      domain: [Math.max(0, low - margin), Math.min(1, high + margin)],
    };
  });
}

/** A rare group needs more digits. */
function formatShare(share: number, { overall }: ShareColumn): string {
  return formatPercent(share, overall < 0.02 ? Math.ceil(-Math.log10(overall / 2)) - 1 : 1);
}

function formatRange([low, high]: [number, number], column: ShareColumn): string {
  return `${formatShare(low, column).slice(0, -1)}–${formatShare(high, column)}`;
}

export function ShareHeading({ column }: { column: ShareColumn }): JSX.Element {
  const { name, paint, allowed } = column;
  const bounded = allowed[0] > 0 ? formatRange(allowed, column) : `up to ${formatShare(allowed[1], column)}`;
  return (
    <th scope="col" class="x-share" title={name}>
      <ColumnLabel name={name} />
      <i class="x-swatch" style={`background:${paint}`} />
      <small>{allowed[0] === 0 && allowed[1] === 1 ? "no bounds" : bounded}</small>
    </th>
  );
}

/** Each mark runs from one share to another, and has a colour. Later ones lie on top. */
function Track({ column, marks }: { column: ShareColumn; marks: [number, number, string][] }): JSX.Element {
  const { domain, allowed, overall } = column;
  const at = (share: number): number => (100 * (share - domain[0])) / (domain[1] - domain[0]);
  const span = (low: number, high: number): string =>
    `left:${at(low).toFixed(1)}%;right:${(100 - at(high)).toFixed(1)}%`;
  return (
    <span class="x-track">
      <i class="x-allowed" style={span(...allowed)} />
      <i class="x-overall" style={span(overall, overall)} />
      {marks.map(([low, high, paint]) => (
        <i key={paint} class="x-mark" style={`${span(low, high)};background:${paint}`} />
      ))}
    </span>
  );
}

export function ShareCell({
  view,
  column,
  branch,
}: {
  view: ExplorerView;
  column: ShareColumn;
  branch: Pick<Branch, "size" | "counts">;
}): JSX.Element {
  const { group } = column;
  const [count, share] = [branch.counts[group], branch.counts[group] / branch.size];
  const isOutside = !view.bounds.allows(group, count, branch.size);
  const arrow = count < view.bounds.least(group, branch.size) ? "▼ " : "▲ ";
  return (
    <td class={isOutside ? "x-share x-bad" : "x-share"} title={`${count} of ${branch.size}`}>
      {`${isOutside ? arrow : ""}${formatShare(share, column)}`}
      <Track column={column} marks={[[share, share, isOutside ? OUTSIDE : column.paint]]} />
    </td>
  );
}

/** Shows the range from the group's least share of any cluster to its greatest. */
export function RangeCell({ column, extent }: { column: ShareColumn; extent: [number, number] }): JSX.Element {
  const [low, high] = extent.map((share) => Math.min(Math.max(share, column.allowed[0]), column.allowed[1]));
  return (
    <td class="x-share x-range">
      {formatRange(extent, column)}
      <Track
        column={column}
        marks={[
          [...extent, OUTSIDE],
          [low, high, "var(--muted)"],
        ]}
      />
    </td>
  );
}
