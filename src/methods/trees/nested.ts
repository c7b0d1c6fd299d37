// One tree for every number of clusters. The k-means tree is tuned for a single cut. This one is tuned for all the cuts
// from 2 to M at once, by lowering a weighted sum of their sums of squares (`trees/nested/`). It starts from the cut of
// a fair Ward tree into M clusters, and those stay fair throughout. The top of a large tree is tuned on a sample of its
// points first. The method is ours.

import { labelsByAppearance, labelsOf } from "../../base/partition.js";
import { phase } from "../../base/progress.js";
import type { Bounds } from "../../fairlets/bounds.js";
import { smallestShapes } from "../../fairlets/shape-multiset.js";
import { splitFairly } from "../../fairlets/split/split.js";
import { nearOrigin, selectPoints } from "../../geometry/points.js";
import { boundsFor } from "../../trees/audit.js";
import { FairClusters } from "../../trees/k-means/clusters.js";
import { startingClusters } from "../../trees/k-means/start.js";
import { wardMerges } from "../../trees/linkage/ward.js";
import { fairSample } from "../../trees/nested/sample.js";
import { followTop, settleLeaves, type TunedTop, tuneTop } from "../../trees/nested/tune.js";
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
/** The start is Ward's linkage of about this many fair sets of points, or of the fairlets if those are fewer. */
const STARTING_SETS = 1_000;
/** The rough range of the progress bar that each phase takes. */
const PHASES = { top: [0, 0.6], fairlets: [0.6, 1] } as const;

export const nested: TreeMethod<"nested"> = {
  name: "nested",
  title: "the nested tree",
  plainTitle: "the plain nested tree",
  version: 3,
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
    const { clusters = 1, fewestFairlets = 1, onProgress } = task;
    const wanted = Math.min(MOST_TUNED, Math.max(LEAST_TUNED, clusters, fewestFairlets));
    const top = topOf({ ...task, onProgress: phase(onProgress, ...PHASES.top) }, wanted);
    return fairletsBelow(task, top, phase(onProgress, ...PHASES.fairlets));
  },
  build: buildThroughTop,
};

function topOf(task: Task, wanted: number): TunedTop {
  const { points, grouping, constraint, onProgress } = task;
  const bounds = boundsFor(constraint, grouping);
  const shapes = smallestShapes(bounds);
  const sample = fairSample(grouping, shapes, wanted);
  if (!sample) return tunedFromWard(task, bounds, wanted);

  const sampled = {
    ...task,
    points: selectPoints(points, sample),
    grouping: { ...grouping, groupOf: sample.map((point) => grouping.groupOf[point]) },
    onProgress: phase(onProgress, 0, 0.3),
  };
  const guide = tunedFromWard(sampled, bounds, wanted);
  const { count } = guide.leaves;
  const labels = startingClusters(points, grouping, shapes, count);
  return followTop(new FairClusters(points, grouping.groupOf, bounds, labels, count), guide, phase(onProgress, 0.3, 1));
}

/** Tunes the cut of a fair Ward tree into the wanted number of clusters, or into as many as the constraint allows. */
function tunedFromWard({ points, grouping, threads, onProgress }: Task, bounds: Bounds, wanted: number): TunedTop {
  const sets = splitFairly(points, grouping, {
    ...{ bounds, usesSlack: true, threads, onProgress: phase(onProgress, 0, 0.2) },
    fewestFairlets: wanted,
    grain: points.count / STARTING_SETS,
  });
  const count = Math.min(wanted, sets.count);
  const merges = inOrderOfCost(wardMerges(points, sets));
  const leafOf = ancestorsAfter({ ...merges, leafCount: sets.count }, sets.count - count);
  const labels = labelsByAppearance(labelsOf(sets).map((set) => leafOf[set]));
  const fair = new FairClusters(points, grouping.groupOf, bounds, labels, count);
  settleLeaves(fair, phase(onProgress, 0.2, 0.5));
  return tuneTop(fair, phase(onProgress, 0.5, 1));
}
