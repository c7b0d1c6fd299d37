// The one way from a task to a tree: fairlets first, then a tree inside and above them (Ahmadian et al., 2020).
// A union of fair clusters is fair, so any tree over fair fairlets is fair from the fairlets up.

import { countLabels, type Groups } from "../base/groups.js";
import { timed } from "../base/timed.js";
import { type Constraint, isUnconstrained, NO_FAIRNESS, requireFeasible } from "../fairlets/constraint.js";
import { requireCuttable } from "../trees/cut.js";
import { fairletCount, fairletsOf } from "../trees/tree.js";
import type { BuiltTree, Decomposition, Method, Methods, Settings, Task } from "./method.js";
import { noFairlets, unsearched } from "./steps.js";

/** A tree, and how it came about. */
export interface Hierarchy {
  built: BuiltTree;
  /** The tree's smallest audited clusters. */
  fairlets: Groups;
  found: Decomposition;
  /** If so, an unfair cluster is a bug. */
  isPromisedFair: boolean;
  seconds: { search: number; tree: number };
}

export function buildTree(task: Task, methods: Methods): Hierarchy {
  const { points, coloring, constraint, startStep } = task;
  requireRunnable(countLabels(coloring.colors, coloring.names.length), coloring.names, task, methods);

  // A plain tree has no fairlets, so whatever its own search does is a part of building it.
  const onProgress = startStep?.(isUnconstrained(constraint) ? "tree" : "search");
  const [found, search] = timed(() => findFairlets({ ...task, onProgress }, methods));
  if (!task.mayHaveFewer) requireCuttable(task.fewestFairlets ?? 1, found.fairlets.count, points.count);

  const [built, tree] = timed(() =>
    methods.tree.build({ ...task, onProgress: startStep?.("tree") }, found.fairlets, found.clusters),
  );
  // A tree that is not built over the search's fairlets has smallest clusters of its own.
  const kept = (built.measure && built.movedFairlets) ?? found.fairlets;
  const fairlets = fairletCount(built.tree) === kept.count ? kept : fairletsOf(built.tree);

  const isPromisedFair = promiseFairness(methods, constraint) && !isUnconstrained(constraintMetBy(methods, constraint));
  return { built, fairlets, found, isPromisedFair, seconds: { search, tree } };
}

export function findFairlets(task: Task, { search, tree }: Methods): Decomposition {
  if (tree.ownSearch) return tree.ownSearch(task);
  return isUnconstrained(task.constraint) ? noFairlets(task) : search.find(task);
}

/** Throws an InfeasibleError unless a fair tree exists, and these methods can take the sample. */
export function requireRunnable(
  counts: readonly number[],
  names: readonly string[],
  settings: Settings,
  methods: Methods,
): void {
  requireFeasible(counts, names, settings.constraint);
  for (const method of methodsUsed(methods, settings.constraint)) method.requireFeasible?.(counts, settings);
}

/** The methods that really run: there is no search without a constraint, or under a tree that has its own. */
export function methodsUsed({ search, tree }: Methods, constraint: Constraint): Method[] {
  return tree.ownSearch || isUnconstrained(constraint) ? [tree] : [search, tree];
}

export function promiseFairness(methods: Methods, constraint: Constraint): boolean {
  return methodsUsed(methods, constraint).every(({ promisesFairness }) => promisesFairness);
}

/** What the tree is audited against. */
export function constraintMetBy({ tree }: Methods, asked: Constraint): Constraint {
  return tree.constraintMet?.(asked) ?? asked;
}

/** The task of the plain tree, which has no fairlets. */
export function withoutFairness(task: Task): Task {
  return { ...task, constraint: NO_FAIRNESS, inside: "linkage", fewestFairlets: undefined };
}

/** The same methods, with these fairlets in place of a search. */
export function overFairlets({ search, tree }: Methods, fairlets: Groups): Methods {
  return { search, tree: { ...tree, ownSearch: () => unsearched(fairlets) } };
}
