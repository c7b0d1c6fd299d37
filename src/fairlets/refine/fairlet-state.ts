// The fairlets during `descent.ts`, while points move between them. Each keeps its size, its count of each group, its
// centroid and its sum of squares (updated as by Welford, 1962). So the time to evaluate or make a move does not depend
// on how large the fairlets are.
import { largestOf } from "../../base/arrays.js";
import { labelsOf, type Partition, setSizes } from "../../base/partition.js";
import type { Points } from "../../geometry/points.js";
import type { Bounds } from "../bounds.js";

export const NO_POINT = -1;

/** A fairlet's spread, which the search lowers, is this weight for its size times the root of its sum of squares. */
export type Weight = (size: number) => number;

/** The spread is the number of pairs times their root mean square distance. It is at least the fairlet's part of φ. */
export const PAIRWISE: Weight = (size) => size * Math.sqrt((size - 1) / 2);

/** The spread is the size times the root mean square distance from the centroid. Trees are better, but φ is higher. */
export const CENTRAL: Weight = Math.sqrt;

export class FairletState {
  readonly fairletOf: Int32Array;
  readonly size: Int32Array;
  /** Each fairlet's points form a circular linked list. */
  readonly next: Int32Array;
  /** The centroids are stored one after another, as the coordinates of `Points` are. */
  readonly centroids: Float64Array;
  /** Each fairlet's sum of squared distances to its centroid. */
  readonly squares: Float64Array;
  readonly spread: Float64Array;
  totalSpread = 0;
  private readonly previous: Int32Array;
  private readonly anyMember: Int32Array;
  private readonly groupCounts: Int32Array;
  private readonly groupCount: number;
  /** No fairlet may grow larger than the largest at the start. */
  private readonly largestSize: number;
  /** Tables of the bounds, indexed by the fairlet's size and then by the group. */
  private readonly least: Int32Array;
  private readonly most: Int32Array;
  private readonly weights: Float64Array;

  constructor(
    readonly points: Points,
    private readonly groupOf: Int32Array,
    start: Partition,
    bounds: Bounds,
    weight: Weight,
  ) {
    const groupCount = bounds.counts.length;
    this.groupCount = groupCount;
    this.largestSize = largestOf(setSizes(start));
    const table = (side: "least" | "most"): Int32Array =>
      new Int32Array((this.largestSize + 1) * groupCount).map((_, at) =>
        bounds[side](at % groupCount, Math.floor(at / groupCount)),
      );
    this.least = table("least");
    this.most = table("most");
    this.weights = new Float64Array(this.largestSize + 2).map((_, size) => size && weight(size));
    this.fairletOf = labelsOf(start);
    this.next = new Int32Array(points.count);
    this.previous = new Int32Array(points.count);
    this.size = new Int32Array(start.count);
    this.anyMember = new Int32Array(start.count);
    this.centroids = new Float64Array(start.count * points.dimensions);
    this.squares = new Float64Array(start.count);
    this.spread = new Float64Array(start.count);
    this.groupCounts = new Int32Array(start.count * groupCount);
    for (let point = 0; point < points.count; point++) this.join(point, this.fairletOf[point]);
  }

  spreadOf(size: number, squares: number): number {
    return squares > 0 ? this.weights[size] * Math.sqrt(squares) : 0;
  }

  /** Returns the squared distance from a point to a fairlet's centroid. */
  squaredDistanceTo(point: number, fairlet: number): number {
    const { coordinates, dimensions } = this.points;
    let total = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = coordinates[point * dimensions + axis] - this.centroids[fairlet * dimensions + axis];
      total += gap * gap;
    }
    return total;
  }

  /** Says whether a fairlet stays fair when it loses the point (−1) or gains it (+1). No fairlet may become empty. */
  allowsMove(point: number, fairlet: number, change: 1 | -1): boolean {
    const size = this.size[fairlet] + change;
    if (size === 0 || size > this.largestSize) return false;
    for (let group = 0; group < this.groupCount; group++) {
      if (!this.allows(fairlet, size, group, group === this.groupOf[point] ? change : 0)) return false;
    }
    return true;
  }

  allowsSwap(point: number, partner: number): boolean {
    const group = this.groupOf[point];
    const otherGroup = this.groupOf[partner];
    if (group === otherGroup) return true;
    const home = this.fairletOf[point];
    const away = this.fairletOf[partner];
    return (
      this.allows(home, this.size[home], group, -1) &&
      this.allows(home, this.size[home], otherGroup, 1) &&
      this.allows(away, this.size[away], group, 1) &&
      this.allows(away, this.size[away], otherGroup, -1)
    );
  }

  move(point: number, fairlet: number): void {
    const { next, previous } = this;
    const home = this.fairletOf[point];
    next[previous[point]] = next[point];
    previous[next[point]] = previous[point];
    this.anyMember[home] = next[point];
    this.updateSums(point, home, -1);
    this.join(point, fairlet);
  }

  private allows(fairlet: number, size: number, group: number, change: number): boolean {
    const count = this.groupCounts[fairlet * this.groupCount + group] + change;
    const at = size * this.groupCount + group;
    return count <= this.most[at] && count >= this.least[at];
  }

  private join(point: number, fairlet: number): void {
    const { next, previous } = this;
    const before = this.size[fairlet] > 0 ? this.anyMember[fairlet] : point;
    const after = this.size[fairlet] > 0 ? next[before] : point;
    next[before] = previous[after] = this.anyMember[fairlet] = point;
    previous[point] = before;
    next[point] = after;
    this.fairletOf[point] = fairlet;
    this.updateSums(point, fairlet, 1);
  }

  private updateSums(point: number, fairlet: number, change: 1 | -1): void {
    const { coordinates, dimensions } = this.points;
    const { centroids } = this;
    const size = this.size[fairlet] + change;
    const share = size > 0 ? change / size : 0;
    let squaredGap = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = coordinates[point * dimensions + axis] - centroids[fairlet * dimensions + axis];
      centroids[fairlet * dimensions + axis] += share * gap;
      squaredGap += gap * gap;
    }
    this.squares[fairlet] = size > 1 ? this.squares[fairlet] + share * this.size[fairlet] * squaredGap : 0;
    const spread = this.spreadOf(size, this.squares[fairlet]);
    this.totalSpread += spread - this.spread[fairlet];
    this.spread[fairlet] = spread;
    this.size[fairlet] = size;
    this.groupCounts[fairlet * this.groupCount + this.groupOf[point]] += change;
  }
}
