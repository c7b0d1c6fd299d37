// Ward's linkage, and average linkage under cosine distance, for points in which a k-d tree would rule little out.
//
// Both costs follow from two clusters' centroids. Call half a cluster's variance its *spread*. Half the squared distance,
// averaged over the pairs of points between two clusters, is half the squared gap between their centroids plus their
// two spreads. On unit vectors that is the mean cosine distance. Ward's cost is the squared gap over (1/|A| + 1/|B|).
//
// So the chain's rows need not be exact. They hold the sums of the quick lower bounds of `screen-source.ts`, and only rule
// clusters out. The few that are left are measured from their centroids, so the tree is exact. The time is quadratic.
import { labelsOf, type Partition, setSizes, singletons } from "../../base/partition.js";
import type { Proximity } from "../../geometry/distances.js";
import type { Points } from "../../geometry/points.js";
import { centroidsOf, mergedVariance, moveTowards } from "../../geometry/variance.js";
import { type Workspace, withKernel } from "../../kernel/workspace.js";
import { sumOver } from "../cosine-sums.js";
import type { Merges } from "../merges.js";
import { type ChainCriterion, type ChainOptions, followChain } from "./chain.js";
import { Clusters } from "./clusters.js";
import { wideCells } from "./route.js";
import { RowCache } from "./row-cache.js";
import { ScreenSource } from "./screen-source.js";

/** The clusters from which a linkage starts. */
interface Start {
  centroids: Points;
  sizes: Int32Array;
  spreads: Float64Array;
}

/** Turns a merge's cost, and the number of pairs of points that it joins, into what `Merges.sum` is to hold. */
type SumOf = (cost: number, pairs: number) => number;

/** Ward's cost does not depend on how a starting cluster's points lie around its centroid, so its spread can be zero. */
export function wardMergesByChain(centroids: Points, sizes: Int32Array, options: ChainOptions): Merges {
  return link({ centroids, sizes, spreads: new Float64Array(sizes.length) }, "ward", (cost) => cost, options);
}

export function cosineMergesByChain(
  points: Points,
  partition: Partition,
  proximity: Proximity,
  options: ChainOptions,
): Merges {
  const [labels, sizes] = [labelsOf(partition), setSizes(partition)];
  const centroids = centroidsOf(points, labels, partition.count);
  const spreads = new Float64Array(partition.count);
  const { dimensions, coordinates } = points;
  labels.forEach((cluster, point) => {
    let squared = 0;
    for (let axis = 0; axis < dimensions; axis++)
      squared += (coordinates[point * dimensions + axis] - centroids.coordinates[cluster * dimensions + axis]) ** 2;
    spreads[cluster] += squared / (2 * sizes[cluster]);
  });
  const sumOf: SumOf = (mean, pairs) => sumOver(pairs, mean, points, proximity);
  return link({ centroids, sizes, spreads }, "cosine", sumOf, options);
}

function link(start: Start, linkage: "ward" | "cosine", sumOf: SumOf, options: ChainOptions): Merges {
  const { threads, cacheCells, onProgress } = options;
  const { centroids, sizes } = start;
  const { count } = centroids;
  const cells = wideCells(count, cacheCells);
  const follow = (workspace: Workspace): Merges => {
    const active = new Clusters(workspace, singletons(count), sizes);
    const spreads = workspace.floats(count + 3).fill(0);
    spreads.set(start.spreads);
    active.bySlot.push(spreads);
    const source = new ScreenSource(workspace, active, centroids, spreads);
    const criterion = centroidCriterion(workspace, active, spreads, linkage === "ward", sumOf);
    return followChain(active, new RowCache(workspace, active, source, cells), criterion, onProgress);
  };
  const bytes =
    Clusters.bytesNeeded(count, count) +
    ScreenSource.bytesNeeded(centroids) +
    RowCache.bytesNeeded(count, cells) +
    8 * (count + 3);
  return withKernel(centroids, "distance", bytes, follow, threads);
}

/** A cluster keeps its centroid in the workspace's coordinates, in the place of its first member. */
function centroidCriterion(
  { kernel, struct, coordinates, paddedDimensions }: Workspace,
  { mass, weight, head }: Clusters,
  spreads: Float64Array,
  isWard: boolean,
  sumOf: SumOf,
): ChainCriterion {
  const centres = struct("Centres", { heads: head, spreads, weights: weight, isWard: Number(isWard) }).byteOffset;
  return {
    nearest: (query, row, width) => kernel.nearestCentroid(centres, query, 1 / mass[query], row, width),
    costOf: (first, second) => kernel.centroidCost(centres, first, second, 1 / mass[first] + 1 / mass[second]),
    merge(kept, absorbed, _bound, cost) {
      const share = mass[absorbed] / (mass[kept] + mass[absorbed]);
      // A spread is half a variance, so the squared gap is halved too.
      const halfGap = kernel.squaredBetween(head[kept], head[absorbed]) / 2;
      spreads[kept] = mergedVariance(spreads[kept], spreads[absorbed], halfGap, share);
      moveTowards(coordinates, head[kept], coordinates, head[absorbed], paddedDimensions, share);
      return sumOf(cost, mass[kept] * mass[absorbed]);
    },
  };
}
