// A local search after Hartigan's method for k-means (1975): a visited point moves into the fairlet of a near
// neighbour, alone or in exchange, if both fairlets stay fair and their spread falls. A visit weighs a fixed number of
// changes and wakes a fixed number of points, so visits measure the work, whatever the fairlets' sizes.
import { NOBODY, type Partition } from "./partition.js";

/** Of a larger fairlet, only this many points are tried as partners in a swap, or woken by a change. */
const MOST_MATES = 8;

export class Descent {
  visits = 0;
  moves = 0;
  /** A change must lower the spread by more than this. */
  leastGain = 0;
  /** A circular queue. */
  private readonly waiting: Int32Array;
  private firstWaiting = 0;
  private waitingCount = 0;
  private readonly isWaiting: Uint8Array;
  /** For each fairlet, the last visit that weighed it. */
  private readonly weighedAt: Int32Array;
  private readonly perPoint: number;
  /** While a kick is on trial: pairs of a moved point and the fairlet that it left. */
  private journal?: number[];
  private bestGain = 0;
  private bestMate = NOBODY;
  private isBestSwap = false;

  constructor(
    private readonly partition: Partition,
    private readonly neighbors: Int32Array,
    private readonly onVisits: (visits: number) => void,
  ) {
    const { count } = partition.points;
    this.waiting = new Int32Array(count);
    this.isWaiting = new Uint8Array(count);
    this.weighedAt = new Int32Array(partition.size.length);
    this.perPoint = neighbors.length / count;
  }

  /** Visits every point, and then those that the changes wake, until `visits` reaches the limit. */
  sweep(limit: number): void {
    for (let point = 0; point < this.waiting.length; point++) this.wake(point);
    this.settle(limit);
  }

  /** Forces a swap, and takes all back unless the spread then settles lower. It counts as a visit, even if unfair. */
  kick(point: number, partner: number, limit: number): void {
    const { partition, moves } = this;
    const { fairletOf, totalSpread } = partition;
    this.countVisit();
    if (partner === NOBODY || fairletOf[partner] === fairletOf[point] || !partition.allowsSwap(point, partner)) return;
    const journal: number[] = [];
    this.journal = journal;
    this.apply(point, partner, true);
    this.settle(limit);
    this.journal = undefined;
    if (partition.totalSpread < totalSpread - this.leastGain) return;
    for (let at = journal.length - 2; at >= 0; at -= 2) partition.move(journal[at], journal[at + 1]);
    this.moves = moves;
  }

  private countVisit(): void {
    if (++this.visits % 256 === 0) this.onVisits(this.visits);
  }

  private settle(limit: number): void {
    while (this.waitingCount > 0) {
      const point = this.waiting[this.firstWaiting];
      this.firstWaiting = (this.firstWaiting + 1) % this.waiting.length;
      this.waitingCount--;
      this.isWaiting[point] = 0;
      if (this.visits < limit) this.visit(point);
    }
  }

  private wake(point: number): void {
    if (this.isWaiting[point]) return;
    this.isWaiting[point] = 1;
    this.waiting[(this.firstWaiting + this.waitingCount++) % this.waiting.length] = point;
  }

  private wakeMatesOf(point: number): void {
    const { next, size, fairletOf } = this.partition;
    for (let left = Math.min(MOST_MATES, size[fairletOf[point]]), mate = next[point]; left > 0; left--) {
      this.wake(mate);
      mate = next[mate];
    }
  }

  /** Moves `point` into the fairlet of `mate`, and in a swap, `mate` the other way. */
  private apply(point: number, mate: number, isSwap: boolean): void {
    const { partition, journal } = this;
    const home = partition.fairletOf[point];
    const away = partition.fairletOf[mate];
    const atHome = isSwap ? mate : partition.next[point];
    journal?.push(point, home);
    partition.move(point, away);
    if (isSwap) {
      journal?.push(mate, away);
      partition.move(mate, home);
    }
    this.wakeMatesOf(atHome);
    this.wakeMatesOf(point);
    this.moves++;
  }

  private visit(point: number): void {
    const { partition, neighbors, weighedAt, perPoint } = this;
    const home = partition.fairletOf[point];
    const gapAtHome = partition.gapTo(point, home);
    const mayLeave = partition.allowsMove(point, home, -1);
    this.countVisit();
    this.bestGain = this.leastGain;
    this.bestMate = NOBODY;
    weighedAt[home] = this.visits;
    for (let at = point * perPoint; at < (point + 1) * perPoint && neighbors[at] !== NOBODY; at++) {
      const away = partition.fairletOf[neighbors[at]];
      if (weighedAt[away] === this.visits) continue;
      weighedAt[away] = this.visits;
      const gapAway = partition.gapTo(point, away);
      if (mayLeave) this.weighMove(point, neighbors[at], gapAtHome, gapAway);
      this.weighSwaps(point, neighbors[at], gapAtHome, gapAway);
    }
    if (this.bestMate !== NOBODY) this.apply(point, this.bestMate, this.isBestSwap);
  }

  private weighMove(point: number, neighbor: number, gapAtHome: number, gapAway: number): void {
    const { partition } = this;
    const { fairletOf, size, squares, spread } = partition;
    const home = fairletOf[point];
    const away = fairletOf[neighbor];
    const gain =
      spread[home] +
      spread[away] -
      partition.spreadOf(size[home] - 1, squares[home] - (gapAtHome * size[home]) / (size[home] - 1)) -
      partition.spreadOf(size[away] + 1, squares[away] + (gapAway * size[away]) / (size[away] + 1));
    if (gain > this.bestGain && partition.allowsMove(point, away, 1)) this.propose(gain, neighbor, false);
  }

  /** The partners are the neighbour and those who follow it in its fairlet's ring. */
  private weighSwaps(point: number, neighbor: number, gapAtHome: number, gapAway: number): void {
    const { partition } = this;
    const { fairletOf, size, squares, spread, next, centroids } = partition;
    const { coordinates, dimensions } = partition.points;
    const home = fairletOf[point];
    const away = fairletOf[neighbor];
    for (let left = Math.min(MOST_MATES, size[away]), partner = neighbor; left > 0; left--, partner = next[partner]) {
      if (!partition.allowsSwap(point, partner)) continue;
      let between = 0;
      let partnerToHome = 0;
      let partnerToAway = 0;
      for (let axis = 0; axis < dimensions; axis++) {
        const position = coordinates[partner * dimensions + axis];
        const fromPoint = position - coordinates[point * dimensions + axis];
        const fromHome = position - centroids[home * dimensions + axis];
        const fromAway = position - centroids[away * dimensions + axis];
        between += fromPoint * fromPoint;
        partnerToHome += fromHome * fromHome;
        partnerToAway += fromAway * fromAway;
      }
      const gain =
        spread[home] +
        spread[away] -
        partition.spreadOf(size[home], squares[home] + partnerToHome - gapAtHome - between / size[home]) -
        partition.spreadOf(size[away], squares[away] + gapAway - partnerToAway - between / size[away]);
      if (gain > this.bestGain) this.propose(gain, partner, true);
    }
  }

  private propose(gain: number, mate: number, isSwap: boolean): void {
    this.bestGain = gain;
    this.bestMate = mate;
    this.isBestSwap = isSwap;
  }
}
