import { InputError } from "../base/errors.js";
import { formatCount, plural } from "../base/words.js";
import type { Coloring } from "../fairlets/constraint.js";
import { countLabelsByGroup, groupByLabel, totalOf } from "../geometry/groups.js";
import type { Points } from "../geometry/points.js";
import { squaresWithin } from "../geometry/variance.js";
import { cutLabels, requireCuttable } from "../trees/cut.js";
import { largeSplitsOf, sizedCutLabels } from "../trees/sized-cut.js";
import { fairletCount, type Tree } from "../trees/tree.js";

export interface Cut {
  clusters: number;
  labels: Int32Array;
  sizes: number[];
  /** For each cluster, its points of each colour. */
  colorCounts: number[][];
  /** The share of the variance that lies between the clusters. */
  explained: number;
  /** The same for the plain tree, if it has such a cut. */
  plainExplained?: number;
}

/** Cuts one tree into any number of clusters, each of at least `minSize` points. */
export class Cutter {
  readonly most: number;
  private readonly splits?: number[];
  private readonly totalSquares: number;
  /** The sum of squares within the clusters, by their number. */
  private readonly squares = new Map<number, number>();

  constructor(
    private readonly tree: Tree,
    private readonly points: Points,
    private readonly minSize = 1,
  ) {
    this.splits = minSize > 1 ? largeSplitsOf(tree, minSize) : undefined;
    this.most = this.splits ? this.splits.length + 1 : fairletCount(tree);
    this.totalSquares = squaresWithin(points, new Int32Array(points.count), 1);
  }

  requireCut(clusters: number): void {
    if (!this.splits) requireCuttable(clusters, this.most, this.tree.leafCount);
    if (clusters <= this.most) return;
    throw new InputError(
      `Cannot make ${plural(clusters, "cluster")} of at least ${plural(this.minSize, "row")}: the tree has only ` +
        `${formatCount(this.most)}. Lower --clusters or --min-size, or try another --tree.`,
    );
  }

  labels(clusters: number): Int32Array {
    this.requireCut(clusters);
    if (!this.splits) return cutLabels(this.tree, clusters);
    return sizedCutLabels(this.tree, this.points, this.splits.slice(0, clusters - 1));
  }

  /** Nothing, if the tree has no such cut. */
  explained(clusters: number, labels?: Int32Array): number | undefined {
    if (clusters > this.most) return undefined;
    if (this.totalSquares === 0) return 0;
    const within = this.squares.get(clusters) ?? squaresWithin(this.points, labels ?? this.labels(clusters), clusters);
    this.squares.set(clusters, within);
    return 1 - within / this.totalSquares;
  }
}

export function cutOf(clusters: number, own: Cutter, plain: Cutter, { colors, names }: Coloring): Cut {
  const labels = own.labels(clusters);
  const colorCounts = countLabelsByGroup(groupByLabel(labels, clusters), colors, names.length);
  const explained = own.explained(clusters, labels) as number;
  return {
    clusters,
    labels,
    colorCounts,
    sizes: colorCounts.map(totalOf),
    explained,
    plainExplained: plain.explained(clusters),
  };
}

export function requireEnoughRows(clusters: number, minSize: number, rows: number): void {
  if (minSize === 1 || clusters * minSize <= rows) return;
  throw new InputError(
    `Cannot make ${plural(clusters, "cluster")} of at least ${plural(minSize, "row")} from ${formatCount(rows)}. Lower --clusters or --min-size.`,
  );
}
