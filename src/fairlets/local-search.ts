// The paper's local search for fairlets (Ahmadian et al., NeurIPS 2020, Algorithm 1). It lowers φ, the sum of the
// distances within fairlets, by swapping two points whenever that divides φ by more than 1 + ε/n. The two points are of
// one group, so every fairlet keeps its shape and stays fair.
//
// The stop rule `exhaustive` tries all pairs until none is worth swapping, which takes quadratic time for each sweep.
// The others try random pairs, and stop after a round of n attempts without a swap (`quiet-round`), 2n failures in a
// row (`consecutive`), or 2n failures in all (`total`).

import type { Partition } from "../base/partition.js";
import type { Points } from "../geometry/points.js";
import type { Grouping } from "./constraint.js";
import { type SwapBoard, type SwapSettings, withSwapBoard } from "./swap-board.js";

export const STOP_RULES = ["quiet-round", "consecutive", "total", "exhaustive"] as const;
export type StopRule = (typeof STOP_RULES)[number];

export interface SearchOptions extends SwapSettings {
  stop: StopRule;
  /** The number of swaps between two calls of `onTrace`. The default is the paper's 100. */
  traceEvery?: number;
  onTrace?: (swaps: number, fairlets: Partition) => void;
  /** The share is a guess, since the search ends by chance. */
  onProgress?: (share: number) => void;
}

export interface SearchResult {
  fairlets: Partition;
  swaps: number;
}

const TRACE_EVERY = 100;

export function localSearch(
  points: Points,
  grouping: Grouping,
  start: Partition,
  options: SearchOptions,
): SearchResult {
  return withSwapBoard(points, grouping, start, options, (board) => {
    const endsAfterSwap = (): boolean => {
      if (board.swaps % (options.traceEvery ?? TRACE_EVERY) === 0) options.onTrace?.(board.swaps, board.fairlets());
      return board.isNegligible();
    };
    if (!board.isNegligible()) {
      if (options.stop === "exhaustive") sweepAllPairs(board, endsAfterSwap, options.onProgress);
      else proposeUntil(options, (most) => board.swapAtRandom(most), points.count, endsAfterSwap);
    }
    return { fairlets: board.fairlets(), swaps: board.swaps };
  });
}

/**
 * Asks for swaps until the stop rule ends the search. `propose` tries pairs until one is swapped, and returns the number
 * that failed first. If it returns `most`, it has swapped none.
 */
export function proposeUntil(
  { stop, onProgress }: SearchOptions,
  propose: (most: number) => number,
  count: number,
  endsAfterSwap: () => boolean,
): void {
  let failureLimit = stop === "quiet-round" ? count : 2 * count;
  let attempts = 0;
  let mostFailures = 0;
  for (;;) {
    const failures = propose(failureLimit);
    if (failures === failureLimit || endsAfterSwap()) return;
    attempts += failures + 1;
    mostFailures = Math.max(mostFailures, failures);
    onProgress?.(mostFailures / (2 * count));
    if (stop === "total") failureLimit -= failures;
    // The search ends if the rest of this round of n attempts fails, and then one whole round.
    if (stop === "quiet-round") failureLimit = ((count - (attempts % count)) % count) + count;
  }
}

/** Runs Algorithm 1 as the paper prints it, until a sweep finds no pair of one group that is worth swapping. */
function sweepAllPairs(board: SwapBoard, endsAfterSwap: () => boolean, onProgress?: (share: number) => void): void {
  const { count, offsets, members } = board.seatsByGroup;
  for (let swapsBefore = -1, sweep = 0; swapsBefore < board.swaps; sweep++) {
    swapsBefore = board.swaps;
    for (let group = 0; group < count; group++) {
      for (let first = offsets[group]; first < offsets[group + 1]; first++) {
        // The number of sweeps is not known, so each gets a fifth of what is left of the progress bar.
        onProgress?.(1 - 0.8 ** (sweep + first / members.length));
        for (let at = board.swapInOrder(offsets[group], first); at < first; at = board.swapInOrder(at + 1, first))
          if (endsAfterSwap()) return;
      }
    }
  }
}
