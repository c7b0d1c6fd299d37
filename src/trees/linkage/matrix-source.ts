// The source of rows for distances that are known already, such as a user's matrix. It only reads and adds them.
import type { Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";
import type { RowSource } from "./row-cache.js";

/** Gives the sums of the measure from one of the clusters' members to every member, negated if it is a similarity. */
export type KnownSums = (member: number) => Float64Array;

export class MatrixSource implements RowSource {
  poolSize = 0;
  readonly batchSize = 1;
  readonly mostPrefetched = 0;
  readonly compactBelow = 0.6;
  /** These list the pooled members and each one's slot. Removals keep their order, so reads jump about little. */
  private readonly pool: Int32Array;
  private readonly owners: Int32Array;
  private readonly memory: Float64Array;

  constructor(
    workspace: Workspace,
    private readonly clusters: Clusters,
    private readonly sumsFrom: KnownSums,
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
    const { pool, owners, memory } = this;
    let kept = 0;
    for (let at = 0; at < this.poolSize; at++) {
      if (owners[at] === slot) continue;
      pool[kept] = pool[at];
      owners[kept++] = owners[at];
    }
    this.poolSize = kept;
    const start = row / 8;
    for (const member of this.clusters.membersOf(slot)) {
      const sums = this.sumsFrom(member);
      for (let at = 0; at < kept; at++) memory[start + owners[at]] += sums[pool[at]];
    }
  }
}
