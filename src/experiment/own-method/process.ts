import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, messageOf } from "../../base/errors.js";
import { quote } from "../../base/words.js";
import type { Launch } from "./code.js";

export interface Ending {
  seconds: number;
  /** Absent if the program ended well. */
  fault?: string;
  /** The end of its standard error. */
  complaint: string;
}

const COMPLAINT_CHARACTERS = 1_500;
const MOST_SWEEPS = 100;
const LAST_WORDS_MS = 500;
/** Every descendant inherits this, even one that leaves the process group. */
const MARK = "FAIRHC_TRIAL_FOLDER";
/** Acts only if fairhc is killed outright, which closes the watchdog's input. */
const WATCHDOG = 'read line; kill -9 "-$1"; rm -rf "$2"';

/** Runs a user's program on a trial's folder. However it ends, none of its processes is left. */
export async function runProgram(
  [program, ...words]: string[],
  trialFolder: string,
  { folder, timeLimit }: Launch,
  signal: AbortSignal,
): Promise<Ending> {
  const start = performance.now();
  const child = spawn(program, [...words, trialFolder], {
    cwd: folder,
    env: { ...process.env, [MARK]: trialFolder },
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const { pid } = child;
  if (pid === undefined) return { seconds: 0, fault: cannotStart(program, await once(child, "error")), complaint: "" };
  const watchdog = spawn("/bin/sh", ["-c", WATCHDOG, "sh", String(pid), trialFolder], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  }).on("error", () => {});
  let complaint = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    complaint = (complaint + text).slice(-COMPLAINT_CHARACTERS);
  });
  const closed = once(child.stderr, "close");

  let fault: string | undefined;
  const stop = (): void => kill(-pid);
  const timer = setTimeout(() => {
    fault = `ran past its time limit of ${timeLimit} s. Raise time_limit, or use smaller sizes`;
    stop();
  }, 1000 * timeLimit);
  signal.addEventListener("abort", stop);
  const [status, killedBy] = await once(child, "exit");
  const seconds = (performance.now() - start) / 1000;
  clearTimeout(timer);
  signal.removeEventListener("abort", stop);
  stop();
  await killStragglers(trialFolder);
  watchdog.kill("SIGKILL");
  await Promise.race([closed, sleep(LAST_WORDS_MS, undefined, { ref: false })]);
  child.stderr.destroy();
  if (status !== 0) fault ??= killedBy ? `was ended by ${killedBy}` : `ended with exit status ${status}`;
  return { seconds, fault, complaint: complaint.replace(/[^\P{C}\n\t]/gu, "").trim() };
}

function cannotStart(program: string, [error]: unknown[]): string {
  const causes: Record<string, string> = {
    ENOENT: "there is no such program. Give its path, or put it on the PATH",
    EACCES: "it is not executable. Put its interpreter first, as in [python3, method.py]",
  };
  return `could not start ${quote(program)}: ${causes[codeOf(error) ?? ""] ?? messageOf(error)}`;
}

function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

async function killStragglers(trialFolder: string): Promise<void> {
  if (process.platform !== "linux") return;
  const isMarked = (pid: string): boolean => {
    try {
      return readFileSync(`/proc/${pid}/environ`).includes(`${MARK}=${trialFolder}\0`);
    } catch {
      // Gone, or another user's.
      return false;
    }
  };
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const left = readdirSync("/proc").filter((name) => /^\d+$/.test(name) && isMarked(name));
    if (left.length === 0) return;
    for (const pid of left) kill(Number(pid));
    await sleep(5);
  }
}
