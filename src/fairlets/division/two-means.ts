// Finds a good plane for dividing one set, by Lloyd's algorithm (1982) with two centres. A step takes a division of the
// set, and moves the plane midway between the centroids of its two sides. The caller chooses each division, so it can
// keep them fair. After every step, the divider's keys are the points' signed distances from the new plane. A step
// takes time linear in the set.
import { totalOf } from "../../base/arrays.js";
import { pointsIn, type Shape } from "../fair-part.js";
import type { Divider, GroupRuns, Plane } from "./divider.js";

/**
 * The plane has settled once a step turns it by under this angle, in radians, and moves it by under this share of the
 * distance between the centroids.
 */
const SETTLED = 0.02;

export class TwoMeans implements Plane {
  /** The root mean square distance of a side's points from their centroid, averaged over the two sides. */
  radius = 0;
  hasSettled = false;
  readonly normal: Float64Array;
  offset = 0;
  /** Sums are taken relative to one of the set's own points, which keeps them accurate far from zero. */
  private readonly origin: Float64Array;
  private originStart = 0;
  private readonly setSums: Float64Array;
  private setSquares = 0;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;

  constructor(
    private readonly divider: Divider,
    /** Multiplies each axis's spread when the widest is chosen. */
    private readonly axisWeight: () => number = () => 1,
  ) {
    const vector = (): Float64Array => new Float64Array(divider.points.dimensions);
    this.normal = vector();
    this.origin = vector();
    this.setSums = vector();
    this.sums = vector();
    this.squares = vector();
  }

  /** Puts the plane through the set's mean, across its widest axis. */
  start(set: GroupRuns): void {
    const { divider, origin, sums, squares } = this;
    this.originStart = divider.items[set.starts[set.counts.findIndex((count) => count > 0)]] * origin.length;
    for (let axis = 0; axis < origin.length; axis++) origin[axis] = divider.points.coordinates[this.originStart + axis];
    this.setSquares = this.sumSide(set, set.counts, true);
    let widest = 0;
    let widestSpread = -1;
    for (let axis = 0; axis < sums.length; axis++) {
      this.setSums[axis] = sums[axis];
      this.normal[axis] = 0;
      const spread = this.axisWeight() * (squares[axis] - sums[axis] ** 2 / set.size);
      if (spread <= widestSpread) continue;
      widest = axis;
      widestSpread = spread;
    }
    this.normal[widest] = 1;
    this.offset = origin[widest] + sums[widest] / set.size;
    divider.project(set, this);
  }

  /** Returns the centroid of the set that was last started, and its sum of squared distances to that. */
  momentsOf({ size }: GroupRuns): { centroid: Float64Array; squares: number } {
    const centroid = this.origin.map((value, axis) => value + this.setSums[axis] / size);
    return { centroid, squares: this.setSquares - totalOf(this.setSums.map((sum) => sum * sum)) / size };
  }

  /** Divides the set by this part, and moves the plane midway between the two sides. Neither side may be empty. */
  step(set: GroupRuns, part: Shape): void {
    const size = pointsIn(part);
    const { normal, origin, sums, setSums, divider } = this;
    divider.arrange(part);
    // Only the smaller side is summed. The larger side's sums are the set's less those.
    const isFirstSmaller = 2 * size <= set.size;
    const few = isFirstSmaller ? size : set.size - size;
    const many = set.size - few;
    const squares = this.sumSide(set, part, isFirstSmaller);
    let smallerVariance = squares / few;
    let largerVariance = (this.setSquares - squares) / many;
    let length = 0;
    for (let axis = 0; axis < normal.length; axis++) {
      const smaller = sums[axis] / few;
      const larger = (setSums[axis] - sums[axis]) / many;
      length += (larger - smaller) * (larger - smaller);
      smallerVariance -= smaller * smaller;
      largerVariance -= larger * larger;
    }
    this.radius = (Math.sqrt(Math.max(0, smallerVariance)) + Math.sqrt(Math.max(0, largerVariance))) / 2;
    this.hasSettled = true;
    if (length > 0) {
      length = Math.sqrt(length);
      let turn = 0;
      let shift = -this.offset;
      this.offset = 0;
      for (let axis = 0; axis < normal.length; axis++) {
        const smaller = sums[axis] / few;
        const larger = (setSums[axis] - sums[axis]) / many;
        const next = (isFirstSmaller ? larger - smaller : smaller - larger) / length;
        const middle = origin[axis] + (smaller + larger) / 2;
        shift += normal[axis] * middle;
        turn += (next - normal[axis]) * (next - normal[axis]);
        normal[axis] = next;
        this.offset += next * middle;
      }
      this.hasSettled = turn + (shift / length) ** 2 < SETTLED ** 2;
    }
    divider.project(set, this);
  }

  /** Sets `sums` and `squares` to those of one side, axis by axis, and returns the total of the squares. */
  private sumSide({ starts, counts }: GroupRuns, part: Shape, isFirstSide: boolean): number {
    const { origin, sums, squares } = this;
    const { items, points } = this.divider;
    const { coordinates, dimensions } = points;
    for (let axis = 0; axis < dimensions; axis++) sums[axis] = squares[axis] = 0;
    for (let group = 0; group < counts.length; group++) {
      const end = starts[group] + (isFirstSide ? part[group] : counts[group]);
      // Two points at a time halve the traffic to the sums. A last odd one is paired with the origin, which adds nothing.
      for (let at = starts[group] + (isFirstSide ? 0 : part[group]); at < end; at += 2) {
        const first = items[at] * dimensions;
        const second = at + 1 < end ? items[at + 1] * dimensions : this.originStart;
        for (let axis = 0; axis < dimensions; axis++) {
          const gap = coordinates[first + axis] - origin[axis];
          const nextGap = coordinates[second + axis] - origin[axis];
          sums[axis] += gap + nextGap;
          squares[axis] += gap * gap + nextGap * nextGap;
        }
      }
    }
    let total = 0;
    for (let axis = 0; axis < dimensions; axis++) total += squares[axis];
    return total;
  }
}
