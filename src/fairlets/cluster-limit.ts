// Bounds the number of fair clusters that a sample can have, from the sizes of its groups alone. Every cluster needs
// some points of a scarce kind, so there cannot be more clusters than those points supply. A search may find fewer
// fairlets than this, but never more.
import { totalOf } from "../base/arrays.js";
import { type Constraint, commonestGroup, isUnconstrained, rarestGroup } from "./constraint.js";

export interface ClusterLimit {
  most: number;
  /** The group that sets the limit. */
  group: number;
  /** `rare`: every cluster needs points of that group. `common`: every cluster needs points of the others. */
  cause: "rare" | "common";
}

/** The constraint must be feasible. Returns undefined if it allows every cluster. */
export function clusterLimit(counts: readonly number[], constraint: Constraint): ClusterLimit | undefined {
  if (isUnconstrained(constraint)) return undefined;
  const { unbounded } = constraint;
  if (constraint.kind === "delta") {
    const group = rarestGroup(counts, unbounded);
    return { most: counts[group], group, cause: "rare" };
  }
  const { numerator, denominator } = constraint.cap;
  // This is how many other points one point of a capped group needs. A point of the unbounded group is fair by itself.
  const needed = unbounded === undefined ? Math.ceil(denominator / numerator) - 1 : 1;
  const group = commonestGroup(counts, unbounded);
  const most = Math.floor((totalOf(counts) - counts[group]) / needed);
  return counts.length === 2 ? { most, group: 1 - group, cause: "rare" } : { most, group, cause: "common" };
}
