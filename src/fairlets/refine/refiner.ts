// Tightens fairlets by iterated local search (Lourenço, Martin and Stützle, 2003). It runs the local search of
// `descent.ts`, and then repeats *kicks*: it swaps two points at random, searches from there, and keeps the result if
// it is better. The fairlets stay fair and keep their number, and their spread only falls. The number of visits is at
// most linear in the number of points.

import { type Partition, partitionByAppearance } from "../../base/partition.js";
import { type Random, randomBelow } from "../../base/random.js";
import type { Sharing } from "../../base/threads.js";
import { type Points, selectPoints } from "../../geometry/points.js";
import { nearNeighbors } from "../../kernel/neighbors.js";
import type { Bounds } from "../bounds.js";
import type { SearchResult } from "../local-search.js";
import { Descent } from "./descent.js";
import { FairletState, NO_POINT, type Weight } from "./fairlet-state.js";

const NEIGHBORS = 8;
/** The most visits for each point, in the first descent and in the kicks. The descent usually needs two or three. */
const DESCENT_VISITS = 6;
const KICK_VISITS = 80;
/** The most visits in all the kicks. It need not grow with n, since a few outlying fairlets hold much of the spread. */
const MOST_KICK_VISITS = 50_000;
/** A kick draws up to this many random points, and starts from the one whose fairlet has the most spread per point. */
const TOURNAMENT = 16;
/** A move must gain this share of the spread per point. Less would be rounding error, or not worth the time. */
const LEAST_GAIN = 1e-3;

export interface RefineOptions {
  weight: Weight;
  random: Random;
  /** The share of the kicks' visits that this call may use. */
  shareOfKicks: number;
  onProgress?: (share: number) => void;
}

export class Refiner {
  private readonly points: Points;
  private readonly groupOf: Int32Array;
  private readonly neighbors: Int32Array;
  private readonly positionOf: Int32Array;

  /** `order` lists near points together. They are renumbered in that order, so neighbours are near in memory too. */
  constructor(
    points: Points,
    groupOf: Int32Array,
    private readonly bounds: Bounds,
    order: Int32Array,
    sharing?: Sharing,
  ) {
    this.points = selectPoints(points, order);
    this.groupOf = order.map((point) => groupOf[point]);
    this.neighbors = nearNeighbors(this.points, NEIGHBORS, sharing);
    this.positionOf = new Int32Array(order.length);
    for (let position = 0; position < order.length; position++) this.positionOf[order[position]] = position;
  }

  refine(start: Partition, { weight, random, shareOfKicks, onProgress }: RefineOptions): SearchResult {
    const { points, positionOf } = this;
    const members = start.members.map((point) => positionOf[point]);
    const state = new FairletState(points, this.groupOf, { ...start, members }, this.bounds, weight);
    const descentVisits = DESCENT_VISITS * points.count;
    const kickVisits = shareOfKicks * Math.min(KICK_VISITS * points.count, MOST_KICK_VISITS);
    const descent = new Descent(state, this.neighbors, (visits) => onProgress?.(visits / (descentVisits + kickVisits)));
    descent.leastGain = (LEAST_GAIN * state.totalSpread) / points.count;
    descent.sweep(descentVisits);
    for (const limit = descent.visits + kickVisits; descent.visits < limit; ) {
      const point = pointToKick(state, random);
      descent.kick(point, this.anyNeighbor(this.anyNeighbor(point, random), random), limit);
    }
    return { fairlets: partitionByAppearance(positionOf.map((at) => state.fairletOf[at])), swaps: descent.moves };
  }

  private anyNeighbor(point: number, random: Random): number {
    return point === NO_POINT ? NO_POINT : this.neighbors[point * NEIGHBORS + randomBelow(random, NEIGHBORS)];
  }
}

function pointToKick({ fairletOf, spread, size }: FairletState, random: Random): number {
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
