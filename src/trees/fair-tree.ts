import type { Coloring, Constraint } from "../fairlets/constraint.js";
import { DEFAULT_EPSILON, decompose, type Search } from "../fairlets/decompose.js";
import type { Groups } from "../geometry/groups.js";
import type { Points } from "../geometry/points.js";
import { linkedTree, type SummedTree } from "./assemble.js";
import { requireFairTree } from "./audit.js";
import { requireCuttable } from "./cut.js";
import { measureOf, type Objective } from "./objectives.js";

export interface FairTreeOptions {
  constraint: Constraint;
  objective: Objective;
  search: Search;
  seed: number;
  /** How many clusters the tree must be able to give; too many are refused before the slow step. */
  clusters?: number;
  onProgress?: (share: number) => void;
}

/** The paper's whole method, audited: fairlets, then average linkage inside and above them. */
export function fairTree(
  points: Points,
  coloring: Coloring,
  options: FairTreeOptions,
): SummedTree & { fairlets: Groups } {
  const { fairlets } = decompose(points, coloring, { ...options, epsilon: DEFAULT_EPSILON, stop: "quiet-round" });
  requireCuttable(options.clusters ?? 1, fairlets.count, points.count);
  const summed = linkedTree(points, fairlets, measureOf(options.objective), "linkage", options);
  requireFairTree(summed.tree, coloring, options.constraint);
  return { ...summed, fairlets };
}
