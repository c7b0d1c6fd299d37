// Builds a tree for a task, in two steps: it finds fairlets, and then builds a tree inside and above them (Ahmadian et
// al., 2020). A union of fair clusters is fair, so any tree over fair fairlets is fair from the fairlets up.

import { countLabels } from "../base/arrays.js";
import type { Partition } from "../base/partition.js";
import { timed } from "../base/timed.js";
import { type Constraint, isUnconstrained, NO_FAIRNESS, requireFeasible } from "../fairlets/constraint.js";
import type { SearchOptions } from "../fairlets/local-search.js";
import { withCoordinates } from "../geometry/coordinates.js";
import { fairletCount, fairletsOf } from "../trees/tree.js";
import type { BuiltTree, Decomposition, Method, Methods, Settings, Task } from "./method.js";
import { noFairlets, unsearched } from "./steps.js";

/** The result of a search, and the time that it took. */
export interface Found extends Decomposition {
  seconds: number;
}

/** A tree, and how it came about. */
export interface Hierarchy {
  built: BuiltTree;
  /** The tree's smallest audited clusters. */
  fairlets: Partition;
  found: Found;
  /** If this is set, an unfair cluster is a bug. */
  isPromisedFair: boolean;
  /** The time that building the tree took, without the search. */
  seconds: number;
}

export function buildTree(task: Task, methods: Methods): Hierarchy {
  return treeOver(findFairlets(task, methods), task, methods);
}

export function findFairlets(task: Task, methods: Methods, onTrace?: SearchOptions["onTrace"]): Found {
  const { grouping, constraint } = task;
  const { search, tree } = methods;
  const counts = countLabels(grouping.groupOf, grouping.names.length);
  requireRunnable(counts, grouping.names, task, methods);
  const [found, seconds] = timed(
    () =>
      tree.ownSearch?.(taskFor(tree, task)) ??
      (isUnconstrained(constraint) ? noFairlets(task) : search.find(taskFor(search, task), onTrace)),
  );
  return { ...found, seconds };
}

export function treeOver(found: Found, task: Task, methods: Methods): Hierarchy {
  const { constraint } = task;
  const [built, seconds] = timed(() => methods.tree.build(taskFor(methods.tree, task), found.fairlets, found.top));
  // A tree that is not built over the search's fairlets has smallest clusters of its own.
  const kept = (built.proximity && built.movedFairlets) ?? found.fairlets;
  const fairlets = fairletCount(built.tree) === kept.count ? kept : fairletsOf(built.tree);
  const isPromisedFair = promiseFairness(methods, constraint) && !isUnconstrained(constraintMetBy(methods, constraint));
  return { built, fairlets, found, isPromisedFair, seconds };
}

/** Builds the tree over exactly these fairlets, which shows how good they are. */
export function treeOverGiven(fairlets: Partition, task: Task, { search, tree }: Methods): Hierarchy {
  const keeping = { ...tree, build: tree.buildKeepingFairlets ?? tree.build };
  return treeOver({ ...unsearched(fairlets), seconds: 0 }, task, { search, tree: keeping });
}

/** Throws an InfeasibleError unless a fair tree exists, and these methods can take the sample. */
export function requireRunnable(
  counts: readonly number[],
  names: readonly string[],
  settings: Settings,
  methods: Methods,
): void {
  requireFeasible(counts, names, settings.constraint);
  for (const method of methodsUsed(methods, settings.constraint).reverse()) method.requireFeasible?.(counts, settings);
}

/** A method that reads positions gets coordinates in place of a matrix. */
function taskFor({ needsCoordinates }: Method, task: Task): Task {
  return needsCoordinates ? { ...task, points: withCoordinates(task.points) } : task;
}

/** Lists the methods that really run. There is no search without a constraint, or under a tree that has its own. */
export function methodsUsed({ search, tree }: Methods, constraint: Constraint): Method[] {
  return tree.ownSearch || isUnconstrained(constraint) ? [tree] : [search, tree];
}

export function takeOnlyCap({ search, tree }: Methods): boolean {
  return !tree.ownSearch && search.takesOnlyCap === true;
}

export function promiseFairness(methods: Methods, constraint: Constraint): boolean {
  return methodsUsed(methods, constraint).every(({ promisesFairness }) => promisesFairness);
}

/** Returns the constraint that the tree is audited against. */
export function constraintMetBy({ tree }: Methods, asked: Constraint): Constraint {
  return tree.constraintMet?.(asked) ?? asked;
}

/** Returns the task of the plain tree, which has no fairlets. */
export function withoutFairness<Own extends Task>(task: Own): Own {
  return { ...task, constraint: NO_FAIRNESS, inside: "linkage", fewestFairlets: undefined };
}
