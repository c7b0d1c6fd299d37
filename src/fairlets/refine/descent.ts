// A local search that makes fairlets tighter, after Hartigan's method for k-means (1975). A *visit* to a point moves it
// into the fairlet of a near neighbour, alone or in exchange for a point there, if both fairlets stay fair and their
// spread (see `fairlet-state.ts`) falls. The points of a changed fairlet are queued for another visit. A visit evaluates
// and queues a bounded number of points, so the number of visits measures the work, whatever the fairlets' sizes.
import { type FairletState, NO_POINT } from "./fairlet-state.js";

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
    private readonly state: FairletState,
    private readonly neighbors: Int32Array,
    private readonly onVisits: (visits: number) => void,
  ) {
    const { count } = state.points;
    this.waiting = new Int32Array(count);
    this.isWaiting = new Uint8Array(count);
    this.evaluatedAt = new Int32Array(state.size.length);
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
    const { state, moves } = this;
    const { fairletOf, totalSpread } = state;
    this.countVisit();
    if (partner === NO_POINT || fairletOf[partner] === fairletOf[point] || !state.allowsSwap(point, partner)) return;
    const journal: number[] = [];
    this.journal = journal;
    this.apply(point, partner, true);
    this.descend(limit);
    this.journal = undefined;
    if (state.totalSpread < totalSpread - this.leastGain) return;
    for (let at = journal.length - 2; at >= 0; at -= 2) state.move(journal[at], journal[at + 1]);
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
    const { next, size, fairletOf } = this.state;
    for (let left = Math.min(MOST_MEMBERS, size[fairletOf[point]]), member = next[point]; left > 0; left--) {
      this.enqueue(member);
      member = next[member];
    }
  }

  /** Moves `point` into the fairlet of `partner`, and in a swap, `partner` the other way. */
  private apply(point: number, partner: number, isSwap: boolean): void {
    const { state, journal } = this;
    const home = state.fairletOf[point];
    const away = state.fairletOf[partner];
    const atHome = isSwap ? partner : state.next[point];
    journal?.push(point, home);
    state.move(point, away);
    if (isSwap) {
      journal?.push(partner, away);
      state.move(partner, home);
    }
    this.enqueueFairletOf(atHome);
    this.enqueueFairletOf(point);
    this.moves++;
  }

  private visit(point: number): void {
    const { state, neighbors, evaluatedAt, perPoint } = this;
    const home = state.fairletOf[point];
    const pointToHome = state.squaredDistanceTo(point, home);
    const mayLeave = state.allowsMove(point, home, -1);
    this.countVisit();
    this.bestGain = this.leastGain;
    this.bestPartner = NO_POINT;
    evaluatedAt[home] = this.visits;
    for (let at = point * perPoint; at < (point + 1) * perPoint && neighbors[at] !== NO_POINT; at++) {
      const away = state.fairletOf[neighbors[at]];
      if (evaluatedAt[away] === this.visits) continue;
      evaluatedAt[away] = this.visits;
      const pointToAway = state.squaredDistanceTo(point, away);
      if (mayLeave) this.evaluateMove(point, neighbors[at], pointToHome, pointToAway);
      this.evaluateSwaps(point, neighbors[at], pointToHome, pointToAway);
    }
    if (this.bestPartner !== NO_POINT) this.apply(point, this.bestPartner, this.isBestSwap);
  }

  private evaluateMove(point: number, neighbor: number, pointToHome: number, pointToAway: number): void {
    const { state } = this;
    const { fairletOf, size, squares, spread } = state;
    const home = fairletOf[point];
    const away = fairletOf[neighbor];
    const gain =
      spread[home] +
      spread[away] -
      state.spreadOf(size[home] - 1, squares[home] - (pointToHome * size[home]) / (size[home] - 1)) -
      state.spreadOf(size[away] + 1, squares[away] + (pointToAway * size[away]) / (size[away] + 1));
    if (gain > this.bestGain && state.allowsMove(point, away, 1)) this.recordBest(gain, neighbor, false);
  }

  /** Evaluates swaps of the point with the neighbour, and with the points that follow the neighbour in its fairlet. */
  private evaluateSwaps(point: number, neighbor: number, pointToHome: number, pointToAway: number): void {
    const { state } = this;
    const { fairletOf, size, squares, spread, next, centroids } = state;
    const { coordinates, dimensions } = state.points;
    const home = fairletOf[point];
    const away = fairletOf[neighbor];
    for (let left = Math.min(MOST_MEMBERS, size[away]), partner = neighbor; left > 0; left--, partner = next[partner]) {
      if (!state.allowsSwap(point, partner)) continue;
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
        state.spreadOf(size[home], squares[home] + partnerToHome - pointToHome - between / size[home]) -
        state.spreadOf(size[away], squares[away] + pointToAway - partnerToAway - between / size[away]);
      if (gain > this.bestGain) this.recordBest(gain, partner, true);
    }
  }

  private recordBest(gain: number, partner: number, isSwap: boolean): void {
    this.bestGain = gain;
    this.bestPartner = partner;
    this.isBestSwap = isSwap;
  }
}
