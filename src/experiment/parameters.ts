import type { Scale } from "../datasets/definition.js";
import type { Sampling } from "../datasets/sample.js";
import type { Constraint } from "../fairlets/constraint.js";
import type { Search } from "../fairlets/decompose.js";
import { fraction } from "../fairlets/fraction.js";
import type { StopRule } from "../fairlets/local-search.js";
import type { Inside } from "../trees/assemble.js";
import type { Objective } from "../trees/objectives.js";

/** Part of every record's key. Raise it with any change that moves a number; test/golden.test.ts insists. */
export const ALGORITHM_VERSION = 1;

export const TREES = ["average-linkage", "densest-cut", "fair-cost"] as const;
export type TreeMethod = (typeof TREES)[number];

/** With the dataset, these decide a trial's numbers. They are stored, so a new one must be optional. */
export interface Parameters {
  size: number;
  seed: number;
  constraint: Constraint;
  epsilon: number;
  stop: StopRule;
  search: Search;
  tree: TreeMethod;
  objective: Objective;
  inside: Inside;
  scale: Scale;
  sampling: Sampling;
  /** Absent for the paper's formulas. */
  costT?: number;
  costL?: number;
  trace: boolean;
}

/** What a trial's tree must meet. The cost algorithm's clusters are half of each colour, whatever was asked for. */
export function constraintMetBy({ tree, constraint }: Parameters): Constraint {
  return tree === "fair-cost"
    ? { kind: constraint.kind === "balance" ? "balance" : "alpha", cap: fraction(1, 2) }
    : constraint;
}
