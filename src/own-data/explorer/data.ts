// The plain data behind the page of a clustering. Users send the page around, so `ExplorerData`, which is all that it
// holds, says nothing about a single row. Whatever needs rows is in `RowData`, which is a file beside the page.
import { listOf, quote } from "../../base/words.js";
import type { Constraint } from "../../fairlets/constraint.js";

/** No figure about features describes fewer rows than this, and no sum or difference of such figures does. */
export const FEWEST_DESCRIBED = 5;

/** One way in which a cluster differs from the whole file, such as ["age 63", "against 41"]. */
export type Trait = [what: string, comparison: string];

export interface Description {
  /** The strongest come first. */
  traits: Trait[];
  /** This remark stands before the traits, and says so if they are of other rows too, or why there are none. */
  remark?: string;
}

export interface ListedCluster {
  label: number;
  name: string;
  size: number;
  /** Its rows of each group. */
  counts: number[];
  /** The number of its colour, which its larger part keeps when it splits. */
  color: number;
  description?: Description;
}

/** All that the page says in words about one cut of one tree. */
export interface CutWords {
  headline: string[];
  warnings: string[];
  findings: string[];
}

export interface CutOutline extends CutWords {
  clusters: number;
  /**
   * This is the explained variance of the clusters as their descriptions count them, with no set of too few rows. It is
   * absent if the file has no features, or if it could give away what the descriptions leave out.
   */
  explained?: number;
  /** How many of the clusters break the constraint. */
  unfair: number;
  /** How many do so on average once the groups are shuffled. Only an audit has this. */
  shuffled?: number;
  /** The clusters in the tree's order. If there are too many to list, the unfair ones come first, and then the largest. */
  listed: ListedCluster[];
  /** Between each two of them, the rank of the split that parts them, from 0 for the root. Absent if no tree is drawn. */
  gaps?: number[];
}

/** The cuts of one tree, or one flat clustering. */
export interface Outline {
  /** This names it in the page's address. */
  key: string;
  /** As a sentence calls it. */
  title: string;
  cuts: CutOutline[];
  /** These sentences are about the whole tree. */
  about: string[];
}

export interface ExplorerData {
  /**
   * The clustering that the page is about, and perhaps one to compare it with. A cluster of one may differ from a
   * cluster of the other by a single row, so only the first has its descriptions here.
   */
  outlines: Outline[];
  /** The number of clusters at first. */
  start: number;
  groups: { attribute: string; names: readonly string[]; counts: number[] };
  constraint: Constraint;
  /** These warnings are about the file, and hold for every cut. */
  warnings: string[];
  hasFeatures: boolean;
  /** Is false for an audit of a file without features, whose cuts explain nothing. */
  hasDistances: boolean;
}

/** These figures of a cut could give a row away, so the page takes them from the file beside it. */
export interface ExactFigures extends Pick<CutOutline, "explained" | "headline"> {
  /** Each group's mean distance to its clusters' centroids. A matrix has none, and nor has a group of too few rows. */
  groupDistances?: (number | null)[];
}

/** The rows behind one outline. Rows that none of its cuts parts make one *block*. */
export interface OutlineRows {
  /** Each data row's block; −1 for a dropped row. */
  blocks: number[];
  /** For each cut, each block's cluster. */
  labels: number[][];
  /** The name of each label, if that is not its number. */
  names?: string[];
  /** For each block and axis, the sum of the rows' own values, and the number of rows that have one. */
  sums: number[][];
  filled: number[][];
  /** Each kept row's fairlet. */
  fairlets?: number[];
  /** For each cut and listed cluster, the data rows that are nearest to its centre. */
  typical: number[][][];
  /** This has an entry for each cut. */
  exact: ExactFigures[];
  /** For each cut and listed cluster, the description that the page lacks. */
  descriptions?: (Description | undefined)[][];
}

export interface RowData {
  outlines: OutlineRows[];
  features: string[];
  /** These columns have isolated numbers, which the descriptions take for gaps. */
  isolated: string[];
  ids?: string[];
}

/** Says which columns' means are not of all their numbers, if any are not. Only the owner of the rows may read it. */
export function isolatedNote({ isolated }: RowData): string | undefined {
  if (isolated.length === 0) return undefined;
  return `The descriptions leave out the isolated numbers in ${listOf(isolated.map(quote), 10)}, which lie so far from the others that a mean would give them away.`;
}

const TRAITS_IN_A_LINE = 4;

/** The short description of a cluster has only these. */
export function leadingTraits({ traits }: Description): Trait[] {
  return traits.slice(0, TRAITS_IN_A_LINE);
}

export function formatDescription(description: Description): string {
  const traits = leadingTraits(description).map(([what, comparison]) => `${what} (${comparison})`);
  return [description.remark, traits.join(" · ")].filter(Boolean).join(" ");
}
