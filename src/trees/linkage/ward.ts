// Ward's linkage (Ward, 1963), which always makes the merge that adds least to the sum of squares. That cost needs only
// centroids and sizes. In few dimensions a k-d tree therefore finds each cluster's nearest, and `rounds.ts` merges them in
// nearly linear time and memory. Where a k-d tree would rule little out, `centroid-chain.ts` does the work.

import { labelsOf, type Partition, setSizes } from "../../base/partition.js";
import type { Sharing } from "../../base/threads.js";
import { nearOrigin, type Points } from "../../geometry/points.js";
import { centroidsOf } from "../../geometry/variance.js";
import type { BoxTreeOptions } from "../../kernel/box-tree.js";
import { type Workspace, withKernel } from "../../kernel/workspace.js";
import { MergeLog, type Merges } from "../merges.js";
import { wardMergesByChain } from "./centroid-chain.js";
import { Centroids } from "./centroids.js";
import { Rounds, type RoundsCriterion, searchWorkOf } from "./rounds.js";
import { needsScreen } from "./route.js";

const INDEX: BoxTreeOptions = { bound: "ward", spareBytes: 0 };

/** Runs Ward's linkage from the starting clusters `partition`. A merge's `sum` is what it adds to the sum of squares. */
export function wardMerges(points: Points, partition: Partition, sharing?: Sharing): Merges {
  return wardMergesOfCentroids(
    centroidsOf(nearOrigin(points), labelsOf(partition), partition.count),
    setSizes(partition),
    sharing,
  );
}

/** Does the same for starting clusters that are known only by their centroids and sizes. */
export function wardMergesOfCentroids(start: Points, sizes: Int32Array, { threads, onProgress }: Sharing = {}): Merges {
  if (needsScreen(start)) return wardMergesByChain(start, sizes, { threads, onProgress });
  const link = (workspace: Workspace): Merges => {
    const centroids = new Centroids(workspace, sizes, start, workspace.coordinates, INDEX);
    const criterion: RoundsCriterion = {
      search: (searches, count) =>
        workspace.team.run("searchWard", count, searchWorkOf(start), [searches, centroids.index.address]),
      sumOf: (_cluster, cost) => cost,
      merge: () => {},
      extentOf: (cluster) => 1 / centroids.sizes[cluster],
    };
    const log = new MergeLog(start.count);
    new Rounds(workspace, centroids, criterion, log).run(1, onProgress);
    return log.merges;
  };
  const bytes = Centroids.bytesNeeded(start, INDEX.spareBytes, threads) + Rounds.bytesNeeded(start.count);
  return withKernel(start, "distance", bytes, link, threads);
}
