// The library's functions that build a tree.

import { toLists } from "../base/partition.js";
import { Bounds } from "../fairlets/bounds.js";
import { NO_FAIRNESS } from "../fairlets/constraint.js";
import { DEFAULTS } from "../methods/defaults.js";
import {
  GENERAL_SEARCHES,
  GENERAL_TREES,
  type GeneralSearchName,
  type GeneralTreeName,
  namesOf,
} from "../methods/list.js";
import { buildTree } from "../methods/pipeline.js";
import { methodsFor, purposeOf, type TreeChoices } from "../own-data/choice.js";
import { buildChosenTree } from "../own-data/cluster/clustering.js";
import { LINKED_OBJECTIVES } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";
import {
  type ConstraintOptions,
  choiceFrom,
  type DistanceOptions,
  givenPoints,
  groupsFrom,
  type Labels,
  type NumberRows,
  pointsFrom,
  requireKnownOptions,
  requireWholeNumber,
} from "./arguments.js";
import { namingOptions } from "./wording.js";

export interface LinkageOptions extends DistanceOptions {
  /** `value` (the default) links by mean distance, `revenue` by mean similarity. */
  objective?: "value" | "revenue";
  /** How many threads share the work, in Node; 1 by default. It never changes a result. */
  threads?: number;
}

export interface TreeOptions extends LinkageOptions {
  seed?: number;
  /** It is `nested` by default, or `average-linkage` if `search` or `objective` is given. */
  tree?: GeneralTreeName;
  /** The search for the fairlets, if the tree does not find its own. It is `adaptive` by default. */
  search?: GeneralSearchName;
  /** The tree can be cut into this many clusters, and `k-means` is tuned for that cut; by default, for up to ten. */
  clusters?: number;
}

export const TREE_OPTIONS = ["tree", "search", "objective", "distance", "clusters", "seed", "threads"];

export interface FairClusterOptions extends TreeOptions, ConstraintOptions {}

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
  requireKnownOptions(options, ["distance", "threads"]);
  return plainTreeOf(points, { ...options, tree: "ward" });
}

/** A hierarchy whose every cluster meets the constraint, from the fairlets up. */
export function fairCluster(points: NumberRows, groups: Labels, options: FairClusterOptions = {}): FairClustering {
  requireKnownOptions(options, [...TREE_OPTIONS, "alpha", "balance", "delta", "minGroup"]);
  return namingOptions(() => {
    const [given, choices] = [givenPoints(points, options), choicesFrom(options)];
    const isMatrix = given.matrix && (true as const);
    const grouped = groupsFrom(groups, given.count, options, purposeOf(choices).takesOnlyCap);
    const features = Array.from({ length: given.dimensions }, (_, axis) => `vector[${axis}]`);
    const dataset = {
      ...grouped,
      points: given,
      isMatrix,
      features,
      scale: "none" as const,
      keptRows: [...points.keys()],
    };
    const { tree, fairlets } = buildChosenTree(dataset, choices).built;
    return { tree, fairlets: toLists(fairlets), alpha: new Bounds(grouped.constraint, grouped.counts).cap };
  });
}

/** The points keep their order, so that ties are broken as SciPy breaks them. */
function plainTreeOf(rows: NumberRows, options: TreeOptions): Tree {
  const [points, choices] = [pointsFrom(rows, options), choicesFrom(options)];
  const { objective = DEFAULTS.cluster.objective, threads } = choices;
  const grouping = { groupOf: new Int32Array(points.count), names: [""] };
  const task = { ...DEFAULTS.cluster, objective, threads, points, grouping, constraint: NO_FAIRNESS };
  return buildTree(task, methodsFor(choices)).built.tree;
}

export function choicesFrom({ tree, search, objective, distance, clusters, seed, threads }: TreeOptions): TreeChoices {
  return {
    tree: tree === undefined ? tree : choiceFrom("tree", tree, namesOf(GENERAL_TREES)),
    search: search === undefined ? search : choiceFrom("search", search, namesOf(GENERAL_SEARCHES)),
    objective: objective === undefined ? objective : choiceFrom("objective", objective, LINKED_OBJECTIVES),
    clusters: clusters === undefined ? clusters : [requireWholeNumber("clusters", clusters, 1)],
    seed: requireWholeNumber("seed", seed ?? DEFAULTS.cluster.seed, 0),
    threads: requireWholeNumber("threads", threads ?? 1, 1),
    distance,
  };
}
