import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { totalOf } from "../../../base/arrays.js";
import { InputError, SystemError } from "../../../base/errors.js";
import { shownPath } from "../../../base/files.js";
import { plural } from "../../../base/words.js";
import type { SlurmSettings } from "../../config/schema.js";
import { estimateSeconds } from "../../plan/estimate.js";
import type { Job } from "../../plan/job.js";
import { provenanceOf } from "../../store/provenance.js";
import type { Store } from "../../store/store.js";
import type { Observer } from "../observer.js";
import { Batch, chunkEvenly } from "./batch.js";
import { mostArrayTasks, type TaskState } from "./commands.js";
import { submit } from "./submit.js";
import { isCancelled, type Sightings, watch } from "./watch.js";

const MOST_ATTEMPTS = 3;
const SECONDS_PER_TASK = 120;
const FEWEST_TASKS = 4;
const MOST_TASKS = 200;

/** These ends would come again, if the trial had the whole task to itself. */
const LIMIT_ADVICE: Record<string, string> = { TIMEOUT: "Raise --time.", OUT_OF_MEMORY: "Raise --memory." };
const OTHER_ADVICE: Record<string, string> = {
  NODE_FAIL: "If one node keeps failing, leave it out with --sbatch-option=--exclude=NODE.",
  PREEMPTED: "Choose a --partition whose jobs are not pre-empted.",
  COMPLETED: "Its worker died. If memory ran out, raise --memory.",
};

function adviceFor(state: string): string {
  return LIMIT_ADVICE[state] ?? OTHER_ADVICE[state] ?? "It may need more --time or --memory.";
}

/** Runs jobs as a Slurm job array, `atOnce` tasks at a time if given, and submits again what lost tasks leave. */
export async function runOnSlurm(
  jobs: Job[],
  store: Store,
  settings: SlurmSettings,
  atOnce: number | undefined,
  observer: Observer,
): Promise<void> {
  const seconds = totalOf(jobs.map(estimateSeconds));
  const wanted = settings.tasks ?? Math.min(MOST_TASKS, Math.max(FEWEST_TASKS, Math.ceil(seconds / SECONDS_PER_TASK)));
  const mostTasks = await mostArrayTasks(observer.signal);
  const folder = resolve(store.folder, "slurm", randomUUID());
  const ledger = new Ledger(jobs, store, observer);

  for (let submission = 1; ledger.left.size > 0 && !observer.signal.aborted; submission++) {
    const chunks = ledger.nextChunks(wanted, mostTasks);
    const batch = new Batch(join(folder, String(submission)));
    batch.write(chunks);
    const options = sbatchOptions(settings, batch, chunks.length, atOnce);
    // After any other failure the work stays, for a job that may yet start.
    const job = await submit(options, batch.script(resolve(store.folder)), observer).catch((error) => {
      if (error instanceof InputError) rmSync(batch.folder, { recursive: true, force: true });
      throw error;
    });
    if (!job) return;
    const verb = submission === 1 ? "Submitted" : "Resubmitted";
    observer.say(
      `${verb} ${plural(chunks.flat().length, "trial")} as Slurm job ${job.id}, in ${plural(chunks.length, "task")}.`,
    );
    const states = await watch(job, ledger.sightingsOf(batch, chunks), observer);
    rmSync(batch.workPath, { force: true });
    if (observer.signal.aborted) return;
    if (ledger.left.size > 0 && isCancelled(states)) {
      throw new SystemError(
        `Slurm job ${job.id} was cancelled, so the run stops. Every finished trial is stored. To resume, run the same command again.`,
      );
    }
    for (const [task, chunk] of chunks.entries()) ledger.settle(batch, task, chunk, states.get(task));
  }
  if (!ledger.hasGivenUp) rmSync(folder, { recursive: true, force: true });
}

/** The trials that are left, and how often each has been in flight when its task was lost. */
class Ledger {
  readonly left: Map<string, Job>;
  hasGivenUp = false;
  private readonly attempts = new Map<string, number>();
  private readonly suspects = new Set<string>();

