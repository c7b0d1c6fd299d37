// The source of rows for distances that are known already, such as a user's matrix. It only reads and adds them.
import type { Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";
import type { RowSource } from "./row-cache.js";

/** Gives the sums of the proximity from one of the clusters' members to every member, negated if it is a similarity. */
export type KnownSums = (member: number) => Float64Array;

export class MatrixSource implements RowSource {
  stockSize = 0;
  readonly batchSize = 1;
  readonly mostPrefetched = 0;
  readonly compactBelow = 0.6;
  /** These list the stocked members and each one's slot. Removals keep their order, so reads jump about little. */
  private readonly stock: Int32Array;
  private readonly owners: Int32Array;
  /** One member's sums are copied here, so that the kernel can read them. */
  private readonly sums: Float64Array;

  static bytesNeeded(members: number): number {
    return 16 * members;
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly active: Clusters,
    private readonly sumsFrom: KnownSums,
  ) {
    this.stock = workspace.ints(active.next.length);
    this.owners = workspace.ints(active.next.length);
    this.sums = workspace.floats(active.next.length);
  }

  emptyStock(): void {
    this.stockSize = 0;
  }

  addToStock(slot: number): void {
    for (const member of this.active.membersOf(slot)) {
      this.stock[this.stockSize] = member;
      this.owners[this.stockSize++] = slot;
    }
  }

  fillRows([slot]: number[], [row]: number[]): void {
    const { stock, owners, sums } = this;
    // A cluster's members lie side by side in the stock.
    const first = owners.indexOf(slot);
    const size = this.active.size[slot];
    stock.copyWithin(first, first + size, this.stockSize);
    owners.copyWithin(first, first + size, this.stockSize);
    this.stockSize -= size;
    for (const member of this.active.membersOf(slot)) {
      sums.set(this.sumsFrom(member));
      this.workspace.kernel.addListed(row, sums.byteOffset, stock.byteOffset, owners.byteOffset, this.stockSize);
    }
  }
}
