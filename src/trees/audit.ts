// The audit checks a tree's clusters against a constraint, in exact whole numbers (Ahmadian et al., 2020, Definition
// 5). It covers every cluster of two or more points from the fairlets up. It counts the groups from the tree itself,
// and trusts nothing that the tree's method claims. It takes one pass over the tree for each group.

import { countLabels } from "../base/arrays.js";
import { countLabelsBySet, partitionByLabel } from "../base/partition.js";
import { Bounds } from "../fairlets/bounds.js";
import type { Constraint, Grouping } from "../fairlets/constraint.js";
import { fairnessOfCut, rowsOffBounds, rowsOffFor } from "./cut-fairness.js";
import { ancestorsAfter, enclosingClusters, rootOf, type Tree } from "./tree.js";

export interface AuditSummary {
  clusters: number;
  /** The least ratio of a cluster's rarest group to its commonest; 0 if some cluster lacks a group. */
  worstBalance: number;
  /** The greatest share that one group has of a cluster. */
  largestColorShare: number;
  /** The share of the clusters that break the constraint. */
  unfairShare: number;
  /** The share of the clusters whose points are all of one group. */
  singleColorShare: number;
  /** The greatest gap between a group's share of a cluster and its share of all the points. */
  largestShareError: number;
}

/** The audit of a tree, which covers every cluster of two or more points, from the fairlets up. */
export interface Audit extends AuditSummary {
  /** The same summary for the clusters of 2–3, 4–7, 8–15, … points, where there are any. */
  bySize: (AuditSummary & { smallestSize: number; largestSize: number })[];
}

/** The audit of a flat clustering. */
export interface LabelAudit extends Audit {
  /** The least min(r, 1/r) over all clusters and groups, where r is the share in the cluster over that in all the points. */
  balance: number;
}

/** Counts, for each node, how many of its leaves are in this group. */
export function countGroup(tree: Tree, groupOf: Int32Array, group: number): Int32Array {
  const counts = new Int32Array(rootOf(tree) + 1);
  for (let leaf = 0; leaf < tree.leafCount; leaf++) counts[leaf] = groupOf[leaf] === group ? 1 : 0;
  for (let merge = 0; merge < tree.leafCount - 1; merge++) {
    counts[tree.leafCount + merge] = counts[tree.left[merge]] + counts[tree.right[merge]];
  }
  return counts;
}

export function boundsFor(constraint: Constraint, { groupOf, names }: Grouping): Bounds {
  return new Bounds(constraint, countLabels(groupOf, names.length));
}

/** Holds what the audit needs to know of each cluster. It reads one group at a time, which keeps its memory linear. */
class GroupShares {
  readonly most: Int32Array;
  readonly least: Int32Array;
  readonly shareError: Float64Array;
  /** The number of points by which each cluster misses its bounds, summed over the groups. It is 0 if fair. */
  readonly rowsOff: Int32Array;

  constructor(
    readonly size: Int32Array,
    countsOf: (group: number) => ArrayLike<number>,
    bounds: Bounds,
  ) {
    this.most = new Int32Array(size.length);
    this.least = size.slice();
    this.shareError = new Float64Array(size.length);
    this.rowsOff = new Int32Array(size.length);
    bounds.counts.forEach((total, group) => {
      this.add(countsOf(group), total / bounds.total, group, bounds);
    });
  }

  private add(counts: ArrayLike<number>, share: number, group: number, bounds: Bounds): void {
    const { size } = this;
    for (let cluster = 0; cluster < size.length; cluster++) {
      const count = counts[cluster];
      this.most[cluster] = Math.max(this.most[cluster], count);
      this.least[cluster] = Math.min(this.least[cluster], count);
      this.shareError[cluster] = Math.max(this.shareError[cluster], Math.abs(count / size[cluster] - share));
      this.rowsOff[cluster] += rowsOffFor(bounds, group, count, size[cluster]);
    }
  }
}

function sharesOfMerges(tree: Tree, groupOf: Int32Array, bounds: Bounds): GroupShares {
  return new GroupShares(tree.size, (group) => countGroup(tree, groupOf, group).subarray(tree.leafCount), bounds);
}

/** Adds up clusters into a summary. */
class AuditTotals {
  clusters = 0;
  private worstBalance = 1;
  private largestColorShare = 0;
  private largestShareError = 0;
  private unfair = 0;
  private singleGroup = 0;

