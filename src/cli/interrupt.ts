import { setImmediate as nextTurn } from "node:timers/promises";
import { SystemError } from "../base/errors.js";
import { shellWord } from "../base/words.js";

/** The command as its user could type it again. */
export function commandLine(without: string[] = []): string {
  return ["fairhc", ...process.argv.slice(2).filter((word) => !without.includes(word))].map(shellWord).join(" ");
}

/** Turns Ctrl-C, or a request to end, into an orderly stop. */
export class Interrupt {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  /** `outcome` tells the user where the stop has left things. */
  constructor(
    private readonly outcome: string = `Every finished trial is stored. To resume, run the same command again:\n  ${commandLine(["--force"])}`,
  ) {
    for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(name, () => this.controller.abort());
  }

  /** Gives a waiting signal the chance to arrive, and stops if one has. */
  async check(): Promise<void> {
    await nextTurn();
    if (this.signal.aborted) throw new SystemError(`Interrupted. ${this.outcome}`);
  }
}
