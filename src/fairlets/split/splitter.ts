// Splits fair sets of points down to fairlets, by bisecting 2-means (Steinbach, Karypis and Kumar, 2000) with both
// sides kept fair. Each region carries the shapes of its future fairlets, and its counts are always their sum, so it can
// always be split to the end. A level takes linear time, and there are O(log n) levels.
//
// The constraint's *slack* is the room between a group's share of the sample and its bounds. A division that uses it
// follows the geometry more closely, but leaves less for the divisions below, whose fairlets may then be larger.
// So each division has two kinds of candidate. One deals out the region's planned shapes (`divideShapes`), which loses no
// fairlet, and the others are the cheapest fair parts. A split that may not use slack always takes the first.
import { totalOf } from "../../base/arrays.js";
import type { OnProgress } from "../../base/progress.js";
import { Bounds } from "../bounds.js";
import type { Constraint } from "../constraint.js";
import { Divider } from "../division/divider.js";
import { innerLimits } from "../division/inner-limits.js";
import { TwoMeans } from "../division/two-means.js";
import { type Limits, mapShape, pointsIn, type Shape, without } from "../fair-part.js";
import { type Division, divideShapes, fairletsIn, ShapeCache } from "../shape-multiset.js";
import { type RegionArrays, type SplitRegion, sidesOf, storeFairlet } from "./regions.js";

/** The number of Lloyd's steps that ignore the groups, and then the most that keep both sides fair. */
const FREE_STEPS = 2;
const FAIR_STEPS = 4;
/** 2-means may peel off a few points at a time, so regions that are deeper than this many times log₂ n are halved. */
const FREE_DEPTH = 3;
/** Besides all of the constraint's slack, a division tries using these shares of it, which leave smaller fairlets. */
const SLACK_USED = [0.9, 0.5];
/** The fairlets' radius is estimated as if the points filled at most this many dimensions, as real data tends to. */
const MOST_DIMENSIONS = 3;
/** The weight of that estimate in a division's cost. The other term is how far points lie on the wrong side. */
const RADIUS_WEIGHT = 0.5;

/** This is plain data, so that a helper thread can make the same splitter. */
export interface SplitterSetup {
  arrays: RegionArrays;
  constraint: Constraint;
  /** The number of points of each group in the whole sample. */
  counts: Shape;
  /** Without slack, the fairlets have exactly the shapes of the first regions. */
  usesSlack: boolean;
  /** A region of at most this many points is not split, and counts as a fairlet. */
  grain: number;
}

/** Estimates the work of splitting a region all the way down. */
export function workIn({ size }: SplitRegion): number {
  return size * (32 - Math.clz32(size));
}

function fairletsAfter({ sides }: Division): number {
  return fairletsIn(sides[0]) + fairletsIn(sides[1]);
}

export class Splitter {
  private readonly divider: Divider;
  private readonly means: TwoMeans;
  private readonly bounds: Bounds;
  private readonly shapes: ShapeCache;
  /** The limits under which a division may use slack, from the loosest to the tightest. */
  private readonly slackLimits: Limits[];

  constructor(
    private readonly setup: SplitterSetup,
    axisWeight?: () => number,
  ) {
    const { points, items, keys } = setup.arrays;
    const bounds = new Bounds(setup.constraint, setup.counts);
    this.divider = new Divider(points, items, keys);
    this.means = new TwoMeans(this.divider, axisWeight);
    this.bounds = bounds;
    this.shapes = new ShapeCache(bounds);
    this.slackLimits = setup.usesSlack ? [bounds, ...SLACK_USED.map((used) => innerLimits(bounds, used))] : [];
  }

  /** Splits regions down to their fairlets, but returns those of at most `largestLeft` points as they are. */
  split(regions: SplitRegion[], largestLeft = 0, onProgress?: OnProgress): SplitRegion[] {
    const { arrays, grain } = this.setup;
    const left: SplitRegion[] = [];
    const allWork = totalOf(regions.map(workIn));
    let workDone = 0;
    for (const pending = [...regions]; pending.length > 0; ) {
      const region = pending.pop() as SplitRegion;
      if (region.size <= largestLeft) left.push(region);
      else if (region.size <= grain || fairletsIn(region.shapes) === 1) {
        storeFairlet(arrays, region);
        workDone += workIn(region);
      } else {
        const division = this.divide(region);
        this.divider.arrange(division.part);
        const [first, second] = sidesOf(arrays, region, division);
        pending.push(second, first);
        workDone += workIn(region) - workIn(first) - workIn(second);
        onProgress?.(workDone / allWork);
      }
    }
    return left;
  }

  private divide(region: SplitRegion): Division {
    const { divider, means } = this;
    const { counts, size, shapes, depth } = region;
    const isOneSided = (part: Shape): boolean => pointsIn(part) % size === 0;
    means.start(region);
    // A one-sided start means that the points coincide, and then any division will do.
    if (isOneSided(divider.unconstrainedCounts) || depth > FREE_DEPTH * Math.log2(divider.points.count)) {
      const half = mapShape(counts, (count) => count >> 1);
      return divideShapes(shapes, counts, half);
    }
    for (let step = 0; step < FREE_STEPS + FAIR_STEPS; step++) {
      const fair = step < FREE_STEPS ? undefined : divider.cheapestPart(this.bounds);
      const part = fair?.part ?? divider.unconstrainedCounts;
      if (isOneSided(part)) break;
      means.step(region, part);
      if (means.hasSettled && step >= FREE_STEPS) break;
      // Once the plane has settled without the groups, the loop skips to the fair steps.
      if (means.hasSettled) step = FREE_STEPS - 1;
    }
    return this.chooseDivision(region);
  }

  /** Dealing out the region's shapes loses no fairlet. Using slack moves fewer points, but may make the fairlets larger. */
  private chooseDivision(region: SplitRegion): Division {
    const { divider, shapes } = this;
    let best = divideShapes(region.shapes, region.counts, divider.unconstrainedCounts);
    if (this.slackLimits.length === 0) return best;
    const fewest = Math.min(region.fewestFairlets, fairletsIn(region.shapes));
    let leastCost = divider.costOf(best.part) + this.spreadAfter(region, best);
    for (const limits of this.slackLimits) {
      const found = divider.cheapestPart(limits, 1, leastCost);
      if (!found) break;
      const { part } = found;
      const division: Division = { part, sides: [shapes.of(part), shapes.of(without(region.counts, part))] };
      const cost = found.cost + this.spreadAfter(region, division);
      if (cost < leastCost && fairletsAfter(division) >= fewest) {
        best = division;
        leastCost = cost;
      }
    }
    return best;
  }

  /** Estimates the total distance of the region's points from their fairlets' centres, by a typical fairlet's size. */
  private spreadAfter({ size }: SplitRegion, { sides }: Division): number {
    let squaredSizes = 0;
    for (const side of sides) for (const { shape, times } of side) squaredSizes += times * pointsIn(shape) ** 2;
    const shareOfSide = (2 * squaredSizes) / size ** 2;
    const dimensions = Math.min(MOST_DIMENSIONS, this.divider.points.dimensions);
    return RADIUS_WEIGHT * size * this.means.radius * shareOfSide ** (1 / dimensions);
  }
}
