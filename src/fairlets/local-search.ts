// The paper's local search for fairlets (Ahmadian et al., NeurIPS 2020, Algorithm 1). It lowers φ, the sum of the
// distances within fairlets, by swapping two points whenever that divides φ by more than 1 + ε/n. The two points are of
// one group, so every fairlet keeps its shape and stays fair.
//
// The stop rule `exhaustive` tries all pairs until none is worth swapping, which takes quadratic time for each sweep.
// The others try random pairs, and stop after a round of n attempts without a swap (`quiet-round`), 2n failures in a
// row (`consecutive`), or 2n failures in all (`total`).

import { type Groups, groupByLabel, membersOf } from "../base/groups.js";
import { generatorState } from "../base/random.js";
import { createPoints, type Points } from "../geometry/points.js";
import { type Workspace, withKernel } from "../kernel/workspace.js";
import type { Coloring } from "./constraint.js";
import { SUMMARY_CELLS, SwapBoard } from "./swap-board.js";

export const STOP_RULES = ["quiet-round", "consecutive", "total", "exhaustive"] as const;
export type StopRule = (typeof STOP_RULES)[number];

export interface SearchOptions {
  epsilon: number;
  stop: StopRule;
  seed: number;
  /** The number of swaps between two calls of `onTrace`. The default is the paper's 100. */
  traceEvery?: number;
  onTrace?: (swaps: number, fairlets: Groups) => void;
  /** The share is a guess, since the search ends by chance. */
  onProgress?: (share: number) => void;
}

export interface SearchResult {
  fairlets: Groups;
  swaps: number;
}

const TRACE_EVERY = 100;

export function localSearch(points: Points, coloring: Coloring, start: Groups, options: SearchOptions): SearchResult {
  const search = (workspace: Workspace): SearchResult => {
    const summaries = workspace.floats(SUMMARY_CELLS * points.count);
    const board = new SwapBoard(points, start, options.epsilon, summaries);
    const seatColors = board.pointAt.map((point) => coloring.colors[point]);
    const seatsByColor = groupByLabel(seatColors, coloring.names.length);
    const endsAfterSwap = (): boolean => {
      if (board.swaps % (options.traceEvery ?? TRACE_EVERY) === 0) options.onTrace?.(board.swaps, board.fairlets());
      return board.isNegligible();
    };
    if (!board.isNegligible()) {
      if (options.stop === "exhaustive") sweepAllPairs(board, seatsByColor, endsAfterSwap, options.onProgress);
      else {
        const propose = proposerFor(workspace, board, summaries, seatsByColor, options.seed);
        proposeUntil(options, propose, points.count, endsAfterSwap);
      }
    }
    return { fairlets: board.fairlets(), swaps: board.swaps };
  };
  return withKernel(createPoints(0, 1), "distance", (8 * SUMMARY_CELLS + 4) * points.count, search);
}

/** Proposes random swaps until one succeeds, and returns the number that failed first, which is at most `most`. */
type Proposer = (most: number) => number;

function proposerFor(
  workspace: Workspace,
  board: SwapBoard,
  summaries: Float64Array,
  byColor: Groups,
  seed: number,
): Proposer {
  const { members, offsets } = byColor;
  const words = new Int32Array(summaries.buffer, summaries.byteOffset, 2 * summaries.length);
  for (let color = 0; color < byColor.count; color++) {
    const run = [offsets[color], offsets[color + 1] - offsets[color]];
    for (const seat of membersOf(byColor, color)) words.set(run, 2 * SUMMARY_CELLS * (seat + 1) - 2);
  }
  const [seatsByColor, passed] = [workspace.ints(members.length), workspace.ints(2)];
  seatsByColor.set(members);
  const fields = { ...generatorState("local search", seed), seats: members.length, summaries, seatsByColor, passed };
  const proposals = workspace.record("Proposals", fields).byteOffset;
  const { proposeSwaps } = workspace.kernel;
  return (most) => {
    for (let failures = 0; ; failures++) {
      failures += proposeSwaps(proposals, most - failures, board.leastGain);
      if (failures === most || board.trySwap(passed[0], passed[1])) return failures;
    }
  };
}

/** Asks for swaps until the stop rule ends the search. */
export function proposeUntil(
  { stop, onProgress }: SearchOptions,
  propose: Proposer,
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
function sweepAllPairs(
  board: SwapBoard,
  { count, offsets, members }: Groups,
  endsAfterSwap: () => boolean,
  onProgress?: (share: number) => void,
): void {
  for (let swapsBefore = -1, sweep = 0; swapsBefore < board.swaps; sweep++) {
    swapsBefore = board.swaps;
    for (let color = 0; color < count; color++) {
      for (let first = offsets[color]; first < offsets[color + 1]; first++) {
        onProgress?.(1 - 0.8 ** (sweep + first / members.length));
        for (let second = offsets[color]; second < first; second++) {
          if (board.trySwap(members[first], members[second]) && endsAfterSwap()) return;
        }
      }
    }
  }
}
