import { type Coloring, isFair } from "../fairlets/constraint.js";
import type { Fraction } from "../fairlets/fraction.js";
import { ancestorsAfter, rootOf, sizeOf, type Tree } from "./tree.js";

export interface AuditSummary {
  clusters: number;
  /** The least ratio of a cluster's rarest colour to its commonest; 0 if some cluster lacks a colour. */
  worstBalance: number;
  /** The greatest share that one colour has of a cluster. */
  largestColorShare: number;
  unfairShare: number;
  singleColorShare: number;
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

/** For each node, the counts of its commonest and its rarest colour. One colour at a time keeps memory linear. */
export function colorExtremes(tree: Tree, { colors, names }: Coloring): { most: Int32Array; least: Int32Array } {
  const most = countColor(tree, colors, 0);
  const least = most.slice();
  for (let color = 1; color < names.length; color++) {
    const counts = countColor(tree, colors, color);
    for (let node = 0; node < counts.length; node++) {
      most[node] = Math.max(most[node], counts[node]);
      least[node] = Math.min(least[node], counts[node]);
    }
  }
  return { most, least };
}

export function auditTree(tree: Tree, coloring: Coloring, cap: Fraction): Audit {
  const { most, least } = colorExtremes(tree, coloring);
  const fairletOf = ancestorsAfter(tree, tree.insideMerges);
  const all: number[] = [];
  const bands: number[][] = Array.from({ length: 32 }, () => []);
  for (let node = tree.leafCount; node <= rootOf(tree); node++) {
    if (fairletOf[node] !== node) continue;
    all.push(node);
    bands[31 - Math.clz32(sizeOf(tree, node))].push(node);
  }
  const summarize = (nodes: number[]): AuditSummary => {
    const shareWhere = (holds: (node: number) => boolean): number => nodes.filter(holds).length / (nodes.length || 1);
    return {
      clusters: nodes.length,
      worstBalance: nodes.reduce((worst, node) => Math.min(worst, least[node] / most[node]), 1),
      largestColorShare: nodes.reduce((worst, node) => Math.max(worst, most[node] / sizeOf(tree, node)), 0),
      unfairShare: shareWhere((node) => !isFair(most[node], sizeOf(tree, node), cap)),
      singleColorShare: shareWhere((node) => most[node] === sizeOf(tree, node)),
    };
  };
  const bySize = bands.flatMap((nodes, band) =>
    nodes.length === 0 ? [] : [{ smallestSize: 2 ** band, largestSize: 2 ** (band + 1) - 1, ...summarize(nodes) }],
  );
  return { ...summarize(all), bySize };
}

/** Audits a tree that must be fair. An unfair one is a bug, and must never reach a result. */
export function requireFairTree(tree: Tree, coloring: Coloring, cap: Fraction): Audit {
  const audit = auditTree(tree, coloring, cap);
  const fairletOf = ancestorsAfter(tree, tree.insideMerges).subarray(0, tree.leafCount);
  const hasUnfairLeaf = !isFair(1, 1, cap) && fairletOf.some((fairlet, leaf) => fairlet === leaf);
  if (audit.unfairShare > 0 || hasUnfairLeaf) {
    throw new Error("The audit found an unfair cluster in a tree that was built to be fair. This is a bug in fairhc.");
  }
  return audit;
}
