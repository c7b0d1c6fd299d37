import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { shownPath } from "../../files.js";
import { totalOf } from "../../geometry/groups.js";
import { plural } from "../../words.js";
import type { SlurmSettings } from "../config/schema.js";
import { estimateSeconds } from "../estimate.js";
import type { Job, Observer } from "../job.js";
import { provenanceOf } from "../provenance.js";
import type { Store } from "../store.js";
import { Batch, chunkEvenly } from "./batch.js";
import { cancel, isActive, mostArrayTasks, type SubmittedJob, submit } from "./commands.js";

const MOST_SUBMISSIONS = 3;
const MOST_SILENT_POLLS = 20;
const SECONDS_PER_TASK = 120;
const FEWEST_TASKS = 4;
const MOST_TASKS = 200;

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
  const tasks = Math.min(wanted, await mostArrayTasks());
  const folder = resolve(store.folder, "slurm", randomUUID());
  const left = new Map(jobs.map((job) => [job.key, job]));

  for (let submission = 1; submission <= MOST_SUBMISSIONS && left.size > 0 && !observer.signal.aborted; submission++) {
    const chunks = chunkEvenly([...left.values()], tasks);
    const batch = new Batch(join(folder, String(submission)));
    const collect = (): void => {
      for (const [key, hasFailed] of chunks.flatMap((_, task) => [...batch.finished(task)])) {
        const job = left.get(key);
        left.delete(key);
        if (job) observer.finished(job, hasFailed ? { reason: reasonFor(store, key) } : undefined);
      }
    };
    batch.write(chunks);
    try {
      const submitted = await submit(
        sbatchOptions(settings, chunks.length, atOnce),
        batch.script(resolve(store.folder)),
      );
      const verb = submission === 1 ? "Submitted" : "Resubmitted";
      observer.say(
        `${verb} ${plural(left.size, "trial")} as Slurm job ${submitted.id}, in ${plural(chunks.length, "task")}.`,
      );
      await watch(submitted, collect, observer);
    } finally {
      rmSync(batch.workPath, { force: true });
    }
  }
  if (observer.signal.aborted) return;
  if (left.size === 0) rmSync(folder, { recursive: true, force: true });
  const reason =
    `No Slurm task finished this trial in ${MOST_SUBMISSIONS} submissions. It may need more time or memory; ` +
    `the tasks' logs are in ${shownPath(folder)}.`;
  const provenance = provenanceOf(1);
  for (const job of left.values()) {
    store.save(job, { status: "failed", reason }, provenance);
    observer.finished(job, { reason });
  }
}

function reasonFor(store: Store, key: string): string {
  const outcome = store.failure(key)?.outcome;
  return outcome && "reason" in outcome ? outcome.reason : "See the trial's record.";
}

/** The user's options come after our defaults, to override them, and before the array, which they must not. */
function sbatchOptions(
  { partition, time, memory, options = [] }: SlurmSettings,
  tasks: number,
  atOnce?: number,
): string[] {
  const named = Object.entries({ partition, time, mem: memory }).flatMap(([name, value]) =>
    value ? [`--${name}=${value}`] : [],
  );
  const defaults = ["--job-name=fairhc", "--ntasks=1", "--output=/dev/null"];
  return [...defaults, ...named, ...options, `--array=0-${tasks - 1}${atOnce ? `%${atOnce}` : ""}`];
}

/** Follows a job to its end. If we stop first, for whatever reason, the job is cancelled. */
async function watch(job: SubmittedJob, collect: () => void, { signal, say }: Observer): Promise<void> {
  let active = true;
  let silentPolls = 0;
  try {
    // The pause grows, to spare a busy controller during a long run.
    for (let pauseMs = 500; active && !signal.aborted; pauseMs = Math.min(pauseMs * 1.1, 20_000)) {
      try {
        active = await isActive(job);
        silentPolls = 0;
      } catch (error) {
        if (++silentPolls >= MOST_SILENT_POLLS) throw error;
      }
      // Pausing after the last answer, too, lets a network file system catch up.
      await sleep(pauseMs, undefined, { signal }).catch(() => {});
      collect();
    }
  } finally {
    if (active)
      say((await cancel(job)) ? `Cancelled Slurm job ${job.id}.` : `Could not cancel the job. Run: scancel ${job.id}`);
  }
}
