// What the k-means tree and the nested tree share. Each first finds the top of its tree: some fair clusters, and the
// merges above them. Each cluster is then split into fairlets, which Ward's linkage joins. A union of fair fairlets is
// fair, so the tree is fair from the fairlets up, like any other.
import { InfeasibleError } from "../base/errors.js";
import type { OnProgress } from "../base/progress.js";
import { formatCount, plural } from "../base/words.js";
import { Bounds } from "../fairlets/bounds.js";
import { isUnconstrained } from "../fairlets/constraint.js";
import type { Shape } from "../fairlets/fair-part.js";
import { fairletsIn, smallestShapes } from "../fairlets/shape-multiset.js";
import { splitFairly } from "../fairlets/split/split.js";
import { boundsFor } from "../trees/audit.js";
import { mergesThrough, type TreeTop } from "../trees/k-means/merges.js";
import { wardTree } from "../trees/ward-tree.js";
import type { Decomposition, OwnParameter, Settings, Task, TreeMethod } from "./method.js";
import { noFairlets, unsearched } from "./steps.js";

/** The settings that a task has for a tree that is tuned for a cut. */
export interface Tuning {
  /** The number of clusters that the user asked for. */
  clusters?: number;
  /** The fewest points that the user wants in a cluster. */
  minSize?: number;
}

export const CLUSTERS_PARAMETER: OwnParameter = {
  key: "clusters",
  field: "clusters",
  column: "tuned_clusters",
  title: "Clusters tuned for",
  least: 1,
};

/** The most clusters that a tree is tuned for. A pass takes every pair of clusters, so more would be slow. */
export const MOST_TUNED = 200;

/** Refuses a number of clusters that the sample cannot have, from its groups' counts alone. */
export function requireTunable(
  title: string,
  counts: Shape,
  { constraint, clusters }: Settings & Tuning,
  most = Infinity,
): void {
  if (clusters === undefined) return;
  const count = fairletsIn(smallestShapes(new Bounds(constraint, counts)));
  if (clusters <= Math.min(count, most)) return;
  const units = plural(count, isUnconstrained(constraint) ? "point" : "fairlet");
  const reason =
    clusters > count
      ? `the data gives only ${units}. Ask for at most ${formatCount(Math.min(count, most))}.`
      : `the most is ${most}. Tune it for fewer, and cut it finer as well.`;
  throw new InfeasibleError(`Cannot tune ${title} for ${formatCount(clusters)} clusters: ${reason}`);
}

/** Splits each cluster of the top into fairlets. */
export function fairletsBelow(task: Task, top: TreeTop, onProgress?: OnProgress): Decomposition {
  const { points, grouping, constraint, fewestFairlets, threads } = task;
  if (isUnconstrained(constraint)) return { ...noFairlets(task), top };
  const options = { partition: top.partition, usesSlack: true, fewestFairlets, threads, onProgress };
  return { ...unsearched(splitFairly(points, grouping, { ...options, bounds: boundsFor(constraint, grouping) })), top };
}

export const buildThroughTop: TreeMethod["build"] = ({ points, inside, threads, onProgress }, fairlets, top) => {
  if (!top) throw new Error("This tree is built only through the clusters that its own search finds.");
  const { merges, heights } = mergesThrough(points, fairlets, top, { threads, onProgress });
  return { tree: wardTree(points, fairlets, inside, merges, heights) };
};
