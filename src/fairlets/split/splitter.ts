// Splits the points where they split by themselves, down to the fairlets: bisecting 2-means (Steinbach, Karypis and
// Kumar, 2000), with both sides kept fair. A cell's colour counts are always the sum of its fairlets' shapes.
import { totalOf } from "../../base/groups.js";
import { Bounds } from "../bounds.js";
import type { Constraint } from "../constraint.js";
import { nearestFairPart, type Shape } from "../fair-part.js";
import { type Division, divideShapes, fairletsIn, ShapeCache } from "../shape-multiset.js";
import { type Cell, type CellArrays, Cells } from "./cells.js";
import { Slack } from "./slack.js";
import { TwoMeans } from "./two-means.js";

/** Lloyd's steps that ignore the colours, and then the most that keep both sides fair. */
const FREE_STEPS = 2;
const FAIR_STEPS = 6;
/** 2-means may peel off a few points at a time, so below this many times log₂ n levels, cells are halved. */
const FREE_DEPTH = 3;
/** Real data fills fewer dimensions than it has. */
const MOST_DIMENSIONS = 3;
const SIZE_WEIGHT = 0.5;

/** Plain data, so that a helper thread can make the same splitter. */
export interface SplitterSetup {
  arrays: CellArrays;
  constraint: Constraint;
  counts: Shape;
  /** Without it, the fairlets have exactly the shapes of the first cell. */
  usesSlack: boolean;
}

/** About the work of splitting so many points all the way. */
export function workIn({ size }: Pick<Cell, "size">): number {
  return size * (32 - Math.clz32(size));
}

function fairletsAfter({ sides }: Division): number {
  return fairletsIn(sides[0]) + fairletsIn(sides[1]);
}

export class Splitter {
  private readonly cells: Cells;
  private readonly means: TwoMeans;
  private readonly bounds: Bounds;
  private readonly slack?: Slack;

  constructor({ arrays, constraint, counts, usesSlack }: SplitterSetup, luck?: () => number) {
    this.cells = new Cells(arrays);
    this.means = new TwoMeans(this.cells, luck);
    this.bounds = new Bounds(constraint, counts);
    if (usesSlack) this.slack = new Slack(this.bounds, new ShapeCache(this.bounds));
  }

  /** Splits a cell down to its fairlets, but returns the cells of at most `largestLeft` points as they are. */
  split(whole: Cell, largestLeft = 0, onProgress?: (share: number) => void): Cell[] {
    const left: Cell[] = [];
    let workDone = 0;
    for (const pending = [whole]; pending.length > 0; ) {
      const cell = pending.pop() as Cell;
      if (cell.size <= largestLeft) left.push(cell);
      else if (fairletsIn(cell.shapes) === 1) {
        this.cells.close(cell);
        workDone += workIn(cell);
      } else {
        const [first, second] = this.cells.sidesOf(cell, this.divide(cell));
        pending.push(second, first);
        workDone += workIn(cell) - workIn(first) - workIn(second);
        onProgress?.(workDone / workIn(whole));
      }
    }
    return left;
  }

  private divide(cell: Cell): Division {
    const { counts, size, shapes, depth } = cell;
    const isOneSided = (part: Shape): boolean => totalOf(part) % size === 0;
    let wish = this.means.start(cell);
    // A one-sided start means that the points coincide, and then any division will do.
    if (isOneSided(wish) || depth > FREE_DEPTH * Math.log2(this.cells.points.count)) {
      const half = counts.map((count) => count >> 1);
      return divideShapes(shapes, counts, half);
    }
    for (let step = 0; step < FREE_STEPS + FAIR_STEPS; step++) {
      const part = step < FREE_STEPS ? wish : (nearestFairPart(counts, size, this.bounds, wish) ?? wish);
      if (isOneSided(part)) break;
      wish = this.means.step(cell, part, totalOf(part));
      if (this.means.hasSettled && step >= FREE_STEPS) break;
      if (this.means.hasSettled) step = FREE_STEPS - 1;
    }
    return this.cheapestDivision(cell, wish);
  }

  /** Dealing out the cell's shapes loses no fairlet. Using the slack moves fewer points, and may make larger fairlets. */
  private cheapestDivision(cell: Cell, wish: Shape): Division {
    let best = divideShapes(cell.shapes, cell.counts, wish);
    if (!this.slack) return best;
    const fewest = Math.min(cell.fewestFairlets, fairletsIn(cell.shapes));
    let leastCost = this.costOf(cell, best);
    for (const division of this.slack.divisionsOf(cell, wish)) {
      if (fairletsAfter(division) < fewest) continue;
      const cost = this.costOf(cell, division);
      if (cost < leastCost) [best, leastCost] = [division, cost];
    }
    return best;
  }

  /** How far points stand on the wrong side, plus a guess at how far all will stand from their fairlets' centres. */
  private costOf(cell: Cell, division: Division): number {
    const { keys, points } = this.cells;
    const { part } = division;
    this.cells.arrange(cell, part);
    let astray = 0;
    for (let color = 0; color < part.length; color++) {
      const start = cell.starts[color];
      for (let rank = 0; rank < cell.counts[color]; rank++)
        astray += Math.max(0, rank < part[color] ? keys[start + rank] : -keys[start + rank]);
    }
    const fairletsPerSide = fairletsAfter(division) / 2;
    const fairletRadius = this.means.radius * fairletsPerSide ** (-1 / Math.min(MOST_DIMENSIONS, points.dimensions));
    return astray + SIZE_WEIGHT * cell.size * fairletRadius;
  }
}
