// Splits the points where they split by themselves, down to the fairlets: bisecting 2-means (Steinbach, Karypis and
// Kumar, 2000), with both sides kept fair. A cell's colour counts are always the sum of its fairlets' shapes.
import { type Groups, totalOf } from "../../geometry/groups.js";
import type { Points } from "../../geometry/points.js";
import type { Random } from "../../geometry/random.js";
import type { Bounds } from "../bounds.js";
import type { Coloring } from "../constraint.js";
import { nearestFairPart, type Shape } from "../fair-part.js";
import { type Division, divideShapes, fairletsIn, type ShapeMultiset } from "../shape-multiset.js";
import { type Cell, Cells } from "./cells.js";
import type { Slack } from "./slack.js";
import { TwoMeans } from "./two-means.js";

/** Lloyd's steps that ignore the colours, and then the most that keep both sides fair. */
const FREE_STEPS = 2;
const FAIR_STEPS = 6;
/** 2-means may peel off a few points at a time, so below this many times log₂ n levels, cells are halved. */
const FREE_DEPTH = 3;
/** Real data fills fewer dimensions than it has. */
const MOST_DIMENSIONS = 3;
const SIZE_WEIGHT = 0.5;

export interface SplitOptions {
  bounds: Bounds;
  shapes: ShapeMultiset;
  /** Without it, the fairlets have exactly these shapes. */
  slack?: Slack;
  /** Slack is not used where it would leave fewer. */
  fewestFairlets: number;
  /** With it, each split starts from a random axis and not from the widest. */
  random?: Random;
  onProgress?: (share: number) => void;
}

export function splitFairly(points: Points, coloring: Coloring, options: SplitOptions): Groups {
  const cells = new Cells(points, coloring);
  const splitter = new Splitter(cells, options);
  return cells.splitAll(options.shapes, (cell) => splitter.divide(cell), options.onProgress);
}

function fairletsAfter({ sides }: Division): number {
  return fairletsIn(sides[0]) + fairletsIn(sides[1]);
}

class Splitter {
  private readonly means: TwoMeans;
  /** How many fairlets may still be given up. */
  private spareFairlets: number;

  constructor(
    private readonly cells: Cells,
    private readonly options: SplitOptions,
  ) {
    this.means = new TwoMeans(cells, options.random);
    this.spareFairlets = fairletsIn(options.shapes) - options.fewestFairlets;
  }

  divide(cell: Cell): Division {
    const { counts, size, shapes, depth } = cell;
    const isOneSided = (part: Shape): boolean => totalOf(part) % size === 0;
    let wish = this.means.start(cell);
    // A one-sided start means that the points coincide, and then any division will do.
    if (isOneSided(wish) || depth > FREE_DEPTH * Math.log2(this.cells.points.count)) {
      const half = counts.map((count) => count >> 1);
      return divideShapes(shapes, counts, half);
    }
    for (let step = 0; step < FREE_STEPS + FAIR_STEPS; step++) {
      const part = step < FREE_STEPS ? wish : (nearestFairPart(counts, size, this.options.bounds, wish) ?? wish);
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
    if (!this.options.slack) return best;
    const fairlets = fairletsIn(cell.shapes);
    let leastCost = this.costOf(cell, best);
    for (const division of this.options.slack.divisionsOf(cell, wish)) {
      if (fairlets - fairletsAfter(division) > Math.max(0, this.spareFairlets)) continue;
      const cost = this.costOf(cell, division);
      if (cost < leastCost) [best, leastCost] = [division, cost];
    }
    this.spareFairlets -= fairlets - fairletsAfter(best);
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
