import { InputError } from "../errors.js";
import type { Coloring } from "../fairlets/constraint.js";
import { countLabelsByGroup, groupByLabel, totalOf } from "../geometry/groups.js";
import type { Points } from "../geometry/points.js";
import { squaresWithin } from "../geometry/variance.js";
import { cutLabels } from "../trees/cut.js";
import { largeSplitsOf, sizedCutLabels } from "../trees/sized-cut.js";
import { fairletCount, type Tree } from "../trees/tree.js";
import { formatCount, plural } from "../words.js";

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

  constructor(
    private readonly tree: Tree,
    private readonly points: Points,
    private readonly minSize = 1,
  ) {
    this.splits = minSize > 1 ? largeSplitsOf(tree, minSize) : undefined;
    this.most = this.splits ? this.splits.length + 1 : fairletCount(tree);
    this.totalSquares = squaresWithin(points, new Int32Array(points.count), 1);
  }

  labels(clusters: number): Int32Array {
    if (!this.splits) return cutLabels(this.tree, clusters);
    if (clusters <= this.most) return sizedCutLabels(this.tree, this.points, this.splits.slice(0, clusters - 1));
    throw new InputError(
      `Cannot make ${plural(clusters, "cluster")} of at least ${plural(this.minSize, "row")}: the tree has only ` +
        `${formatCount(this.most)}. Lower --clusters or --min-size, or try another --tree.`,
    );
  }

  /** Nothing, if the tree has no such cut. */
  explained(clusters: number): number | undefined {
    if (clusters > this.most) return undefined;
    return this.totalSquares > 0
      ? 1 - squaresWithin(this.points, this.labels(clusters), clusters) / this.totalSquares
      : 0;
  }
}

export function cutOf(clusters: number, own: Cutter, plain: Cutter, { colors, names }: Coloring): Cut {
  const labels = own.labels(clusters);
  const colorCounts = countLabelsByGroup(groupByLabel(labels, clusters), colors, names.length);
  const explained = own.explained(clusters) as number;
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
