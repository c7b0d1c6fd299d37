import { createMerges, type Merges } from "../merges.js";

/**
 * A binary tree that can be rearranged. As in `Merges`, the leaves are the first nodes. The inner nodes, called
 * *forks*, follow in any order.
 */
export interface Links {
  readonly leafCount: number;
  root: number;
  /** These four have an entry for each node. */
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** The number of points below each node. */
  readonly size: Float64Array;
  /** For each fork, the sum over the pairs of points that have one point in each child. */
  readonly sum: Float64Array;
}

export function linksOf(merges: Merges, leafSizes: ArrayLike<number>): Links {
  const leafCount = leafSizes.length;
  const nodes = 2 * leafCount - 1;
  const [left, right] = [new Int32Array(nodes), new Int32Array(nodes)];
  const [size, sum] = [new Float64Array(nodes), new Float64Array(nodes)];
  left.set(merges.left, leafCount);
  right.set(merges.right, leafCount);
  sum.set(merges.sum, leafCount);
  size.set(leafSizes);
  for (let node = leafCount; node < nodes; node++) size[node] = size[left[node]] + size[right[node]];
  return { leafCount, root: nodes - 1, left, right, size, sum };
}

/** Returns each node's parent, and −1 for the root. */
export function parentsOf({ leafCount, left, right }: Links): Int32Array {
  const parents = new Int32Array(left.length).fill(-1);
  for (let fork = leafCount; fork < left.length; fork++) parents[left[fork]] = parents[right[fork]] = fork;
  return parents;
}

/** Lists the forks from `top` down, with children before parents. */
export function forksBelow({ leafCount, left, right }: Links, top: number): number[] {
  const forks = top < leafCount ? [] : [top];
  for (let at = 0; at < forks.length; at++) {
    if (left[forks[at]] >= leafCount) forks.push(left[forks[at]]);
    if (right[forks[at]] >= leafCount) forks.push(right[forks[at]]);
  }
  return forks.reverse();
}

export function leavesBelow(links: Links, top: number): number[] {
  const leaves: number[] = [];
  for (const waiting = [top]; waiting.length > 0; ) {
    const node = waiting.pop() as number;
    if (node < links.leafCount) leaves.push(node);
    else waiting.push(links.right[node], links.left[node]);
  }
  return leaves;
}

export function mergesOf(links: Links): Merges {
  const { leafCount } = links;
  const merges = createMerges(leafCount);
  const numbers = links.left.map((_, node) => node);
  forksBelow(links, links.root).forEach((node, merge) => {
    numbers[node] = leafCount + merge;
    merges.left[merge] = numbers[links.left[node]];
    merges.right[merge] = numbers[links.right[node]];
    merges.sum[merge] = links.sum[node];
  });
  return merges;
}
