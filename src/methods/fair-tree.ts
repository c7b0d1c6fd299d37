import { type Coloring, NO_FAIRNESS } from "../fairlets/constraint.js";
import { type Groups, singletons } from "../geometry/groups.js";
import type { Points } from "../geometry/points.js";
import { requireFairTree } from "../trees/audit.js";
import { requireCuttable } from "../trees/cut.js";
import { type Choice, DEFAULT_EPSILON, decompose } from "./decompose.js";
import { methodNamed, TREES } from "./list.js";
import type { BuiltTree, Task } from "./method.js";

type TreeOptions = Pick<Task, "objective" | "threads" | "onProgress">;

export interface FairTreeOptions extends TreeOptions, Pick<Task, "constraint" | "seed" | "clusters"> {
  search: string;
  /** By default, average linkage. */
  tree?: string;
  /** If so, too few fairlets for `clusters` are no error. */
  mayHaveFewer?: boolean;
  /** Called between the search and the tree. */
  onSearched?: () => void;
}

const DEFAULTS = { epsilon: DEFAULT_EPSILON, stop: "quiet-round", inside: "linkage" } as const;

/** Fairlets, then a tree inside and above them, audited. Too many `clusters` are refused before the slow step. */
export function fairTree(
  points: Points,
  coloring: Coloring,
  options: FairTreeOptions,
): BuiltTree & { fairlets: Groups } {
  const task: Task & Choice = { ...options, ...DEFAULTS, points, coloring, tree: options.tree ?? TREES[0].name };
  const { fairlets } = decompose(task);
  if (!options.mayHaveFewer) requireCuttable(options.clusters ?? 1, fairlets.count, points.count);
  options.onSearched?.();
  const built = methodNamed(TREES, task.tree).build(task, fairlets);
  requireFairTree(built.tree, coloring, options.constraint);
  return { ...built, fairlets };
}

/** The same kind of tree without fairlets. */
export function plainTreeBy(tree: string, points: Points, options: TreeOptions): BuiltTree {
  const coloring = { colors: new Int32Array(points.count), names: [""] };
  const task = { ...options, ...DEFAULTS, points, coloring, constraint: NO_FAIRNESS, seed: 0 };
  return methodNamed(TREES, tree).build(task, singletons(points.count));
}
