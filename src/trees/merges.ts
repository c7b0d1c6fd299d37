import { indicesBelow } from "../base/arrays.js";

/**
 * A binary tree over m starting clusters, with children before parents. The starting clusters are the nodes 0 … m − 1,
 * and merge i makes node m + i. `sum` is the proximity summed over the pairs of points that the merge joins. For Ward's
 * linkage it is what the merge adds to the sum of squares.
 */
export interface Merges {
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly sum: Float64Array;
}

export function createMerges(clusters: number): Merges {
  return {
    left: new Int32Array(clusters - 1),
    right: new Int32Array(clusters - 1),
    sum: new Float64Array(clusters - 1),
  };
}

/** Records merges one at a time, and numbers their nodes. */
export class MergeLog {
  readonly merges: Merges;
  private made = 0;

  constructor(private readonly clusters: number) {
    this.merges = createMerges(clusters);
  }

  /** Returns the new node. */
  add(left: number, right: number, sum: number): number {
    this.merges.left[this.made] = left;
    this.merges.right[this.made] = right;
    this.merges.sum[this.made] = sum;
    return this.clusters + this.made++;
  }

  /** Adds a tree whose starting clusters are these nodes, and returns its root. */
  addTree({ left, right, sum }: Merges, nodes: ArrayLike<number>): number {
    const shift = this.clusters + this.made - nodes.length;
    const nodeOf = (local: number): number => (local < nodes.length ? nodes[local] : local + shift);
    for (let merge = 0; merge < sum.length; merge++) this.add(nodeOf(left[merge]), nodeOf(right[merge]), sum[merge]);
    return nodeOf(2 * sum.length);
  }
}

/** Lists the merges from the lowest to the highest. Equal heights keep their order, which has children before parents. */
export function orderByHeight(heights: Float64Array): Int32Array {
  return indicesBelow(heights.length).sort((first, second) => heights[first] - heights[second] || first - second);
}

/** Returns the merges' children in a new order of the merges, with the nodes renumbered to match. */
export function childrenInOrder({ left, right }: Omit<Merges, "sum">, order: Int32Array): Omit<Merges, "sum"> {
  const leafCount = order.length + 1;
  const renamed = indicesBelow(2 * leafCount - 1);
  for (const [place, merge] of order.entries()) renamed[leafCount + merge] = leafCount + place;
  return { left: order.map((merge) => renamed[left[merge]]), right: order.map((merge) => renamed[right[merge]]) };
}
