// The source of rows for distances that are known already, such as a user's matrix. It only reads and adds them.
import type { Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";
import type { RowSource } from "./row-cache.js";

/** Gives the sum of the measure between two of the clusters' members, negated if it is a similarity. */
export type KnownSums = (first: number, second: number) => number;

export class MatrixSource implements RowSource {
  poolSize = 0;
  readonly batchSize = 1;
  readonly mostPrefetched = 0;
  readonly compactBelow = 0.6;
  /** The pooled members, in a fixed order so that a row of the matrix is read from front to back, and each one's slot. */
  private readonly pool: Int32Array;
  private readonly owners: Int32Array;
  private readonly memory: Float64Array;

  constructor(
    workspace: Workspace,
    private readonly clusters: Clusters,
    private readonly between: KnownSums,
  ) {
    this.pool = new Int32Array(clusters.next.length);
    this.owners = new Int32Array(clusters.next.length);
    this.memory = new Float64Array(workspace.coordinates.buffer);
  }

  emptyPool(): void {
    this.poolSize = 0;
  }

  addToPool(slot: number): void {
    for (const member of this.clusters.membersOf(slot)) {
      this.pool[this.poolSize] = member;
      this.owners[this.poolSize++] = slot;
    }
  }

  measure([slot]: number[], [row]: number[]): void {
    const { pool, owners, memory, between } = this;
    let kept = 0;
    for (let at = 0; at < this.poolSize; at++) {
      if (owners[at] === slot) continue;
      pool[kept] = pool[at];
      owners[kept++] = owners[at];
    }
    this.poolSize = kept;
    const start = row / 8;
    for (const member of this.clusters.membersOf(slot))
      for (let at = 0; at < kept; at++) memory[start + owners[at]] += between(member, pool[at]);
  }
}
