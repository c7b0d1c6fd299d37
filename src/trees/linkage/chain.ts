// Average linkage (Sokal and Michener, 1958) by the nearest-neighbour chain (Murtagh, 1983; Müllner, arXiv 1109.2378).
// Only clusters that are each other's nearest merge, which gives the greedy algorithm's tree.
import type { Groups } from "../../geometry/groups.js";
import { paddedDimensionsOf, type Workspace, withKernel } from "../../geometry/kernel.js";
import type { Measure, Points } from "../../geometry/points.js";
import { createMerges, type Merges } from "../merges.js";
import { Clusters } from "./clusters.js";
import { NearestCluster } from "./nearest-cluster.js";
import { mayBeTiled, needsTiles, prunedCells, tiledCells } from "./route.js";
import { RowCache } from "./row-cache.js";
import { TiledRows } from "./tiled-rows.js";

export interface ChainOptions {
  /** Called now and then with the rough share of the work done. */
  onProgress?: (share: number) => void;
  /** The size of the row cache; any size gives an exact result. */
  cacheCells?: number;
  /** Never changes a result. */
  threads?: number;
}

/** The share of the slots that are alive when the dead ones are dropped. Tiled rows are many, so they shrink sooner. */
const COMPACT_BELOW = { pruned: 0.6, tiled: 0.8 };
/** Merges make this share of the progress shown, and summed pairs the rest: most pairs come with the last merges. */
const MERGES_SHARE = 0.1;
/** For progress: a pair is computed about this often, since candidates lose and rows are evicted. */
const PAIRS_COMPUTED = 1.15;

/** The most memory that linkage takes from the kernel, apart from the points. */
export function chainBytes(
  points: Pick<Points, "count" | "dimensions">,
  groups: number,
  cacheCells?: number,
  isTiled: boolean = mayBeTiled(points),
): number {
  const rows = isTiled
    ? TiledRows.bytesNeeded(points, tiledCells(groups, cacheCells))
    : RowCache.bytesNeeded(points.count, prunedCells(points.count, groups, cacheCells));
  return Clusters.bytesNeeded(points.count, paddedDimensionsOf(points), groups, !isTiled) + rows;
}

/**
 * Exact weighted average linkage over `groups`, in memory linear in the points, by a nearest-neighbour chain:
 * follow nearest neighbours until two clusters are each other's, and merge those. Average linkage is reducible
 * (a merged cluster is never closer to a third than both its parts were), so the rest of the chain stays valid.
 */
export function chainLinkage(points: Points, groups: Groups, measure: Measure, options: ChainOptions = {}): Merges {
  const { cacheCells, threads, onProgress } = options;
  const isTiled = needsTiles(points);
  const link = (workspace: Workspace): Merges => {
    const clusters = new Clusters(workspace, points, groups, measure, !isTiled);
    const rows = isTiled
      ? new TiledRows(workspace, clusters, points, tiledCells(groups.count, cacheCells))
      : new RowCache(workspace, clusters, prunedCells(points.count, groups.count, cacheCells));
    const chain = new Chain(clusters, rows instanceof TiledRows ? rows : new NearestCluster(clusters, rows));
    const merges = createMerges(groups.count);
    let pairs = 0;
    const report = (): void => {
      const [ofPairs, ofMerges] = [
        Math.min(1, (2 * pairs) / (PAIRS_COMPUTED * points.count ** 2)),
        1 - clusters.alive / groups.count,
      ];
      onProgress?.(Math.min(0.99, ofPairs + MERGES_SHARE * (ofMerges - ofPairs)));
    };
    workspace.threadPool.onPairs = (more) => {
      pairs += more;
      if (more > 1e6) report();
    };
    for (let merge = 0; merge < groups.count - 1; merge++) {
      if (clusters.alive < clusters.slots * COMPACT_BELOW[isTiled ? "tiled" : "pruned"]) {
        const survivors = clusters.compact();
        rows.compact(survivors);
        chain.renumber(survivors);
      }
      chain.growToReciprocalPair();
      merges.sum[merge] = workspace.sign * chain.topSum();
      const first = chain.pop();
      const second = chain.pop();
      merges.left[merge] = clusters.node[first];
      merges.right[merge] = clusters.node[second];
      const keepFirst =
        rows.has(first) === rows.has(second) ? clusters.size[first] > clusters.size[second] : rows.has(first);
      const kept = keepFirst ? first : second;
      const absorbed = keepFirst ? second : first;
      rows.merge(kept, absorbed);
      clusters.merge(kept, absorbed, groups.count + merge);
      chain.restartAt = kept;
      if (merge % 64 === 0) report();
    }
    return merges;
  };
  return withKernel(points, measure, chainBytes(points, groups.count, cacheCells, isTiled), link, threads);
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
    private readonly nearest: NearestCluster | TiledRows,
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
