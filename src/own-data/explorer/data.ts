// The plain data that the page's explorer is given. It lists no row's feature values, but the means of a branch and of
// its parent give an estimate of the rows in between, and the page says so.
import type { Constraint } from "../../fairlets/constraint.js";

/** A mean over fewer rows than this would all but give their values away. */
export const FEWEST_PROFILED = 5;

export interface Feature {
  name: string;
  /** For a category, its means are shares. */
  isCategory: boolean;
  mean: number;
  deviation: number;
  /** To which its means are rounded. */
  decimals: number;
}

/** A set of rows: a node of a tree, or a cluster of a cut. */
export interface Branch {
  size: number;
  /** Its rows of each group. */
  counts: number[];
  /** For each feature, in its own units. */
  means?: number[];
  /** The ids, or else the row numbers, of the members nearest its centroid. */
  typical: string[];
  /** Indices among the outline's branches, if it holds them. */
  children?: number[];
  /** At which the children merge. */
  height?: number;
  /** Why it has no children: it is a fairlet, or the small branches that joined a cluster. */
  kind?: "fairlet" | "joined";
}

export interface OutlineCut {
  clusters: number;
  explained: number;
  /** Each group's mean distance from its points to their clusters' centroids. Points of a matrix have no centroids. */
  groupDistances?: number[];
  /** How many of the clusters break the constraint. */
  unfair: number;
  /** For each group, its least and its greatest share of a cluster. */
  extents: [number, number][];
  /** The number of rows in the smallest cluster, and in the largest. */
  sizeRange: [number, number];
  /** The clusters in the tree's order. If there are too many to list, the unfair ones come first, and then the largest. */
  listed: { name: string; branch: number }[];
  /** Between each two of them, the split that parts them, as an index into `heights`. Absent if no tree is drawn. */
  gaps?: number[];
}

/** The top of one tree, or one flat clustering. */
export interface Outline {
  /** As a sentence calls it. */
  title: string;
  branches: Branch[];
  cuts: OutlineCut[];
  /** Of the splits, from the top down. */
  heights: number[];
}

/** Each data row's cluster in every cut of the first outline. Rows that no cut parts make one block. */
export interface RowLabels {
  /** Each row's block; −1 for a dropped row. */
  blocks: number[];
  /** For each cut, each block's cluster. */
  labels: number[][];
  /** Each kept row's fairlet, less the one before it, which packs better. */
  fairletSteps?: number[];
  ids?: string[];
}

export interface ExplorerData {
  /** The clustering that the page is about, and perhaps one to compare it with. */
  outlines: Outline[];
  /** The number of clusters at first. */
  start: number;
  /** For each cut of the first outline, the lines of the page's headline. */
  headlines: string[][];
  groups: { attribute: string; names: readonly string[]; counts: number[] };
  constraint: Constraint;
  /** Those that tell the first cut's clusters apart most. */
  features: Feature[];
  /** Is false for an audit of a file without features, whose cuts explain nothing. */
  hasDistances: boolean;
  /** Whether members go by their ids. */
  hasIds: boolean;
  /** For each cut of the first outline, how many clusters break the constraint on average under shuffled groups. */
  shuffled?: number[];
  rows?: RowLabels;
  /** The command that wrote the page, less its `--clusters`, if it can write a cut. */
  command?: string;
}
