// The paper's local search for fairlets (Ahmadian et al., NeurIPS 2020, Algorithm 1). A swap exchanges two points of
// one colour, so every fairlet keeps its shape and stays fair, and φ only falls.
import { type Groups, groupByLabel } from "../base/groups.js";
import { createFiller, scaledBelow } from "../base/random.js";
import type { Points } from "../geometry/points.js";
import type { Coloring } from "./constraint.js";
import { SwapBoard } from "./swap-board.js";

export const STOP_RULES = ["quiet-round", "consecutive", "total", "exhaustive"] as const;
export type StopRule = (typeof STOP_RULES)[number];

export interface SearchOptions {
  epsilon: number;
  stop: StopRule;
  seed: number;
  /** `onTrace` is called after every so many swaps. The default is the paper's 100. */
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

/** The paper's local search: swap points of one colour between fairlets while that divides φ by 1 + ε/n. */
export function localSearch(points: Points, coloring: Coloring, start: Groups, options: SearchOptions): SearchResult {
  const board = new SwapBoard(points, start, options.epsilon);
  const seatColors = board.occupant.map((point) => coloring.colors[point]);
  const seatsByColor = groupByLabel(seatColors, coloring.names.length);
  const endsAfterSwap = (): boolean => {
    if (board.swaps % (options.traceEvery ?? TRACE_EVERY) === 0) options.onTrace?.(board.swaps, board.fairlets());
    return board.isNegligible();
  };
  if (!board.isNegligible()) {
    if (options.stop === "exhaustive") sweepAllPairs(board, seatsByColor, endsAfterSwap, options.onProgress);
    else {
      const proposals = new Proposals(board, seatColors, seatsByColor, createFiller("local search", options.seed));
      proposeUntil(options, proposals, points.count, endsAfterSwap);
    }
  }
  return { fairlets: board.fairlets(), swaps: board.swaps };
}

const DRAWN_AT_ONCE = 1_024;

class Proposals {
  /** Pairs of seats, drawn ahead. In a loop of their own, the draws do not wait for each other's memory. */
  private readonly drawn = new Int32Array(2 * DRAWN_AT_ONCE);
  private next = 2 * DRAWN_AT_ONCE;

  constructor(
    private readonly board: SwapBoard,
    private readonly seatColors: Int32Array,
    private readonly seatsByColor: Groups,
    private readonly fill: (target: Int32Array) => void,
  ) {}

  /** Draws a point, then a point of its colour, until a swap succeeds. Returns the failures, at most `most`. */
  failuresBeforeSwap(most: number): number {
    const { board, drawn } = this;
    for (let failures = 0; failures < most; ) {
      if (this.next === drawn.length) this.draw();
      const start = this.next;
      const end = Math.min(drawn.length, start + 2 * (most - failures));
      const swapped = board.swapFirstOf(drawn, start, end);
      failures += (swapped - start) >> 1;
      this.next = Math.min(end, swapped + 2);
      if (swapped < end) return failures;
    }
    return most;
  }

  private draw(): void {
    const { drawn, seatColors } = this;
    this.fill(drawn);
    const { offsets, members } = this.seatsByColor;
    for (let at = 0; at < drawn.length; at += 2) {
      const first = scaledBelow(drawn[at], seatColors.length);
      const start = offsets[seatColors[first]];
      drawn[at] = first;
      drawn[at + 1] = members[start + scaledBelow(drawn[at + 1], offsets[seatColors[first] + 1] - start)];
    }
    this.next = 0;
  }
}

function proposeUntil(
  { stop, onProgress }: SearchOptions,
  proposals: Proposals,
  count: number,
  endsAfterSwap: () => boolean,
): void {
  let patience = stop === "quiet-round" ? count : 2 * count;
  let attempts = 0;
  let mostFailures = 0;
  for (;;) {
    const failures = proposals.failuresBeforeSwap(patience);
    if (failures === patience || endsAfterSwap()) return;
    attempts += failures + 1;
    mostFailures = Math.max(mostFailures, failures);
    onProgress?.(mostFailures / (2 * count));
    if (stop === "total") patience -= failures;
    // What is left of this round of n attempts, and then one whole round.
    if (stop === "quiet-round") patience = ((count - (attempts % count)) % count) + count;
  }
}

/** Algorithm 1 as printed: it ends only after a sweep in which no pair of one colour is worth swapping. */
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
