// Average linkage by the nearest-neighbour chain (Murtagh, 1983; Müllner, arXiv 1109.2378), over rows of the matrix.
// Only clusters that are each other's nearest merge, which gives the greedy algorithm's tree.
import type { OnProgress } from "../../base/progress.js";
import { MergeLog, type Merges } from "../merges.js";
import type { Clusters } from "./clusters.js";

/** Rows of the matrix, each made when it is first needed. */
export interface Rows {
  /** The share of the slots that are alive when the dead ones are dropped. */
  readonly compactBelow: number;
  /** The points of the clusters that have no row. */
  readonly poolSize: number;
  /** The mean and the sum of the last `find`, with the kernel's sign: less is closer. */
  readonly mean: number;
  readonly sum: number;
  has(slot: number): boolean;
  /** The closest visible cluster with a mean strictly below `limit`, or −1. */
  find(query: number, limit: number): number;
  /** Called before the clusters merge. If only one of the two has a row, it is `kept`. */
  merge(kept: number, absorbed: number): void;
  /** Follows `Clusters.compact`. */
  compact(survivors: Int32Array): void;
}

/**
 * Follows nearest neighbours until two clusters are each other's, and merges those. Average linkage is reducible
 * (a merged cluster is never closer to a third than both its parts were), so the rest of the chain stays valid.
 */
export function followChain(clusters: Clusters, rows: Rows, sign: number, onProgress?: OnProgress): Merges {
  const chain = new Chain(clusters, rows);
  const log = new MergeLog(clusters.alive);
  const points = rows.poolSize;
  for (let fewestPooled = points; clusters.alive > 1; ) {
    if (clusters.alive < clusters.slots * rows.compactBelow) {
      const survivors = clusters.compact();
      rows.compact(survivors);
      chain.renumber(survivors);
    }
    chain.growToReciprocalPair();
    const sum = sign * chain.topSum();
    const first = chain.pop();
    const second = chain.pop();
    const keepFirst =
      rows.has(first) === rows.has(second) ? clusters.size[first] > clusters.size[second] : rows.has(first);
    const kept = keepFirst ? first : second;
    const absorbed = keepFirst ? second : first;
    rows.merge(kept, absorbed);
    clusters.merge(kept, absorbed, log.add(clusters.node[first], clusters.node[second], sum));
    chain.restartAt = kept;
    // The pairs that are left to compute are those within the pool.
    fewestPooled = Math.min(fewestPooled, rows.poolSize);
    onProgress?.(1 - (fewestPooled / points) ** 2);
  }
  return log.merges;
}

/**
 * A stack of clusters, each strictly closer to the one before than that was to its own predecessor. Its members
 * are hidden from searches, so neither ties nor rounding can lead it in a circle.
 */
class Chain {
  /** Where an empty chain starts again: staying in one region keeps its data in the CPU's cache. */
  restartAt = 0;
  private length = 0;
  private readonly slots: Int32Array;
  private readonly means: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly clusters: Clusters,
    private readonly nearest: Rows,
  ) {
    this.slots = new Int32Array(clusters.slots);
    this.means = new Float64Array(clusters.slots);
    this.sums = new Float64Array(clusters.slots);
  }

  growToReciprocalPair(): void {
    if (this.length === 0) this.push(this.restartAt, Infinity, 0);
    for (;;) {
      const next = this.nearest.find(this.slots[this.length - 1], this.means[this.length - 1]);
      if (next < 0) return;
      this.push(next, this.nearest.mean, this.nearest.sum);
    }
  }

  topSum(): number {
    return this.sums[this.length - 1];
  }

  pop(): number {
    return this.slots[--this.length];
  }

  renumber(survivors: Int32Array): void {
    const slotOf = new Int32Array(this.slots.length);
    survivors.forEach((from, slot) => {
      slotOf[from] = slot;
    });
    for (let link = 0; link < this.length; link++) this.slots[link] = slotOf[this.slots[link]];
    this.restartAt = slotOf[this.restartAt];
  }

  private push(slot: number, mean: number, sum: number): void {
    this.clusters.hide(slot);
    this.slots[this.length] = slot;
    this.means[this.length] = mean;
    this.sums[this.length++] = sum;
  }
}
