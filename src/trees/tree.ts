import { indicesBelow } from "../base/arrays.js";
import { type Partition, partitionByAppearance } from "../base/partition.js";

/**
 * A hierarchy in SciPy's order: leaves are nodes 0 … leafCount − 1, merge i makes node leafCount + i, and heights
 * never fall. The arrays have one entry per merge.
 */
export interface Tree {
  readonly leafCount: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly height: Float64Array;
  readonly size: Int32Array;
  /** The number of merges inside fairlets. They come first, at height 0. A part of a fairlet need not be fair. */
  readonly insideMerges: number;
  /** If true, a fairlet is one cluster with its points as children, and the merges inside only list its members. */
  readonly flat: boolean;
  /** This encodes nodes with many children. A merge marked 1 makes no cluster, and only lists its parent's children. */
  readonly spliced?: Uint8Array;
}

export function rootOf(tree: Tree): number {
  return 2 * tree.leafCount - 2;
}

export function sizeOf(tree: Tree, node: number): number {
  return node < tree.leafCount ? 1 : tree.size[node - tree.leafCount];
}

export function heightOf(tree: Tree, node: number): number {
  return node < tree.leafCount ? 0 : tree.height[node - tree.leafCount];
}

export function fairletCount(tree: Tree): number {
  return tree.leafCount - tree.insideMerges;
}

/** Returns each node's highest ancestor after the first `merges` merges, or the node itself if it has none. */
export function ancestorsAfter(tree: Pick<Tree, "leafCount" | "left" | "right">, merges: number): Int32Array {
  const ancestors = indicesBelow(2 * tree.leafCount - 1);
  for (let merge = merges - 1; merge >= 0; merge--) {
    ancestors[tree.left[merge]] = ancestors[tree.leafCount + merge];
    ancestors[tree.right[merge]] = ancestors[tree.leafCount + merge];
  }
  return ancestors;
}

export function fairletsOf(tree: Tree): Partition {
  return partitionByAppearance(ancestorsAfter(tree, tree.insideMerges).subarray(0, tree.leafCount));
}

/** Returns, for each merge's node, the lowest node at or above it that is a cluster. A leaf maps to itself. */
export function enclosingClusters(tree: Tree): Int32Array {
  const { leafCount, left, right, spliced } = tree;
  const clusters = indicesBelow(rootOf(tree) + 1);
  for (let merge = leafCount - 2; merge >= 0; merge--) {
    const isInsideFlat = tree.flat && merge < tree.insideMerges;
    for (let side = 0; side < 2; side++) {
      const child = side === 0 ? left[merge] : right[merge];
      if (child >= leafCount && (isInsideFlat || spliced?.[child - leafCount]))
        clusters[child] = clusters[leafCount + merge];
    }
  }
  return clusters;
}

/** Returns, for each node, the position of its first leaf when the tree is drawn from left to right. */
export function startsInLeafOrder(tree: Tree): Int32Array {
  const starts = new Int32Array(rootOf(tree) + 1);
  for (let merge = tree.leafCount - 2; merge >= 0; merge--) {
    starts[tree.left[merge]] = starts[tree.leafCount + merge];
    starts[tree.right[merge]] = starts[tree.leafCount + merge] + sizeOf(tree, tree.left[merge]);
  }
  return starts;
}

export function leafOrder(tree: Tree, starts: Int32Array = startsInLeafOrder(tree)): Int32Array {
  const order = new Int32Array(tree.leafCount);
  for (let leaf = 0; leaf < tree.leafCount; leaf++) order[starts[leaf]] = leaf;
  return order;
}
