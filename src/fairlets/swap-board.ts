// Evaluates and makes the swaps of the paper's search (Ahmadian et al., 2020). A point's *mates* are the other points
// of its fairlet, and its *cost* is the sum of its distances to them. The costs are kept up to date, so the triangle
// inequality rejects most swaps in constant time. Only Euclidean distance is known to obey that inequality, so under
// any other distance nearly every swap is evaluated in full, in time linear in the two fairlets.

import { type Groups, groupByLabel, groupSizes, labelsOf, largestOf } from "../base/groups.js";
import { diameter, distance, distanceNameOf } from "../geometry/distances.js";
import { type Points, selectPoints, summarizeAxes } from "../geometry/points.js";
import { phiOf } from "./phi.js";

/** A gain of less than this share of the two points' costs may be rounding error, and could lead to a cycle. */
const ROUNDING = 1e-12;
export const SUMMARY_CELLS = 4;

/**
 * Holds the fairlets while points of one group are swapped. Each fairlet is a fixed run of positions, called *seats*. A
 * swap exchanges the points in two seats, with their coordinates, so a fairlet stays contiguous in memory and a seat
 * keeps its group.
 */
export class SwapBoard {
  phi: number;
  swaps = 0;
  /** The point that is in each seat. */
  readonly pointAt: Int32Array;
  private readonly seated: Points;
  private readonly fairletOf: Int32Array;
  private readonly offsets: Int32Array;
  private readonly widestAxis: number;
  private readonly isMetric: boolean;
  private readonly shareToGain: number;
  private readonly negligibleShare: number;
  private longestDistance: number;
  private longestIsExact = false;

  /**
   * `summaries` has four cells for each seat, side by side for the CPU's cache: its point's coordinate on the widest
   * axis, that point's cost, and its number of mates. The fourth cell is left to the caller.
   */
  constructor(
    points: Points,
    fairlets: Groups,
    epsilon: number,
    private readonly summaries: Float64Array,
  ) {
    this.pointAt = fairlets.members.slice();
    this.offsets = fairlets.offsets;
    this.seated = selectPoints(points, this.pointAt);
    const labels = labelsOf(fairlets);
    this.fairletOf = this.pointAt.map((point) => labels[point]);
    this.phi = phiOf(points, fairlets);
    this.shareToGain = epsilon / (points.count + epsilon);
    this.negligibleShare = largestOf(groupSizes(fairlets)) / points.count;
    const axes = summarizeAxes(points);
    const variances = axes.map((axis) => axis.variance);
    this.widestAxis = variances.indexOf(largestOf(variances));
    this.isMetric = distanceNameOf(points) === "euclidean";
    const diagonal = Math.sqrt(axes.reduce((total, axis) => total + axis.range ** 2, 0));
    this.longestDistance = this.isMetric ? diagonal : points.isCosine ? 2 : Infinity;
    for (let seat = 0; seat < points.count; seat++) this.refresh(seat);
  }

  /** A swap must lower φ by more than this. */
  get leastGain(): number {
    return this.phi * this.shareToGain;
  }

  /**
   * Says whether φ is at most the paper's Δ = d_max·m_f/n, where d_max is the greatest distance and m_f the largest
   * fairlet's size. Finding d_max takes quadratic time, so an upper bound stands in for it until the difference
   * matters.
   */
  isNegligible(): boolean {
    if (this.phi > this.longestDistance * this.negligibleShare) return false;
    if (this.longestIsExact || this.phi <= 0) return true;
    this.longestDistance = diameter(this.seated);
    this.longestIsExact = true;
    return this.isNegligible();
  }

  /**
   * Swaps the seats' points if that divides φ by more than 1 + ε/n, and says whether it did. By the triangle
   * inequality, the gain is at most 2·(their costs) − (their number of mates)·(the distance between them). Their
   * difference on one axis is a lower bound on that distance, and is enough to reject most swaps.
   */
  trySwap(first: number, second: number): boolean {
    const { summaries } = this;
    const at = first * SUMMARY_CELLS;
    const other = second * SUMMARY_CELLS;
    const cost = summaries[at + 1] + summaries[other + 1];
    const mates = summaries[at + 2] + summaries[other + 2];
    const slack = 2 * cost - this.leastGain;
    return (
      Math.abs(summaries[at] - summaries[other]) * mates < slack &&
      this.trySwapExactly(first, second, cost, slack / mates)
    );
  }

  fairlets(): Groups {
    const labels = new Int32Array(this.pointAt.length);
    this.pointAt.forEach((point, seat) => {
      labels[point] = this.fairletOf[seat];
    });
    return groupByLabel(labels, this.offsets.length - 1);
  }

  private trySwapExactly(first: number, second: number, cost: number, reach: number): boolean {
    if (distance(this.seated, first, second) >= reach || this.fairletOf[first] === this.fairletOf[second]) return false;
    const costLimit = cost * (1 - ROUNDING) - this.leastGain;
    let swappedCost = this.costInSeat(first, second);
    if (swappedCost < costLimit) swappedCost += this.costInSeat(second, first);
    if (swappedCost >= costLimit) return false;
    this.phi -= cost - swappedCost;
    this.exchange(first, second);
    this.swaps++;
    return true;
  }

  /** Returns the sum of distances from the point now in `source` to the mates of `seat`. */
  private costInSeat(source: number, seat: number): number {
    const fairlet = this.fairletOf[seat];
    let cost = 0;
    for (let mate = this.offsets[fairlet]; mate < this.offsets[fairlet + 1]; mate++) {
      if (mate !== seat) cost += distance(this.seated, source, mate);
    }
    return cost;
  }

  private exchange(first: number, second: number): void {
    const { pointAt } = this;
    const { coordinates, dimensions } = this.seated;
    this.replaceForMates(first, second);
    this.replaceForMates(second, first);
    const point = pointAt[first];
    pointAt[first] = pointAt[second];
    pointAt[second] = point;
    for (let axis = 0; axis < dimensions; axis++) {
      const coordinate = coordinates[first * dimensions + axis];
      coordinates[first * dimensions + axis] = coordinates[second * dimensions + axis];
      coordinates[second * dimensions + axis] = coordinate;
    }
    this.refresh(first);
    this.refresh(second);
  }

  /** Updates the costs of the seat's mates, for when the point in `source` takes that seat. */
  private replaceForMates(seat: number, source: number): void {
    const fairlet = this.fairletOf[seat];
    for (let mate = this.offsets[fairlet]; mate < this.offsets[fairlet + 1]; mate++) {
      if (mate === seat) continue;
      this.summaries[mate * SUMMARY_CELLS + 1] +=
        distance(this.seated, mate, source) - distance(this.seated, mate, seat);
    }
  }

  private refresh(seat: number): void {
    const fairlet = this.fairletOf[seat];
    const at = seat * SUMMARY_CELLS;
    this.summaries[at] = this.seated.coordinates[seat * this.seated.dimensions + this.widestAxis];
    this.summaries[at + 1] = this.costInSeat(seat, seat);
    // With no mates counted, the bound in `trySwap` says only that a swap cannot gain more than the present costs.
    this.summaries[at + 2] = this.isMetric ? this.offsets[fairlet + 1] - this.offsets[fairlet] - 1 : 0;
  }
}
