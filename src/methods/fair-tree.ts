import type { Coloring } from "../fairlets/constraint.js";
import type { Groups } from "../geometry/groups.js";
import type { Points } from "../geometry/points.js";
import { requireFairTree } from "../trees/audit.js";
import { requireCuttable } from "../trees/cut.js";
import { type Choice, DEFAULT_EPSILON, decompose } from "./decompose.js";
import { methodNamed, TREES } from "./list.js";
import type { BuiltTree, Task } from "./method.js";

export interface FairTreeOptions
  extends Pick<Task, "constraint" | "objective" | "seed" | "clusters" | "threads" | "onProgress"> {
  search: string;
  /** By default, average linkage. */
  tree?: string;
}

/** Fairlets, then a tree inside and above them, audited. Too many `clusters` are refused before the slow step. */
export function fairTree(
  points: Points,
  coloring: Coloring,
  options: FairTreeOptions,
): BuiltTree & { fairlets: Groups } {
  const task: Task & Choice = {
    ...options,
    points,
    coloring,
    tree: options.tree ?? TREES[0].name,
    epsilon: DEFAULT_EPSILON,
    stop: "quiet-round",
    inside: "linkage",
  };
  const { fairlets } = decompose(task);
  requireCuttable(options.clusters ?? 1, fairlets.count, points.count);
  const built = methodNamed(TREES, task.tree).build(task, fairlets);
  requireFairTree(built.tree, coloring, options.constraint);
  return { ...built, fairlets };
}
