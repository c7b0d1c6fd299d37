// Linkage by the nearest-neighbour chain (Murtagh, 1983; Müllner, arXiv 1109.2378).
//
// The chain is a stack of clusters, each the nearest to the one below it. It grows until its top two are each other's
// nearest, and merges those. Average and Ward linkage are reducible: a merged cluster is never closer to a third than
// both its parts were. So the rest of the chain stays valid, and the tree is the greedy algorithm's. Each step scans
// one row of `RowCache`, and there are fewer than three steps for each cluster, so the time is quadratic.
import type { OnProgress } from "../../base/progress.js";
import type { Sharing } from "../../base/threads.js";
import type { Workspace } from "../../kernel/workspace.js";
import { MergeLog, type Merges } from "../merges.js";
import type { Clusters } from "./clusters.js";
import type { RowCache } from "./row-cache.js";

export interface ChainOptions extends Sharing {
  /** The number of cells in the row cache. Any number gives an exact result. */
  cacheCells?: number;
}

/** How a linkage turns the sums in a row into the costs of merges. */
export interface ChainCriterion {
  /** Returns the cluster that is cheapest to merge with `query`, whose row this is, or −1 if all are hidden. */
  nearest(query: number, row: number, width: number): number;
  costOf(first: number, second: number, sum: number): number;
  /** Is called before two clusters merge, and returns what `Merges.sum` is to hold. */
  merge(kept: number, absorbed: number, sum: number, cost: number): number;
}

/** Average linkage merges the clusters with the least mean. The kernel negates similarities, so less is always closer. */
export function meanCriterion({ kernel, sign }: Workspace, { mass, weight }: Clusters): ChainCriterion {
  return {
    nearest: (_query, row, width) => kernel.leastWeighted(row, weight.byteOffset, width),
    costOf: (first, second, sum) => sum / (mass[first] * mass[second]),
    merge: (_kept, _absorbed, sum) => sign * sum,
  };
}

export function followChain(
  active: Clusters,
  cache: RowCache,
  criterion: ChainCriterion,
  onProgress?: OnProgress,
): Merges {
  const { source } = cache;
  const log = new MergeLog(active.alive);
  const points = source.stockSize;
  // Each link has a cluster, and its sum and cost to the one below it.
  const chain: { slot: number; sum: number; cost: number }[] = [];
  // The chain's clusters are hidden from searches, so neither ties nor rounding can lead it in a circle.
  const push = (slot: number, sum: number, cost: number): void => {
    active.hide(slot);
    chain.push({ slot, sum, cost });
  };

  for (let lastKept = 0, fewestStocked = points; active.alive > 1; ) {
    // An empty chain starts again at the last merge, whose data is still in the CPU's cache.
    if (chain.length === 0) push(lastKept, 0, Infinity);
    if (active.alive < active.slots * source.compactBelow) {
      const { survivors, slotOf } = active.compact();
      cache.compact(survivors, slotOf);
      for (const link of chain) link.slot = slotOf[link.slot];
    }

    const top = chain[chain.length - 1];
    const row = cache.rowOf(top.slot);
    const nearest = criterion.nearest(top.slot, row, cache.width);
    const cost = nearest < 0 ? Infinity : criterion.costOf(top.slot, nearest, cache.sumAt(row, nearest));
    if (cost < top.cost) {
      push(nearest, cache.sumAt(row, nearest), cost);
      continue;
    }

    const below = chain[chain.length - 2].slot;
    chain.length -= 2;
    lastKept = !cache.has(below) || active.size[top.slot] > active.size[below] ? top.slot : below;
    const absorbed = top.slot + below - lastKept;
    const sum = criterion.merge(lastKept, absorbed, top.sum, top.cost);
    cache.merge(lastKept, absorbed);
    active.merge(lastKept, absorbed, log.add(active.node[top.slot], active.node[below], sum));
    // The pairs that are left to measure are those within the stock.
    fewestStocked = Math.min(fewestStocked, source.stockSize);
    onProgress?.(1 - (fewestStocked / points) ** 2);
  }
  return log.merges;
}
