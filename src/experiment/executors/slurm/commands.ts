import { createInterface } from "node:readline";
import { distinct } from "../../../base/arrays.js";
import { InputError } from "../../../base/errors.js";

const DEFAULT_MAX_ARRAY_SIZE = 1001;
const COMMAND_TIMEOUT_MS = 150_000;
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;
/** SQUEUE_* and SCANCEL_* are filters, which could hide our job, and with SBATCH_WAIT we would never learn its id. */
const UNWANTED_DEFAULTS = /^(SQUEUE_|SCANCEL_|SBATCH_WAIT$|SLURM_TIME_FORMAT$)/;

export interface Answer {
  isOk: boolean;
  /** We ended it, so it may have done its work without saying so. */
  wasCutOff: boolean;
  output: string;
  complaint: string;
}

interface CallOptions {
  input?: string;
  signal?: AbortSignal;
  onComplaint?(line: string): void;
}

export async function call(
  command: string,
  words: string[],
  { input, signal, onComplaint }: CallOptions = {},
): Promise<Answer> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNWANTED_DEFAULTS.test(name)));
  const { execa } = await import("execa");
  // The command gets a process group of its own, so that Ctrl-C is ours to act on.
  const child = execa(command, words, { env, extendEnv: false, detached: true, input: input ?? "", reject: false });
  let wasCutOff = false;
  const cutOff = (): void => {
    wasCutOff = true;
    // This ends the whole group, since sites wrap these commands in scripts.
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
  };
  const timer = setTimeout(cutOff, COMMAND_TIMEOUT_MS);
  signal?.addEventListener("abort", cutOff);
  if (onComplaint) createInterface(child.stderr).on("line", onComplaint);
  const { exitCode, code, originalMessage, stdout, stderr } = await child;
  clearTimeout(timer);
  signal?.removeEventListener("abort", cutOff);
  // A command that could not start has said nothing, so the system's reason stands in.
  const said = distinct(stderr.split("\n")).join("\n").trim() || (originalMessage ?? "");
  const complaint = code === "ENOENT" ? `${command} is not on the PATH` : said;
  return { isOk: exitCode === 0, wasCutOff, output: stdout, complaint };
}

export async function requireSlurm(): Promise<void> {
  const { isOk, complaint } = await call("sbatch", ["--version"]);
  if (isOk) return;
  throw new InputError(
    `--executor slurm needs a working sbatch: ${complaint}. Run this on a cluster's login node, or use --executor local.`,
  );
}

/** Indices start at 0 and stay below MaxArraySize; max_array_tasks, where set, limits their number too. */
export async function mostArrayTasks(signal: AbortSignal): Promise<number> {
  const { output } = await call("scontrol", ["show", "config"], { signal });
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(output)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (size === 0)
    throw new InputError(
      "This cluster has job arrays turned off (MaxArraySize is 0). Use --executor local inside one job.",
    );
  return Math.min(size, Number(/max_array_tasks=(\d+)/.exec(output)?.[1] ?? size));
}

export interface SubmittedJob {
  id: string;
  /** Options that point squeue and scancel at the job's cluster, if sbatch sent it to another. */
  where: string[];
}

export interface TaskState {
  state: string;
  /** Why it is pending. */
  reason: string;
  /** In whole seconds; NaN if Slurm does not say. */
  endedAt: number;
}

export function hasEnded({ state }: TaskState): boolean {
  return ENDED.test(state);
}

/** The tasks that the controller still knows, by index; or, if it does not answer, why. */
export async function taskStates(
  { id, where }: SubmittedJob,
  signal: AbortSignal,
): Promise<Map<number, TaskState> | string> {
  const words = [...where, "--noheader", "--all", "--array", "--states=all", `--jobs=${id}`, "--format=%K|%T|%e|%r"];
  const { isOk, output, complaint } = await call("squeue", words, { signal });
  // The controller forgets a job some minutes after its end.
  if (!isOk) return /invalid job id/i.test(complaint) ? new Map() : complaint || "squeue gave no answer";
  const states = new Map<number, TaskState>();
  for (const [, tasks, state, end, reason] of output.matchAll(/^\s*([^|\n]+)\|([A-Z_]+)\|([^|\n]*)\|(.*)$/gm)) {
    // Tasks that were cancelled before they were split from the array may have no index of their own.
    const task = /^\d+$/.test(tasks) ? Number(tasks) : -1 - states.size;
    states.set(task, { state, reason: reason.trim(), endedAt: Date.parse(end) / 1000 });
  }
  return states;
}

/** The ids of the user's jobs of this name; nothing, if the controller does not answer. */
export async function jobsNamed(name: string, where: string[]): Promise<string[] | undefined> {
  const { isOk, output } = await call("squeue", [
    ...where,
    "--noheader",
    "--all",
    "--me",
    "--states=all",
    `--name=${name}`,
    "--format=%F",
  ]);
  return isOk ? (output.match(/^\d+$/gm) ?? []) : undefined;
}

export async function cancel({ id, where }: SubmittedJob): Promise<boolean> {
  return (await call("scancel", [...where, id])).isOk;
}
