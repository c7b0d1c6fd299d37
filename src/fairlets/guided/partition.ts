import { type Groups, groupSizes, labelsOf } from "../../geometry/groups.js";
import { distance, type Points } from "../../geometry/points.js";
import type { Bounds } from "../bounds.js";
import type { Coloring } from "../constraint.js";

export const NOBODY = -1;

/** Fairlets that may change shape, as linked lists, with a journal so that a run of moves can be taken back. */
export class Partition {
  readonly fairletOf: Int32Array;
  readonly size: Int32Array;
  readonly head: Int32Array;
  readonly next: Int32Array;
  /** Each point's sum of distances to its mates. */
  readonly cost: Float64Array;
  phi = 0;
  /** Pairs of a moved point and the fairlet it left. */
  private readonly journal: number[] = [];
  private readonly colorCounts: Int32Array;
  private readonly colorCount: number;
  private readonly colors: Int32Array;
  /** The bounds, by size and then by colour. */
  private readonly least: Int32Array;
  private readonly most: Int32Array;
  private readonly hasFloors: boolean;

  constructor(
    readonly points: Points,
    { colors, names }: Coloring,
    start: Groups,
    bounds: Bounds,
    readonly largestSize: number,
  ) {
    this.colors = colors;
    this.colorCount = names.length;
    const table = (side: "least" | "most"): Int32Array =>
      new Int32Array((largestSize + 1) * names.length).map((_, at) =>
        bounds[side](at % names.length, Math.floor(at / names.length)),
      );
    this.least = table("least");
    this.most = table("most");
    this.hasFloors = bounds.constraint.kind === "delta";
    this.fairletOf = labelsOf(start);
    this.size = groupSizes(start).fill(0);
    this.head = new Int32Array(start.count).fill(NOBODY);
    this.next = new Int32Array(points.count);
    this.cost = new Float64Array(points.count);
    this.colorCounts = new Int32Array(start.count * names.length);
    for (let point = 0; point < points.count; point++) this.join(point, this.fairletOf[point]);
  }

  /** Whether the fairlet stays fair, and no larger than the largest, if `leaving` goes and `entering` comes. */
  allows(fairlet: number, leaving: number, entering: number): boolean {
    const lost = leaving === NOBODY ? NOBODY : this.colors[leaving];
    const gained = entering === NOBODY ? NOBODY : this.colors[entering];
    if (lost === gained) return true;
    const size = this.size[fairlet] - (leaving === NOBODY ? 0 : 1) + (entering === NOBODY ? 0 : 1);
    if (size > this.largestSize) return false;
    const row = fairlet * this.colorCount;
    const limits = size * this.colorCount;
    if (gained !== NOBODY && !this.hasFloors) return this.colorCounts[row + gained] < this.most[limits + gained];
    for (let color = 0; color < this.colorCount; color++) {
      const count = this.colorCounts[row + color] - (color === lost ? 1 : 0) + (color === gained ? 1 : 0);
      if (count > this.most[limits + color] || count < this.least[limits + color]) return false;
    }
    return true;
  }

  /** The sum of distances from a point to a fairlet's members other than `except`. */
  costIn(point: number, fairlet: number, except: number): number {
    let cost = 0;
    for (let mate = this.head[fairlet]; mate !== NOBODY; mate = this.next[mate]) {
      if (mate !== except) cost += distance(this.points, point, mate);
    }
    return cost;
  }

  move(point: number, fairlet: number): void {
    this.journal.push(point, this.fairletOf[point]);
    this.leave(point);
    this.join(point, fairlet);
  }

  keepMoves(): void {
    this.journal.length = 0;
  }

  undoMoves(): void {
    while (this.journal.length > 0) {
      const fairlet = this.journal.pop() as number;
      const point = this.journal.pop() as number;
      this.leave(point);
      this.join(point, fairlet);
    }
  }

  private join(point: number, fairlet: number): void {
    let cost = 0;
    for (let mate = this.head[fairlet]; mate !== NOBODY; mate = this.next[mate]) {
      const gap = distance(this.points, point, mate);
      this.cost[mate] += gap;
      cost += gap;
    }
    this.cost[point] = cost;
    this.phi += cost;
    this.next[point] = this.head[fairlet];
    this.head[fairlet] = point;
    this.fairletOf[point] = fairlet;
    this.size[fairlet]++;
    this.colorCounts[fairlet * this.colorCount + this.colors[point]]++;
  }

  private leave(point: number): void {
    const { next } = this;
    const fairlet = this.fairletOf[point];
    if (this.head[fairlet] === point) this.head[fairlet] = next[point];
    for (let mate = this.head[fairlet]; mate !== NOBODY; mate = next[mate]) {
      if (next[mate] === point) next[mate] = next[point];
      const gap = distance(this.points, point, mate);
      this.cost[mate] -= gap;
      this.phi -= gap;
    }
    this.size[fairlet]--;
    this.colorCounts[fairlet * this.colorCount + this.colors[point]]--;
  }
}
