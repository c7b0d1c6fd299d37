// This file describes what the explorer shows at one moment, and formats its names and numbers.
import { formatCount, formatPercent } from "../../../base/words.js";
import type { Bounds } from "../../../fairlets/bounds.js";
import type { Branch, ExplorerData, Feature, Outline, OutlineCut } from "../../../own-data/explorer/data.js";

/** A line is a row of the explorer's table: a cluster of the cut, or a part of an opened cluster. */
export interface ExplorerLine {
  /** The path has the cluster's name, and then says which child the line is at each level. */
  path: string[];
  /** This is the index of `branch` among the outline's branches. */
  place: number;
  branch: Branch;
  isOpen: boolean;
  /** This is the index of the line that this one was opened from. */
  parent?: number;
}

export interface ExplorerView {
  data: ExplorerData;
  palette: string[];
  bounds: Bounds;
  outline: Outline;
  cut: OutlineCut;
  lines: ExplorerLine[];
  /** This is the other tree, cut into the same number of clusters. */
  other?: { title: string; cut: OutlineCut };
}

const DEEPEST_NAMED = 4;
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

export function explorerLinesOf(
  { branches }: Outline,
  { listed }: OutlineCut,
  opened: ReadonlySet<number>,
): ExplorerLine[] {
  const lines: ExplorerLine[] = [];
  const add = (path: string[], place: number, parent?: number): void => {
    const branch = branches[place];
    const children = opened.has(place) ? branch.children : undefined;
    const own = lines.push({ path, place, branch, isOpen: children !== undefined, parent }) - 1;
    for (const [at, child] of children?.entries() ?? []) add([...path, String(at + 1)], child, own);
  };
  for (const { name, branch } of listed) add([name], branch);
  return lines;
}

export function nameOf({ path }: ExplorerLine): string {
  return path.length > DEEPEST_NAMED + 1 ? `${path[0]}…${path.slice(1 - DEEPEST_NAMED).join(".")}` : path.join(".");
}

/** The groups beyond the palette share its last colour. */
export function groupColorOf({ palette }: ExplorerView, group: number): string {
  return palette[Math.min(group, palette.length - 1)];
}

export function sharesOf({ data }: ExplorerView, counts: number[], size: number): string {
  const shares = counts
    .slice(0, 12)
    .map((count, group) => `${data.groups.names[group]} ${formatPercent(count / size)}`);
  return shares.join(", ");
}

/** Returns how many standard deviations a cluster's mean lies from the feature's overall mean. */
export function standardScoreOf(value: number, { mean, deviation }: Feature): number {
  return deviation > 0 ? (value - mean) / deviation : 0;
}

export function formatMean(value: number, { isCategory, decimals, mean, deviation }: Feature): string {
  if (isCategory) return formatPercent(value, 0);
  if (decimals > 5 || Math.abs(mean) + deviation >= 1e15) return value.toExponential(2);
  if (deviation >= 1e5) return COMPACT.format(value);
  const rounded = Number(value.toFixed(decimals)) || 0;
  return decimals === 0 ? formatCount(rounded) : rounded.toFixed(decimals);
}
