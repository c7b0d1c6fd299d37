// The cheapest fair part of a set that leaves a fair rest, exactly. The method is ours. A part takes each colour's
// lowest keys, so its cost is convex in each colour's count. At one size each count has an interval, and greedy
// exchanges find the best counts (Ibaraki and Katoh, Resource Allocation Problems, 1988). Sizes are tried outwards from
// the best one without bounds, until even a part without bounds would cost too much.
import type { Limits, Shape } from "../../fairlets/fair-part.js";

/** Colour c's keys are `keys[starts[c] … starts[c + 1])`, in ascending order. */
export interface SortedKeys {
  keys: Float64Array;
  starts: Shape;
}

/**
 * `wish` counts each colour's negative keys, and a part's cost is what its keys add to theirs. Both sides get at least
 * `leastSize` points. Nothing, unless some part costs less than `limit`.
 */
export function cheapestFairPart(
  sorted: SortedKeys,
  wish: Shape,
  limits: Limits,
  leastSize: number,
  limit: number,
): { part: Shape; cost: number } | undefined {
  const total = sorted.starts[wish.length];
  let best: Shape | undefined;
  let cost = limit;
  for (const step of [1, -1]) {
    const free = new Part(sorted, wish);
    const fair = new Part(sorted, wish);
    const last = step > 0 ? total - leastSize : leastSize;
    for (let size = free.size; step * size <= step * last && free.resize(size) < cost; size += step) {
      if (size < leastSize || size > total - leastSize || !fair.confine(limits, size)) continue;
      if (fair.resize(size) >= cost) continue;
      best = [...fair.taken];
      cost = fair.cost;
    }
  }
  return best && { part: best, cost };
}

/** So many of each colour's lowest keys, within an interval for each colour. */
class Part {
  readonly taken: number[];
  size = 0;
  cost = 0;
  private readonly least: number[] = [];
  private readonly most: number[] = [];

  constructor(
    private readonly sorted: SortedKeys,
    wish: Shape,
  ) {
    this.taken = [...wish];
    for (let color = 0; color < wish.length; color++) {
      this.size += wish[color];
      this.least.push(0);
      this.most.push(sorted.starts[color + 1] - sorted.starts[color]);
    }
  }

  /** Sets the intervals to those of a fair part of this size with a fair rest. False if there is no such part. */
  confine(limits: Limits, size: number): boolean {
    const { least, most, taken } = this;
    const { starts } = this.sorted;
    const rest = starts[taken.length] - size;
    let smallest = 0;
    let largest = 0;
    for (let color = 0; color < taken.length; color++) {
      const count = starts[color + 1] - starts[color];
      least[color] = Math.max(limits.least(color, size), count - limits.most(color, rest));
      most[color] = Math.min(limits.most(color, size), count - limits.least(color, rest));
      if (least[color] > most[color]) return false;
      smallest += least[color];
      largest += most[color];
    }
    return smallest <= size && size <= largest;
  }

  /** Becomes the cheapest part of this size within the intervals, and returns its cost. */
  resize(size: number): number {
    const { least, most, taken } = this;
    const { keys, starts } = this.sorted;
    for (let color = 0; color < taken.length; color++) {
      while (taken[color] < least[color]) this.take(color);
      while (taken[color] > most[color]) this.drop(color);
    }
    for (;;) {
      let cheapest = -1;
      let dearest = -1;
      let lowest = Infinity;
      let highest = -Infinity;
      for (let color = 0; color < taken.length; color++) {
        const next = starts[color] + taken[color];
        if (taken[color] < most[color] && keys[next] < lowest) {
          lowest = keys[next];
          cheapest = color;
        }
        if (taken[color] > least[color] && keys[next - 1] > highest) {
          highest = keys[next - 1];
          dearest = color;
        }
      }
      if (this.size > size) this.drop(dearest);
      else if (this.size < size || lowest < highest) this.take(cheapest);
      else return this.cost;
    }
  }

  private take(color: number): void {
    this.cost += this.sorted.keys[this.sorted.starts[color] + this.taken[color]++];
    this.size++;
  }

  private drop(color: number): void {
    this.cost -= this.sorted.keys[this.sorted.starts[color] + --this.taken[color]];
    this.size--;
  }
}
