// Checks a tree's clusters against a constraint, in whole numbers (Ahmadian et al., 2020, Definition 5). It covers
// every cluster of two or more points from the fairlets up, and reads nothing that the tree's method claims.
import { Bounds } from "../fairlets/bounds.js";
import type { Coloring, Constraint } from "../fairlets/constraint.js";
import { countLabels } from "../geometry/groups.js";
import { ancestorsAfter, enclosingClusters, rootOf, sizeOf, type Tree } from "./tree.js";

export interface AuditSummary {
  clusters: number;
  /** The least ratio of a cluster's rarest colour to its commonest; 0 if some cluster lacks a colour. */
  worstBalance: number;
  /** The greatest share that one colour has of a cluster. */
  largestColorShare: number;
  unfairShare: number;
  singleColorShare: number;
  /** The greatest gap between a colour's share of a cluster and its share of all the points. */
  largestShareError: number;
}

/** Covers every cluster of two or more points, from the fairlets up. */
export interface Audit extends AuditSummary {
  /** The same for clusters of 2–3, 4–7, 8–15, … points, where there are any. */
  bySize: (AuditSummary & { smallestSize: number; largestSize: number })[];
}

/** For each node, how many of its leaves have the colour. */
export function countColor(tree: Tree, colors: Int32Array, color: number): Int32Array {
  const counts = new Int32Array(rootOf(tree) + 1);
  for (let leaf = 0; leaf < tree.leafCount; leaf++) counts[leaf] = colors[leaf] === color ? 1 : 0;
  for (let merge = 0; merge < tree.leafCount - 1; merge++) {
    counts[tree.leafCount + merge] = counts[tree.left[merge]] + counts[tree.right[merge]];
  }
  return counts;
}

export function boundsFor(constraint: Constraint, { colors, names }: Coloring): Bounds {
  return new Bounds(constraint, countLabels(colors, names.length));
}

/** What the audit needs to know of each merge. One colour at a time keeps memory linear. */
class Mixes {
  readonly most: Int32Array;
  readonly least: Int32Array;
  readonly shareError: Float64Array;
  readonly isUnfair: Uint8Array;

  constructor(tree: Tree, colors: Int32Array, bounds: Bounds) {
    const { leafCount, size } = tree;
    this.most = new Int32Array(size.length);
    this.least = size.slice();
    this.shareError = new Float64Array(size.length);
    this.isUnfair = new Uint8Array(size.length);
    bounds.counts.forEach((total, color) => {
      this.add(countColor(tree, colors, color).subarray(leafCount), size, total / leafCount, color, bounds);
    });
  }

  private add(counts: Int32Array, size: Int32Array, share: number, color: number, bounds: Bounds): void {
    for (let merge = 0; merge < size.length; merge++) {
      const count = counts[merge];
      this.most[merge] = Math.max(this.most[merge], count);
      this.least[merge] = Math.min(this.least[merge], count);
      this.shareError[merge] = Math.max(this.shareError[merge], Math.abs(count / size[merge] - share));
      if (!bounds.allows(color, count, size[merge])) this.isUnfair[merge] = 1;
    }
  }
}

/** Adds up clusters into a summary. */
class Tally {
  clusters = 0;
  private worstBalance = 1;
  private largestColorShare = 0;
  private largestShareError = 0;
  private unfair = 0;
  private singleColor = 0;

  add({ most, least, shareError, isUnfair }: Mixes, merge: number, size: number): void {
    this.clusters++;
    this.worstBalance = Math.min(this.worstBalance, least[merge] / most[merge]);
    this.largestColorShare = Math.max(this.largestColorShare, most[merge] / size);
    this.largestShareError = Math.max(this.largestShareError, shareError[merge]);
    this.unfair += isUnfair[merge];
    if (most[merge] === size) this.singleColor++;
  }

  summary(): AuditSummary {
    const { clusters, worstBalance, largestColorShare, largestShareError } = this;
    const [unfairShare, singleColorShare] = [this.unfair, this.singleColor].map((count) => count / (clusters || 1));
    return { clusters, worstBalance, largestColorShare, unfairShare, singleColorShare, largestShareError };
  }
}

export function auditTree(tree: Tree, coloring: Coloring, constraint: Constraint): Audit {
  const mixes = new Mixes(tree, coloring.colors, boundsFor(constraint, coloring));
  const clusterOf = enclosingClusters({ ...tree, flat: true });
  const all = new Tally();
  const bands = Array.from({ length: 32 }, () => new Tally());
  for (let node = tree.leafCount; node <= rootOf(tree); node++) {
    if (clusterOf[node] !== node) continue;
    const size = sizeOf(tree, node);
    all.add(mixes, node - tree.leafCount, size);
    bands[31 - Math.clz32(size)].add(mixes, node - tree.leafCount, size);
  }
  const bySize = bands.flatMap((tally, band) =>
    tally.clusters === 0 ? [] : [{ smallestSize: 2 ** band, largestSize: 2 ** (band + 1) - 1, ...tally.summary() }],
  );
  return { ...all.summary(), bySize };
}

/** Whether a point outside any fairlet breaks the constraint. The audit's shares leave single points out. */
export function hasUnfairLeaf(tree: Tree, coloring: Coloring, constraint: Constraint): boolean {
  const bounds = boundsFor(constraint, coloring);
  const isFairAlone = coloring.names.map((_, own) => bounds.holds(coloring.names.map((_, color) => +(color === own))));
  const fairletOf = ancestorsAfter(tree, tree.insideMerges).subarray(0, tree.leafCount);
  return fairletOf.some((fairlet, leaf) => fairlet === leaf && !isFairAlone[coloring.colors[leaf]]);
}

/** Audits a tree that must be fair. An unfair one is a bug, and must never reach a result. */
export function requireFairTree(tree: Tree, coloring: Coloring, constraint: Constraint): Audit {
  const audit = auditTree(tree, coloring, constraint);
  if (audit.unfairShare > 0 || hasUnfairLeaf(tree, coloring, constraint)) {
    throw new Error("The audit found an unfair cluster in a tree that was built to be fair. This is a bug in fairhc.");
  }
  return audit;
}
