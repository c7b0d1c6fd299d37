// A team of threads for synchronous code. The caller posts a job, which is a range of items, on a *board* of shared
// memory. It and the helper threads then claim pieces of that range with atomic operations, until none is left. The
// caller never returns to the event loop, so an algorithm can use threads in its inner loop and stay synchronous.
import { SystemError } from "./errors.js";

/** Processes the items `from … to` of a job. The other four arguments are whole numbers, such as addresses. */
export type ThreadJob = (
  from: number,
  to: number,
  first: number,
  second: number,
  third: number,
  fourth: number,
) => void;

/** Tells a helper how to build the jobs. `source` is the text of a function of `data` and the thread's number. */
export interface HelperRecipe {
  source: string;
  data: unknown;
}

/** The options of a long computation: how many threads may share it, and where it reports its progress. */
export interface Sharing {
  /** The number of threads never changes a result. */
  threads?: number;
  /** Is called now and then with the rough share of the work that is done. */
  onProgress?: (share: number) => void;
}

/** The indices of the board's fields. `unclaimed` and `unfinished` change all the time, so they lie far apart. */
const FIELDS = { unclaimed: 0, sleepers: 1, isOver: 2, job: 3, items: 4, piece: 5, words: 6, unfinished: 32 };
const SPINS_BEFORE_SLEEP = 50_000;
const PIECES_PER_THREAD = 16;
/**
 * The least and the most work in one piece of a job. The unit is one distance in few dimensions, which takes about a
 * nanosecond. A smaller piece is not worth claiming, and a larger one would hide the progress and keep threads waiting.
 */
export const PIECE_WORK = { least: 4_000, most: 32e6 };
const MOST_THREADS = 256;
/** A helper counts as dead once the caller has waited this long, and this many times as long as it worked itself. */
const TIMEOUT = { milliseconds: 20_000, timesOwnWork: 20 };

/** Runs pieces of the posted job until none is unclaimed. Its text also runs in the helpers, so it uses no other name. */
function takePieces(board: Int32Array, fields: typeof FIELDS, jobs: ThreadJob[], onPiece?: () => void): void {
  for (let left = Atomics.load(board, fields.unclaimed); left > 0; left = Atomics.load(board, fields.unclaimed)) {
    if (Atomics.compareExchange(board, fields.unclaimed, left, left - 1) !== left) continue;
    // The job cannot change while one of its pieces is unfinished.
    const from = (left - 1) * board[fields.piece];
    const to = Math.min(from + board[fields.piece], board[fields.items]);
    jobs[board[fields.job]](
      from,
      to,
      board[fields.words],
      board[fields.words + 1],
      board[fields.words + 2],
      board[fields.words + 3],
    );
    Atomics.sub(board, fields.unfinished, 1);
    onPiece?.();
  }
}

// The helper's code is a string, so that a bundler of the library has no second file to find.
const helperScript = (source: string): string => `
const { data, thread, board, fields, names, spins } = process.getBuiltinModule("worker_threads").workerData;
const named = (${source})(data, thread);
const jobs = names.map((name) => named[name]);
const takePieces = ${takePieces};
for (let idle = 0; !Atomics.load(board, fields.isOver); idle++) {
  if (Atomics.load(board, fields.unclaimed) > 0) {
    takePieces(board, fields, jobs);
    idle = 0;
  } else if (idle > spins) {
    Atomics.add(board, fields.sleepers, 1);
    Atomics.wait(board, fields.unclaimed, 0, 1000);
    Atomics.sub(board, fields.sleepers, 1);
  }
}`;

/** Returns how many of the requested threads this runtime can start. */
export function startableThreads(asked = 1): number {
  const hasThreads = typeof process === "object" && typeof process.getBuiltinModule === "function";
  return hasThreads ? Math.min(asked, MOST_THREADS) : 1;
}

/**
 * Shares large jobs among threads. Each item's result is stored in a place of its own, and the caller combines the
 * results in order, so none depends on which thread computed it. The caller works too, so a helper that never starts
 * costs only time.
 */
