// The bookkeeping of the paper's search (Ahmadian et al., 2020). Each point's sum of distances to its mates is kept
// current, so the triangle inequality rejects most swaps without a look at either fairlet. Only Euclidean distance is
// known to obey that inequality, so under any other every swap is weighed in full.

import { type Groups, groupByLabel, groupSizes, labelsOf, largestOf } from "../base/groups.js";
import { diameter, distance, distanceNameOf } from "../geometry/distances.js";
import { type Points, selectPoints, summarizeAxes } from "../geometry/points.js";
import { phiOf } from "./phi.js";

/** A gain this small beside the distances it comes from may be rounding, and taking it could cycle. */
const ROUNDING = 1e-12;
export const DIGEST_CELLS = 4;

/**
 * A decomposition under same-colour swaps. Each fairlet is a fixed run of seats; a swap exchanges the points in
 * two seats, coordinates included, so a fairlet stays contiguous in memory and a seat keeps its colour.
 */
export class SwapBoard {
  phi: number;
  swaps = 0;
  readonly occupant: Int32Array;
  private readonly seated: Points;
  private readonly fairletOf: Int32Array;
  private readonly offsets: Int32Array;
  private readonly widestAxis: number;
  private readonly isMetric: boolean;
  private readonly shareToGain: number;
  private readonly deltaPerDistance: number;
  private longestDistance: number;
  private longestIsExact = false;

  /**
   * Each seat has a digest, whose cells lie side by side for the CPU's cache: its point's widest coordinate, the sum of
   * its distances to its mates, and their number. The fourth cell is left to the caller.
   */
  constructor(
    points: Points,
    fairlets: Groups,
    epsilon: number,
    private readonly digest: Float64Array,
  ) {
    this.occupant = fairlets.members.slice();
    this.offsets = fairlets.offsets;
    this.seated = selectPoints(points, this.occupant);
    const labels = labelsOf(fairlets);
    this.fairletOf = this.occupant.map((point) => labels[point]);
    this.phi = phiOf(points, fairlets);
    this.shareToGain = epsilon / (points.count + epsilon);
    this.deltaPerDistance = largestOf(groupSizes(fairlets)) / points.count;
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

  /** Says whether φ ≤ Δ = d_max·m_f/n. An upper bound stands in for d_max until the difference matters. */
  isNegligible(): boolean {
    if (this.phi > this.longestDistance * this.deltaPerDistance) return false;
    if (this.longestIsExact || this.phi <= 0) return true;
    this.longestDistance = diameter(this.seated);
    this.longestIsExact = true;
    return this.isNegligible();
  }

  /**
   * Swaps the seats' points if that divides φ by more than 1 + ε/n. By the triangle inequality the gain is at most
   * 2·(their present costs) − (their mates)·(the distance between them), and one axis of that distance rejects most.
   */
  trySwap(first: number, second: number): boolean {
    const { digest } = this;
    const at = first * DIGEST_CELLS;
    const other = second * DIGEST_CELLS;
    const cost = digest[at + 1] + digest[other + 1];
    const mates = digest[at + 2] + digest[other + 2];
    const slack = 2 * cost - this.leastGain;
    return (
      Math.abs(digest[at] - digest[other]) * mates < slack && this.trySwapExactly(first, second, cost, slack / mates)
    );
  }

  fairlets(): Groups {
    const labels = new Int32Array(this.occupant.length);
    this.occupant.forEach((point, seat) => {
      labels[point] = this.fairletOf[seat];
    });
    return groupByLabel(labels, this.offsets.length - 1);
  }

  private trySwapExactly(first: number, second: number, cost: number, reach: number): boolean {
    if (distance(this.seated, first, second) >= reach || this.fairletOf[first] === this.fairletOf[second]) return false;
    const affordable = cost * (1 - ROUNDING) - this.leastGain;
    let swappedCost = this.costInSeat(first, second);
    if (swappedCost < affordable) swappedCost += this.costInSeat(second, first);
    if (swappedCost >= affordable) return false;
    this.phi -= cost - swappedCost;
    this.exchange(first, second);
    this.swaps++;
    return true;
  }

  /** The sum of distances from the point now in `source` to the mates of `seat`. */
  private costInSeat(source: number, seat: number): number {
    const fairlet = this.fairletOf[seat];
    let cost = 0;
    for (let mate = this.offsets[fairlet]; mate < this.offsets[fairlet + 1]; mate++) {
      if (mate !== seat) cost += distance(this.seated, source, mate);
    }
    return cost;
  }

  private exchange(first: number, second: number): void {
    const { occupant } = this;
    const { coordinates, dimensions } = this.seated;
    this.replaceForMates(first, second);
    this.replaceForMates(second, first);
    const point = occupant[first];
    occupant[first] = occupant[second];
    occupant[second] = point;
    for (let axis = 0; axis < dimensions; axis++) {
      const coordinate = coordinates[first * dimensions + axis];
      coordinates[first * dimensions + axis] = coordinates[second * dimensions + axis];
      coordinates[second * dimensions + axis] = coordinate;
    }
    this.refresh(first);
    this.refresh(second);
  }

  private replaceForMates(seat: number, source: number): void {
    const fairlet = this.fairletOf[seat];
    for (let mate = this.offsets[fairlet]; mate < this.offsets[fairlet + 1]; mate++) {
      if (mate === seat) continue;
      this.digest[mate * DIGEST_CELLS + 1] += distance(this.seated, mate, source) - distance(this.seated, mate, seat);
    }
  }

  private refresh(seat: number): void {
    const fairlet = this.fairletOf[seat];
    const at = seat * DIGEST_CELLS;
    this.digest[at] = this.seated.coordinates[seat * this.seated.dimensions + this.widestAxis];
    this.digest[at + 1] = this.costInSeat(seat, seat);
    // With no mates counted, the bound in `trySwap` says only that a swap cannot gain more than the present costs.
    this.digest[at + 2] = this.isMetric ? this.offsets[fairlet + 1] - this.offsets[fairlet] - 1 : 0;
  }
}
