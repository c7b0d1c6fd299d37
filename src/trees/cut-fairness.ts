// How fair one flat clustering is. All of it follows from each cluster's number of points in each group.
import { totalOf } from "../base/arrays.js";
import type { Bounds } from "../fairlets/bounds.js";

export interface CutFairness {
  /** The number of clusters that break the constraint. */
  unfair: number;
  /** The number of points by which they miss their bounds, summed over the clusters and groups. */
  rowsOff: number;
  /** The least min(r, 1/r), where r is a group's share of a cluster over its share of all the points (Bera et al., 2019). */
  balance: number;
  /** The most points by which a group lies outside its bounds in any cluster, before those are rounded (ibid.). */
  violation: number;
}

export function rowsOffFor(bounds: Bounds, group: number, count: number, size: number): number {
  return Math.max(0, bounds.least(group, size) - count, count - bounds.most(group, size));
}

/** Returns the number of points by which a cluster with these counts misses its bounds, summed over the groups. */
export function rowsOffBounds(counts: readonly number[], bounds: Bounds): number {
  const size = totalOf(counts);
  return counts.reduce((sum, count, group) => sum + rowsOffFor(bounds, group, count, size), 0);
}

/** No cluster may be empty. */
export function fairnessOfCut(table: Iterable<readonly number[]>, bounds: Bounds): CutFairness {
  const fairness = { unfair: 0, rowsOff: 0, balance: 1, violation: 0 };
  for (const counts of table) {
    const [size, rowsOff] = [totalOf(counts), rowsOffBounds(counts, bounds)];
    fairness.unfair += Math.sign(rowsOff);
    fairness.rowsOff += rowsOff;
    for (let group = 0; group < counts.length; group++) {
      if (bounds.counts[group] === 0) continue;
      const ratio = (counts[group] * bounds.total) / (size * bounds.counts[group]);
      fairness.balance = Math.min(fairness.balance, ratio, 1 / ratio);
      if (rowsOff === 0 || bounds.allows(group, counts[group], size)) continue;
      const [least, most] = bounds.sharesOf(group);
      fairness.violation = Math.max(fairness.violation, least * size - counts[group], counts[group] - most * size);
    }
  }
  return fairness;
}
