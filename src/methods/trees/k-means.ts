// Clusters first: fair k-means finds the clusters of one cut, and the tree is built through them. Each is made of fair
// fairlets, so the tree is fair from the fairlets up, like any other.

import { InfeasibleError } from "../../base/errors.js";
import { type Groups, groupByAppearance } from "../../base/groups.js";
import { phase } from "../../base/progress.js";
import { createRandom } from "../../base/random.js";
import { formatCount, plural } from "../../base/words.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import type { Shape } from "../../fairlets/fair-part.js";
import { fairletShapes } from "../../fairlets/shapes.js";
import { boundsFor } from "../../trees/audit.js";
import { findCenters } from "../../trees/k-means/centers.js";
import { settleClusters } from "../../trees/k-means/clusters.js";
import { Divider } from "../../trees/k-means/divider.js";
import { fairletsWithin } from "../../trees/k-means/fairlets.js";
import { mergesThrough } from "../../trees/k-means/merges.js";
import { startingClusters } from "../../trees/k-means/start.js";
import { wardTree } from "../../trees/ward-tree.js";
import { DEFAULT_CLUSTERS } from "../defaults.js";
import type { Settings, Task, TreeMethod } from "../method.js";
import { noFairlets, unsearched } from "../steps.js";

/** A pass takes every pair of clusters. */
const MOST_CLUSTERS = 200;

/** For progress: each phase's rough part of the search. */
const PHASES = { centers: [0, 0.2], clusters: [0.2, 0.6], fairlets: [0.6, 1] } as const;
const FAIRLETS_PER_REPORT = 256;

export const kMeans: TreeMethod<"k-means"> = {
  name: "k-means",
  title: "the k-means tree",
  plainTitle: "the plain k-means tree",
  version: 2,
  isNearLinear: true,
  promisesFairness: true,
  parameters: [{ key: "clusters", field: "clusters", column: "tuned_clusters", title: "Clusters tuned for", least: 1 }],
  requireFeasible: requireTunable,
  // Scoring it takes every pair once.
  seconds: ({ linkageSeconds, size }) => linkageSeconds + 2e-5 * size,
  ownSearch(task) {
    const { points, coloring, constraint } = task;
    const divider = new Divider(points, coloring.colors, boundsFor(constraint, coloring));
    const clusters = findClusters(task, divider);
    const found = isUnconstrained(constraint) ? noFairlets(task) : unsearched(findFairlets(task, divider, clusters));
    return { ...found, clusters: groupsOf(clusters, points.count) };
  },
  build({ points, inside, threads, onProgress }, fairlets, clusters) {
    if (!clusters) throw new Error("The k-means tree is built only over its own clusters.");
    const { merges, heights } = mergesThrough(points, fairlets, clusters, { threads, onProgress });
    return { tree: wardTree(points, fairlets, inside, merges, heights) };
  },
};

/** As many as were asked for, or else as many as can be had, up to the default. */
function findClusters(task: Task, divider: Divider): Int32Array[] {
  const { points, coloring, constraint, seed, clusters: asked, minSize = 1 } = task;
  const shapes = [...fairletShapes(divider.bounds.counts, constraint)];
  const most = Math.max(1, Math.min(DEFAULT_CLUSTERS, shapes.length, Math.floor(points.count / minSize)));
  for (let count = asked ?? most; ; count--) {
    const centers = findCenters(
      points,
      count,
      createRandom("k-means centres", seed),
      phase(task.onProgress, ...PHASES.centers),
    );
    const start = startingClusters(points, coloring.colors, shapes, count);
    const clusters = settleClusters(divider, start, centers, minSize, phase(task.onProgress, ...PHASES.clusters));
    if (count === 1 || clusters.every(({ length }) => length >= minSize)) return clusters;
    if (asked) {
      throw new InfeasibleError(
        `Found no ${plural(asked, "fair cluster")} of at least ${plural(minSize, "row")}. Lower --clusters or --min-size.`,
      );
    }
  }
}

function requireTunable(counts: Shape, { constraint, clusters }: Settings & Pick<Task, "clusters">): void {
  if (clusters === undefined) return;
  const count = [...fairletShapes(counts, constraint)].length;
  const refuse = (reason: string): never => {
    throw new InfeasibleError(`Cannot tune the k-means tree for ${formatCount(clusters)} clusters: ${reason}`);
  };
  if (clusters > count) {
    const units = plural(count, isUnconstrained(constraint) ? "point" : "fairlet");
    refuse(`the data gives only ${units}. Ask for at most ${formatCount(Math.min(count, MOST_CLUSTERS))}.`);
  }
  if (clusters > MOST_CLUSTERS) refuse(`the most is ${MOST_CLUSTERS}. Tune it for fewer, and cut it finer as well.`);
}

function findFairlets(task: Task, divider: Divider, clusters: Int32Array[]): Groups {
  const report = phase(task.onProgress, ...PHASES.fairlets);
  const fairlets: Int32Array[] = [];
  let placed = 0;
  for (const cluster of clusters) {
    for (const fairlet of fairletsWithin(divider, cluster)) {
      if (fairlets.length % FAIRLETS_PER_REPORT === 0) report?.(placed / task.points.count);
      fairlets.push(fairlet);
      placed += fairlet.length;
    }
  }
  return groupsOf(fairlets, placed);
}

function groupsOf(lists: Int32Array[], points: number): Groups {
  const labels = new Int32Array(points);
  for (const [label, members] of lists.entries()) for (const point of members) labels[point] = label;
  return groupByAppearance(labels);
}
