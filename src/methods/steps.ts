// Small steps that several methods take.
import { InfeasibleError } from "../errors.js";
import type { Cap, Constraint } from "../fairlets/constraint.js";
import { type Groups, singletons } from "../geometry/groups.js";
import type { Measure, Points } from "../geometry/points.js";
import { plainTree, type SummedTree } from "../trees/assemble.js";
import { sumMerges } from "../trees/objectives.js";
import type { BuiltTree, Decomposition, Task } from "./method.js";

export function unsearched(fairlets: Groups): Decomposition {
  return { initial: fairlets, fairlets, swaps: 0 };
}

export function noFairlets({ points }: Pick<Task, "points">): Decomposition {
  return unsearched(singletons(points.count));
}

export function plainTreeFor(task: Task, measure: Measure): SummedTree {
  return task.baseline?.(measure) ?? plainTree(task.points, measure, task);
}

export function summedBy(points: Points, built: BuiltTree, measure: Measure): SummedTree {
  return built.measure === measure ? built : sumMerges(points, built.tree, measure);
}

/** For a method that bounds only the commonest colour. `setting` is how a config chooses it. */
export function capFor(setting: string, constraint: Constraint): Cap {
  if (constraint.kind !== "delta") return constraint;
  throw new InfeasibleError(
    `${setting} takes a cap, and cannot keep every colour in proportion. Use alpha or balance, or another method.`,
  );
}
