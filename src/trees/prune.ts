import { sizeOf, type Tree } from "./tree.js";

export interface PrunedTree {
  tree: Tree;
  /** At index k − 1, the fewest clusters into which the whole tree must be cut for k of them to hold a kept leaf. */
  wholeCuts: number[];
}

/** Restricts a tree to some of its leaves, which must be in ascending order. Its cuts follow the whole tree's. */
export function pruneTree(whole: Tree, leaves: readonly number[]): PrunedTree {
  const leafCount = leaves.length;
  const [left, right, size] = [0, 1, 2].map(() => new Int32Array(leafCount - 1));
  const tree = { leafCount, left, right, size, height: new Float64Array(leafCount - 1), insideMerges: 0, flat: false };
  // Each node of the whole tree becomes a node of the pruned one, or −1 if it holds no kept leaf.
  const nodeOf = new Int32Array(2 * whole.leafCount - 1).fill(-1);
  for (const [kept, leaf] of leaves.entries()) nodeOf[leaf] = kept;
  const wholeCuts: number[] = [];
  for (let merge = 0; merge < whole.leafCount - 1; merge++) {
    const [first, second] = [nodeOf[whole.left[merge]], nodeOf[whole.right[merge]]];
    if (first < 0 || second < 0) {
      nodeOf[whole.leafCount + merge] = Math.max(first, second);
      continue;
    }
    const kept = wholeCuts.push(whole.leafCount - merge) - 1;
    [left[kept], right[kept], size[kept]] = [first, second, sizeOf(tree, first) + sizeOf(tree, second)];
    tree.height[kept] = whole.height[merge];
    nodeOf[whole.leafCount + merge] = leafCount + kept;
  }
  return { tree, wholeCuts: [1, ...wholeCuts.reverse()] };
}
