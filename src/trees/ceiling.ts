// The ceiling is the score if every triple of points had its closest pair merge first, which no binary tree can beat. A
// tree falls short of it by the sum of its triples' *regrets*. A regret is the affinity (s, or −d) of the closest pair,
// less that of the pair that merges first. So the ceiling is estimated as a good tree's score plus its regrets in a
// random sample of triples. Most of those are 0, so this needs far fewer draws than sampling the affinities would. If
// going through all the triples is quicker, the ceiling is computed exactly, in cubic time.

import { totalOf } from "../base/arrays.js";
import { createFiller, scaledBelow } from "../base/random.js";
import { affinityAt, distance, type Measure } from "../geometry/distances.js";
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
  const drawRegrets = regretDrawer(points, summed.tree, summed.measure);
  let [total, squares] = [0, 0];
  for (let drawn = BATCH; drawn * STEPS_PER_DRAW < triples; drawn += BATCH) {
    for (const regret of drawRegrets()) {
      total += regret;
      squares += regret * regret;
    }
    const standardError = (triples * Math.sqrt(Math.max(0, squares - total ** 2 / drawn))) / drawn;
    if (standardError <= WANTED_ERROR * score)
      return { score: score + (sign * triples * total) / drawn, standardError };
  }
  const constant = objective === "revenue" ? 0 : count * totalOf(summed.sums);
  return { score: constant + sign * closestPairsSum(points, summed.measure), standardError: 0 };
}

/** Returns a function that gives the regrets of the next batch of uniformly random triples. The seed is fixed. */
function regretDrawer(points: Points, tree: Tree, measure: Measure): () => Float64Array {
  const { leafCount, left, right } = tree;
  const starts = startsInLeafOrder(tree);
  const ordered = selectPoints(points, leafOrder(tree, starts));
  const fill = createFiller("triples", 0);
  const draws = new Int32Array(3 * BATCH);
  const regrets = new Float64Array(BATCH);
  return () => {
    fill(draws);
    for (let triple = 0; triple < BATCH; triple++) {
      // These are three different positions in leaf order, since each draw skips the positions that were drawn before
      // it.
      const first = scaledBelow(draws[3 * triple], leafCount);
      let second = scaledBelow(draws[3 * triple + 1], leafCount - 1);
      if (second >= first) second++;
      let third = scaledBelow(draws[3 * triple + 2], leafCount - 2);
      if (third >= Math.min(first, second)) third++;
      if (third >= Math.max(first, second)) third++;
      const low = Math.min(first, second, third);
      const high = Math.max(first, second, third);
      const middle = first + second + third - low - high;

      let merge = leafCount - 2;
      let split = starts[right[merge]];
      while (high < split || low >= split) {
        merge = (high < split ? left[merge] : right[merge]) - leafCount;
        split = starts[right[merge]];
      }
      const toLow = distance(ordered, middle, low);
      const toHigh = distance(ordered, middle, high);
      const closest = Math.min(toLow, toHigh, distance(ordered, low, high));
      regrets[triple] =
        affinityAt(points, closest, measure) - affinityAt(points, middle < split ? toLow : toHigh, measure);
    }
    return regrets;
  };
}

/** Sums the largest affinity of each triple, over all triples. */
function closestPairsSum(points: Points, measure: Measure): number {
  const rows = Array.from({ length: points.count }, (_, point) =>
    new Float64Array(point).map((_, other) => affinityAt(points, distance(points, point, other), measure)),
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
