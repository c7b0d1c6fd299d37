// Ends a user's program and all that it started. execa can do so itself only in versions that need Node 22.
import { type ChildProcess, spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** Every descendant inherits this variable, even one that leaves the process group. */
export const MARK = "FAIRHC_TRIAL_FOLDER";

const MOST_SWEEPS = 100;
/**
 * Acts only if fairhc is killed outright, which closes the watchdog's input. That may happen before the program's id
 * is sent, so where there is a /proc it also goes by the mark.
 */
const WATCHDOG = `read first; read line
for pid in $first $(grep -lsFxz "${MARK}=$1" /proc/[0-9]*/environ | cut -d/ -f3); do kill -9 "-$pid" "$pid"; done
rm -rf "$1"`;

export function hasProcessGroups(): boolean {
  return process.platform !== "win32";
}

/** Start it before the program, so that the program never runs unwatched. */
export function startWatchdog(trialFolder: string): { watch: (pid: number) => void; stop: () => void } {
  if (!hasProcessGroups()) return { watch: () => {}, stop: () => {} };
  const watchdog = spawn("/bin/sh", ["-c", WATCHDOG, "sh", trialFolder], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  }).on("error", () => {});
  watchdog.stdin?.on("error", () => {});
  return { watch: (pid) => void watchdog.stdin?.write(`${pid}\n`), stop: () => void watchdog.kill("SIGKILL") };
}

/** The program, its process group, and every process that bears the mark of this trial. */
export async function killFamily(
  { pid, exitCode, signalCode }: Pick<ChildProcess, "pid" | "exitCode" | "signalCode">,
  trialFolder: string,
): Promise<void> {
  if (!hasProcessGroups()) {
    // Windows finds descendants only through a living parent, and soon gives a dead one's id to another process.
    if (exitCode === null && signalCode === null) await outputOf("taskkill", ["/pid", String(pid), "/t", "/f"]);
    return;
  }
  kill(-Number(pid));
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const left = await processesWith(`${MARK}=${trialFolder}`);
    if (left.length === 0) return;
    left.forEach(kill);
    await sleep(5);
  }
}

function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

async function outputOf(program: string, words: string[]): Promise<string> {
  const { execa } = await import("execa");
  return (await execa(program, words, { reject: false })).stdout ?? "";
}

async function processesWith(variable: string): Promise<number[]> {
  if (process.platform !== "linux") {
    const lines = (await outputOf("ps", ["axeww", "-o", "pid=", "-o", "command="])).split("\n");
    return lines.filter((line) => `${line} `.includes(` ${variable} `)).map((line) => Number.parseInt(line, 10));
  }
  // Many containers have no ps.
  const hasVariable = (pid: string): boolean => {
    try {
      return readFileSync(`/proc/${pid}/environ`).includes(`${variable}\0`);
    } catch {
      // Gone, or another user's.
      return false;
    }
  };
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name) && hasVariable(name))
    .map(Number);
}
