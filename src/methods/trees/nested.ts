// One tree for every number of clusters. The k-means tree is tuned for a single cut. This one is tuned for all the cuts
// from 2 to M at once, by lowering a weighted sum of their sums of squares (`trees/nested/`). It starts from the cut of
// a fair Ward tree into M clusters, and those stay fair throughout. The method is ours.

import { labelsByAppearance, labelsOf } from "../../base/partition.js";
import { type OnProgress, phase } from "../../base/progress.js";
import { splitFairly } from "../../fairlets/split/split.js";
import { nearOrigin } from "../../geometry/points.js";
import { boundsFor } from "../../trees/audit.js";
import { wardMerges } from "../../trees/linkage/ward.js";
import { tuneTop } from "../../trees/nested/tune.js";
import { ancestorsAfter } from "../../trees/tree.js";
import { inOrderOfCost } from "../../trees/ward-tree.js";
import type { Task, TreeMethod } from "../method.js";
import {
  buildThroughTop,
  CLUSTERS_PARAMETER,
  fairletsBelow,
  MOST_TUNED,
  requireTunable,
  type Tuning,
} from "../through-clusters.js";

/** The tree is tuned for the cuts up to this many clusters. The user can raise that, as far as MOST_TUNED. */
const LEAST_TUNED = 30;
const PASSES = 12;
/** The start is Ward's linkage of about this many fair sets of points, or of the fairlets if those are fewer. */
const STARTING_SETS = 1_000;
/** The rough range of the progress bar that each phase takes. */
const PHASES = { start: [0, 0.2], tuning: [0.2, 0.8], fairlets: [0.8, 1] } as const;

export const nested: TreeMethod<"nested"> = {
  name: "nested",
  title: "the nested tree",
  plainTitle: "the plain nested tree",
  version: 2,
  isNearLinear: true,
  promisesFairness: true,
  ignoresObjective: true,
  ignoresSeed: true,
  needsCoordinates: true,
  parameters: [CLUSTERS_PARAMETER],
  requireFeasible: (counts, settings) => requireTunable(nested.title, counts, settings),
  // The estimate includes scoring the tree, which measures every pair once.
  seconds: ({ linkageSeconds, size }) => linkageSeconds + 0.1 + 4e-5 * size,
  ownSearch(given: Task & Tuning) {
    const task = { ...given, points: nearOrigin(given.points) };
    const { points, grouping, constraint, clusters = 1, fewestFairlets = 1, onProgress } = task;
    const wanted = Math.min(MOST_TUNED, Math.max(LEAST_TUNED, clusters, fewestFairlets));
    const top = tuneTop(points, grouping.groupOf, boundsFor(constraint, grouping), {
      ...startingLeaves(task, wanted, phase(onProgress, ...PHASES.start)),
      passes: PASSES,
      onProgress: phase(onProgress, ...PHASES.tuning),
    });
    return fairletsBelow(task, top, phase(onProgress, ...PHASES.fairlets));
  },
  build: buildThroughTop,
};

/** Cuts a fair Ward tree into the wanted number of clusters, or into as many as the constraint allows. */
function startingLeaves(task: Task, wanted: number, onProgress?: OnProgress): { labels: Int32Array; count: number } {
  const { points, grouping, constraint, threads } = task;
  const sets = splitFairly(points, grouping, {
    ...{ bounds: boundsFor(constraint, grouping), usesSlack: true, threads, onProgress },
    fewestFairlets: wanted,
    grain: points.count / STARTING_SETS,
  });
  const count = Math.min(wanted, sets.count);
  const merges = inOrderOfCost(wardMerges(points, sets));
  const leafOf = ancestorsAfter({ ...merges, leafCount: sets.count }, sets.count - count);
  return { labels: labelsByAppearance(labelsOf(sets).map((set) => leafOf[set])), count };
}
