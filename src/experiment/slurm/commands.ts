import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { codeOf, InputError, SystemError } from "../../errors.js";

const DEFAULT_MAX_ARRAY_SIZE = 1001;
const COMMAND_TIMEOUT_MS = 120_000;
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;

interface Answer {
  isOk: boolean;
  output: string;
  complaint: string;
}

async function call(command: string, words: string[], input?: string): Promise<Answer> {
  // A user's SQUEUE_* and SCANCEL_* defaults are filters, which could hide our job.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  // Detached, so that Ctrl-C cannot end sbatch between its submitting a job and its telling us the id.
  const child = spawn(command, words, { env, detached: true });
  const timer = setTimeout(() => child.kill(), COMMAND_TIMEOUT_MS);
  // A command that refuses its options exits without reading; its status says so.
  child.stdin.on("error", () => {}).end(input);
  try {
    const [[status], output, complaint] = await Promise.all([
      once(child, "close"),
      text(child.stdout),
      text(child.stderr),
    ]);
    return { isOk: status === 0, output, complaint: complaint.trim() };
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    return { isOk: false, output: "", complaint: `${command} is not on the PATH` };
  } finally {
    clearTimeout(timer);
  }
}

export async function requireSlurm(): Promise<void> {
  const { isOk, complaint } = await call("sbatch", ["--version"]);
  if (isOk) return;
  throw new InputError(
    `--executor slurm needs a working sbatch: ${complaint}. Run this on a cluster's login node, or use --executor local.`,
  );
}

/** Indices start at 0 and stay below MaxArraySize; max_array_tasks, where set, limits their number too. */
export async function mostArrayTasks(): Promise<number> {
  const { output } = await call("scontrol", ["show", "config"]);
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

export async function submit(options: string[], script: string): Promise<SubmittedJob> {
  const { isOk, output, complaint } = await call("sbatch", ["--parsable", ...options], script);
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(output) ?? [];
  if (isOk && id) return { id, where: cluster ? [`--clusters=${cluster}`] : [] };
  throw new InputError(
    `sbatch refused the job: ${complaint || output}\nCheck the partition, time, memory and extra options.`,
  );
}

/** Whether any task of the job may still run. Throws if the controller does not answer. */
export async function isActive({ id, where }: SubmittedJob): Promise<boolean> {
  const { isOk, output, complaint } = await call("squeue", [
    ...where,
    "--noheader",
    "--all",
    "--states=all",
    `--jobs=${id}`,
    "--format=%T",
  ]);
  if (isOk) return output.split("\n").some((line) => /^[A-Z_]+$/.test(line.trim()) && !ENDED.test(line.trim()));
  // The controller forgets a job some minutes after its end.
  if (/invalid job id/i.test(complaint)) return false;
  throw new SystemError(`squeue failed: ${complaint}`);
}

export async function cancel({ id, where }: SubmittedJob): Promise<boolean> {
  return (await call("scancel", [...where, id])).isOk;
}
