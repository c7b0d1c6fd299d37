import { formatMessage, type Message } from "../base/messages.js";
import { formatDuration } from "../base/words.js";

const BAR_CELLS = 24;
const REDRAW_MS = 100;
const PLAIN_LINE_MS = 5_000;
const CLEAR_LINE = "\r\x1b[K";

export interface Output {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

function pauseOf({ isTTY }: Output): number {
  return isTTY ? REDRAW_MS : PLAIN_LINE_MS;
}

/** A bar on a terminal, and a plain line now and then elsewhere. */
export class Progress {
  private readonly startedAt: number;
  private dueAt: number;

  constructor(
    private readonly output: Output = process.stderr,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.startedAt = now();
    this.dueAt = this.startedAt + pauseOf(output);
  }

  /** A terminal names the work at once, since some work cannot tell how far it has come. */
  begin(label: string): void {
    if (this.output.isTTY) this.output.write(`${CLEAR_LINE}Now ${label}`);
  }

  /** `share` is of the work, not of the steps, so that the time left is about right. */
  update(share: number, label: string): void {
    const [{ output }, now] = [this, this.now()];
    if (now < this.dueAt) return;
    this.dueAt = now + pauseOf(output);
    const seconds = (now - this.startedAt) / 1000;
    const left = share > 0 && share < 1 ? `, about ${formatDuration((seconds * (1 - share)) / share)} left` : "";
    const line = `${Math.floor(100 * share)}% ${label}${left}`;
    const bar = "█".repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, "░");
    output.write(output.isTTY ? CLEAR_LINE + `${bar} ${line}`.slice(0, (output.columns || 80) - 1) : `${line}\n`);
  }

  say(line: string): void {
    this.clear();
    this.output.write(`${line}\n`);
  }

  clear(): void {
    if (this.output.isTTY) this.output.write(CLEAR_LINE);
  }
}

export function say(line: string): void {
  process.stderr.write(`${line}\n`);
}

export function tell(message: Message): void {
  say(formatMessage(message));
}
