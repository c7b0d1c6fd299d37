// The tree that is tuned for one cut. Fair k-means finds the clusters of that cut, and the tree is built through them.
// It starts from good centres that ignore the groups, brings fair clusters to those, and then alternates between moving
// the centres and reassigning the points, as Lloyd's algorithm does. docs/methods.md lists the steps.

import { countLabels } from "../../base/arrays.js";
import { InfeasibleError } from "../../base/errors.js";
import { partitionByAppearance } from "../../base/partition.js";
import { phase } from "../../base/progress.js";
import { createRandom } from "../../base/random.js";
import { plural } from "../../base/words.js";
import { fairletsIn, smallestShapes } from "../../fairlets/shape-multiset.js";
import { nearOrigin } from "../../geometry/points.js";
import { centroidsOf, squaresWithin } from "../../geometry/variance.js";
import { boundsFor } from "../../trees/audit.js";
import { findCenters } from "../../trees/k-means/centers.js";
import { FairClusters } from "../../trees/k-means/clusters.js";
import { startingClusters } from "../../trees/k-means/start.js";
import { wardMerges } from "../../trees/linkage/ward.js";
import { inOrderOfCost } from "../../trees/ward-tree.js";
import { DEFAULT_CLUSTERS } from "../defaults.js";
import type { Task, TreeMethod } from "../method.js";
import {
  buildThroughTop,
  CLUSTERS_PARAMETER,
  fairletsBelow,
  MOST_TUNED,
  requireTunable,
  type Tuning,
} from "../through-clusters.js";

/** The number of passes that bring the points to the first centres, before those may move. */
const FIXED_PASSES = 2;
const MOST_PASSES = 100;
/** A pass that explains less than this share of the variance is the last. */
const SETTLED = 1e-4;
/** The rough range of the progress bar that each phase takes. */
const PHASES = { centers: [0, 0.2], clusters: [0.2, 0.6], fairlets: [0.6, 1] } as const;

export const kMeans: TreeMethod<"k-means"> = {
  name: "k-means",
  title: "the k-means tree",
  plainTitle: "the plain k-means tree",
  version: 4,
  isNearLinear: true,
  promisesFairness: true,
  ignoresObjective: true,
  needsCoordinates: true,
  parameters: [CLUSTERS_PARAMETER],
  requireFeasible: (counts, settings) => requireTunable(kMeans.title, counts, settings, MOST_TUNED),
  // The estimate includes scoring the tree, which measures every pair once.
  seconds: ({ linkageSeconds, size }) => linkageSeconds + 2e-5 * size,
  ownSearch(given) {
    const task = { ...given, points: nearOrigin(given.points) };
    const partition = partitionByAppearance(findClusters(task));
    const merges = inOrderOfCost(wardMerges(task.points, partition));
    return fairletsBelow(task, { partition, merges }, phase(task.onProgress, ...PHASES.fairlets));
  },
  build: buildThroughTop,
};

/** Returns each point's cluster. Unless a number was asked for, there are as many as can be had, up to the default. */
function findClusters(task: Task & Tuning): Int32Array {
  const { points, grouping, constraint, seed, onProgress, clusters: asked, minSize = 1 } = task;
  const bounds = boundsFor(constraint, grouping);
  const shapes = smallestShapes(bounds);
  const enough = SETTLED * squaresWithin(points, new Int32Array(points.count), 1);
  const most = Math.max(1, Math.min(DEFAULT_CLUSTERS, fairletsIn(shapes), Math.floor(points.count / minSize)));
  for (let count = asked ?? most; ; count--) {
    const first = findCenters(
      points,
      count,
      createRandom("k-means centres", seed),
      phase(onProgress, ...PHASES.centers),
    );
    const labels = startingClusters(points, grouping, shapes, count);
    const fair = new FairClusters(points, grouping.groupOf, bounds, labels, count);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      // The number of passes is not known, but it is seldom over fifteen.
      const progress = phase(phase(onProgress, ...PHASES.clusters), 1 - 0.8 ** pass, 1 - 0.8 ** (pass + 1));
      const gain = fair.reassign(pass < FIXED_PASSES ? first : centroidsOf(points, labels, count), minSize, progress);
      if (pass >= FIXED_PASSES && gain <= enough) break;
    }
    if (count === 1 || countLabels(labels, count).every((size) => size >= minSize)) return labels;
    if (asked) {
      throw new InfeasibleError(
        `Found no ${plural(asked, "fair cluster")} of at least ${plural(minSize, "row")}. Lower --clusters or --min-size.`,
      );
    }
  }
}