  add({ size, most, least, shareError, rowsOff }: GroupShares, cluster: number): void {
    this.clusters++;
    this.worstBalance = Math.min(this.worstBalance, least[cluster] / most[cluster]);
    this.largestColorShare = Math.max(this.largestColorShare, most[cluster] / size[cluster]);
    this.largestShareError = Math.max(this.largestShareError, shareError[cluster]);
    if (rowsOff[cluster] > 0) this.unfair++;
    if (most[cluster] === size[cluster]) this.singleGroup++;
  }

  summary(): AuditSummary {
    const { clusters, worstBalance, largestColorShare, largestShareError } = this;
    const [unfairShare, singleColorShare] = [this.unfair, this.singleGroup].map((count) => count / (clusters || 1));
    return { clusters, worstBalance, largestColorShare, unfairShare, singleColorShare, largestShareError };
  }
}

function auditOf(shares: GroupShares, isAudited: (cluster: number) => boolean): Audit {
  const all = new AuditTotals();
  const bands = Array.from({ length: 32 }, () => new AuditTotals());
  for (let cluster = 0; cluster < shares.size.length; cluster++) {
    if (!isAudited(cluster)) continue;
    all.add(shares, cluster);
    bands[31 - Math.clz32(shares.size[cluster])].add(shares, cluster);
  }
  const bySize = bands.flatMap((tally, band) =>
    tally.clusters === 0 ? [] : [{ smallestSize: 2 ** band, largestSize: 2 ** (band + 1) - 1, ...tally.summary() }],
  );
  return { ...all.summary(), bySize };
}

export function auditTree(tree: Tree, grouping: Grouping, constraint: Constraint): Audit {
  const clusterOf = enclosingClusters({ ...tree, flat: true });
  return auditOf(
    sharesOfMerges(tree, grouping.groupOf, boundsFor(constraint, grouping)),
    (merge) => clusterOf[tree.leafCount + merge] === tree.leafCount + merge,
  );
}

/** Audits a flat clustering. Every label below `clusters` must occur. The balance is that of Bera et al. (2019). */
export function auditLabels(
  labels: Int32Array,
  clusters: number,
  grouping: Grouping,
  constraint: Constraint,
): LabelAudit {
  const bounds = boundsFor(constraint, grouping);
  const sizes = Int32Array.from(countLabels(labels, clusters));
  const counts = countLabelsBySet(partitionByLabel(labels, clusters), grouping.groupOf, grouping.names.length);
  const countsOf = (group: number): number[] => counts.map((own) => own[group]);
  const { balance } = fairnessOfCut(counts, bounds);
  return { ...auditOf(new GroupShares(sizes, countsOf, bounds), (cluster) => sizes[cluster] > 1), balance };
}

/** Returns, for each group, the number of points by which a cluster of one point of that group misses its bounds. */
function rowsOffAlone(bounds: Bounds): number[] {
  return bounds.counts.map((_, own) =>
    rowsOffBounds(
      bounds.counts.map((_, group) => +(group === own)),
      bounds,
    ),
  );
}

/** Returns the fewest clusters at which a cut of the tree has an unfair one. Here a single point is a cluster too. */
export function firstUnfairCut(tree: Tree, grouping: Grouping, constraint: Constraint): number | undefined {
  const { leafCount, left, right } = tree;
  const bounds = boundsFor(constraint, grouping);
  const alone = rowsOffAlone(bounds);
  const { rowsOff } = sharesOfMerges(tree, grouping.groupOf, bounds);
  const isUnfair = (node: number): boolean =>
    (node < leafCount ? alone[grouping.groupOf[node]] : rowsOff[node - leafCount]) > 0;
  if (isUnfair(rootOf(tree))) return 1;
  const merge = left.findLastIndex((node, at) => isUnfair(node) || isUnfair(right[at]));
  return merge < 0 ? undefined : leafCount - merge;
}

/** Says whether some point is a fairlet by itself and breaks the constraint. `auditTree` leaves single points out. */
function hasUnfairLeaf(tree: Tree, grouping: Grouping, constraint: Constraint): boolean {
  const alone = rowsOffAlone(boundsFor(constraint, grouping));
  const fairletOf = ancestorsAfter(tree, tree.insideMerges).subarray(0, tree.leafCount);
  return fairletOf.some((fairlet, leaf) => fairlet === leaf && alone[grouping.groupOf[leaf]] > 0);
}

/** Audits a tree that must be fair. An unfair one is a bug, and must never reach a result. */
export function requireFairTree(tree: Tree, grouping: Grouping, constraint: Constraint): Audit {
  const audit = auditTree(tree, grouping, constraint);
  if (audit.unfairShare > 0 || hasUnfairLeaf(tree, grouping, constraint)) {
    throw new Error("The audit found an unfair cluster in a tree that was built to be fair. This is a bug in fairhc.");
  }
  return audit;
}
