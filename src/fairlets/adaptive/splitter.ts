import { type Groups, totalOf } from "../../geometry/groups.js";
import type { Points } from "../../geometry/points.js";
import type { Random } from "../../geometry/random.js";
import { Bounds } from "../bounds.js";
import { type Cell, Cells } from "../cells.js";
import { type Coloring, largestShare } from "../constraint.js";
import { nearestFairPart, type Shape, without } from "../fair-part.js";
import { fraction, fromNumber, isBelow, simplestBetween, toNumber } from "../fraction.js";
import { type Division, divideShapes, fairletsIn, paperShapes, ShapeCache } from "../shape-multiset.js";
import { TwoMeans } from "./two-means.js";

/** Lloyd's steps that ignore the colours, and then the most that keep both sides fair. */
const FREE_STEPS = 2;
const FAIR_STEPS = 6;
/** A side that lies exactly on an awkward bound has only huge fairlets, so splits that use less slack are tried too. */
const SLACK_USED = [0.9, 0.5];
/** Real data fills fewer dimensions than it has. */
const MOST_DIMENSIONS = 3;
const SIZE_WEIGHT = 0.5;

/**
 * Splits the points where they split by themselves, by 2-means with both sides kept fair, down to the fairlets.
 * With `random`, each split starts from a random direction and not from the widest axis.
 */
export function splitAdaptively(
  points: Points,
  coloring: Coloring,
  bounds: Bounds,
  random?: Random,
  onProgress?: (share: number) => void,
): Groups {
  const cells = new Cells(points, coloring);
  const splitter = new Splitter(cells, bounds, new TwoMeans(cells, random));
  return cells.splitAll(paperShapes(bounds), (cell) => splitter.divide(cell), onProgress);
}

function tighterBounds({ constraint, counts }: Bounds): Bounds[] {
  return SLACK_USED.flatMap((used) => {
    if (constraint.kind === "delta") {
      const delta = fraction(Math.floor(1e4 * used * toNumber(constraint.delta)), 1e4);
      return [new Bounds({ ...constraint, delta }, counts)];
    }
    const low = fromNumber(
      (1 - used) * toNumber(largestShare(counts, constraint.unbounded)) + used * toNumber(constraint.cap),
    );
    const cap = isBelow(low, constraint.cap) ? simplestBetween(low, constraint.cap) : constraint.cap;
    return isBelow(cap, constraint.cap) ? [new Bounds({ ...constraint, cap }, counts)] : [];
  });
}

function isSame(first: Shape, second: Shape): boolean {
  return first.every((count, color) => count === second[color]);
}

class Splitter {
  private readonly shapeCache: ShapeCache;
  /** The real bounds, then tighter ones. */
  private readonly ladder: Bounds[];

  constructor(
    private readonly cells: Cells,
    bounds: Bounds,
    private readonly means: TwoMeans,
  ) {
    this.shapeCache = new ShapeCache(bounds);
    this.ladder = [bounds, ...tighterBounds(bounds)];
  }

  divide(cell: Cell): Division {
    const { counts, size, shapes } = cell;
    const isOneSided = (part: Shape): boolean => totalOf(part) % size === 0;
    let wish = this.means.start(cell);
    // The points coincide, so any division will do.
    if (isOneSided(wish))
      return divideShapes(
        shapes,
        counts,
        counts.map((count) => count >> 1),
      );
    for (let step = 0; step < FREE_STEPS + FAIR_STEPS; step++) {
      const part = step < FREE_STEPS ? wish : (nearestFairPart(counts, size, this.ladder[0], wish) ?? wish);
      if (isOneSided(part)) break;
      wish = this.means.step(cell, part, totalOf(part));
      if (this.means.hasSettled && step >= FREE_STEPS) break;
      if (this.means.hasSettled) step = FREE_STEPS - 1;
    }
    return this.cheapestDivision(cell, wish);
  }

  /** Dealing out the cell's shapes loses no fairlet. Using the slack moves fewer points, and may make larger fairlets. */
  private cheapestDivision(cell: Cell, wish: Shape): Division {
    const { counts, size, shapes } = cell;
    let best = divideShapes(shapes, counts, wish);
    let leastCost = this.costOf(cell, best);
    let last: Shape | undefined;
    for (const bounds of this.ladder) {
      const part = bounds.holds(counts, size) && nearestFairPart(counts, size, bounds, wish);
      if (!part) break;
      if (last && isSame(part, last)) continue;
      last = part;
      const division: Division = { part, sides: [this.shapeCache.of(part), this.shapeCache.of(without(counts, part))] };
      const cost = this.costOf(cell, division);
      if (cost < leastCost) [best, leastCost] = [division, cost];
    }
    return best;
  }

  /** How far points stand on the wrong side, plus a guess at how far all will stand from their fairlets' centres. */
  private costOf(cell: Cell, { part, sides }: Division): number {
    const { keys, points } = this.cells;
    this.cells.arrange(cell, part);
    let astray = 0;
    for (let color = 0; color < part.length; color++) {
      const start = cell.starts[color];
      for (let rank = 0; rank < cell.counts[color]; rank++)
        astray += Math.max(0, rank < part[color] ? keys[start + rank] : -keys[start + rank]);
    }
    const fairletsPerSide = (fairletsIn(sides[0]) + fairletsIn(sides[1])) / 2;
    const fairletRadius = this.means.radius * fairletsPerSide ** (-1 / Math.min(MOST_DIMENSIONS, points.dimensions));
    return astray + SIZE_WEIGHT * cell.size * fairletRadius;
  }
}