  constructor(
    jobs: Job[],
    private readonly store: Store,
    private readonly observer: Observer,
  ) {
    this.left = new Map(jobs.map((job) => [job.key, job]));
  }

  /** A trial that was in flight gets a task of its own, so that it cannot take others with it. */
  nextChunks(wanted: number, mostTasks: number): Job[][] {
    const [suspects, others] = [true, false].map((kind) =>
      [...this.left.values()].filter(({ key }) => this.suspects.has(key) === kind),
    );
    const shared = chunkEvenly(others, Math.max(1, Math.min(wanted, mostTasks - suspects.length)));
    return [...shared, ...suspects.map((job) => [job])].slice(0, mostTasks);
  }

  sightingsOf(batch: Batch, chunks: Job[][]): Sightings {
    const finishedBy = (task: number): [string, string][] =>
      [...batch.marksOf(task).trials].filter(([key, event]) => event !== "started" && this.left.has(key));
    return {
      tasks: chunks.length,
      collect: () => {
        for (const [key, event] of chunks.flatMap((_, task) => finishedBy(task)))
          this.takeRecord(key, event === "failed");
        return chunks.flat().every(({ key }) => !this.left.has(key));
      },
      isAllVisible: (task, state) => {
        const { hasEnded, trials } = batch.marksOf(task);
        const neverRan = state?.state === "CANCELLED" && trials.size === 0;
        return (hasEnded || neverRan) && finishedBy(task).length === 0;
      },
    };
  }

  /** Counts an attempt against the trials that a lost task had started, or against all if it started none. */
  settle(batch: Batch, task: number, chunk: Job[], { state = "unknown" }: Partial<TaskState> = {}): void {
    const unfinished = chunk.filter(({ key }) => this.left.has(key));
    if (unfinished.length === 0) return;
    const started = [...batch.marksOf(task).trials.keys()];
    const log = shownPath(join(batch.folder, `task-${task}.log`));
    this.observer.say(
      `Task ${task} ended as ${state}, with ${plural(unfinished.length, "trial")} left. ${adviceFor(state)}`,
    );
    for (const job of unfinished.filter(({ key }) => started.length === 0 || started.includes(key))) {
      const attempts = (this.attempts.get(job.key) ?? 0) + 1;
      this.attempts.set(job.key, attempts);
      if (started.length > 0) this.suspects.add(job.key);
      if (attempts < MOST_ATTEMPTS && !(state in LIMIT_ADVICE && started[0] === job.key)) continue;
      const what = started.length > 0 ? "during this trial" : "before its first trial";
      const reason = `Its Slurm task ended as ${state} ${what}, after ${plural(attempts, "attempt")}. ${adviceFor(state)} The log is ${log}.`;
      this.store.save(job, { status: "failed", reason }, provenanceOf(1));
      this.hasGivenUp = true;
      this.left.delete(job.key);
      this.observer.finished(job, { reason });
    }
  }

  /** A mark may show before its record does, and the report needs the record. */
  private takeRecord(key: string, hasFailed: boolean): void {
    const outcome = (hasFailed ? this.store.failure(key) : this.store.result(key))?.outcome;
    const job = this.left.get(key);
    if (!outcome || !job) return;
    this.left.delete(key);
    this.observer.finished(job, outcome.status === "failed" ? outcome : undefined);
  }
}

/** The user's options come after our defaults, to override them, and before the array, which they must not. */
function sbatchOptions(
  { partition, time, memory, options = [] }: SlurmSettings,
  batch: Batch,
  tasks: number,
  atOnce?: number,
): string[] {
  const named = Object.entries({ partition, time, mem: memory }).flatMap(([name, value]) =>
    value ? [`--${name}=${value}`] : [],
  );
  return [
    "--ntasks=1",
    ...batch.logOptions,
    ...named,
    ...options,
    `--array=0-${tasks - 1}${atOnce ? `%${atOnce}` : ""}`,
  ];
}
