// A local search that makes fairlets tighter, after Hartigan's method for k-means (1975). A *visit* to a point moves it
// into the fairlet of a near neighbour, alone or in exchange for a point there, if both fairlets stay fair and their
// spread (see `partition.ts`) falls. The points of a changed fairlet are queued for another visit. A visit evaluates
// and queues a bounded number of points, so the number of visits measures the work, whatever the fairlets' sizes.
import { NO_POINT, type Partition } from "./partition.js";

/** At most this many points of a fairlet are tried as partners in a swap, or queued after a change. */
const MOST_MEMBERS = 8;

export class Descent {
  visits = 0;
  moves = 0;
  /** A change must lower the spread by more than this. */
  leastGain = 0;
  /** The points that await a visit, as a circular queue. */
  private readonly waiting: Int32Array;
  private firstWaiting = 0;
  private waitingCount = 0;
  private readonly isWaiting: Uint8Array;
  /** For each fairlet, the last visit that evaluated it. */
  private readonly evaluatedAt: Int32Array;
  private readonly perPoint: number;
  /** During a kick, this lists each moved point and then the fairlet that it left, so that the moves can be undone. */
  private journal?: number[];
  private bestGain = 0;
  private bestPartner = NO_POINT;
  private isBestSwap = false;

  constructor(
    private readonly partition: Partition,
    private readonly neighbors: Int32Array,
    private readonly onVisits: (visits: number) => void,
  ) {
    const { count } = partition.points;
    this.waiting = new Int32Array(count);
    this.isWaiting = new Uint8Array(count);
    this.evaluatedAt = new Int32Array(partition.size.length);
    this.perPoint = neighbors.length / count;
  }

  /** Visits every point, and then those that the changes queue, until none is left or `visits` reaches the limit. */
  sweep(limit: number): void {
    for (let point = 0; point < this.waiting.length; point++) this.enqueue(point);
    this.descend(limit);
  }

  /**
   * Perturbs the fairlets: forces a swap, descends from there, and undoes it all unless the spread ends lower. A kick
   * counts as a visit even if the swap is not allowed.
   */
  kick(point: number, partner: number, limit: number): void {
    const { partition, moves } = this;
    const { fairletOf, totalSpread } = partition;
    this.countVisit();
    if (partner === NO_POINT || fairletOf[partner] === fairletOf[point] || !partition.allowsSwap(point, partner))
      return;
    const journal: number[] = [];
    this.journal = journal;
    this.apply(point, partner, true);
    this.descend(limit);
    this.journal = undefined;
    if (partition.totalSpread < totalSpread - this.leastGain) return;
    for (let at = journal.length - 2; at >= 0; at -= 2) partition.move(journal[at], journal[at + 1]);
    this.moves = moves;
  }

  private countVisit(): void {
    if (++this.visits % 256 === 0) this.onVisits(this.visits);
  }

  private descend(limit: number): void {
    while (this.waitingCount > 0) {
      const point = this.waiting[this.firstWaiting];
      this.firstWaiting = (this.firstWaiting + 1) % this.waiting.length;
      this.waitingCount--;
      this.isWaiting[point] = 0;
      if (this.visits < limit) this.visit(point);
    }
  }

  private enqueue(point: number): void {
    if (this.isWaiting[point]) return;
    this.isWaiting[point] = 1;
    this.waiting[(this.firstWaiting + this.waitingCount++) % this.waiting.length] = point;
  }

  private enqueueFairletOf(point: number): void {
    const { next, size, fairletOf } = this.partition;
    for (let left = Math.min(MOST_MEMBERS, size[fairletOf[point]]), member = next[point]; left > 0; left--) {
      this.enqueue(member);
      member = next[member];
    }
  }

  /** Moves `point` into the fairlet of `partner`, and in a swap, `partner` the other way. */
  private apply(point: number, partner: number, isSwap: boolean): void {
    const { partition, journal } = this;
    const home = partition.fairletOf[point];
    const away = partition.fairletOf[partner];
    const atHome = isSwap ? partner : partition.next[point];
    journal?.push(point, home);
    partition.move(point, away);
    if (isSwap) {
      journal?.push(partner, away);
      partition.move(partner, home);
    }
    this.enqueueFairletOf(atHome);
    this.enqueueFairletOf(point);
    this.moves++;
  }

  private visit(point: number): void {
    const { partition, neighbors, evaluatedAt, perPoint } = this;
    const home = partition.fairletOf[point];
    const pointToHome = partition.squaredDistanceTo(point, home);
    const mayLeave = partition.allowsMove(point, home, -1);
    this.countVisit();
    this.bestGain = this.leastGain;
    this.bestPartner = NO_POINT;
    evaluatedAt[home] = this.visits;
    for (let at = point * perPoint; at < (point + 1) * perPoint && neighbors[at] !== NO_POINT; at++) {
      const away = partition.fairletOf[neighbors[at]];
      if (evaluatedAt[away] === this.visits) continue;
      evaluatedAt[away] = this.visits;
      const pointToAway = partition.squaredDistanceTo(point, away);
      if (mayLeave) this.evaluateMove(point, neighbors[at], pointToHome, pointToAway);
      this.evaluateSwaps(point, neighbors[at], pointToHome, pointToAway);
    }
    if (this.bestPartner !== NO_POINT) this.apply(point, this.bestPartner, this.isBestSwap);
  }

  private evaluateMove(point: number, neighbor: number, pointToHome: number, pointToAway: number): void {
    const { partition } = this;
    const { fairletOf, size, squares, spread } = partition;
    const home = fairletOf[point];
    const away = fairletOf[neighbor];
    const gain =
      spread[home] +
      spread[away] -
      partition.spreadOf(size[home] - 1, squares[home] - (pointToHome * size[home]) / (size[home] - 1)) -
      partition.spreadOf(size[away] + 1, squares[away] + (pointToAway * size[away]) / (size[away] + 1));
    if (gain > this.bestGain && partition.allowsMove(point, away, 1)) this.recordBest(gain, neighbor, false);
  }

  /** Evaluates swaps of the point with the neighbour, and with the points that follow the neighbour in its fairlet. */
  private evaluateSwaps(point: number, neighbor: number, pointToHome: number, pointToAway: number): void {
    const { partition } = this;
    const { fairletOf, size, squares, spread, next, centroids } = partition;
    const { coordinates, dimensions } = partition.points;
    const home = fairletOf[point];
    const away = fairletOf[neighbor];
    for (let left = Math.min(MOST_MEMBERS, size[away]), partner = neighbor; left > 0; left--, partner = next[partner]) {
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
        partition.spreadOf(size[home], squares[home] + partnerToHome - pointToHome - between / size[home]) -
        partition.spreadOf(size[away], squares[away] + pointToAway - partnerToAway - between / size[away]);
      if (gain > this.bestGain) this.recordBest(gain, partner, true);
    }
  }

  private recordBest(gain: number, partner: number, isSwap: boolean): void {
    this.bestGain = gain;
    this.bestPartner = partner;
    this.isBestSwap = isSwap;
  }
}
