// The page has one state: a tree, a number of clusters and an open cluster. Everything on it is drawn from those three,
// and the address holds them, so that a reload or a link shows the same.
import { Bounds } from "../../../fairlets/bounds.js";
import type {
  CutOutline,
  ExplorerData,
  ListedCluster,
  Outline,
  OutlineRows,
  RowData,
} from "../../../own-data/explorer/data.js";

export interface State {
  /** The key of an outline. */
  tree: string;
  clusters: number;
  /** The label of a cluster. */
  open?: number;
}

/** What one state shows. */
export interface View {
  data: ExplorerData;
  bounds: Bounds;
  outline: Outline;
  cut: CutOutline;
  /** The cut's clusters, with what the file beside the page adds to them. */
  listed: (ListedCluster & { typical?: string[] })[];
  /** The cut's index in its outline. */
  step: number;
  /** These two are absent unless the page is in its folder. */
  rows?: RowData;
  ownRows?: OutlineRows;
}

function withExactVariance(data: ExplorerData, rows: RowData): ExplorerData {
  const outlines = data.outlines.map((outline, which) => ({
    ...outline,
    cuts: outline.cuts.map((cut, step) => ({ ...cut, ...rows.outlines[which].exact[step] })),
  }));
  return { ...data, outlines };
}

/** A state that the page does not have, as an edited address may give, falls back on the nearest that it has. */
export function viewOf(own: ExplorerData, { tree, clusters }: Partial<State>, rows?: RowData): View {
  const data = rows ? withExactVariance(own, rows) : own;
  const { outlines, start, constraint, groups } = data;
  const has = ({ cuts }: Outline, count?: number): boolean => cuts.some((cut) => cut.clusters === count);
  const shown = has(outlines[0], clusters) ? clusters : start;
  const which = Math.max(
    0,
    outlines.findIndex((each) => each.key === tree && has(each, shown)),
  );
  const [outline, ownRows] = [outlines[which], rows?.outlines[which]];
  const step = outline.cuts.findIndex((cut) => cut.clusters === shown);
  const cut = outline.cuts[step];
  const listed = cut.listed.map((cluster, at) => ({
    ...cluster,
    name: ownRows?.names?.[cluster.label] ?? cluster.name,
    description: cluster.description ?? ownRows?.descriptions?.[step][at],
    typical: ownRows?.typical[step][at].map((row) => rows?.ids?.[row] ?? String(row)),
  }));
  return { data, bounds: new Bounds(constraint, groups.counts), outline, cut, listed, step, rows, ownRows };
}

export function stateInAddress(hash: string): Partial<State> {
  const given = new URLSearchParams(hash.slice(1));
  const numberAt = (name: string): number | undefined => (given.has(name) ? Number(given.get(name)) : undefined);
  return { tree: given.get("tree") ?? undefined, clusters: numberAt("clusters"), open: numberAt("open") };
}

export function addressOf({ tree, clusters, open }: State): string {
  return `#tree=${tree}&clusters=${clusters}${open === undefined ? "" : `&open=${open}`}`;
}

const FIRST_COLORS = "#4e79a7 #f28e2b #59a14f #b07aa1 #edc948 #76b7b2 #9c755f #ff9da7 #2f4fd0 #a0cb4a".split(" ");

/** Colour means a cluster and nothing else. After the first ten, the hues go round by the golden angle. */
export function paintOf({ color }: ListedCluster): string {
  return FIRST_COLORS[color] ?? `hsl(${Math.round(color * 137.508) % 360} 55% ${38 + 14 * (color % 3)}%)`;
}
