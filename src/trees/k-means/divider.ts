// The one step of fair k-means: the points of two clusters are divided afresh between their centres, in the way that
// has the least sum of squares among all that leave both fair. That covers every move, swap and group of them.

import { totalOf } from "../../base/groups.js";
import type { Bounds } from "../../fairlets/bounds.js";
import { type Limits, movesToFit, type Shape } from "../../fairlets/fair-part.js";
import type { Points } from "../../geometry/points.js";
import { Bisector, type Center } from "./centroid.js";
import { cheapestFairPart, type SortedKeys } from "./cheapest-part.js";

/** A smaller share of the cost than this is rounding, and no gain. */
const ROUNDING = 1e-9;

export interface Division {
  /** How many members the first centre gets. */
  size: number;
  /** The fall in the sum of squares. */
  gain: number;
}

export class Divider {
  private readonly bisector: Bisector;
  private readonly sorted: Float64Array;
  private readonly others: Int32Array;

  constructor(
    readonly points: Points,
    private readonly colors: Int32Array,
    readonly bounds: Bounds,
  ) {
    this.bisector = new Bisector(points);
    this.sorted = new Float64Array(points.count);
    this.others = new Int32Array(points.count);
  }

  shapeOf(members: Int32Array): Shape {
    const counts = this.bounds.counts.map(() => 0);
    for (let at = 0; at < members.length; at++) counts[this.colors[members[at]]]++;
    return counts;
  }

  /**
   * The first `size` members are the first centre's. Reorders them into the best division whose sides meet the limits
   * and have `leastSize` points, if that beats the present one. Any does, if a side is too small now.
   */
  divide(
    members: Int32Array,
    size: number,
    centers: readonly Center[],
    limits: Limits,
    leastSize: number,
  ): Division | undefined {
    const { colors, bounds } = this;
    const { keys } = this.bisector;
    this.bisector.project(members, centers);
    const counts = bounds.counts.map(() => 0);
    const wish = bounds.counts.map(() => 0);
    let astray = 0;
    for (let at = 0; at < members.length; at++) {
      const isNearer = keys[at] < 0;
      counts[colors[members[at]]]++;
      wish[colors[members[at]]] += Number(isNearer);
      if (isNearer !== at < size) astray += Math.abs(keys[at]);
    }
    const fits = (first: number): boolean => Math.min(first, members.length - first) >= leastSize;
    const present = fits(size) ? astray : Infinity;
    if (present === 0) return undefined;
    if (fits(totalOf(wish)) && movesToFit(counts, members.length, totalOf(wish), limits, wish) === 0) {
      const zeros = wish.map(() => 0);
      return { size: this.arrange(members, zeros, zeros), gain: present };
    }

    const sorted = this.sortByColor(members, counts);
    const found = cheapestFairPart(sorted, wish, limits, leastSize, present * (1 - ROUNDING));
    if (!found) return undefined;
    const edges = found.part.map((taken, color) =>
      taken > 0 ? sorted.keys[sorted.starts[color] + taken - 1] : -Infinity,
    );
    const ties = found.part.map((taken, color) =>
      taken > 0 ? sorted.starts[color] + taken - sorted.keys.indexOf(edges[color], sorted.starts[color]) : 0,
    );
    return { size: this.arrange(members, edges, ties), gain: present - found.cost };
  }

  private sortByColor(members: Int32Array, counts: Shape): SortedKeys {
    const { sorted, colors } = this;
    const { keys } = this.bisector;
    const starts = [0];
    for (const count of counts) starts.push(starts[starts.length - 1] + count);
    const filled = [...starts];
    for (let at = 0; at < members.length; at++) sorted[filled[colors[members[at]]]++] = keys[at];
    for (let color = 0; color < counts.length; color++)
      if (counts[color] > 1) sorted.subarray(starts[color], starts[color + 1]).sort();
    return { keys: sorted, starts };
  }

  /** Brings forward the members whose keys are below their colour's edge, and so many that are at it. Counts them. */
  private arrange(members: Int32Array, edges: readonly number[], ties: number[]): number {
    const { colors, others } = this;
    const { keys } = this.bisector;
    let size = 0;
    for (let at = 0; at < members.length; at++) {
      const color = colors[members[at]];
      const isTaken = keys[at] === edges[color] && ties[color] > 0;
      if (isTaken) ties[color]--;
      if (isTaken || keys[at] < edges[color]) members[size++] = members[at];
      else others[at - size] = members[at];
    }
    for (let at = size; at < members.length; at++) members[at] = others[at - size];
    return size;
  }
}
