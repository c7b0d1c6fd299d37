// Linkage in rounds, as in ParChain (Yu, Wang, Gu, Dhulipala and Shun, 2021). Under a reducible linkage a merged cluster
// is never closer to a third than both its parts were. So all clusters that are each other's nearest can merge at once,
// which gives the greedy algorithm's tree, and a cluster keeps its nearest until that one merges.

import type { Points } from "../../geometry/points.js";
import type { Workspace } from "../../kernel/workspace.js";
import type { MergeLog } from "../merges.js";
import type { Centroids } from "./centroids.js";

/** The parts of `Rounds` that differ between average linkage and Ward's. */
export interface RoundsCriterion {
  /** Has the kernel find the nearest to each of the first `count` queued clusters, or −1 if it gives up on one. */
  search(searches: number, count: number): void;
  /** Returns what `Merges.sum` is to hold for a cluster's merge with its nearest, which has this cost. */
  sumOf(cluster: number, cost: number): number;
  /** Is called after the centroids have merged. */
  merge(kept: number, absorbed: number): void;
  extentOf(cluster: number): number;
}

/** The k-d tree is rebuilt once less than this share of its items are clusters that are still alive. */
const REBUILD_BELOW = 0.8;
/** `queueStale` runs again once the merges since its last run reach this share of the clusters that are left. */
const MERGES_TO_REQUEUE = 1 / 8;
/** `queueStale` queues about this share of the stale clusters, the cheapest, as judged from SAMPLED of them. */
const QUEUED_SHARE = 0.3;
const SAMPLED = 64;
const GAVE_UP = -1;

/** Estimates the work of one search, in the units of `PIECE_WORK`. */
export function searchWorkOf({ dimensions }: Points): number {
  return 60 * dimensions ** 2;
}

/**
 * The searches of a round are independent, so threads share them. Everything else happens in the order of the queue. A
 * cluster is *stale* if it has not searched since it or its nearest merged. In most rounds, only the stale clusters at
 * the ends of chains of nearest neighbours search. So a cluster that is the nearest to many, and absorbs them one by
 * one, does not make them all search each time.
 */
export class Rounds {
  /** Each cluster's number in the list of merges. */
  readonly nodes: Int32Array;
  private alive: number;
  private round = 1;
  private queued = 0;
  private readonly queue: Int32Array;
  private readonly nearest: Int32Array;
  private readonly costs: Float64Array;
  private readonly searches: number;
  /** The last round in which each cluster searched, merged, and was passed on a chain. */
  private readonly searchedIn: Int32Array;
  private readonly mergedIn: Int32Array;
  private readonly passedIn: Int32Array;

  static bytesNeeded(clusters: number): number {
    return 16 * clusters;
  }

  constructor(
    workspace: Workspace,
    private readonly centroids: Centroids,
    private readonly criterion: RoundsCriterion,
    private readonly log: MergeLog,
  ) {
    const count = centroids.sizes.length;
    this.alive = count;
    this.nodes = centroids.index.order.slice();
    this.queue = workspace.ints(count);
    this.nearest = workspace.ints(count).fill(0);
    this.costs = workspace.floats(count).fill(-Infinity);
    this.searches = workspace.struct("Searches", {
      queue: this.queue,
      nearest: this.nearest,
      costs: this.costs,
    }).byteOffset;
    this.searchedIn = new Int32Array(count);
    this.mergedIn = new Int32Array(count);
    this.passedIn = new Int32Array(count);
    for (let cluster = 0; cluster < count; cluster++) centroids.index.extents[cluster] = criterion.extentOf(cluster);
    centroids.index.fit();
  }

  /** Merges until at most `mostLeft` clusters are left, or every chain ends at a cluster whose search gave up. */
  run(mostLeft: number, onProgress?: (share: number) => void): void {
    const { index, sizes } = this.centroids;
    for (let aliveAtRequeue = Infinity; this.alive > mostLeft; this.round++) {
      if (this.queued === 0 || aliveAtRequeue - this.alive >= MERGES_TO_REQUEUE * this.alive) {
        if (this.alive < REBUILD_BELOW * index.items.length) index.rebuild((cluster) => sizes[cluster] > 0);
        this.queueStale();
        if (this.queued === 0) return;
        aliveAtRequeue = this.alive;
      }
      this.criterion.search(this.searches, this.queued);
      this.followChains();
      onProgress?.(1 - this.alive / sizes.length);
    }
  }

  /**
   * Queues stale clusters in the order of the k-d tree's leaves, so that each search finds in the CPU's cache what the
   * last one read. A cluster's cost only rises, so those whose last cost was high would not merge yet, and are left
   * out.
   */
  private queueStale(): void {
    const { queue, costs } = this;
    const { index, sizes } = this.centroids;
    this.queued = 0;
    for (let position = 0; position < index.items.length; position++) {
      const cluster = index.items[position];
      if (sizes[cluster] > 0 && !this.knowsNearest(cluster)) this.enqueue(cluster);
    }
    const stale = this.queued;
    const sample = new Float64Array(SAMPLED).map((_, at) => costs[queue[Math.floor((at * stale) / SAMPLED)]]).sort();
    const highest = sample[Math.floor(SAMPLED * QUEUED_SHARE)];
    this.queued = 0;
    for (let at = 0; at < stale; at++) if (costs[queue[at]] <= highest) this.enqueue(queue[at]);
  }

  /** Each chain queues one cluster at most, so the next queue can overwrite this one. */
  private followChains(): void {
    const { queue, queued } = this;
    for (let at = 0; at < queued; at++) this.searchedIn[queue[at]] = this.round;
    this.queued = 0;
    for (let at = 0; at < queued; at++) this.follow(queue[at]);
  }

  /** Costs fall strictly along a chain, so neither ties nor rounding can lead it in a circle. */
  private follow(start: number): void {
    const { nearest, costs, passedIn, round } = this;
    for (let cluster = start; passedIn[cluster] !== round; cluster = nearest[cluster]) {
      passedIn[cluster] = round;
      const other = nearest[cluster];
      // If the nearest cluster merged in this round, the result is queued already, and the chain goes on from there.
      if (other === GAVE_UP || this.mergedIn[other] === round) return;
      if (!this.knowsNearest(cluster)) this.enqueue(cluster);
      else if (this.knowsNearest(other) && costs[cluster] <= costs[other]) this.merge(cluster, other);
      else continue;
      return;
    }
  }

  private knowsNearest(cluster: number): boolean {
    const { mergedIn } = this;
    const searched = this.searchedIn[cluster];
    const other = this.nearest[cluster];
    return other !== GAVE_UP && searched > mergedIn[cluster] && searched > mergedIn[other];
  }

  private enqueue(cluster: number): void {
    if (this.nearest[cluster] !== GAVE_UP) this.queue[this.queued++] = cluster;
  }

  private merge(cluster: number, other: number): void {
    const { centroids, criterion, nodes } = this;
    const kept = centroids.sizes[cluster] >= centroids.sizes[other] ? cluster : other;
    const absorbed = cluster + other - kept;
    nodes[kept] = this.log.add(nodes[cluster], nodes[other], criterion.sumOf(cluster, this.costs[cluster]));
    centroids.merge(kept, absorbed);
    criterion.merge(kept, absorbed);
    centroids.index.extents[kept] = criterion.extentOf(kept);
    centroids.index.remove(absorbed);
    centroids.index.update(kept);
    this.mergedIn[kept] = this.mergedIn[absorbed] = this.passedIn[other] = this.round;
    this.alive--;
    this.enqueue(kept);
  }
}
