// The usual source of rows, which suits few dimensions best. It sums squared gaps directly, one cluster at a time.
//
// That cluster's points are copied side by side, as a *block*, and `PointStock` gives each stocked point's sum to the block.
// Before the first merge, each cluster's points are numbered consecutively. So any later cluster is a list of *runs* of
// consecutive points. The points' sums are added up by run, and the runs by cluster. Those additions have a fixed order,
// so threads never change the rounding.
import type { Extent } from "../../geometry/points.js";
import { PointStock } from "../../kernel/point-stock.js";
import { paddedDimensionsOf, type Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";
import type { RowSource } from "./row-cache.js";

/** Runs are cut at this many points. Another number would change the rounding of stored results. */
const LONGEST_RUN = 64;

/** Returns the length of the run that starts at each point, or 0 where none starts. */
function runLengthsOf({ slots, head, tail, next }: Clusters): Int32Array {
  const lengths = new Int32Array(next.length);
  for (let slot = 0; slot < slots; slot++) {
    for (let start = head[slot]; start <= tail[slot]; start += LONGEST_RUN)
      lengths[start] = Math.min(LONGEST_RUN, tail[slot] + 1 - start);
  }
  return lengths;
}

export class RunSource implements RowSource {
  readonly batchSize = 1;
  readonly mostPrefetched = 0;
  readonly compactBelow = 0.6;
  private readonly stock: PointStock;
  /** The number of stocked runs. The next three arrays list each one's first point, its length and its cluster's slot. */
  private runs = 0;
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly owners: Int32Array;
  /** For the run that starts at each point, these give its length, and its place in those lists while it is stocked. */
  private readonly lengthByStart: Int32Array;
  private readonly placeByStart: Int32Array;
  private readonly struct: number;
  private readonly block: Float64Array;

  static bytesNeeded(points: Extent): number {
    return points.count * (20 + 8 * paddedDimensionsOf(points)) + PointStock.bytesNeeded(points);
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly active: Clusters,
  ) {
    const points = active.next.length;
    this.stock = new PointStock(workspace, points);
    this.starts = workspace.ints(points);
    this.lengths = workspace.ints(points);
    this.owners = workspace.ints(points);
    this.struct = workspace.struct("Runs", {
      starts: this.starts,
      lengths: this.lengths,
      owners: this.owners,
      carried: workspace.floats(points),
      positions: this.stock.positions,
      sums: this.stock.sums,
    }).byteOffset;
    this.block = workspace.floats(points * workspace.paddedDimensions);
    this.placeByStart = new Int32Array(points);
    this.lengthByStart = runLengthsOf(active);
  }

  get stockSize(): number {
    return this.stock.size;
  }

  emptyStock(): void {
    this.stock.size = this.runs = 0;
  }

  addToStock(slot: number): void {
    for (let start = this.active.head[slot]; start >= 0; start = this.runAfter(start)) {
      this.listRun(this.runs++, start, slot);
      for (let point = start; point < start + this.lengthByStart[start]; point++) this.stock.add(point);
    }
  }

  /** Takes the cluster out of the stock. Its row then gains, in each stocked cluster's cell, the sum between the two. */
  fillRows([slot]: number[], [row]: number[]): void {
    this.takeFromStock(slot);
    if (this.runs === 0) return;
    const { kernel, paddedDimensions } = this.workspace;
    const { head, next, size } = this.active;
    const block = this.block.byteOffset;
    kernel.gather(head[slot], next.byteOffset, block);
    // A large block is measured in pieces, which fit in the CPU's L1 cache.
    for (let done = 0, piece = kernel.pieceLength(); done < size[slot]; done += piece) {
      this.stock.measure(block + 8 * paddedDimensions * done, Math.min(piece, size[slot] - done));
      if (done + piece < size[slot]) kernel.carryRunSums(this.struct, this.runs, done > 0);
      else kernel.addRunsToRow(row, this.struct, this.runs, done > 0);
    }
  }

  private takeFromStock(slot: number): void {
    for (let start = this.active.head[slot]; start >= 0; start = this.runAfter(start)) {
      const last = --this.runs;
      this.listRun(this.placeByStart[start], this.starts[last], this.owners[last]);
      for (let point = start; point < start + this.lengthByStart[start]; point++) this.stock.remove(point);
    }
  }

  private listRun(place: number, start: number, owner: number): void {
    this.starts[place] = start;
    this.lengths[place] = this.lengthByStart[start];
    this.owners[place] = owner;
    this.placeByStart[start] = place;
  }

  private runAfter(start: number): number {
    return this.active.next[start + this.lengthByStart[start] - 1];
  }
}
