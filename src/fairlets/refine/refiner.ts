// Tightens fairlets by iterated local search (Lourenço, Martin and Stützle, 2003): descend, then kick points out of
// place and descend again. The fairlets stay fair and keep their number, their spread only falls, and the
// visits have a budget that depends on the number of points alone.

import { type Groups, groupByAppearance } from "../../base/groups.js";
import { type Random, randomBelow } from "../../base/random.js";
import type { Sharing } from "../../base/threads.js";
import { type Points, selectPoints } from "../../geometry/points.js";
import { nearNeighbors } from "../../kernel/neighbors.js";
import type { Bounds } from "../bounds.js";
import type { SearchResult } from "../local-search.js";
import { Descent } from "./descent.js";
import { NOBODY, Partition, type Weight } from "./partition.js";

const NEIGHBORS = 8;
/** The most visits for each point. The first descent usually ends by itself, after two or three. */
const DESCENT_VISITS = 6;
const KICK_VISITS = 80;
/** A few outlying fairlets hold much of the spread at any size, so the kicks need not grow with the points. */
const MOST_KICK_VISITS = 50_000;
/** A kick starts from the loosest fairlet of up to this many random points'. */
const TOURNAMENT = 16;
/** As a share of the spread per point: far above rounding, and too little to be worth a move. */
const LEAST_GAIN = 1e-3;

export interface RefineOptions {
  weight: Weight;
  random: Random;
  shareOfKicks: number;
  onProgress?: (share: number) => void;
}

export class Refiner {
  private readonly points: Points;
  private readonly colors: Int32Array;
  private readonly neighbors: Int32Array;
  private readonly positionOf: Int32Array;

  /** `order` lists near points near each other. Numbered so, points that meet in a move are near in memory too. */
  constructor(
    points: Points,
    colors: Int32Array,
    private readonly bounds: Bounds,
    order: Int32Array,
    sharing?: Sharing,
  ) {
    this.points = selectPoints(points, order);
    this.colors = order.map((point) => colors[point]);
    this.neighbors = nearNeighbors(this.points, NEIGHBORS, sharing);
    this.positionOf = new Int32Array(order.length);
    for (let position = 0; position < order.length; position++) this.positionOf[order[position]] = position;
  }

  refine(start: Groups, { weight, random, shareOfKicks, onProgress }: RefineOptions): SearchResult {
    const { points, positionOf } = this;
    const members = start.members.map((point) => positionOf[point]);
    const partition = new Partition(points, this.colors, { ...start, members }, this.bounds, weight);
    const descending = DESCENT_VISITS * points.count;
    const kicking = shareOfKicks * Math.min(KICK_VISITS * points.count, MOST_KICK_VISITS);
    const descent = new Descent(partition, this.neighbors, (visits) => onProgress?.(visits / (descending + kicking)));
    descent.leastGain = (LEAST_GAIN * partition.totalSpread) / points.count;
    descent.sweep(descending);
    for (const limit = descent.visits + kicking; descent.visits < limit; ) {
      const point = loosePoint(partition, random);
      descent.kick(point, this.anyNeighbor(this.anyNeighbor(point, random), random), limit);
    }
    return { fairlets: groupByAppearance(positionOf.map((at) => partition.fairletOf[at])), swaps: descent.moves };
  }

  private anyNeighbor(point: number, random: Random): number {
    return point === NOBODY ? NOBODY : this.neighbors[point * NEIGHBORS + randomBelow(random, NEIGHBORS)];
  }
}

function loosePoint({ fairletOf, spread, size }: Partition, random: Random): number {
  let loosest = 0;
  let widest = -1;
  for (let round = randomBelow(random, TOURNAMENT); round >= 0; round--) {
    const point = randomBelow(random, fairletOf.length);
    const width = spread[fairletOf[point]] / size[fairletOf[point]];
    if (width <= widest) continue;
    loosest = point;
    widest = width;
  }
  return loosest;
}
