import { distance } from "../../geometry/points.js";
import { NOBODY, type Partition } from "./partition.js";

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
    private readonly partition: Partition,
    private readonly neighbors: Int32Array,
  ) {
    this.isWaiting = new Uint8Array(partition.points.count);
    this.triedAt = new Float64Array(partition.size.length);
    this.gaps = new Float64Array(partition.largestSize);
    this.perPoint = neighbors.length / partition.points.count;
  }

  wake(fairlet: number): void {
    const { head, next } = this.partition;
    for (let point = head[fairlet]; point !== NOBODY; point = next[point]) {
      if (!this.isWaiting[point]) this.waiting.push(point);
      this.isWaiting[point] = 1;
    }
  }

  /** Moves `point` into `fairlet`, and `partner`, if any, the other way. */
  apply(point: number, fairlet: number, partner: number): void {
    const home = this.partition.fairletOf[point];
    this.partition.move(point, fairlet);
    if (partner !== NOBODY) this.partition.move(partner, home);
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
    const { partition, neighbors, triedAt, perPoint } = this;
    this.bestGain = this.leastGain;
    this.bestFairlet = NOBODY;
    triedAt[partition.fairletOf[point]] = ++this.visits;
    for (let at = point * perPoint; at < (point + 1) * perPoint && neighbors[at] !== NOBODY; at++) {
      const fairlet = partition.fairletOf[neighbors[at]];
      if (triedAt[fairlet] === this.visits) continue;
      triedAt[fairlet] = this.visits;
      this.weigh(point, fairlet);
    }
    if (this.bestFairlet === NOBODY) return;
    this.apply(point, this.bestFairlet, this.bestPartner);
    this.moves++;
  }

  private weigh(point: number, fairlet: number): void {
    const { partition, gaps } = this;
    const { head, next, cost } = partition;
    const home = partition.fairletOf[point];
    let costThere = 0;
    let rank = 0;
    for (let mate = head[fairlet]; mate !== NOBODY; mate = next[mate]) {
      gaps[rank] = distance(partition.points, point, mate);
      costThere += gaps[rank++];
    }
    const gainAlone = cost[point] - costThere;
    if (
      gainAlone > this.bestGain &&
      partition.allows(home, point, NOBODY) &&
      partition.allows(fairlet, NOBODY, point)
    ) {
      this.propose(gainAlone, fairlet, NOBODY);
    }
    rank = 0;
    for (let partner = head[fairlet]; partner !== NOBODY && rank < MOST_PARTNERS; partner = next[partner]) {
      const gap = gaps[rank++];
      // One of the two must gain by a swap, and that one proposes it.
      if (gainAlone + gap <= 0) continue;
      const gainBeforeReturn = gainAlone + gap + cost[partner];
      const leastReturnCost = Math.abs((partition.size[home] - 1) * gap - cost[point]);
      if (gainBeforeReturn - leastReturnCost <= this.bestGain) continue;
      if (!partition.allows(home, point, partner) || !partition.allows(fairlet, partner, point)) continue;
      const gain = gainBeforeReturn - partition.costIn(partner, home, point);
      if (gain > this.bestGain) this.propose(gain, fairlet, partner);
    }
  }

  private propose(gain: number, fairlet: number, partner: number): void {
    this.bestGain = gain;
    this.bestFairlet = fairlet;
    this.bestPartner = partner;
  }
}
