// The library's functions that build a tree.

import { toLists } from "../base/partition.js";
import { NO_FAIRNESS } from "../fairlets/constraint.js";
import { assessTree } from "../methods/assess.js";
import { DEFAULTS } from "../methods/defaults.js";
import {
  GENERAL_SEARCHES,
  GENERAL_TREES,
  type GeneralSearchName,
  type GeneralTreeName,
  methodsNamed,
  namesOf,
  searchForMatrix,
} from "../methods/list.js";
import type { Methods, Task } from "../methods/method.js";
import { buildTree } from "../methods/pipeline.js";
import { boundsFor } from "../trees/audit.js";
import { LINKED_OBJECTIVES } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";
import {
  type Colors,
  type ConstraintOptions,
  choiceFrom,
  constraintFrom,
  type DistanceOptions,
  groupingFrom,
  type NumberRows,
  pointsFrom,
  requireClusters,
  requireKnownOptions,
  requireWholeNumber,
} from "./arguments.js";

export interface LinkageOptions extends DistanceOptions {
  /** `value` (the default) links by mean distance, `revenue` by mean similarity. */
  objective?: "value" | "revenue";
  /** How many threads share the work, in Node; 1 by default. It never changes a result. */
  threads?: number;
}

export interface FairClusterOptions extends LinkageOptions, ConstraintOptions {
  seed?: number;
  /** `guided` (the default) makes the smallest fairlets, and `adaptive` the best tree. The others are published ones. */
  search?: GeneralSearchName;
  tree?: GeneralTreeName;
  /** The tree can be cut into this many clusters, and `k-means` is tuned for that cut; by default, for up to ten. */
  clusters?: number;
}

export interface FairClustering {
  tree: Tree;
  /** Each fairlet's points, as indices. */
  fairlets: number[][];
  /** The cap that the fairlets, and all clusters above them, meet. Under `delta`, the greatest of the groups' caps. */
  alpha: number;
}

/** Builds exact average linkage. Its memory is linear in the points if they have few dimensions, and at most 2 GB otherwise. */
export function averageLinkage(points: NumberRows, options: LinkageOptions = {}): Tree {
  requireKnownOptions(options, ["objective", "distance", "threads"]);
  return plainTreeOf(points, { ...options, tree: "average-linkage" });
}

/** Builds exact Ward linkage, with SciPy's heights. */
export function wardLinkage(points: NumberRows, options: Pick<LinkageOptions, "distance" | "threads"> = {}): Tree {
  // It was released without options, so `lists.map(wardLinkage)` may pass an index.
  const given = typeof options === "number" ? {} : options;
  requireKnownOptions(given, ["distance", "threads"]);
  return plainTreeOf(points, { ...given, tree: "ward" });
}

/** A hierarchy whose every cluster meets the constraint, from the fairlets up. */
export function fairCluster(points: NumberRows, colors: Colors, options: FairClusterOptions = {}): FairClustering {
  requireKnownOptions(options, [
    "alpha",
    "balance",
    "delta",
    "seed",
    "objective",
    "search",
    "tree",
    "clusters",
    "distance",
    "threads",
  ]);
  const checked = pointsFrom(points, options);
  const grouping = groupingFrom(colors, checked.count);
  const constraint = constraintFrom(options, grouping);
  const clusters = options.clusters === undefined ? undefined : requireWholeNumber("clusters", options.clusters, 1);
  const task = { ...settingsFrom(options), points: checked, grouping, constraint, clusters, fewestFairlets: clusters };
  const bounds = boundsFor(constraint, grouping);
  const search = options.search ?? (checked.matrix && searchForMatrix(bounds.counts, constraint));
  const hierarchy = buildTree(task, methodsFrom({ ...options, search }));
  requireClusters(hierarchy.built.tree, clusters ?? 1);
  // The audit throws at an unfair cluster.
  assessTree(hierarchy, [], task);
  return {
    tree: hierarchy.built.tree,
    fairlets: toLists(hierarchy.fairlets),
    alpha: bounds.cap,
  };
}

function plainTreeOf(rows: NumberRows, options: FairClusterOptions): Tree {
  const points = pointsFrom(rows, options);
  const grouping = { groupOf: new Int32Array(points.count), names: [""] };
  return buildTree({ ...settingsFrom(options), points, grouping, constraint: NO_FAIRNESS }, methodsFrom(options)).built
    .tree;
}

function settingsFrom({
  objective,
  seed,
  threads,
}: FairClusterOptions): Omit<Task, "points" | "grouping" | "constraint"> {
  return {
    ...DEFAULTS.library,
    objective: choiceFrom("objective", objective ?? DEFAULTS.library.objective, LINKED_OBJECTIVES),
    seed: requireWholeNumber("seed", seed ?? DEFAULTS.library.seed, 0),
    threads: requireWholeNumber("threads", threads ?? 1, 1),
  };
}

function methodsFrom({ search, tree }: FairClusterOptions): Methods {
  return methodsNamed({
    search: choiceFrom("search", search ?? DEFAULTS.library.search, namesOf(GENERAL_SEARCHES)),
    tree: choiceFrom("tree", tree ?? DEFAULTS.library.tree, namesOf(GENERAL_TREES)),
  });
}
