// Ward's linkage (Ward, 1963), in rounds. Its cost needs only centroids and sizes, so a k-d tree finds each neighbour.

import { type Groups, labelsOf } from "../../base/groups.js";
import type { Sharing } from "../../base/threads.js";
import { nearOrigin, type Points } from "../../geometry/points.js";
import { centroidsOf } from "../../geometry/variance.js";
import type { BoxTreeOptions } from "../../kernel/box-tree.js";
import { type Workspace, withKernel } from "../../kernel/workspace.js";
import { MergeLog, type Merges } from "../merges.js";
import { Centroids } from "./centroids.js";
import { Rounds, type RoundsCriterion, searchWorkOf } from "./rounds.js";

const INDEX: BoxTreeOptions = { bound: "ward", spareBytes: 0 };

/** Exact Ward linkage over `groups`. A merge's `sum` is what it adds to the sum of squares. */
export function wardMerges(points: Points, groups: Groups, { threads, onProgress }: Sharing = {}): Merges {
  const start = centroidsOf(nearOrigin(points), labelsOf(groups), groups.count);
  const link = (workspace: Workspace): Merges => {
    const centroids = new Centroids(workspace, groups, start, workspace.coordinates, INDEX);
    const criterion: RoundsCriterion = {
      search: (searches, count) =>
        workspace.threadPool.run("searchWard", count, searchWorkOf(points), [searches, centroids.index.address]),
      sumOf: (_cluster, cost) => cost,
      merge: () => {},
      extentOf: (cluster) => 1 / centroids.sizes[cluster],
    };
    const log = new MergeLog(groups.count);
    new Rounds(workspace, centroids, criterion, log).run(1, onProgress);
    return log.merges;
  };
  const bytes = Centroids.bytesNeeded(start, INDEX.spareBytes, threads) + Rounds.bytesNeeded(groups.count);
  return withKernel(start, "distance", bytes, link, threads);
}
