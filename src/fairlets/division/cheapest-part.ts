import { countIntervals, type Limits, mapShape, pointsIn, type Shape } from "../fair-part.js";

interface RankedKeys {
  keyAt(group: number, rank: number): number;
}

export interface CheapestPart {
  part: Shape;
  /** The sum of the part's keys, less the sum for the cheapest part without bounds. */
  cost: number;
}

/** Most sets are tiny and there are many of them, so one instance of this class is reused for all. */
export class PartSearch {
  /** The cheapest part of each size without bounds. Its cost is a lower bound, which only rises as the search goes outwards. */
  private readonly free: GreedyPart;
  /** The cheapest part of each size that leaves both sides fair. */
  private readonly fair: GreedyPart;

  constructor(keys: RankedKeys) {
    this.free = new GreedyPart(keys);
    this.fair = new GreedyPart(keys);
  }

  /** Returns undefined unless some fair part, with `leastSize` points on each side, costs less than `costLimit`. */
  run(
    counts: Shape,
    unconstrainedCounts: Shape,
    limits: Limits,
    leastSize: number,
    costLimit: number,
  ): CheapestPart | undefined {
    const { free, fair } = this;
    const total = pointsIn(counts);
    let best: Shape | undefined;
    let cost = costLimit;
    // The sizes are tried first upwards from the unconstrained one, and then downwards.
    for (let step = 1; step >= -1 && cost > 0; step -= 2) {
      free.reset(counts, unconstrainedCounts);
      fair.reset(counts, unconstrainedCounts);
      const last = step > 0 ? total - leastSize : leastSize;
      for (let size = free.size + Math.min(0, step); step * size <= step * last; size += step) {
        const isAllowed = size >= leastSize && size <= total - leastSize;
        if (cost < Infinity && free.resize(size) >= cost) break;
        if (!isAllowed || !countIntervals(counts, total, size, limits, fair) || fair.resize(size) >= cost) continue;
        // A copy by `slice` could be another kind of array than the other shapes.
        best = mapShape(fair.taken, (count) => count);
        cost = fair.cost;
        if (cost === 0) break;
      }
    }
    return best && { part: best, cost };
  }
}

/** A part that takes each group's lowest keys, and from `least` to `most` of them. */
class GreedyPart {
  readonly taken: number[] = [];
  readonly least: number[] = [];
  readonly most: number[] = [];
  size = 0;
  cost = 0;

  constructor(private readonly keys: RankedKeys) {}

  reset(counts: Shape, taken: Shape): void {
    this.size = this.cost = 0;
    for (let group = 0; group < counts.length; group++) {
      this.taken[group] = taken[group];
      this.least[group] = 0;
      this.most[group] = counts[group];
      this.size += taken[group];
    }
  }

  /** Changes this into the cheapest part of the given size within the intervals, and returns its cost. */
  resize(size: number): number {
    const { least, most, taken, keys } = this;
    for (let group = 0; group < taken.length; group++) {
      while (taken[group] < least[group]) this.take(group);
      while (taken[group] > most[group]) this.drop(group);
    }
    // While the part costs nothing it has exactly the negative keys, and no exchange can improve it.
    while (this.size !== size || this.cost !== 0) {
      let cheapest = -1;
      let costliest = -1;
      let lowest = Infinity;
      let highest = -Infinity;
      for (let group = 0; group < taken.length; group++) {
        const next = taken[group] < most[group] ? keys.keyAt(group, taken[group]) : Infinity;
        const last = taken[group] > least[group] ? keys.keyAt(group, taken[group] - 1) : -Infinity;
        if (next < lowest) cheapest = group;
        if (last > highest) costliest = group;
        lowest = Math.min(lowest, next);
        highest = Math.max(highest, last);
      }
      // An exchange takes one point too many here, and drops the costliest in the next turn.
      if (this.size > size) this.drop(costliest);
      else if (this.size < size || lowest < highest) this.take(cheapest);
      else break;
    }
    return this.cost;
  }

  private take(group: number): void {
    this.cost += this.keys.keyAt(group, this.taken[group]++);
    this.size++;
  }

  private drop(group: number): void {
    this.cost -= this.keys.keyAt(group, --this.taken[group]);
    this.size--;
  }
}
