// Finds fairlets by minimum-cost flow (Chierichetti, Kumar, Lattanzi and Vassilvitskii, NIPS 2017), for two groups and
// a balance of 1:t. It chooses edges between the groups, of least total length, so that each point has from 1 to t
// edges. Those edges form stars, and each star is a fairlet. The time is about cubic, and the memory is quadratic.

import { indicesBelow, totalOf } from "../../base/arrays.js";
import { InfeasibleError } from "../../base/errors.js";
import { type Limit, limitMessage } from "../../base/limits.js";
import { membersOf, partitionByAppearance, partitionByLabel } from "../../base/partition.js";
import { formatCount } from "../../base/words.js";
import { formatConstraint } from "../../fairlets/constraint.js";
import { distance } from "../../geometry/distances.js";
import type { Points } from "../../geometry/points.js";
import type { SearchMethod } from "../method.js";
import { balanceFor, unsearched } from "../steps.js";

const SETTING = "search: flow";
const LIMIT: Limit = { most: 6_400, unit: `points for ${SETTING}, which holds the distances between the groups` };

export const flowSearch: SearchMethod<"flow"> = {
  name: "flow",
  title: "the minimum-cost flow",
  version: 1,
  promisesFairness: true,
  ignoresObjective: true,
  takesOnlyCap: true,
  requireFeasible(counts, { constraint }) {
    if (balanceFor(SETTING, counts.length, constraint)[0] !== 1) {
      throw new InfeasibleError(
        `${SETTING} takes only a balance of 1:t, such as 1:3 (alpha 3/4), not ${formatConstraint(constraint)}.`,
      );
    }
    if (totalOf(counts) > LIMIT.most) {
      const subject = `A sample of ${formatCount(totalOf(counts))}`;
      throw new InfeasibleError(limitMessage(LIMIT, subject, "Use fewer points, or another search."));
    }
  },
  seconds: ({ size }) => 1e-10 * size ** 3,
  bytes: ({ size }) => 4 * size ** 2,
  find({ points, grouping, constraint }) {
    const byGroup = partitionByLabel(grouping.groupOf, 2);
    const cover = new EdgeCover(
      points,
      [membersOf(byGroup, 0), membersOf(byGroup, 1)],
      balanceFor(SETTING, 2, constraint)[1],
    );
    return unsearched(partitionByAppearance(cover.stars()));
  },
};

/** The points of one group, which are numbered by their rank in it. */
interface Side {
  members: Int32Array;
  /** Each point's partners on the other side. */
  partners: number[][];
  /** A point's distances to the other side, once they have been needed. */
  rows: (Float64Array | undefined)[];
  /** The dual variables, or potentials, of the flow problem. */
  prices: Float64Array;
}

/**
 * Solves the flow problem by successive shortest paths, with one path for each point that has no edge yet. The prices
 * prove that the edges so far are the shortest. No edge is shorter than the sum of its ends' prices, and a chosen edge
 * equals that sum. A price is positive only at a point with one edge, and negative only at a point with t edges.
 */
class EdgeCover {
  private readonly sides: Side[];

  constructor(
    private readonly points: Points,
    groupOf: Int32Array[],
    private readonly mostEdges: number,
  ) {
    this.sides = groupOf
      .map((members) => ({
        members,
        partners: Array.from(members, (): number[] => []),
        rows: [],
        prices: new Float64Array(members.length),
      }))
      .sort((first, second) => second.members.length - first.members.length);
    for (const [own, other] of [this.sides, this.sides.toReversed()]) {
      for (const [point, partners] of own.partners.entries()) if (partners.length === 0) this.cover(point, own, other);
    }
  }

  /** Labels each point with one point of its star. It first drops any edge whose two ends both have other edges. */
  stars(): Int32Array {
    const [own, other] = this.sides;
    for (const [point, partners] of own.partners.entries()) {
      for (const partner of [...partners])
        if (partners.length > 1 && other.partners[partner].length > 1) unlink(own, point, other, partner);
    }
    const labels = indicesBelow(this.points.count);
    for (const [point, partners] of own.partners.entries()) {
      if (partners.length === 1) labels[own.members[point]] = other.members[partners[0]];
      else for (const partner of partners) labels[other.members[partner]] = own.members[point];
    }
    return labels;
  }

  /**
   * Gives `start` an edge. Dijkstra's algorithm follows paths that add and drop edges in turn, to a point that can take
   * one more edge or spare one.
   */
  private cover(start: number, own: Side, other: Side): void {
    const reach = new Float64Array(other.members.length).fill(Infinity);
    const from = new Int32Array(reach.length);
    const open = indicesBelow(reach.length);
    let openCount = open.length;
    const entered = new Map<number, { via: number; reach: number }>();
    let end = { cost: Infinity, side: own, point: -1 };
    const enter = (point: number, via: number, length: number): void => {
      entered.set(point, { via, reach: length });
      const [row, base] = [this.rowOf(own, point, other), length - own.prices[point]];
      if (own.partners[point].length > 1 && base < end.cost) end = { cost: base, side: own, point };
      relax(open, openCount, row, other.prices, base, reach, from, point);
    };
    enter(start, -1, 0);
    while (openCount > 0) {
      const at = nearestOpen(open, openCount, reach);
      const point = open[at];
      if (reach[point] >= end.cost) break;
      open[at] = open[--openCount];
      open[openCount] = point;
      const cost = reach[point] + other.prices[point];
      if (other.partners[point].length < this.mostEdges && cost < end.cost) end = { cost, side: other, point };
      if (end.cost <= reach[point]) break;
      for (const partner of other.partners[point]) if (!entered.has(partner)) enter(partner, point, reach[point]);
    }
    for (const [point, path] of entered) own.prices[point] += Math.max(0, end.cost - path.reach);
    for (const point of open.subarray(openCount)) other.prices[point] -= Math.max(0, end.cost - reach[point]);
    for (let { point, side } = end; side === other || point !== start; side = side === own ? other : own) {
      const previous = side === own ? (entered.get(point)?.via as number) : from[point];
      if (side === own) unlink(own, point, other, previous);
      else link(own, previous, other, point);
      point = previous;
    }
  }

  private rowOf(own: Side, point: number, other: Side): Float64Array {
    own.rows[point] ??= new Float64Array(other.members.length).map((_, rank) =>
      distance(this.points, own.members[point], other.members[rank]),
    );
    return own.rows[point];
  }
}

function relax(
  open: Int32Array,
  count: number,
  row: Float64Array,
  prices: Float64Array,
  base: number,
  reach: Float64Array,
  from: Int32Array,
  source: number,
): void {
  for (let at = 0; at < count; at++) {
    const point = open[at];
    const length = base + row[point] - prices[point];
    if (length >= reach[point]) continue;
    reach[point] = length;
    from[point] = source;
  }
}

function nearestOpen(open: Int32Array, count: number, reach: Float64Array): number {
  let nearest = 0;
  let least = Infinity;
  for (let at = 0; at < count; at++) {
    if (reach[open[at]] >= least) continue;
    nearest = at;
    least = reach[open[at]];
  }
  return nearest;
}

function link(own: Side, point: number, other: Side, partner: number): void {
  own.partners[point].push(partner);
  other.partners[partner].push(point);
}

function unlink(own: Side, point: number, other: Side, partner: number): void {
  own.partners[point].splice(own.partners[point].indexOf(partner), 1);
  other.partners[partner].splice(other.partners[partner].indexOf(point), 1);
}
