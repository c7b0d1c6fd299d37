import { largestOf, totalOf } from "../base/arrays.js";
import { type Constraint, mostOfOneGroup } from "./constraint.js";
import { toNumber } from "./fraction.js";

/** While both of its terms are below this, rounding cannot turn a fractional quotient into a whole number. */
const EXACT_BELOW = 2 ** 52;

/**
 * A constraint applied to one sample. It gives the fewest and the most points of each group in a cluster of a given
 * size. Both are linear in the size before rounding, so a union of fair clusters is fair.
 */
export class Bounds {
  readonly total: number;

  /** `counts` has the number of points of each group in the whole sample. A `delta` is relative to those. */
  constructor(
    readonly constraint: Constraint,
    readonly counts: readonly number[],
  ) {
    this.total = totalOf(counts);
  }

  least(group: number, size: number): number {
    if (this.constraint.kind !== "delta" || group === this.constraint.unbounded) return 0;
    const { numerator, denominator } = this.constraint.delta;
    return 0 - floorOf(-this.counts[group] * size, denominator - numerator, this.total, denominator);
  }

  most(group: number, size: number): number {
    if (group === this.constraint.unbounded) return size;
    if (this.constraint.kind !== "delta") return mostOfOneGroup(size, this.constraint.cap);
    const { numerator, denominator } = this.constraint.delta;
    return Math.min(size, floorOf(this.counts[group] * size, denominator, this.total, denominator - numerator));
  }

  allows(group: number, count: number, size: number): boolean {
    return count <= this.most(group, size) && count >= this.least(group, size);
  }

  /** Says whether a cluster with these numbers of points of each group is fair. */
  holds(counts: ArrayLike<number>, size: number = totalOf(counts)): boolean {
    for (let group = 0; group < this.counts.length; group++) if (!this.allows(group, counts[group], size)) return false;
    return true;
  }

  /** Returns the least and the greatest share of a cluster that the group may hold. They are floating-point numbers, so only `holds` is exact. */
  sharesOf(group: number): [number, number] {
    if (group === this.constraint.unbounded) return [0, 1];
    if (this.constraint.kind !== "delta") return [0, toNumber(this.constraint.cap)];
    const [share, kept] = [this.counts[group] / this.total, 1 - toNumber(this.constraint.delta)];
    return [share * kept, Math.min(1, share / kept)];
  }

  /** The greatest share that any bounded group may hold. */
  get cap(): number {
    return largestOf(
      this.counts.map((_, group) => (group === this.constraint.unbounded ? 0 : this.sharesOf(group)[1])),
    );
  }
}

/** Returns ⌊a·b / (c·d)⌋, exactly. */
function floorOf(a: number, b: number, c: number, d: number): number {
  if (Math.abs(a * b) < EXACT_BELOW && c * d < EXACT_BELOW) return Math.floor((a * b) / (c * d));
  const [above, below] = [BigInt(a) * BigInt(b), BigInt(c) * BigInt(d)];
  return Number(above / below) - (above % below < 0n ? 1 : 0);
}
