import { type Output, Progress } from "./progress.js";

/** A step has begun, or so much of the present one is done. */
export type StepNews = { step: string } | { share: number };

const QUIET_MS = { terminal: 500, log: 2_000 };

/** The line that tells of the present step. A quick step gets none. */
export class StepLine {
  private present?: { step: string; share: number; progress: Progress };

  constructor(
    private readonly output: Output,
    private readonly now?: () => number,
  ) {}

  /** Call it now and then without news too. */
  show(news?: StepNews): void {
    if (news && "step" in news) {
      const progress = new Progress(this.output, this.now, QUIET_MS[this.output.isTTY ? "terminal" : "log"]);
      progress.clear();
      this.present = { step: news.step, share: 0, progress };
    }
    if (!this.present) return;
    Object.assign(this.present, news);
    const { step, share, progress } = this.present;
    if (share > 0 && share < 1) progress.update(share, `of ${step}`);
    else progress.wait(step);
  }
}

const [OPEN, IN_USE, SHUT] = [0, 1, 2];

/** Shared by two threads, so that no line of progress lands among what the command prints afterwards. */
export class Gate {
  constructor(readonly state: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  ifOpen(write: () => void): void {
    if (Atomics.compareExchange(this.state, 0, OPEN, IN_USE) !== OPEN) return;
    try {
      write();
    } catch {
      // A full or closed pipe costs only this line.
    }
    Atomics.store(this.state, 0, OPEN);
    Atomics.notify(this.state, 0);
  }

  shut(): void {
    while (Atomics.compareExchange(this.state, 0, OPEN, SHUT) === IN_USE) Atomics.wait(this.state, 0, IN_USE);
  }
}
