// Small steps that several methods take.
import { InfeasibleError } from "../base/errors.js";
import { type Partition, singletons } from "../base/partition.js";
import type { Constraint } from "../fairlets/constraint.js";
import type { Proximity } from "../geometry/distances.js";
import { plainTree, type SummedTree } from "../trees/assemble.js";
import type { Decomposition, Task } from "./method.js";

/** Wraps fairlets that no search has improved. */
export function unsearched(fairlets: Partition): Decomposition {
  return { initial: fairlets, fairlets, swaps: 0 };
}

export function noFairlets({ points }: Pick<Task, "points">): Decomposition {
  return unsearched(singletons(points.count));
}

export function plainTreeFor(task: Task, proximity: Proximity): SummedTree {
  return task.plainTree?.(proximity) ?? plainTree(task.points, proximity, task);
}

/** Returns the constraint as a balance p:q, or throws if it is none. `setting` names the method in the error. */
export function balanceFor(setting: string, groupCount: number, constraint: Constraint): [few: number, many: number] {
  if (constraint.kind === "delta") {
    throw new InfeasibleError(
      `${setting} takes a balance, and cannot keep every group in proportion. Use alpha or balance, or another search.`,
    );
  }
  if (groupCount !== 2)
    throw new InfeasibleError(`${setting} takes two groups, not ${groupCount}. Use another search.`);
  const { numerator, denominator } = constraint.cap;
  return [denominator - numerator, numerator];
}
