// The fair division of a set of points in two. A set is fair if each protected group has a share that the constraint
// allows. Fair k-means and the nested tree are built on this division, and so is the split into *fairlets*, which are
// the smallest fair clusters of a tree.
//
// A plane says which side each point would rather be on, and a point's *key* is in proportion to its signed
// distance from that plane. Sending a point to the other side costs the size of its key. For the plane midway between
// two centres, that is in proportion to what the move adds to the sum of squares.
//
// Whatever number of a group's points the first side takes, it should take those with the lowest keys. So a division is
// just a count for each group, called the *part*, and `cheapest-part.ts` finds the best part that leaves both sides
// fair. The time is linear in the set, apart from sorting the keys near the plane, which are the only ones that are read.
import { partitionAtRank, sortByKey } from "../../base/select.js";
import type { Points } from "../../geometry/points.js";
import { type Limits, mapShape, type Shape } from "../fair-part.js";
import { type CheapestPart, PartSearch } from "./cheapest-part.js";

/** A set of points, as one run of `Divider.items` for each group. */
export interface GroupRuns {
  starts: Shape;
  counts: Shape;
  size: number;
}

/** A point x has the key normal · x − offset. The normal may have any length, which sets the unit of all the costs. */
export interface Plane {
  normal: Float64Array;
  offset: number;
}

/** Keys are sorted lazily. A step sorts this many, plus this share of the group, plus thrice those sorted so far. */
const SORTED_AT_ONCE = { keys: 8, share: 1 / 64 };

export class Divider {
  /** For each group, the number of negative keys. This is the part that the first side would take without a constraint. */
  unconstrainedCounts: Shape = [];
  private set: GroupRuns = { starts: [], counts: [], size: 0 };
  /** Each group's keys are in their sorted places from the first of these ranks up to the second. */
  private readonly sortedFrom: number[] = [];
  private readonly sortedTo: number[] = [];
  private readonly search = new PartSearch(this);

  /** `items` are indices of points, and `keys` has an entry for each item. */
  constructor(
    readonly points: Points,
    readonly items: Int32Array,
    readonly keys: Float64Array = new Float64Array(items.length),
  ) {}

  /** Starts a division by a plane. */
  project(set: GroupRuns, { normal, offset }: Plane): void {
    const { items, keys } = this;
    const { coordinates, dimensions } = this.points;
    const { starts, counts } = set;
    for (let group = 0; group < counts.length; group++) {
      // Two points at a time let the CPU overlap their sums. A last odd one is paired with itself.
      for (let at = starts[group], end = at + counts[group]; at < end; at += 2) {
        const next = Math.min(at + 1, end - 1);
        const first = items[at] * dimensions;
        const second = items[next] * dimensions;
        let key = -offset;
        let nextKey = -offset;
        for (let axis = 0; axis < dimensions; axis++) {
          key += normal[axis] * coordinates[first + axis];
          nextKey += normal[axis] * coordinates[second + axis];
        }
        keys[at] = key;
        keys[next] = nextKey;
      }
    }
    this.separate(set);
  }

  /** Starts a division of a set whose keys are in place. It moves each group's negative ones to the front of its run. */
  separate(set: GroupRuns): void {
    this.set = set;
    this.unconstrainedCounts = mapShape(set.counts, (_, group) => this.separateGroup(group));
  }

  /** Returns the number of the group's negative keys. */
  private separateGroup(group: number): number {
    const { items, keys } = this;
    const start = this.set.starts[group];
    let border = start;
    for (let at = start, end = at + this.set.counts[group]; at < end; at++) {
      const key = keys[at];
      if (!(key < 0)) continue;
      const item = items[at];
      items[at] = items[border];
      keys[at] = keys[border];
      items[border] = item;
      keys[border++] = key;
    }
    this.sortedFrom[group] = this.sortedTo[group] = border - start;
    return border - start;
  }

  /** Finds the cheapest part that meets the limits, as its rest does, with `leastSize` points on each side. */
  cheapestPart(limits: Limits, leastSize = 1, costLimit = Infinity): CheapestPart | undefined {
    return this.search.run(this.set.counts, this.unconstrainedCounts, limits, leastSize, costLimit);
  }

  /** Returns the sum of the absolute values of the keys that this part puts on the wrong side of the plane. */
  costOf(part: Shape): number {
    let cost = 0;
    for (let group = 0; group < part.length; group++) {
      const border = this.unconstrainedCounts[group];
      for (let rank = border; rank < part[group]; rank++) cost += this.keyAt(group, rank);
      for (let rank = border - 1; rank >= part[group]; rank--) cost -= this.keyAt(group, rank);
    }
    return cost;
  }

  /** Makes the division: moves the part's points to the front of each group's run. */
  arrange(part: Shape): void {
    const { keys, items, sortedFrom, sortedTo } = this;
    const { starts, counts } = this.set;
    for (let group = 0; group < counts.length; group++) {
      const start = starts[group];
      const rank = part[group];
      if (rank < sortedFrom[group]) partitionAtRank(keys, items, start, start + sortedFrom[group], start + rank);
      if (rank > sortedTo[group])
        partitionAtRank(keys, items, start + sortedTo[group], start + counts[group], start + rank);
    }
  }

  /** Returns the key that has this rank among its group's, counted from 0. */
  keyAt(group: number, rank: number): number {
    while (rank < this.sortedFrom[group] || rank >= this.sortedTo[group]) this.sortTowards(group, rank);
    return this.keys[this.set.starts[group] + rank];
  }

  private sortTowards(group: number, rank: number): void {
    const { keys, items, sortedFrom, sortedTo } = this;
    const start = this.set.starts[group];
    const count = this.set.counts[group];
    const from = start + sortedFrom[group];
    const to = start + sortedTo[group];
    const more = SORTED_AT_ONCE.keys + ((SORTED_AT_ONCE.share * count) | 0) + 3 * (to - from);
    if (start + rank < from) {
      sortedFrom[group] = Math.max(0, sortedFrom[group] - more);
      if (sortedFrom[group] > 0) partitionAtRank(keys, items, start, from, start + sortedFrom[group]);
      sortByKey(keys, items, start + sortedFrom[group], from);
    } else {
      sortedTo[group] = Math.min(count, sortedTo[group] + more);
      partitionAtRank(keys, items, to, start + count, start + sortedTo[group]);
      sortByKey(keys, items, to, start + sortedTo[group]);
    }
  }
}
