import type { Extent, Points } from "../../geometry/points.js";
import { pull } from "../../geometry/variance.js";
import { BoxTree, type BoxTreeOptions } from "../../kernel/box-tree.js";
import type { Workspace } from "../../kernel/workspace.js";

/** Clusters as a k-d tree sees them. Cluster c starts as the group `index.order[c]`. */
export class Centroids {
  /** Zero for a cluster that another has absorbed. */
  readonly sizes: Int32Array;
  readonly index: BoxTree;

  static bytesNeeded(start: Extent, spareBytes: number, threads?: number): number {
    return 4 * start.count + BoxTree.bytesNeeded(start, spareBytes, threads);
  }

  /** `rows` is the workspace's copy of `start`, the groups' centroids. */
  constructor(
    private readonly workspace: Workspace,
    sizes: Int32Array,
    start: Points,
    private readonly rows: Float64Array,
    options: BoxTreeOptions,
  ) {
    this.index = new BoxTree(workspace, start, rows, options);
    this.sizes = workspace.ints(start.count);
    this.sizes.set(this.index.order.map((group) => sizes[group]));
  }

  /** Leaves the index to the caller, who knows the new extent. */
  merge(kept: number, absorbed: number): void {
    const { rows, sizes } = this;
    sizes[kept] += sizes[absorbed];
    pull(rows, kept, rows, absorbed, this.workspace.paddedDimensions, sizes[absorbed] / sizes[kept]);
    sizes[absorbed] = 0;
  }
}
