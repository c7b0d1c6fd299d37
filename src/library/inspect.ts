// The library's functions that read a tree.
import { InputError } from "../base/errors.js";
import { type Audit, auditLabels, auditTree, type LabelAudit } from "../trees/audit.js";
import { cutLabels } from "../trees/cut.js";
import { linkageMatrixOf } from "../trees/export.js";
import { OBJECTIVES, type Objective, proximityOf, scoreOf, sumMerges } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";
import {
  type ConstraintOptions,
  choiceFrom,
  clusteringFrom,
  type DistanceOptions,
  groupsFrom,
  type Labels,
  type NumberRows,
  pointsFrom,
  requireKnownOptions,
  requireTree,
} from "./arguments.js";
import { namingOptions } from "./wording.js";

/** SciPy's linkage matrix. Merges inside fairlets come first, at height 0. */
export function toLinkageMatrix(tree: Tree): number[][] {
  requireTree(tree);
  return linkageMatrixOf(tree);
}

/** Each point's cluster, from 0, in a cut into exactly so many clusters. It refuses to split a fairlet. */
export function cutTree(tree: Tree, clusters: number): number[] {
  requireTree(tree);
  return Array.from(namingOptions(() => cutLabels(tree, clusters)));
}

/** The tree's value, revenue or cost on these points, summed over unordered pairs. */
export function scoreTree(
  tree: Tree,
  points: NumberRows,
  objective: Objective = "value",
  options: DistanceOptions = {},
): number {
  requireTree(tree);
  requireKnownOptions(options, ["distance"]);
  const checked = pointsFrom(points, options);
  if (checked.count !== tree.leafCount) {
    throw new InputError(
      `The tree has ${tree.leafCount} leaves, and there are ${checked.count} points. Give the points it was built from.`,
    );
  }
  return scoreOf(sumMerges(checked, tree, proximityOf(choiceFrom("objective", objective, OBJECTIVES))), objective);
}

/** How fair the clusters of two or more points are: those of a tree, from the fairlets up, or of a linkage matrix. */
export function auditFairness(tree: Tree | NumberRows, groups: Labels, options?: ConstraintOptions): Audit;
/** The same for a flat clustering, given as each point's label. */
export function auditFairness(labels: Labels, groups: Labels, options?: ConstraintOptions): LabelAudit;
export function auditFairness(
  clustering: Tree | NumberRows | Labels,
  groups: Labels,
  options: ConstraintOptions = {},
): Audit {
  const given = clusteringFrom(clustering);
  requireKnownOptions(options, ["alpha", "balance", "delta", "minGroup"]);
  const count = "leafCount" in given ? given.leafCount : given.indices.length;
  const { grouping, constraint } = namingOptions(() => groupsFrom(groups, count, options));
  if ("leafCount" in given) return auditTree(given, grouping, constraint);
  return auditLabels(given.indices, given.distinct.length, grouping, constraint);
}
