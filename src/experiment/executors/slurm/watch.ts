import { setTimeout as sleep } from "node:timers/promises";
import type { Observer } from "../observer.js";
import { cancel, hasEnded, type SubmittedJob, type TaskState, taskStates } from "./commands.js";
import { adviceForReasons } from "./reasons.js";

/** NFS may hide a new file for 60 s. */
export const FILE_LAG_MS = 75_000;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 20_000;

/** What the tasks' files show. */
export interface Sightings {
  /** Takes in what has finished, and says whether all has. */
  collect(): boolean;
  /** Whether all that the task wrote before it ended can be seen here. */
  isAllVisible(task: number, state?: TaskState): boolean;
  tasks: number;
}

/** Follows a job to its end, and returns each task's last known state. If we stop first, the job is cancelled. */
export async function watch(
  job: SubmittedJob,
  files: Sightings,
  { signal, say }: Observer,
): Promise<Map<number, TaskState>> {
  const states = new Map<number, TaskState>();
  const said = new Set<string>();
  const sayOnce = (line: string): void => void (said.has(line) || (said.add(line) && say(line)));
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal }).catch(() => {});
  const isAllVisible = (): boolean =>
    Array.from({ length: files.tasks }).every((_, task) => files.isAllVisible(task, states.get(task)));
  let isActive = true;
  try {
    // The pause grows, to spare a busy controller during a long run.
    for (
      let pauseMs = FIRST_PAUSE_MS;
      isActive && !signal.aborted;
      pauseMs = Math.min(pauseMs * 1.1, LONGEST_PAUSE_MS)
    ) {
      await pause(pauseMs);
      const answer = signal.aborted ? "" : await taskStates(job, signal);
      const isDone = files.collect();
      if (typeof answer === "string") {
        isActive = !isDone;
        // Running tasks do not need the controller, so an outage of any length is waited out.
        if (isActive && !signal.aborted) sayOnce(`Slurm does not answer (${answer}). The job is left to run.`);
        continue;
      }
      for (const [task, state] of answer) states.set(task, state);
      const live = [...answer.values()].filter((state) => !hasEnded(state));
      isActive = live.length > 0;
      const waiting = live.every(({ state }) => state === "PENDING") ? live.map(({ reason }) => reason) : [];
      for (const reason of waiting.filter((each) => !/^(None|JobArrayTaskLimit|)$/.test(each))) {
        const advice = adviceForReasons(reason);
        sayOnce(`Slurm job ${job.id} is waiting: ${reason}.${advice && ` ${advice} Ctrl-C cancels it.`}`);
      }
    }
  } finally {
    if (isActive)
      say((await cancel(job)) ? `Cancelled Slurm job ${job.id}.` : `Could not cancel the job. Run: scancel ${job.id}`);
  }
  const start = performance.now();
  while (
    !signal.aborted &&
    !isCancelled(states) &&
    !files.collect() &&
    !isAllVisible() &&
    performance.now() - start < FILE_LAG_MS
  ) {
    await pause(FIRST_PAUSE_MS);
    if (performance.now() - start > 5_000) sayOnce("The job has ended. Waiting for its files to show on this machine.");
  }
  files.collect();
  return states;
}

/** Slurm's clock has whole seconds, and a task's end is noted a moment after it. */
const SAME_MOMENT_SECONDS = 2;

/** Whether all that was left of the job was cancelled, and not just a task of it while others went on. */
export function isCancelled(states: Map<number, TaskState>): boolean {
  const [cancelled, others] = [true, false].map((kind) =>
    [...states.values()].filter(({ state }) => (state === "CANCELLED") === kind),
  );
  if (cancelled.length === 0) return false;
  const last = Math.max(...cancelled.map(({ endedAt }) => endedAt));
  const from = last + (cancelled.length === 1 ? -1 : 1) * SAME_MOMENT_SECONDS;
  return !others.some(({ endedAt }) => endedAt >= from);
}
