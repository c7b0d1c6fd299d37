// The usual source of rows, which suits few dimensions best. It sums squared gaps directly, one cluster at a time.
//
// Each cluster starts with consecutive points, so the pool is a list of runs of them. Threads sum whole runs, and leave
// only one addition for each run to the caller, which makes it in a fixed order.
import type { Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";
import type { RowSource } from "./row-cache.js";

/** Runs are cut at this many points, so that threads can share a large cluster. */
const LONGEST_RUN = 64;

export class RunSource implements RowSource {
  poolSize = 0;
  readonly batchSize = 1;
  readonly mostPrefetched = 0;
  readonly compactBelow = 0.6;
  private runs = 0;
  /** The pooled runs, each of which is known by its first point. */
  private readonly pool: Int32Array;
  private readonly positionInPool: Int32Array;
  /** The length of the run that starts at each point, and its cluster's slot. */
  private readonly lengths: Int32Array;
  private readonly owners: Int32Array;
  private readonly struct: number;
  /** The points that are being measured are copied here, side by side. */
  private readonly block: Float64Array;

  static bytesNeeded(points: number, paddedDimensions: number): number {
    return points * (20 + 8 * paddedDimensions);
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly clusters: Clusters,
  ) {
    const points = clusters.next.length;
    this.pool = workspace.ints(points);
    this.positionInPool = new Int32Array(points);
    this.lengths = workspace.ints(points).fill(0);
    this.owners = workspace.ints(points);
    const fields = { pool: this.pool, sums: workspace.floats(points), lengths: this.lengths, owners: this.owners };
    this.struct = workspace.struct("Runs", fields).byteOffset;
    this.block = workspace.floats(points * workspace.paddedDimensions);
    for (let slot = 0; slot < clusters.slots; slot++) {
      for (let point = clusters.head[slot]; point <= clusters.tail[slot]; point += LONGEST_RUN)
        this.lengths[point] = Math.min(LONGEST_RUN, clusters.tail[slot] + 1 - point);
    }
  }

  emptyPool(): void {
    this.poolSize = this.runs = 0;
  }

  addToPool(slot: number): void {
    for (let run = this.clusters.head[slot]; run >= 0; run = this.runAfter(run)) {
      this.owners[run] = slot;
      this.positionInPool[run] = this.runs;
      this.pool[this.runs++] = run;
    }
    this.poolSize += this.clusters.size[slot];
  }

  fillRows([slot]: number[], [row]: number[]): void {
    const { pool, positionInPool, struct } = this;
    const { head, next, size } = this.clusters;
    for (let run = head[slot]; run >= 0; run = this.runAfter(run)) {
      const last = pool[--this.runs];
      pool[positionInPool[run]] = last;
      positionInPool[last] = positionInPool[run];
    }
    this.poolSize -= size[slot];
    if (this.runs === 0) return;
    const { kernel, threadPool } = this.workspace;
    const block = this.block.byteOffset;
    kernel.gather(head[slot], next.byteOffset, block);
    threadPool.run("runSums", this.runs, (size[slot] * this.poolSize) / this.runs, [struct, block, size[slot]]);
    kernel.addRunsToRow(row, struct, this.runs);
  }

  private runAfter(run: number): number {
    return this.clusters.next[run + this.lengths[run] - 1];
  }
}
