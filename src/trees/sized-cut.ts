// Cuts with a least cluster size, after HDBSCAN's condensed tree (Campello, Moulavi and Sander, 2013).
// Each cluster is a union of the tree's own, so it is fair if they are.
import { groupByAppearance, labelsOf } from "../geometry/groups.js";
import { type Points, squaredDistance } from "../geometry/points.js";
import { centroidsOf } from "../geometry/variance.js";
import { rootOf, sizeOf, type Tree } from "./tree.js";

/** The merges, from the top down, both of whose sides have at least `least` points. A cut has one cluster more. */
export function largeSplitsOf(tree: Tree, least: number): number[] {
  const splits: number[] = [];
  for (let merge = tree.leafCount - 2; merge >= tree.insideMerges; merge--) {
    if (Math.min(sizeOf(tree, tree.left[merge]), sizeOf(tree, tree.right[merge])) >= least) splits.push(merge);
  }
  return splits;
}

/**
 * Each leaf's cluster once `splits` are undone. A smaller branch that leaves the way down to one of them is set aside,
 * and then joins the cluster with the nearest centroid. Every piece is a cluster of the tree, so fairness is kept.
 */
export function sizedCutLabels(tree: Tree, points: Points, splits: number[]): Int32Array {
  const { leafCount, left, right } = tree;
  const isOpen = new Uint8Array(rootOf(tree) + 1);
  for (const merge of splits) isOpen[leafCount + merge] = 1;
  const isSplit = isOpen.slice();
  for (let merge = 0; merge < leafCount - 1; merge++)
    isOpen[leafCount + merge] |= isOpen[left[merge]] | isOpen[right[merge]];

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
  const centroids = centroidsOf(points, pieceOf.subarray(0, leafCount), pieces);
  const isCore = new Set(cores);
  const coreOf = new Int32Array(pieces).map((_, piece) =>
    isCore.has(piece)
      ? piece
      : cores.reduce((best, core) =>
          squaredDistance(centroids, piece, core) < squaredDistance(centroids, piece, best) ? core : best,
        ),
  );
  return labelsOf(groupByAppearance(pieceOf.slice(0, leafCount).map((piece) => coreOf[piece])));
}
