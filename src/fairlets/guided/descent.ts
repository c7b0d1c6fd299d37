import { distance } from "../../geometry/points.js";
import { NOBODY, type Roster } from "./roster.js";

/** Of a larger fairlet, only this many members are tried as partners in a swap. */
const MOST_PARTNERS = 8;

/** Improves fairlets by moving each waiting point into the fairlet of a near neighbour, alone or in exchange. */
export class Descent {
  moves = 0;
  /** A change must lower φ by more than this. */
  leastGain = 0;
  private readonly waiting: number[] = [];
  private readonly isWaiting: Uint8Array;
  private readonly triedAt: Float64Array;
  private readonly gaps: Float64Array;
  private readonly perPoint: number;
  private visits = 0;
  private bestGain = 0;
  private bestFairlet = NOBODY;
  private bestPartner = NOBODY;

  constructor(
    private readonly roster: Roster,
    private readonly neighbors: Int32Array,
  ) {
    this.isWaiting = new Uint8Array(roster.points.count);
    this.triedAt = new Float64Array(roster.size.length);
    this.gaps = new Float64Array(roster.largestSize);
    this.perPoint = neighbors.length / roster.points.count;
  }

  wake(fairlet: number): void {
    const { head, next } = this.roster;
    for (let point = head[fairlet]; point !== NOBODY; point = next[point]) {
      if (!this.isWaiting[point]) this.waiting.push(point);
      this.isWaiting[point] = 1;
    }
  }

  /** Moves `point` into `fairlet`, and `partner`, if any, the other way. */
  apply(point: number, fairlet: number, partner: number): void {
    const home = this.roster.fairletOf[point];
    this.roster.move(point, fairlet);
    if (partner !== NOBODY) this.roster.move(partner, home);
    this.wake(home);
    this.wake(fairlet);
  }

  settle(): void {
    while (this.waiting.length > 0) {
      const point = this.waiting.pop() as number;
      this.isWaiting[point] = 0;
      this.improve(point);
    }
  }

  private improve(point: number): void {
    const { roster, neighbors, triedAt, perPoint } = this;
    this.bestGain = this.leastGain;
    this.bestFairlet = NOBODY;
    triedAt[roster.fairletOf[point]] = ++this.visits;
    for (let at = point * perPoint; at < (point + 1) * perPoint && neighbors[at] !== NOBODY; at++) {
      const fairlet = roster.fairletOf[neighbors[at]];
      if (triedAt[fairlet] === this.visits) continue;
      triedAt[fairlet] = this.visits;
      this.weigh(point, fairlet);
    }
    if (this.bestFairlet === NOBODY) return;
    this.apply(point, this.bestFairlet, this.bestPartner);
    this.moves++;
  }

  private weigh(point: number, fairlet: number): void {
    const { roster, gaps } = this;
    const { head, next, cost } = roster;
    const home = roster.fairletOf[point];
    let costThere = 0;
    let rank = 0;
    for (let mate = head[fairlet]; mate !== NOBODY; mate = next[mate]) {
      gaps[rank] = distance(roster.points, point, mate);
      costThere += gaps[rank++];
    }
    const gainAlone = cost[point] - costThere;
    if (gainAlone > this.bestGain && roster.allows(home, point, NOBODY) && roster.allows(fairlet, NOBODY, point)) {
      this.propose(gainAlone, fairlet, NOBODY);
    }
    rank = 0;
    for (let partner = head[fairlet]; partner !== NOBODY && rank < MOST_PARTNERS; partner = next[partner]) {
      const gap = gaps[rank++];
      // One of the two must gain by a swap, and that one proposes it.
      if (gainAlone + gap <= 0) continue;
      const gainBeforeReturn = gainAlone + gap + cost[partner];
      const leastReturnCost = Math.abs((roster.size[home] - 1) * gap - cost[point]);
      if (gainBeforeReturn - leastReturnCost <= this.bestGain) continue;
      if (!roster.allows(home, point, partner) || !roster.allows(fairlet, partner, point)) continue;
      const gain = gainBeforeReturn - roster.costIn(partner, home, point);
      if (gain > this.bestGain) this.propose(gain, fairlet, partner);
    }
  }

  private propose(gain: number, fairlet: number, partner: number): void {
    this.bestGain = gain;
    this.bestFairlet = fairlet;
    this.bestPartner = partner;
  }
}
