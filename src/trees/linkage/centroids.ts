import type { Extent, Points } from "../../geometry/points.js";
import { moveTowards } from "../../geometry/variance.js";
import { BoxTree, type BoxTreeOptions } from "../../kernel/box-tree.js";
import type { Workspace } from "../../kernel/workspace.js";

/** Keeps the clusters' centroids and sizes in a k-d tree, whose item c is the starting cluster `index.order[c]`. */
export class Centroids {
  /** Each cluster's number of points, which is zero once another has absorbed it. */
  readonly sizes: Int32Array;
  readonly index: BoxTree;

  static bytesNeeded(start: Extent, spareBytes: number, threads?: number): number {
    return 4 * start.count + BoxTree.bytesNeeded(start, spareBytes, threads);
  }

  /** `start` has the centroids of the starting clusters, and `rows` is the workspace's copy of it. */
  constructor(
    private readonly workspace: Workspace,
    sizes: Int32Array,
    start: Points,
    private readonly rows: Float64Array,
    options: BoxTreeOptions,
  ) {
    this.index = new BoxTree(workspace, start, rows, options);
    this.sizes = workspace.copyOf(this.index.order.map((cluster) => sizes[cluster]));
  }

  /** Merges the centroids and the sizes. The caller must update the k-d tree, since only it knows the new extent. */
  merge(kept: number, absorbed: number): void {
    const { rows, sizes } = this;
    sizes[kept] += sizes[absorbed];
    moveTowards(rows, kept, rows, absorbed, this.workspace.paddedDimensions, sizes[absorbed] / sizes[kept]);
    sizes[absorbed] = 0;
  }
}
