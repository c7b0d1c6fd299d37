import { once } from "node:events";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, messageOf } from "../../base/errors.js";
import { quote } from "../../base/words.js";
import type { Launch } from "./code.js";
import { hasProcessGroups, killFamily, MARK, startWatchdog } from "./kill.js";

export interface Ending {
  seconds: number;
  /** Absent if the program ended well. */
  fault?: string;
  /** The end of each. */
  stdout: string;
  stderr: string;
}

const KEPT_CHARACTERS = 100_000;
const LAST_WORDS_MS = 500;

/** Runs a user's program on a trial's folder. However it ends, none of its processes is left. */
export async function runProgram(
  [program, ...words]: string[],
  trialFolder: string,
  { folder, timeLimit }: Launch,
  signal: AbortSignal,
): Promise<Ending> {
  // Most runs have no such program, and need not wait for this to load.
  const { execa } = await import("execa");
  const watchdog = startWatchdog(trialFolder);
  const start = performance.now();
  const child = execa(program, [...words, trialFolder], {
    cwd: folder,
    env: { [MARK]: trialFolder },
    detached: hasProcessGroups(),
    stdin: "ignore",
    buffer: false,
    reject: false,
  });
  if (child.pid === undefined) {
    watchdog.stop();
    return { seconds: 0, fault: cannotStart(program, await child), stdout: "", stderr: "" };
  }
  watchdog.watch(child.pid);
  const [stdout, stderr] = [child.stdout, child.stderr].map(keepEnd);

  let fault: string | undefined;
  const stop = (): Promise<void> => killFamily(child, trialFolder);
  const timer = setTimeout(() => {
    fault = `ran past its time limit of ${timeLimit} s. Raise time_limit, or use smaller sizes`;
    stop();
  }, 1000 * timeLimit);
  signal.addEventListener("abort", stop);
  if (signal.aborted) stop();
  // Not the child's promise, which also waits for the descendants that hold its output open.
  const [status, killedBy] = await once(child, "exit");
  const seconds = (performance.now() - start) / 1000;
  clearTimeout(timer);
  signal.removeEventListener("abort", stop);
  await stop();
  watchdog.stop();
  await Promise.race([child, sleep(LAST_WORDS_MS, undefined, { ref: false })]);
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
  if (status !== 0) fault ??= killedBy ? `was ended by ${killedBy}` : `ended with exit status ${status}`;
  return { seconds, fault, stdout: stdout(), stderr: stderr() };
}

function keepEnd(stream: Readable): () => string {
  let text = "";
  stream.setEncoding("utf8").on("data", (more: string) => {
    text += more;
    if (text.length > 2 * KEPT_CHARACTERS) text = text.slice(-KEPT_CHARACTERS);
  });
  return () => text.slice(-KEPT_CHARACTERS);
}

function cannotStart(program: string, error: { cause?: unknown }): string {
  const causes: Record<string, string> = {
    ENOENT: "there is no such program. Give its path, or put it on the PATH",
    EACCES: "it is not executable. Put its interpreter first, as in [python3, method.py]",
  };
  return `could not start ${quote(program)}: ${causes[codeOf(error) ?? ""] ?? messageOf(error.cause)}`;
}
