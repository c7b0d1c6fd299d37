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
  /** One member's sums are copied here, so that the kernel can read them. */
  private readonly sums: Float64Array;

  static bytesNeeded(members: number): number {
    return 16 * members;
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly clusters: Clusters,
    private readonly sumsFrom: KnownSums,
  ) {
    this.pool = workspace.ints(clusters.next.length);
    this.owners = workspace.ints(clusters.next.length);
    this.sums = workspace.floats(clusters.next.length);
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

  fillRows([slot]: number[], [row]: number[]): void {
    const { pool, owners, sums } = this;
    // A cluster's members lie side by side in the pool.
    const first = owners.indexOf(slot);
    const size = this.clusters.size[slot];
    pool.copyWithin(first, first + size, this.poolSize);
    owners.copyWithin(first, first + size, this.poolSize);
    this.poolSize -= size;
    for (const member of this.clusters.membersOf(slot)) {
      sums.set(this.sumsFrom(member));
      this.workspace.kernel.addListed(row, sums.byteOffset, pool.byteOffset, owners.byteOffset, this.poolSize);
    }
  }
}
