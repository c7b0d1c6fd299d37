// What the explorer shows at one moment, and the words for it.
import { formatCount, formatPercent } from "../../../base/words.js";
import type { Bounds } from "../../../fairlets/bounds.js";
import type { Branch, ExplorerData, Feature, Outline, OutlineCut } from "../../../own-data/explorer/data.js";

/** A row of the table: a cluster of the cut, or a part of an opened one. */
export interface Line {
  /** The cluster's name, and then which child it is at each level. */
  path: string[];
  /** Its index among the outline's branches. */
  place: number;
  branch: Branch;
  isOpen: boolean;
  /** The line that it was opened from. */
  parent?: number;
}

export interface View {
  data: ExplorerData;
  palette: string[];
  bounds: Bounds;
  outline: Outline;
  cut: OutlineCut;
  lines: Line[];
  /** The other tree at the same number of clusters. */
  other?: { title: string; cut: OutlineCut };
}

const DEEPEST_NAMED = 4;
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

export function linesOf({ branches }: Outline, { listed }: OutlineCut, opened: ReadonlySet<number>): Line[] {
  const lines: Line[] = [];
  const add = (path: string[], place: number, parent?: number): void => {
    const branch = branches[place];
    const children = opened.has(place) ? branch.children : undefined;
    const own = lines.push({ path, place, branch, isOpen: children !== undefined, parent }) - 1;
    for (const [at, child] of children?.entries() ?? []) add([...path, String(at + 1)], child, own);
  };
  for (const { name, branch } of listed) add([name], branch);
  return lines;
}

export function nameOf({ path }: Line): string {
  return path.length > DEEPEST_NAMED + 1 ? `${path[0]}…${path.slice(1 - DEEPEST_NAMED).join(".")}` : path.join(".");
}

/** Colours beyond the palette share its last. */
export function paintOf({ palette }: View, color: number): string {
  return palette[Math.min(color, palette.length - 1)];
}

export function sharesOf({ data }: View, counts: number[], size: number): string {
  const shares = counts
    .slice(0, 12)
    .map((count, color) => `${data.colors.names[color]} ${formatPercent(count / size)}`);
  return shares.join(", ");
}

/** How many of the feature's deviations a mean lies from the overall one. */
export function departureOf(value: number, { mean, deviation }: Feature): number {
  return deviation > 0 ? (value - mean) / deviation : 0;
}

export function formatMean(value: number, { isCategory, decimals, mean, deviation }: Feature): string {
  if (isCategory) return formatPercent(value, 0);
  if (decimals > 5 || Math.abs(mean) + deviation >= 1e15) return value.toExponential(2);
  if (deviation >= 1e5) return COMPACT.format(value);
  const rounded = Number(value.toFixed(decimals)) || 0;
  return decimals === 0 ? formatCount(rounded) : rounded.toFixed(decimals);
}
