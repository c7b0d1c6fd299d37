// Scores average linkage over fairlets that change a little at a time, as in the trace of the paper's search.
//
// Building each tree afresh would measure every pair of points again. This keeps the sum between each two fairlets,
// and a point that has moved updates the sums of only its old and its new fairlet. The tree is then built from those sums.
// It agrees with a fresh tree up to rounding.
import { type Groups, groupSizes, labelsOf, singletons } from "../base/groups.js";
import { copyMatrix, type Measure } from "../geometry/distances.js";
import type { Points } from "../geometry/points.js";
import { assembleTree, type Inside, type SummedTree } from "./assemble.js";
import { averageMergesOfSums } from "./linkage/average.js";

/** The most points that this class is used for. It stores every pair, which takes 200 MB at this size. */
export const LARGEST_TRACED = 5_000;

export class FairletSums {
  /** The measure between each two points, and its sum between each two fairlets. Similarities are negated. */
  private readonly pairs: Float64Array;
  private readonly sums: Float64Array;
  private readonly labels: Int32Array;
  private readonly toFairlets: Float64Array;

  constructor(
    private readonly points: Points,
    start: Groups,
    private readonly measure: Measure,
  ) {
    const { count } = points;
    this.pairs = new Float64Array(count * count);
    copyMatrix(points, measure, this.pairs);
    this.sums = new Float64Array(start.count * start.count);
    this.labels = labelsOf(start);
    this.toFairlets = new Float64Array(start.count);
    this.labels.forEach((fairlet, point) => {
      const row = this.sumsFrom(point);
      for (let other = 0; other < start.count; other++) this.sums[fairlet * start.count + other] += row[other];
    });
  }

  /** Builds the tree over the fairlets as they are now. They must be as many as at the start. */
  treeOver(fairlets: Groups, inside: Inside): SummedTree {
    const { points, sums, measure } = this;
    const { count } = fairlets;
    labelsOf(fairlets).forEach((fairlet, point) => {
      if (fairlet !== this.labels[point]) this.move(point, fairlet);
    });
    const rowOf = (fairlet: number): Float64Array => sums.subarray(fairlet * count, (fairlet + 1) * count);
    const above = averageMergesOfSums(rowOf, singletons(count), groupSizes(fairlets), measure);
    return assembleTree(points, fairlets, measure, inside, above);
  }

  /** Returns the point's sum to each fairlet. */
  private sumsFrom(point: number): Float64Array {
    const { pairs, labels, toFairlets } = this;
    const start = point * labels.length;
    toFairlets.fill(0);
    for (let other = 0; other < labels.length; other++) toFairlets[labels[other]] += pairs[start + other];
    toFairlets[labels[point]] -= pairs[start + point];
    return toFairlets;
  }

  private move(point: number, to: number): void {
    const { sums } = this;
    const from = this.labels[point];
    const row = this.sumsFrom(point);
    const count = row.length;
    for (let other = 0; other < count; other++) {
      sums[from * count + other] -= row[other];
      sums[other * count + from] -= row[other];
      sums[to * count + other] += row[other];
      sums[other * count + to] += row[other];
    }
    this.labels[point] = to;
  }
}
