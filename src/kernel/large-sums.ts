import type { Workspace } from "./workspace.js";

/** From so many pairs up a sum is worth a job: to share among threads, or alone, to pass through the cache in pieces. */
const LEAST_SHARED_PAIRS = 8_000;
const LEAST_TILED_PAIRS = 200_000;
/** Points go in twos, and a piece of the block is worth keeping in the cache only for many. */
const GRAIN = 16;

/** Sums between a list of points and a block, shared among threads. They equal the direct sums bit for bit. */
export class LargeSums {
  /** The caller's points go here, unless it has a list of its own. */
  readonly list: Int32Array;
  readonly leastPairs: number;
  private readonly sums: Float64Array;

  static bytesNeeded(points: number): number {
    return 12 * (points + 1);
  }

  constructor(
    private readonly workspace: Workspace,
    points: number,
  ) {
    this.list = workspace.ints(points);
    this.sums = workspace.floats(points + 1);
    this.leastPairs = workspace.threadPool.threads > 1 ? LEAST_SHARED_PAIRS : LEAST_TILED_PAIRS;
  }

  /** The address of each listed point's sum to the block. */
  byPoint(list: number, listed: number, block: number, count: number): number {
    this.workspace.threadPool.run("pointSums", listed, count, [list, block, count, this.sums.byteOffset], GRAIN);
    return this.sums.byteOffset;
  }

  total(list: number, listed: number, block: number, count: number): number {
    return this.workspace.kernel.totalInPairs(this.byPoint(list, listed, block, count), listed);
  }
}
