// How many fair clusters a sample can have at most, from its colours' counts alone. Each cluster needs some points
// that are scarce, so their number bounds the clusters'. A search may find fewer fairlets, and never more.
import { totalOf } from "../base/groups.js";
import { type Constraint, commonestColor, isUnconstrained, rarestColor } from "./constraint.js";

export interface ClusterLimit {
  most: number;
  /** The colour that sets the limit. */
  color: number;
  /** `rare`: every cluster needs points of that colour. `common`: every cluster needs points of the others. */
  cause: "rare" | "common";
}

/** For a feasible constraint. Without one, no colour sets a limit. */
export function clusterLimit(counts: readonly number[], constraint: Constraint): ClusterLimit | undefined {
  if (isUnconstrained(constraint)) return undefined;
  const { unbounded } = constraint;
  if (constraint.kind === "delta") {
    const color = rarestColor(counts, unbounded);
    return { most: counts[color], color, cause: "rare" };
  }
  const { numerator, denominator } = constraint.cap;
  // The other points that one point of a capped colour needs. An unbounded point is a fair cluster by itself.
  const needed = unbounded === undefined ? Math.ceil(denominator / numerator) - 1 : 1;
  const color = commonestColor(counts, unbounded);
  const most = Math.floor((totalOf(counts) - counts[color]) / needed);
  return counts.length === 2 ? { most, color: 1 - color, cause: "rare" } : { most, color, cause: "common" };
}
