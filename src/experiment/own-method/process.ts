import { once } from "node:events";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, messageOf } from "../../base/errors.js";
import { quote } from "../../base/words.js";
import type { Launch } from "./code.js";

export interface Ending {
  seconds: number;
  /** Absent if the program ended well. */
  fault?: string;
  /** The end of each. */
  stdout: string;
  stderr: string;
}

/** Every descendant of the program inherits this variable, even one that leaves its process group. */
const MARK = "FAIRHC_TRIAL_FOLDER";
/**
 * This shell ends the program's process group, and where there is a /proc, every process with the mark. It acts once its
 * input closes, and so also if fairhc is killed outright. It then gets no last word, and removes the trial's folder too.
 */
const WATCHDOG = `read first; read last; kill -9 "-$first"
while marked=$(grep -lsFxz "${MARK}=$1" /proc/[0-9]*/environ | cut -d/ -f3); [ "$marked" ] && kill -9 $marked; do :; done
[ "$last" ] || rm -rf "$1"`;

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
  const watchdog = execa("/bin/sh", ["-c", WATCHDOG, "sh", trialFolder], { detached: true, reject: false });
  const start = performance.now();
  const limit = AbortSignal.timeout(Math.ceil(1000 * timeLimit));
  const child = execa(program, [...words, trialFolder], {
    cwd: folder,
    env: { [MARK]: trialFolder },
    detached: true,
    stdin: "ignore",
    buffer: false,
    reject: false,
    cancelSignal: AbortSignal.any([signal, limit]),
    killSignal: "SIGKILL",
  });
  if (child.pid === undefined) {
    watchdog.kill();
    return { seconds: 0, fault: cannotStart(program, await child), stdout: "", stderr: "" };
  }
  watchdog.stdin.write(`${child.pid}\n`);
  const [stdout, stderr] = [child.stdout, child.stderr].map(keepEnd);

  // Not the child's promise, which also waits for the descendants that hold its output open.
  const [status, killedBy] = await once(child, "exit");
  const seconds = (performance.now() - start) / 1000;
  const failure = killedBy ? `was ended by ${killedBy}` : `ended with exit status ${status}`;
  const lateness = `ran past its time limit of ${timeLimit} s. Raise time_limit, or use smaller sizes`;
  const fault = status === 0 ? undefined : limit.aborted ? lateness : failure;
  watchdog.stdin.end("ended\n");
  await watchdog;
  await Promise.race([child, sleep(LAST_WORDS_MS, undefined, { ref: false })]);
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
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
