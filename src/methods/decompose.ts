import { isUnconstrained, requireFeasible } from "../fairlets/constraint.js";
import { countLabels } from "../geometry/groups.js";
import { methodNamed, SEARCHES, TREES } from "./list.js";
import type { Decomposition, Method, Settings, Task } from "./method.js";
import { noFairlets } from "./steps.js";

export const DEFAULT_EPSILON = 0.1;

/** A search and a tree, by name. */
export interface Choice {
  search: string;
  tree: string;
}

/** The methods that really run: there is no search without a constraint, or under a tree that has its own. */
export function methodsUsedBy({ search, tree, constraint }: Choice & Pick<Settings, "constraint">): Method[] {
  const above = methodNamed(TREES, tree);
  return above.ownSearch || isUnconstrained(constraint) ? [above] : [methodNamed(SEARCHES, search), above];
}

/** Throws an InfeasibleError unless a fair tree exists, and these methods can take the sample. */
export function requireRunnable(counts: readonly number[], names: readonly string[], chosen: Choice & Settings): void {
  requireFeasible(counts, names, chosen.constraint);
  for (const method of methodsUsedBy(chosen)) method.requireFeasible?.(counts, chosen);
}

export function decompose(task: Task & Choice): Decomposition {
  const { colors, names } = task.coloring;
  requireRunnable(countLabels(colors, names.length), names, task);
  const { ownSearch } = methodNamed(TREES, task.tree);
  if (ownSearch) return ownSearch(task);
  return isUnconstrained(task.constraint) ? noFairlets(task) : methodNamed(SEARCHES, task.search).find(task);
}
