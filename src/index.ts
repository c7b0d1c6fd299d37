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
  seedFrom,
} from "./library/arguments.js";
import { fairTree } from "./methods/fair-tree.js";
import { generalNamesOf, SEARCHES } from "./methods/list.js";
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
}

export interface ConstraintOptions {
  /** The largest share of a cluster that one colour may hold: 0.75, 1/3 or "1/3". By default, a tight feasible one. */
  alpha?: number | string;
  /** In place of `alpha`, for two colours: "1:3" is alpha 3/4. */
  balance?: string;
}

export interface FairClusterOptions extends LinkageOptions, ConstraintOptions {
  seed?: number;
  /** `guided` (the default) is fairhc's search for fairlets; `random` is the paper's. */
  search?: "guided" | "random";
}

export interface FairClustering {
  tree: Tree;
  /** Each fairlet's points, as indices. */
  fairlets: number[][];
  /** The cap that the fairlets, and all clusters above them, meet. */
  alpha: number;
}

/** Exact average linkage under Euclidean distance, in memory linear in the points. */
export function averageLinkage(points: Rows, options: LinkageOptions = {}): Tree {
  requireKnownOptions(options, ["objective"]);
  const objective = choiceFrom("objective", options.objective ?? "value", LINKED_OBJECTIVES);
  return plainTree(pointsFrom(points), measureOf(objective)).tree;
}

/** A hierarchy in which no colour holds more than `alpha` of any cluster, from the fairlets up. */
export function fairCluster(points: Rows, colors: Colors, options: FairClusterOptions = {}): FairClustering {
  requireKnownOptions(options, ["alpha", "balance", "seed", "objective", "search"]);
  const checked = pointsFrom(points);
  const coloring = coloringFrom(colors, checked.count);
  const constraint = constraintFrom(options, coloring);
  const { tree, fairlets } = fairTree(checked, coloring, {
    constraint,
    objective: choiceFrom("objective", options.objective ?? "value", LINKED_OBJECTIVES),
    search: choiceFrom("search", options.search ?? "guided", generalNamesOf(SEARCHES)),
    seed: seedFrom(options.seed ?? 0),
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
  requireKnownOptions(options, ["alpha", "balance"]);
  const coloring = coloringFrom(colors, tree.leafCount);
  return auditTree(tree, coloring, constraintFrom(options, coloring));
}
