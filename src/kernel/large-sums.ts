import { indicesBelow } from "../base/arrays.js";
import type { Workspace } from "./workspace.js";

/**
 * A sum over fewer pairs than this is computed directly. The first limit is for several threads, and the second for
 * one, where the only gain is that the block is read in pieces that fit the CPU's cache.
 */
const LEAST_PAIRS = { severalThreads: 8_000, oneThread: 200_000 };
/** A thread takes points in multiples of this. The kernel needs an even number, and caching pays only for many. */
const GRAIN = 16;

/** Sums the proximity between a range of points and a block, on several threads. Threads never change the rounding. */
export class LargeSums {
  readonly leastPairs: number;
  private readonly list: Int32Array;
  private readonly sums: Float64Array;

  static bytesNeeded(points: number): number {
    return 12 * (points + 1);
  }

  constructor(
    private readonly workspace: Workspace,
    points: number,
  ) {
    this.list = workspace.copyOf(indicesBelow(points));
    this.sums = workspace.floats(points + 1);
    this.leastPairs = workspace.team.threads > 1 ? LEAST_PAIRS.severalThreads : LEAST_PAIRS.oneThread;
  }

  /** Returns each of the `listed` points' sum to the `count` points from `blockStart`, until the next call. */
  byPoint(start: number, listed: number, blockStart: number, count: number): Float64Array {
    const { team, paddedDimensions } = this.workspace;
    const [list, block] = [this.list.byteOffset + 4 * start, 8 * paddedDimensions * blockStart];
    team.run("pointSums", listed, count, [list, block, count, this.sums.byteOffset], GRAIN);
    return this.sums;
  }

  total(start: number, listed: number, blockStart: number, count: number): number {
    return this.workspace.kernel.totalInPairs(this.byPoint(start, listed, blockStart, count).byteOffset, listed, 0);
  }
}
