// Scores from a uniform sample of the pairs, for trees that take far less time to build than every pair would.
// The estimate is unbiased, and all trees of the same points get the same pairs, so their ratio is surer than either.
import { deviation, mean } from "d3-array";
import { distance, type Points, similarity } from "../geometry/points.js";
import { createRandom, randomBelow } from "../geometry/random.js";
import type { SummedTree } from "./assemble.js";
import { measureOf, type Objective } from "./objectives.js";
import { startsInLeafOrder, type Tree } from "./tree.js";

export interface EstimatedSums extends SummedTree {
  /** What each sampled pair would make the score, if all pairs were like it. */
  samples: Float64Array;
}

const PAIRS = 2_000_000;

/** For any two leaves, the merge that joins them. */
function meetingMerges(tree: Tree): (first: number, second: number) => number {
  const { leafCount, right } = tree;
  const starts = startsInLeafOrder(tree);
  // In leaf order, that merge is the last to bridge a gap between the two. This is a segment tree over the gaps.
  const last = new Int32Array(2 * leafCount);
  for (let merge = 0; merge < leafCount - 1; merge++) last[leafCount + starts[right[merge]] - 1] = merge;
  for (let at = leafCount - 1; at > 0; at--) last[at] = Math.max(last[2 * at], last[2 * at + 1]);
  return (first, second) => {
    let found = 0;
    let low = leafCount + Math.min(starts[first], starts[second]);
    for (let high = leafCount + Math.max(starts[first], starts[second]); low < high; low >>= 1, high >>= 1) {
      if (low & 1) found = Math.max(found, last[low++]);
      if (high & 1) found = Math.max(found, last[--high]);
    }
    return found;
  };
}

export function estimateSums(points: Points, tree: Tree, objective: Objective, pairs: number = PAIRS): EstimatedSums {
  const { count } = points;
  const measure = measureOf(objective);
  const between = measure === "distance" ? distance : similarity;
  const random = createRandom("scored pairs", 0);
  const mergeOf = meetingMerges(tree);
  const sums = new Float64Array(count - 1);
  const samples = new Float64Array(pairs);
  for (let pair = 0; pair < pairs; pair++) {
    const first = randomBelow(random, count);
    const second = (first + 1 + randomBelow(random, count - 1)) % count;
    const merge = mergeOf(first, second);
    const overAllPairs = (between(points, first, second) * count * (count - 1)) / 2;
    sums[merge] += overAllPairs / pairs;
    samples[pair] = overAllPairs * (objective === "revenue" ? count - tree.size[merge] : tree.size[merge]);
  }
  return { tree, measure, sums, samples };
}

export function standardErrorOf(samples: Float64Array): number {
  return (deviation(samples) ?? 0) / Math.sqrt(samples.length);
}

/** The standard error of one estimate over another from the same pairs, by the delta method. */
export function ratioErrorOf(samples: Float64Array, reference: Float64Array): number {
  const [above, below] = [mean(samples) ?? 0, mean(reference) ?? 0];
  if (below === 0) return 0;
  return standardErrorOf(samples.map((sample, pair) => sample - (above / below) * reference[pair])) / below;
}
