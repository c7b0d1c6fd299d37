// Estimates a tree's score from a uniform sample of the pairs, for trees that are built in far less time than it takes
// to measure every pair. The estimate is unbiased. All trees of the same points get the same pairs, so the ratio of two
// estimates is more precise than either of them.

import { createFiller, scaledBelow } from "../base/random.js";
import { distance, similarity } from "../geometry/distances.js";
import { type AxisSummary, type Points, summarizeAxes } from "../geometry/points.js";
import type { SummedTree } from "./assemble.js";
import { meetingMerges } from "./meeting-merges.js";
import { type Objective, proximityOf } from "./objectives.js";
import type { Tree } from "./tree.js";

export interface EstimatedSums extends SummedTree {
  /** For each sampled pair, the score that the tree would have if all pairs were like that one. */
  samples: Float64Array;
}

const PAIRS = 250_000;
/** Each step handles this many pairs at once, since a short loop lets the CPU overlap several random reads. */
const BATCH = 1_024;

export function estimateSums(points: Points, tree: Tree, objective: Objective, pairs: number = PAIRS): EstimatedSums {
  const { count } = points;
  const proximity = proximityOf(objective);
  const between = proximity === "distance" ? distance : similarity;
  const fill = createFiller("scored pairs", 0);
  const mergeOf = meetingMerges(tree);
  const sums = new Float64Array(count - 1);
  const samples = new Float64Array(pairs);
  const [draws, firsts, seconds] = [new Int32Array(2 * BATCH), new Int32Array(BATCH), new Int32Array(BATCH)];
  for (let start = 0; start < pairs; start += BATCH) {
    const batch = Math.min(BATCH, pairs - start);
    fill(draws);
    for (let pair = 0; pair < batch; pair++) {
      firsts[pair] = scaledBelow(draws[2 * pair], count);
      seconds[pair] = (firsts[pair] + 1 + scaledBelow(draws[2 * pair + 1], count - 1)) % count;
    }
    for (let pair = 0; pair < batch; pair++) samples[start + pair] = between(points, firsts[pair], seconds[pair]);
    for (let pair = 0; pair < batch; pair++) {
      const merge = mergeOf(firsts[pair], seconds[pair]);
      const overAllPairs = (samples[start + pair] * count * (count - 1)) / 2;
      sums[merge] += overAllPairs / pairs;
      samples[start + pair] = overAllPairs * (objective === "revenue" ? count - tree.size[merge] : tree.size[merge]);
    }
  }
  return { tree, proximity, sums, samples };
}

function summarize(samples: Float64Array): AxisSummary {
  return summarizeAxes({ count: samples.length, dimensions: 1, coordinates: samples })[0];
}

export function standardErrorOf(samples: Float64Array): number {
  return Math.sqrt(summarize(samples).variance / (samples.length - 1));
}

/** Returns the standard error of one estimate over another from the same pairs, by the delta method. */
export function ratioErrorOf(samples: Float64Array, reference: Float64Array): number {
  const [above, below] = [summarize(samples).mean, summarize(reference).mean];
  if (below === 0) return 0;
  return standardErrorOf(samples.map((sample, pair) => sample - (above / below) * reference[pair])) / below;
}
