import { totalOf } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { countLabelsBySet, partitionByLabel } from "../base/partition.js";
import { formatCount, plural, quote } from "../base/words.js";
import type { Dataset, GroupedPoints } from "../datasets/dataset.js";
import { clusterLimit } from "../fairlets/cluster-limit.js";
import { type Constraint, formatConstraint, isUnconstrained } from "../fairlets/constraint.js";
import type { Points } from "../geometry/points.js";
import { squaresWithin } from "../geometry/variance.js";
import { cutLabels, requireCuttable } from "../trees/cut.js";
import { largeSplitsOf, sizedCutLabels } from "../trees/sized-cut.js";
import { fairletCount, type Tree } from "../trees/tree.js";
import { type AttributeShares, attributeShares } from "./attribute-shares.js";
import { ariOf } from "./class-scores.js";
import type { ContentOrder } from "./content-order.js";

const EVERY_CUT_UP_TO = 30;
const MOST_ASKED_CUTS = 10;

export interface Cut {
  clusters: number;
  labels: Int32Array;
  sizes: number[];
  /** For each cluster, its points of each group. */
  groupCounts: number[][];
  /** The share of the variance that lies between the clusters. */
  explained: number;
  /** The same for the plain tree, if it has such a cut. */
  plainExplained?: number;
  /** The adjusted Rand index, if the dataset has true classes. */
  ari?: number;
  /** Each crossed attribute on its own. It is empty unless there are several attributes and a constraint. */
  attributes: AttributeShares[];
}

/** Cuts one tree into any number of clusters, each of at least `minSize` points. */
export class Cutter {
  readonly most: number;
  private readonly splits?: number[];

  /** If the tree was built on sorted points, `sorted` makes the cuts under a least size independent of the file's order. */
  constructor(
    readonly tree: Tree,
    readonly points: Points,
    readonly minSize = 1,
    private readonly sorted?: { tree: Tree; points: Points; order: ContentOrder },
  ) {
    this.splits = minSize > 1 ? largeSplitsOf(tree, minSize) : undefined;
    this.most = this.splits ? this.splits.length + 1 : fairletCount(tree);
  }

  requireCut(clusters: number): void {
    if (!this.splits) requireCuttable(clusters, this.most, this.tree.leafCount);
    if (clusters <= this.most) return;
    throw new InputError(
      `Cannot make ${plural(clusters, "cluster")} of at least ${plural(this.minSize, "row")}: the tree has only ` +
        `${formatCount(this.most)}. Lower --clusters or --min-size, or try another --tree.`,
    );
  }

  /** The merges that a cut undoes, from the top down. */
  splitsOf(clusters: number): number[] {
    return (
      this.splits?.slice(0, clusters - 1) ??
      Array.from({ length: clusters - 1 }, (_, rank) => this.tree.leafCount - 2 - rank)
    );
  }

  labels(clusters: number): Int32Array {
    this.requireCut(clusters);
    if (!this.splits) return cutLabels(this.tree, clusters);
    // A small branch can be equally near two clusters, and then the rounding of their centroids decides.
    const { tree, points } = this.sorted ?? this;
    const labels = sizedCutLabels(tree, points, this.splitsOf(clusters));
    return this.sorted?.order.restoreLabels(labels) ?? labels;
  }

  /** Nothing, if the tree has no such cut. */
  explained(clusters: number): number | undefined {
    return clusters > this.most ? undefined : explainedBy(this.points, this.labels(clusters), clusters);
  }
}

/** The share of the variance that lies between the clusters. */
export function explainedBy(points: Points, labels: Int32Array, clusters: number): number {
  const total = squaresWithin(points, new Int32Array(points.count), 1);
  return total === 0 ? 0 : 1 - squaresWithin(points, labels, clusters) / total;
}

export function describeCut(
  clusters: number,
  own: Cutter,
  plain: Cutter,
  dataset: Dataset,
  constraint: Constraint,
): Cut {
  const { groupOf, names } = dataset.grouping;
  const labels = own.labels(clusters);
  const groupCounts = countLabelsBySet(partitionByLabel(labels, clusters), groupOf, names.length);
  const explained = explainedBy(own.points, labels, clusters);
  return {
    clusters,
    labels,
    groupCounts,
    sizes: groupCounts.map(totalOf),
    explained,
    plainExplained: plain.explained(clusters),
    ari: ariOf(dataset, labels, clusters),
    attributes: isUnconstrained(constraint) ? [] : attributeShares(dataset, constraint, { labels, clusters }),
  };
}

/** The numbers of clusters that the page offers, in order. */
export function offeredCuts(asked: number[]): number[] {
  const all = [...Array.from({ length: EVERY_CUT_UP_TO }, (_, at) => at + 1), ...asked.slice(0, MOST_ASKED_CUTS)];
  return [...new Set(all)].sort((first, second) => first - second);
}

/** Refuses, from the groups' sizes alone, more clusters than any search could make fair. */
export function requireEnoughOfEachGroup(
  clusters: number,
  { counts, grouping, pool }: GroupedPoints,
  constraint: Constraint,
): void {
  const limit = clusterLimit(counts, constraint);
  if (!limit || clusters <= limit.most) return;
  const { most, group, cause } = limit;
  const [name, count] = [quote(grouping.names[group]), counts[group]];
  const reason =
    cause === "rare"
      ? `each needs rows of ${name}, which has only ${formatCount(count)}`
      : `each needs rows that are not ${name}, and there are only ${formatCount(totalOf(counts) - count)}`;
  const cure =
    grouping.names[group] === pool?.name
      ? ` Or raise --min-group above ${formatCount(count)}.`
      : ` If ${name} is no real group, drop its rows by adding its label to --missing. If it is one, --min-group ROWS pools the groups of fewer rows, and leaves the pool without bounds if it is still smaller.`;
  // Of two groups, neither can be spared.
  const cures = cause === "rare" && counts.length > 2 ? cure : "";
  throw new InputError(
    `Cannot make ${plural(clusters, "fair cluster")} under ${formatConstraint(constraint)}: ${reason}. Ask for at most ${formatCount(most)}.${cures}`,
  );
}

export function requireEnoughRows(clusters: number, minSize: number, rows: number): void {
  if (minSize === 1 || clusters * minSize <= rows) return;
  throw new InputError(
    `Cannot make ${plural(clusters, "cluster")} of at least ${plural(minSize, "row")} from ${formatCount(rows)}. Lower --clusters or --min-size.`,
  );
}
