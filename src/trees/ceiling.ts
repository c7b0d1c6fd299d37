// The ceiling is the score if every triple of points had its closest pair merge first, which no binary tree can beat. A
// tree falls short of it by the sum of its triples' *regrets*. A regret is the affinity (s, or −d) of the closest pair,
// less that of the pair that merges first. So the ceiling is estimated as a good tree's score plus its regrets in a
// random sample of triples. Most of those are 0, so this needs far fewer draws than sampling the affinities would. If
// going through all the triples is quicker, the ceiling is computed exactly, in cubic time.

import { totalOf } from "../base/arrays.js";
import { createFiller, scaledBelow } from "../base/random.js";
import { affinityAt, distance, type Proximity } from "../geometry/distances.js";
import { type Points, selectPoints } from "../geometry/points.js";
import type { SummedTree } from "./assemble.js";
import { type Objective, scoreOf } from "./objectives.js";
import { leafOrder, startsInLeafOrder, type Tree } from "./tree.js";

/** The ceiling is in the objective's own units. For cost, where less is better, it is a lower bound. */
export interface Ceiling {
  score: number;
  /** 0 where the score is exact. */
  standardError: number;
}

/** Drawing stops at a standard error of this share of the tree's score. */
const WANTED_ERROR = 0.0009;
/** Few triples have much regret, so a batch of fewer than this could miss them all and understate its error. */
const BATCH = 8_192;
/** Drawing one random triple takes about as long as going through this many in order. */
const STEPS_PER_DRAW = 25;

/** `summed` may be any binary tree without flat fairlets. The better the tree is, the fewer triples must be drawn. */
export function ceilingOf(points: Points, summed: SummedTree, objective: Objective): Ceiling {
  const { count } = points;
  const triples = (count * (count - 1) * (count - 2)) / 6;
  const score = scoreOf(summed, objective);
  const sign = objective === "cost" ? -1 : 1;
  const regrets = new RegretSums(points, summed.tree, summed.proximity);
  for (let drawn = BATCH; drawn * STEPS_PER_DRAW < triples; drawn += BATCH) {
    regrets.drawBatch();
    const { total, squares } = regrets;
    const standardError = (triples * Math.sqrt(Math.max(0, squares - total ** 2 / drawn))) / drawn;
    if (standardError <= WANTED_ERROR * score)
      return { score: score + (sign * triples * total) / drawn, standardError };
  }
  const constant = objective === "revenue" ? 0 : count * totalOf(summed.sums);
  return { score: constant + sign * closestPairsSum(points, summed.proximity), standardError: 0 };
}

/** Draws uniformly random triples, from a fixed seed, and adds up their regrets and the squares of those. */
class RegretSums {
  total = 0;
  squares = 0;
  private readonly starts: Int32Array;
  /** The points in the order of the tree's leaves. */
  private readonly ordered: Points;
  private readonly fill = createFiller("triples", 0);
  private readonly draws = new Int32Array(3 * BATCH);

  constructor(
    points: Points,
    private readonly tree: Tree,
    private readonly proximity: Proximity,
  ) {
    this.starts = startsInLeafOrder(tree);
    this.ordered = selectPoints(points, leafOrder(tree, this.starts));
  }

  drawBatch(): void {
    const { draws } = this;
    const { leafCount } = this.tree;
    this.fill(draws);
    for (let at = 0; at < draws.length; at += 3) {
      // These are three different positions in leaf order, since each draw skips the positions that were drawn before it.
      const first = scaledBelow(draws[at], leafCount);
      let second = scaledBelow(draws[at + 1], leafCount - 1);
      second += Number(second >= first);
      let third = scaledBelow(draws[at + 2], leafCount - 2);
      third += Number(third >= Math.min(first, second));
      third += Number(third >= Math.max(first, second));
      const low = Math.min(first, second, third);
      const high = Math.max(first, second, third);
      const regret = this.regretOf(low, first + second + third - low - high, high);
      this.total += regret;
      this.squares += regret * regret;
    }
  }

  private regretOf(low: number, middle: number, high: number): number {
    const { starts, ordered, proximity } = this;
    const { leafCount, left, right } = this.tree;
    let merge = leafCount - 2;
    let split = starts[right[merge]];
    while (high < split || low >= split) {
      merge = (high < split ? left[merge] : right[merge]) - leafCount;
      split = starts[right[merge]];
    }
    const toLow = distance(ordered, middle, low);
    const toHigh = distance(ordered, middle, high);
    const closest = Math.min(toLow, toHigh, distance(ordered, low, high));
    return affinityAt(ordered, closest, proximity) - affinityAt(ordered, middle < split ? toLow : toHigh, proximity);
  }
}

/** Sums the largest affinity of each triple, over all triples. */
function closestPairsSum(points: Points, proximity: Proximity): number {
  const rows = Array.from({ length: points.count }, (_, point) =>
    new Float64Array(point).map((_, other) => affinityAt(points, distance(points, point, other), proximity)),
  );
  let total = 0;
  for (const row of rows) {
    for (let second = 0; second < row.length; second++) {
      const other = rows[second];
      for (let third = 0; third < second; third++) total += Math.max(row[second], row[third], other[third]);
    }
  }
  return total;
}
