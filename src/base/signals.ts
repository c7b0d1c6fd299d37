// Signals during synchronous work. By default a signal ends the process at once, so that no `finally` block runs, and
// a listener is called only after the work is over. These two functions let such work clean up after itself.
import { runInNewContext } from "node:vm";
import { codeOf, SystemError } from "./errors.js";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `work` to its end, whatever asks the process to stop. It is meant for the last step of a command. */
export function withSignalsIgnored(work: () => void): void {
  const ignore = (): void => {};
  for (const signal of ENDING_SIGNALS) process.on(signal, ignore);
  try {
    work();
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, ignore);
  }
}

/** Runs `work`, but abandons it at Ctrl-C and throws an error with this message. It works in `withSignalsIgnored` too. */
export function stoppableByCtrlC(message: string, work: () => void): void {
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    throw codeOf(error) === "ERR_SCRIPT_EXECUTION_INTERRUPTED" ? new SystemError(message) : error;
  }
}
