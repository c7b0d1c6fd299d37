/**
 * A binary tree over some starting groups, children before parents: the groups are nodes 0 … groups − 1, and
 * merge i makes node groups + i. `sum` is the measure summed over the pairs of points that the merge joins.
 */
export interface Merges {
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly sum: Float64Array;
}

export function createMerges(groups: number): Merges {
  return { left: new Int32Array(groups - 1), right: new Int32Array(groups - 1), sum: new Float64Array(groups - 1) };
}