export class ThreadTeam<Name extends string> {
  /** Is called after a job, and now and then during a long one, with the work done since the last call. */
  private onWork: (work: number) => void = () => {};
  private readonly board: Int32Array;
  private readonly jobs: ThreadJob[];

  constructor(
    private readonly names: readonly Name[],
    jobs: Record<Name, ThreadJob>,
    readonly threads: number,
    { source, data }: HelperRecipe,
  ) {
    this.board = new Int32Array(new (threads > 1 ? SharedArrayBuffer : ArrayBuffer)(256));
    this.jobs = names.map((name) => jobs[name]);
    try {
      for (let thread = 1; thread < threads; thread++) {
        const { Worker } = process.getBuiltinModule("node:worker_threads");
        const workerData = { data, thread, board: this.board, fields: FIELDS, names, spins: SPINS_BEFORE_SLEEP };
        const options = { eval: true, workerData, execArgv: [], resourceLimits: { codeRangeSizeMb: 16 } };
        new Worker(helperScript(source), options).on("error", () => {}).unref();
      }
    } catch {
      // The machine allows no more threads.
    }
  }

  /** From now on, reports the jobs' work as a share of `allWork`. */
  showProgress(allWork: number, onProgress?: (share: number) => void): void {
    let done = 0;
    this.onWork = (work) => {
      done += work;
      onProgress?.(Math.min(1, done / allWork));
    };
  }

  /** Runs a job to its end, with `words` as its arguments. Every piece starts at a multiple of `grain`. */
  run(name: Name, items: number, workPerItem: number, words: number[], grain = 1): void {
    const { board, threads } = this;
    const job = this.names.indexOf(name);
    const even = threads === 1 ? items : items / (PIECES_PER_THREAD * threads);
    const wanted = Math.min(Math.max(even, PIECE_WORK.least / workPerItem), PIECE_WORK.most / workPerItem);
    const piece = grain * Math.ceil(wanted / grain);
    if (piece >= items) {
      this.jobs[job](0, items, words[0], words[1], words[2], words[3]);
      this.onWork(items * workPerItem);
      return;
    }
    let reported = Math.ceil(items / piece);
    const report = (): void => {
      const left = Atomics.load(board, FIELDS.unfinished);
      this.onWork(((reported - left) * items * workPerItem) / Math.ceil(items / piece));
      reported = left;
    };
    board[FIELDS.job] = job;
    board[FIELDS.items] = items;
    board[FIELDS.piece] = piece;
    board.set(words, FIELDS.words);
    Atomics.store(board, FIELDS.unfinished, reported);
    Atomics.store(board, FIELDS.unclaimed, reported);
    if (Atomics.load(board, FIELDS.sleepers) > 0) Atomics.notify(board, FIELDS.unclaimed);
    const start = Date.now();
    takePieces(board, FIELDS, this.jobs, items * workPerItem > PIECE_WORK.most ? report : undefined);
    this.awaitHelpers(Math.max(TIMEOUT.milliseconds, TIMEOUT.timesOwnWork * (Date.now() - start)));
    report();
  }

  /**
   * Waits until all the pieces are finished. A thread's death is an event, which cannot reach a caller that blocks
   * here, so only a timeout reveals it. Its piece is not done again, since a helper that was merely slow would then
   * overwrite later results.
   */
  private awaitHelpers(timeout: number): void {
    const { board } = this;
    // This adds up the pauses and reads no clock, so the time in which the process is suspended does not count.
    for (let spins = 0, waited = 0; waited < timeout; spins++) {
      const left = Atomics.load(board, FIELDS.unfinished);
      if (left === 0) return;
      if (spins <= SPINS_BEFORE_SLEEP) continue;
      const pause = Math.max(0.05, waited / 100);
      Atomics.wait(board, FIELDS.unfinished, left, pause);
      waited += pause;
    }
    throw new SystemError(
      "A thread stopped in the middle of its work, perhaps for lack of memory. Try again with --threads 1 (in the " +
        "library, threads: 1).",
    );
  }

  dismiss(): void {
    Atomics.store(this.board, FIELDS.isOver, 1);
    if (this.threads > 1) Atomics.notify(this.board, FIELDS.unclaimed);
  }
}
