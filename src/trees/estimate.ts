import { distance, type Points } from "../geometry/points.js";
import { createRandom, randomBelow } from "../geometry/random.js";
import type { Objective } from "./objectives.js";
import { startsInLeafOrder, type Tree } from "./tree.js";

export interface Estimate {
  score: number;
  standardError: number;
}

const PAIRS = 2_000_000;

/** For any two leaves, the size of the smallest cluster of a binary tree that holds both. */
function meetingSizes(tree: Tree): (first: number, second: number) => number {
  const { leafCount, right, size } = tree;
  const starts = startsInLeafOrder(tree);
  // In leaf order, that cluster is the largest to bridge a gap between the two. This is a segment tree over the gaps.
  const largest = new Int32Array(2 * leafCount);
  for (let merge = 0; merge < leafCount - 1; merge++) largest[leafCount + starts[right[merge]] - 1] = size[merge];
  for (let at = leafCount - 1; at > 0; at--) largest[at] = Math.max(largest[2 * at], largest[2 * at + 1]);
  return (first, second) => {
    let found = 0;
    let low = leafCount + Math.min(starts[first], starts[second]);
    for (let high = leafCount + Math.max(starts[first], starts[second]); low < high; low >>= 1, high >>= 1) {
      if (low & 1) found = Math.max(found, largest[low++]);
      if (high & 1) found = Math.max(found, largest[--high]);
    }
    return found;
  };
}

/** Two trees' scores from the same random pairs, so that their ratio is far surer than either. */
export function estimateScores(
  points: Points,
  trees: [Tree, Tree],
  objective: Objective,
  pairs: number = PAIRS,
): { scores: Estimate[]; ratioError: number } {
  const { count } = points;
  const random = createRandom("scored pairs", 0);
  const meetings = trees.map(meetingSizes);
  const terms = trees.map(() => new Float64Array(pairs));
  for (let pair = 0; pair < pairs; pair++) {
    const first = randomBelow(random, count);
    const second = (first + 1 + randomBelow(random, count - 1)) % count;
    const gap = distance(points, first, second);
    for (let tree = 0; tree < 2; tree++) {
      const size = meetings[tree](first, second);
      terms[tree][pair] = objective === "value" ? gap * size : (objective === "cost" ? size : count - size) / (1 + gap);
    }
  }
  const scaledUp = (values: Float64Array): Estimate => {
    const mean = values.reduce((sum, value) => sum + value) / pairs;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (pairs - 1);
    const allPairs = (count * (count - 1)) / 2;
    return { score: mean * allPairs, standardError: Math.sqrt(variance / pairs) * allPairs };
  };
  const scores = terms.map(scaledUp);
  if (scores[1].score === 0) return { scores, ratioError: 0 };
  const ratio = scores[0].score / scores[1].score;
  const residual = scaledUp(terms[0].map((term, pair) => term - ratio * terms[1][pair]));
  return { scores, ratioError: residual.standardError / scores[1].score };
}
