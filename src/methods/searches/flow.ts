// Fairlets by minimum-cost flow (Chierichetti, Kumar, Lattanzi and Vassilvitskii, NIPS 2017).
// The edges stay the shortest cover of the points reached so far, as their prices prove.
import { InfeasibleError } from "../../base/errors.js";
import { groupByAppearance, groupByLabel, indicesBelow, membersOf, totalOf } from "../../base/groups.js";
import { type Limit, limitMessage } from "../../base/limits.js";
import { formatCount } from "../../base/words.js";
import { formatConstraint } from "../../fairlets/constraint.js";
import { distance } from "../../geometry/distances.js";
import type { Points } from "../../geometry/points.js";
import type { SearchMethod } from "../method.js";
import { balanceFor, unsearched } from "../steps.js";

const SETTING = "search: flow";
const LIMIT: Limit = { most: 6_400, unit: `points for ${SETTING}, which holds the distances between the colours` };

/** The edges between the colours, of least total length, that give each point from 1 to t. They fall into stars. */
export const flowSearch: SearchMethod<"flow"> = {
  name: "flow",
  title: "the minimum-cost flow",
  version: 1,
  promisesFairness: true,
  ignoresObjective: true,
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
  find({ points, coloring, constraint }) {
    const byColor = groupByLabel(coloring.colors, 2);
    const cover = new EdgeCover(
      points,
      [membersOf(byColor, 0), membersOf(byColor, 1)],
      balanceFor(SETTING, 2, constraint)[1],
    );
    return unsearched(groupByAppearance(cover.stars()));
  },
};

/** One colour's points, by their rank in it. */
interface Side {
  members: Int32Array;
  /** Each point's partners on the other side. */
  partners: number[][];
  /** A point's distances to the other side, once they have been needed. */
  rows: (Float64Array | undefined)[];
  prices: Float64Array;
}

/**
 * Successive shortest paths, one for each point that has no edge yet. The prices prove the cover least: no edge is
 * shorter than its ends' prices, a chosen one equals them, and a price is above 0 only with one edge, below only with t.
 */
class EdgeCover {
  private readonly sides: Side[];

  constructor(
    private readonly points: Points,
    colors: Int32Array[],
    private readonly mostEdges: number,
  ) {
    this.sides = colors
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

  /** Each point's star, named by one of its points. An edge whose ends both have others is dropped first. */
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

  /** Dijkstra along paths that add and drop edges in turn, to a point that can take one more edge or spare one. */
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
