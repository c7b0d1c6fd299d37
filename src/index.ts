// The library. Every later release must keep whatever this file exports, so it exports little.
import { InputError } from "./errors.js";
import { toLists } from "./geometry/groups.js";
import {
  choiceFrom,
  coloringFrom,
  constraintFrom,
  pointsFrom,
  requireKnownOptions,
  requireTree,
  wholeNumberFrom,
} from "./library/arguments.js";
import { fairTree, plainTreeBy } from "./methods/fair-tree.js";
import { generalNamesOf, SEARCHES, TREES } from "./methods/list.js";
import { ward } from "./methods/trees/ward.js";
import { plainTree } from "./trees/assemble.js";
import { type Audit, auditTree, boundsFor } from "./trees/audit.js";
import { cutLabels } from "./trees/cut.js";
import { linkageMatrixOf } from "./trees/export.js";
import { LINKED_OBJECTIVES, measureOf, OBJECTIVES, type Objective, scoreOf, sumMerges } from "./trees/objectives.js";
import type { Tree } from "./trees/tree.js";

export type { Audit, Tree };
export { InputError };

type Rows = readonly ArrayLike<number>[];
type Colors = ArrayLike<string | number>;

export interface LinkageOptions {
  /** `value` (the default) links by mean distance, `revenue` by mean similarity 1/(1+d). */
  objective?: "value" | "revenue";
  /** How many threads share the large sums, in Node; 1 by default. It never changes a result. */
  threads?: number;
}

export interface ConstraintOptions {
  /** The largest share of a cluster that one colour may hold: 0.75, 1/3 or "1/3". By default, a tight feasible one. */
  alpha?: number | string;
  /** In place of `alpha`, for two colours: "1:3" is alpha 3/4. */
  balance?: string;
  /** In place of either: a colour with the share p of all points holds from (1 − δ)·p to p/(1 − δ) of a cluster. */
  delta?: number | string;
}

export interface FairClusterOptions extends LinkageOptions, ConstraintOptions {
  seed?: number;
  /** `guided` (the default) makes the smallest fairlets, and `adaptive` the best tree. The others are published ones. */
  search?: "guided" | "adaptive" | "random" | "flow" | "quadtree";
  tree?: "average-linkage" | "ward";
}

export interface FairClustering {
  tree: Tree;
  /** Each fairlet's points, as indices. */
  fairlets: number[][];
  /** The cap that the fairlets, and all clusters above them, meet. Under `delta`, the greatest of the colours' caps. */
  alpha: number;
}

/** Exact average linkage under Euclidean distance, in memory linear in the points. */
export function averageLinkage(points: Rows, options: LinkageOptions = {}): Tree {
  requireKnownOptions(options, ["objective", "threads"]);
  const threads = wholeNumberFrom("threads", options.threads ?? 1, 1);
  const objective = choiceFrom("objective", options.objective ?? "value", LINKED_OBJECTIVES);
  return plainTree(pointsFrom(points), measureOf(objective), { threads }).tree;
}

/** Exact Ward linkage, with SciPy's heights, in memory linear in the points. */
export function wardLinkage(points: Rows): Tree {
  return plainTreeBy(ward.name, pointsFrom(points), { objective: "value" }).tree;
}

/** A hierarchy whose every cluster meets the constraint, from the fairlets up. */
export function fairCluster(points: Rows, colors: Colors, options: FairClusterOptions = {}): FairClustering {
  requireKnownOptions(options, ["alpha", "balance", "delta", "seed", "objective", "search", "tree", "threads"]);
  const checked = pointsFrom(points);
  const coloring = coloringFrom(colors, checked.count);
  const constraint = constraintFrom(options, coloring);
  const { tree, fairlets } = fairTree(checked, coloring, {
    constraint,
    objective: choiceFrom("objective", options.objective ?? "value", LINKED_OBJECTIVES),
    search: choiceFrom("search", options.search ?? "guided", generalNamesOf(SEARCHES)),
    tree: choiceFrom("tree", options.tree ?? TREES[0].name, generalNamesOf(TREES)),
    seed: wholeNumberFrom("seed", options.seed ?? 0, 0),
    threads: wholeNumberFrom("threads", options.threads ?? 1, 1),
  });
  return { tree, fairlets: toLists(fairlets), alpha: boundsFor(constraint, coloring).cap };
}

/** SciPy's linkage matrix. Merges inside fairlets come first, at height 0. */
export function toLinkageMatrix(tree: Tree): number[][] {
  requireTree(tree);
  return linkageMatrixOf(tree);
}

/** Each point's cluster, from 0, in a cut into exactly so many clusters. It refuses to split a fairlet. */
export function cutTree(tree: Tree, clusters: number): number[] {
  requireTree(tree);
  return Array.from(cutLabels(tree, clusters));
}

/** The tree's value, revenue or cost on these points, summed over unordered pairs. */
export function scoreTree(tree: Tree, points: Rows, objective: Objective = "value"): number {
  requireTree(tree);
  const checked = pointsFrom(points);
  if (checked.count !== tree.leafCount) {
    throw new InputError(
      `The tree has ${tree.leafCount} leaves, and there are ${checked.count} points. Give the points it was built from.`,
    );
  }
  return scoreOf(sumMerges(checked, tree, measureOf(choiceFrom("objective", objective, OBJECTIVES))), objective);
}

/** How fair a tree's clusters of two or more points are, from the fairlets up. */
export function auditFairness(tree: Tree, colors: Colors, options: ConstraintOptions = {}): Audit {
  requireTree(tree);
  requireKnownOptions(options, ["alpha", "balance", "delta"]);
  const coloring = coloringFrom(colors, tree.leafCount);
  return auditTree(tree, coloring, constraintFrom(options, coloring));
}
