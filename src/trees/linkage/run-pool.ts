import type { Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";

/** Short enough for threads to share a large cluster. */
const LONGEST_RUN = 64;

/**
 * The points that a new row must be computed against, as runs of consecutive points. Threads sum whole runs, so only
 * one addition for each is left to the caller. The clusters must start with consecutive points.
 */
export class RunPool {
  /** In points. */
  size = 0;
  private runs = 0;
  /** A run is known by its first point. */
  private readonly pool: Int32Array;
  private readonly positionInPool: Int32Array;
  /** Zero for a point that starts no run. */
  private readonly lengths: Int32Array;
  private readonly owners: Int32Array;
  private readonly record: number;
  /** The points that are being measured, side by side. */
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
    this.record = workspace.record(fields).byteOffset;
    this.block = workspace.floats(points * workspace.paddedDimensions);
    for (let slot = 0; slot < clusters.slots; slot++) {
      for (let point = clusters.head[slot]; point <= clusters.tail[slot]; point += LONGEST_RUN)
        this.lengths[point] = Math.min(LONGEST_RUN, clusters.tail[slot] + 1 - point);
    }
  }

  clear(): void {
    this.size = this.runs = 0;
  }

  add(slot: number): void {
    for (let run = this.clusters.head[slot]; run >= 0; run = this.runAfter(run)) {
      this.owners[run] = slot;
      this.positionInPool[run] = this.runs;
      this.pool[this.runs++] = run;
    }
    this.size += this.clusters.size[slot];
  }

  setOwner(slot: number, owner: number): void {
    for (let run = this.clusters.head[slot]; run >= 0; run = this.runAfter(run)) this.owners[run] = owner;
  }

  /** Takes a cluster out, and adds its sums to the rest of the pool into a row, by owner. */
  measureAndRemove(slot: number, row: number): void {
    const { pool, positionInPool, record } = this;
    const { head, next, size } = this.clusters;
    for (let run = head[slot]; run >= 0; run = this.runAfter(run)) {
      const last = pool[--this.runs];
      pool[positionInPool[run]] = last;
      positionInPool[last] = positionInPool[run];
    }
    this.size -= size[slot];
    if (this.runs === 0) return;
    const { kernel, threadPool } = this.workspace;
    const block = this.block.byteOffset;
    kernel.gather(head[slot], next.byteOffset, block);
    threadPool.run("runSums", this.runs, (size[slot] * this.size) / this.runs, [record, block, size[slot]]);
    kernel.addRunsToRow(row, record, this.runs);
  }

  private runAfter(run: number): number {
    return this.clusters.next[run + this.lengths[run] - 1];
  }
}
