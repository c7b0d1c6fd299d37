// Cuts a tree so that every cluster has a least size, after HDBSCAN's condensed tree (Campello, Moulavi and Sander,
// 2013). Only merges of two large sides count as *splits*. Undoing them leaves a *core* for each cluster, and the small
// branches above the cores each join the nearest core. Each cluster is a union of the tree's own, so it is fair if they
// are.
import { labelsByAppearance, membersOf, partitionByLabel } from "../base/partition.js";
import { type Points, squaredDistance } from "../geometry/points.js";
import { centroidsOf, squaresBetween } from "../geometry/variance.js";
import { rootOf, sizeOf, type Tree } from "./tree.js";

/** Lists the merges, from the top down, both of whose sides have at least `least` points. They are the splits. */
export function largeSplitsOf(tree: Tree, least: number): number[] {
  const splits: number[] = [];
  for (let merge = tree.leafCount - 2; merge >= tree.insideMerges; merge--) {
    if (Math.min(sizeOf(tree, tree.left[merge]), sizeOf(tree, tree.right[merge])) >= least) splits.push(merge);
  }
  return splits;
}

/** Marks the nodes that `splits` make, and those on the way down to them. */
function openedBy(tree: Tree, splits: number[]): { isSplit: Uint8Array; isOpen: Uint8Array } {
  const { leafCount, left, right } = tree;
  const isOpen = new Uint8Array(rootOf(tree) + 1);
  for (const merge of splits) isOpen[leafCount + merge] = 1;
  const isSplit = isOpen.slice();
  for (let merge = splits.at(-1) ?? leafCount; merge < leafCount - 1; merge++)
    isOpen[leafCount + merge] |= isOpen[left[merge]] | isOpen[right[merge]];
  return { isSplit, isOpen };
}

/**
 * Returns the core of each cluster once `splits` are undone, from left to right. For each two neighbouring cores,
 * `gaps` has the split that separates them, as an index into `splits`.
 */
export function coresOf(tree: Tree, splits: number[]): { cores: number[]; gaps: number[] } {
  const { isSplit, isOpen } = openedBy(tree, splits);
  const rankOf = new Map(splits.map((merge, rank) => [merge, rank]));
  const [cores, gaps]: number[][] = [[], []];
  const pending: { node: number; gap?: number }[] = [{ node: rootOf(tree) }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, gap } = next;
    if (gap !== undefined) gaps.push(gap);
    const merge = node - tree.leafCount;
    const [left, right] = [tree.left[merge], tree.right[merge]];
    if (!isOpen[node]) cores.push(node);
    else if (isSplit[node]) pending.push({ node: right, gap: rankOf.get(merge) }, { node: left });
    else pending.push({ node: isOpen[left] ? left : right });
  }
  return { cores, gaps };
}

/**
 * Returns each leaf's cluster once `splits` are undone. A small branch on the way down to a split joins the core with
 * the nearest centroid.
 */
export function sizedCutLabels(tree: Tree, points: Points, splits: number[]): Int32Array {
  const { leafCount, left, right } = tree;
  const { isSplit, isOpen } = openedBy(tree, splits);
  const pieceOf = new Int32Array(isOpen.length);
  const cores = isOpen[rootOf(tree)] ? [] : [0];
  let pieces = cores.length;
  for (let merge = leafCount - 2; merge >= 0; merge--) {
    const node = leafCount + merge;
    for (const child of [left[merge], right[merge]]) {
      if (isOpen[child]) continue;
      pieceOf[child] = isOpen[node] ? pieces++ : pieceOf[node];
      if (isSplit[node]) cores.push(pieceOf[child]);
    }
  }
  const gapBetween = gapsAmong(points, pieceOf.subarray(0, leafCount), pieces);
  const isCore = new Set(cores);
  const nearestCore = (piece: number): number => {
    const gaps = cores.map((core) => gapBetween(piece, core));
    return cores[gaps.indexOf(gaps.reduce((least, gap) => Math.min(least, gap)))];
  };
  const coreOf = new Int32Array(pieces).map((_, piece) => (isCore.has(piece) ? piece : nearestCore(piece)));
  return labelsByAppearance(pieceOf.slice(0, leafCount).map((piece) => coreOf[piece]));
}

/** Measures two pieces by the squared distance between their centroids, or in a matrix by its mean over pairs. */
function gapsAmong(points: Points, labels: Int32Array, count: number): (first: number, second: number) => number {
  if (!points.matrix) {
    const centroids = centroidsOf(points, labels, count);
    return (first, second) => squaredDistance(centroids, first, second);
  }
  const pieces = partitionByLabel(labels, count);
  return (first, second) => {
    const [own, other] = [membersOf(pieces, first), membersOf(pieces, second)];
    return squaresBetween(points, own, other) / (own.length * other.length);
  };
}
