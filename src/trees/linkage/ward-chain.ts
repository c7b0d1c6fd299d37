// Ward's linkage in many dimensions, where a k-d tree rules little out. It runs on the chain and the row cache of average
// linkage, and so gets each distance once, from dot products.
//
// A row holds half the squared distances, summed over the pairs of points between two clusters. Per pair of
// points, that is half the squared gap between their centroids, plus half of each one's variance, called its *spread*
// here. So subtracting the two spreads gives the gap, and Ward's cost is the squared gap over (1/|A| + 1/|B|). The
// subtraction is safe: Ward's costs never fall, so a variance is at most n times the squared gap that it is taken from.
import { singletons } from "../../base/groups.js";
import type { Sharing } from "../../base/threads.js";
import type { Points } from "../../geometry/points.js";
import { type Workspace, withKernel } from "../../kernel/workspace.js";
import type { Merges } from "../merges.js";
import { type ChainCriterion, followChain } from "./chain.js";
import { Clusters } from "./clusters.js";
import { tiledCells } from "./route.js";
import { RowCache } from "./row-cache.js";
import { TileSource } from "./tile-source.js";

/** Each of the starting centroids stands for `sizes` points. */
export function wardMergesByChain(start: Points, sizes: Int32Array, { threads, onProgress }: Sharing): Merges {
  const { count } = start;
  const cells = tiledCells(count);
  const bytes =
    Clusters.bytesNeeded(count, count) +
    TileSource.bytesNeeded(start) +
    RowCache.bytesNeeded(count, cells) +
    8 * (count + 3);
  const link = (workspace: Workspace): Merges => {
    const clusters = new Clusters(workspace, singletons(count), sizes);
    const criterion = wardCriterion(workspace, clusters);
    const cache = new RowCache(workspace, clusters, new TileSource(workspace, clusters, start, sizes), cells);
    return followChain(clusters, cache, criterion, onProgress);
  };
  // The kernel's cosine distance is half the squared distance, whatever the points' lengths.
  return withKernel({ ...start, isCosine: true }, "distance", bytes, link, threads);
}

function wardCriterion({ kernel, floats }: Workspace, { mass, weight, slots, bySlot }: Clusters): ChainCriterion {
  const spreads = floats(slots + 3).fill(0);
  bySlot.push(spreads);
  return {
    nearest: (query, row, width) =>
      kernel.leastWardCost(row, weight.byteOffset, spreads.byteOffset, width, 1 / mass[query], spreads[query]),
    costOf(first, second, sum) {
      const halfGap = sum / (mass[first] * mass[second]) - (spreads[first] + spreads[second]);
      return Math.max(0, (2 * halfGap) / (1 / mass[first] + 1 / mass[second]));
    },
    merge(kept, absorbed, _sum, cost) {
      const halfSquares = mass[kept] * spreads[kept] + mass[absorbed] * spreads[absorbed] + cost / 2;
      spreads[kept] = halfSquares / (mass[kept] + mass[absorbed]);
      return cost;
    },
  };
}
