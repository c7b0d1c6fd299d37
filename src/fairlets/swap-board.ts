// Holds the fairlets during the paper's search (Ahmadian et al., 2020), while points of one protected group are swapped
// to lower φ, the sum of the distances within fairlets. Each fairlet is a fixed range of indices, called *seats*. A swap
// exchanges the points in two seats, with their coordinates, so a fairlet stays contiguous in memory and a seat keeps
// its group.
//
// A point's *mates* are the other points of its fairlet, and its *cost* is the sum of its distances to them. The costs
// are kept up to date, and so is where the mates lie on the *widest axis*, the one with the greatest variance. Two bounds
// then reject most swaps in constant time. They hold only for Euclidean distance, so under any other nearly every swap
// is evaluated in full, in time linear in the two fairlets. The loops are in assembly/swaps.ts.

import { largestOf } from "../base/arrays.js";
import { labelsOf, type Partition, partitionByLabel, setSizes } from "../base/partition.js";
import { generatorState } from "../base/random.js";
import { diameter } from "../geometry/distances.js";
import { type Points, selectPoints, summarizeAxes } from "../geometry/points.js";
import type { Kernel } from "../kernel/exports.js";
import { type Workspace, withKernel } from "../kernel/workspace.js";
import type { Grouping } from "./constraint.js";
import { phiOf } from "./phi.js";

/** The size of the kernel's `Seat`. */
const SEAT_BYTES = 32;
/** A seat has at most one entry in each of the `Board`'s lists `pointIn`, `fairletOf`, `offsets` and `seatsByGroup`. */
const LIST_BYTES = 16;
/** The kernel draws this many random pairs at once, so that the CPU can fetch their seats side by side. */
const PAIRS_DRAWN = 128;

export interface SwapSettings {
  epsilon: number;
  seed: number;
}

/** Runs `search` on a board that starts with these fairlets. */
export function withSwapBoard<Result>(
  points: Points,
  grouping: Grouping,
  start: Partition,
  settings: SwapSettings,
  search: (board: SwapBoard) => Result,
): Result {
  return withKernel(
    selectPoints(points, start.members),
    "distance",
    (SEAT_BYTES + LIST_BYTES) * points.count + 4 * grouping.names.length + 8 * PAIRS_DRAWN,
    (workspace) => search(new SwapBoard(workspace, points, grouping, start, settings)),
  );
}

export class SwapBoard {
  swaps = 0;
  /** The seats of each protected group. A seat's *place* is its index in `members`. */
  readonly seatsByGroup: Partition;
  private readonly kernel: Kernel;
  private readonly struct: number;
  /** This array's one cell is the present φ. */
  private readonly phi: Float64Array;
  private readonly pointIn: Int32Array;
  private readonly fairletOf: Int32Array;
  private readonly shareToGain: number;
  private readonly negligibleShare: number;
  private longestDistance: number;
  private longestIsExact = false;

  constructor(
    workspace: Workspace,
    private readonly points: Points,
    { groupOf, names }: Grouping,
    private readonly start: Partition,
    { epsilon, seed }: SwapSettings,
  ) {
    const labels = labelsOf(start);
    const axes = summarizeAxes(points);
    const variances = axes.map((axis) => axis.variance);
    const diagonal = Math.sqrt(axes.reduce((total, axis) => total + axis.range ** 2, 0));
    this.longestDistance = points.matrix ? Infinity : points.isCosine ? 2 : diagonal;
    this.shareToGain = epsilon / (points.count + epsilon);
    this.negligibleShare = largestOf(setSizes(start)) / points.count;
    this.kernel = workspace.kernel;
    this.phi = workspace.floats(1).fill(phiOf(points, start));
    this.pointIn = workspace.copyOf(start.members);
    this.fairletOf = workspace.copyOf(start.members.map((point) => labels[point]));
    this.seatsByGroup = partitionByLabel(
      start.members.map((point) => groupOf[point]),
      names.length,
    );
    this.struct = workspace.struct("Board", {
      ...generatorState("local search", seed),
      seatCount: points.count,
      seats: workspace.floats((SEAT_BYTES / 8) * points.count),
      pointIn: this.pointIn,
      fairletOf: this.fairletOf,
      offsets: workspace.copyOf(start.offsets),
      seatsByGroup: workspace.copyOf(this.seatsByGroup.members),
      groupOffsets: workspace.copyOf(this.seatsByGroup.offsets),
      widestAxis: variances.indexOf(largestOf(variances)),
      pairs: workspace.ints(2 * PAIRS_DRAWN),
      pairCount: PAIRS_DRAWN,
      pairsTried: PAIRS_DRAWN,
      phi: this.phi,
    }).byteOffset;
    this.kernel.fillSeats(this.struct, names.length, start.count);
  }

  /**
   * Says whether φ is at most the paper's Δ = d_max·m_f/n, where d_max is the greatest distance and m_f the largest
   * fairlet's size. Finding d_max takes quadratic time, so an upper bound stands in for it until the difference
   * matters.
   */
  isNegligible(): boolean {
    if (this.phi[0] > this.longestDistance * this.negligibleShare) return false;
    if (this.longestIsExact || this.phi[0] <= 0) return true;
    this.longestDistance = diameter(this.points);
    this.longestIsExact = true;
    return this.isNegligible();
  }

  /** Tries random pairs of one group until one is swapped. Returns the number that failed first, which is at most `most`. */
  swapAtRandom(most: number): number {
    const failures = this.kernel.swapAtRandom(this.struct, most, this.leastGain());
    if (failures < most) this.swaps++;
    return failures;
  }

  /** Tries the seat at the place `end` with those at the places from `start` up to it. Returns where it swapped, or `end`. */
  swapInOrder(start: number, end: number): number {
    const place = this.kernel.swapInOrder(this.struct, start, end, this.leastGain());
    if (place < end) this.swaps++;
    return place;
  }

  fairlets(): Partition {
    const { pointIn, fairletOf } = this;
    const labels = new Int32Array(pointIn.length);
    for (let seat = 0; seat < labels.length; seat++) labels[pointIn[seat]] = fairletOf[seat];
    return partitionByLabel(labels, this.start.count);
  }

  /** A swap must lower φ by more than this, which is to divide it by more than 1 + ε/n. */
  private leastGain(): number {
    return this.phi[0] * this.shareToGain;
  }
}
