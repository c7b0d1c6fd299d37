import { SystemError } from "../base/errors.js";
import type { Kernel } from "./kernel-exports.js";

/** The kernel's functions that take a range of items first, and whose ranges touch nothing of each other's. */
const JOBS = ["pointSums", "lineMeasures", "tileMeasures"] as const;
type Job = (typeof JOBS)[number];
type Words = [number, number, number, number];

/** The cells of the board that the threads share. Those that change all the time have cache lines of their own. */
const CELLS = { unclaimed: 0, sleepers: 1, isOver: 2, job: 3, items: 4, piece: 5, words: 6, unfinished: 32 };
const SPINS_BEFORE_SLEEP = 50_000;
const PIECES_PER_THREAD = 4;
/** A piece takes at most about a twentieth of a second, so that progress shows and no thread waits long for another. */
const MOST_PAIRS_PER_PIECE = 32e6;
/** A helper is taken for dead once the caller has waited this long, and this many times as long as it worked itself. */
const PATIENCE = { milliseconds: 20_000, timesOwnWork: 20 };

/** Runs pieces of the posted job until none is unclaimed. Its text also runs in the helpers, so it uses no other name. */
function takePieces(board: Int32Array, cells: typeof CELLS, jobs: Kernel[Job][], onPiece?: () => void): void {
  for (let left = Atomics.load(board, cells.unclaimed); left > 0; left = Atomics.load(board, cells.unclaimed)) {
    if (Atomics.compareExchange(board, cells.unclaimed, left, left - 1) !== left) continue;
    // The job cannot change while one of its pieces is unfinished.
    const from = (left - 1) * board[cells.piece];
    const to = Math.min(from + board[cells.piece], board[cells.items]);
    jobs[board[cells.job]](
      from,
      to,
      board[cells.words],
      board[cells.words + 1],
      board[cells.words + 2],
      board[cells.words + 3],
    );
    Atomics.sub(board, cells.unfinished, 1);
    onPiece?.();
  }
}

// Text, so that a bundler of the library has no second file to find.
const HELPER = `
const { module, memory, configuration, board, cells, names, spins } = process.getBuiltinModule("worker_threads").workerData;
const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports;
kernel.configure(...configuration);
const jobs = names.map((name) => kernel[name]);
const takePieces = ${takePieces};
for (let idle = 0; !Atomics.load(board, cells.isOver); idle++) {
  if (Atomics.load(board, cells.unclaimed) > 0) {
    takePieces(board, cells, jobs);
    idle = 0;
  } else if (idle > spins) {
    Atomics.add(board, cells.sleepers, 1);
    Atomics.wait(board, cells.unclaimed, 0, 1000);
    Atomics.sub(board, cells.sleepers, 1);
  }
}`;

export interface SharedKernel {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  configuration: Parameters<Kernel["configure"]>;
}

export function hasThreads(): boolean {
  return typeof process === "object" && typeof process.getBuiltinModule === "function";
}

/**
 * Shares the kernel's large jobs among threads. Each item's result has a cell of its own, which the caller adds up in
 * order, so no bit depends on who computed it. The caller works too, so a helper that never starts costs only time.
 */
export class ThreadPool {
  /** Called now and then during a long job, with the pairs of points done since the last call. */
  onPairs: (pairs: number) => void = () => {};
  private readonly board: Int32Array;
  private readonly jobs: Kernel[Job][];

  constructor(
    kernel: Kernel,
    readonly threads = 1,
    shared?: SharedKernel,
  ) {
    this.board = new Int32Array(new (shared ? SharedArrayBuffer : ArrayBuffer)(256));
    this.jobs = JOBS.map((name) => kernel[name]);
    const workerData = { ...shared, board: this.board, cells: CELLS, names: JOBS, spins: SPINS_BEFORE_SLEEP };
    try {
      for (let helper = 1; helper < threads; helper++) {
        const { Worker } = process.getBuiltinModule("node:worker_threads");
        const resourceLimits = { codeRangeSizeMb: 16 };
        new Worker(HELPER, { eval: true, workerData, execArgv: [], resourceLimits }).on("error", () => {}).unref();
      }
    } catch {
      // The machine allows no more threads.
    }
  }

  run(job: Job, items: number, pairsPerItem: number, words: Words): void {
    const { board, threads } = this;
    const even = threads === 1 ? items : items / (PIECES_PER_THREAD * threads);
    const piece = 4 * Math.ceil(Math.min(even, Math.max(64, MOST_PAIRS_PER_PIECE / pairsPerItem)) / 4);
    let reported = Math.ceil(items / piece);
    const report = (): void => {
      const left = Atomics.load(board, CELLS.unfinished);
      this.onPairs(((reported - left) * items * pairsPerItem) / Math.ceil(items / piece));
      reported = left;
    };
    board[CELLS.job] = JOBS.indexOf(job);
    board[CELLS.items] = items;
    board[CELLS.piece] = piece;
    for (let word = 0; word < words.length; word++) board[CELLS.words + word] = words[word];
    Atomics.store(board, CELLS.unfinished, reported);
    Atomics.store(board, CELLS.unclaimed, reported);
    if (Atomics.load(board, CELLS.sleepers) > 0) Atomics.notify(board, CELLS.unclaimed);
    const start = Date.now();
    takePieces(board, CELLS, this.jobs, items * pairsPerItem > MOST_PAIRS_PER_PIECE ? report : undefined);
    this.awaitHelpers(Math.max(PATIENCE.milliseconds, PATIENCE.timesOwnWork * (Date.now() - start)));
    report();
  }

  /**
   * A thread's death is an event, which cannot reach a caller that waits here, so only time tells. Its piece is not done
   * again: a helper that was merely slow would then write over later results.
   */
  private awaitHelpers(patience: number): void {
    const { board } = this;
    // The pauses are added up, and no clock is read, so that a suspended process loses no patience.
    for (let spins = 0, waited = 0; waited < patience; spins++) {
      const left = Atomics.load(board, CELLS.unfinished);
      if (left === 0) return;
      if (spins <= SPINS_BEFORE_SLEEP) continue;
      const pause = Math.max(0.05, waited / 100);
      Atomics.wait(board, CELLS.unfinished, left, pause);
      waited += pause;
    }
    throw new SystemError(
      "A thread stopped in the middle of its work, perhaps for lack of memory. Try again with --threads 1 (in the " +
        "library, threads: 1).",
    );
  }

  dismiss(): void {
    Atomics.store(this.board, CELLS.isOver, 1);
    if (this.threads > 1) Atomics.notify(this.board, CELLS.unclaimed);
  }
}
