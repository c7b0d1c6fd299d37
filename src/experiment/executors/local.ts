import { rmSync } from "node:fs";
import { Child } from "../../base/child.js";
import { messageOf, SystemError } from "../../base/errors.js";
import { runOwnMethod } from "../own-method/run.js";
import { type Job, sampleFor, sampleKeyOf } from "../plan/job.js";
import { provenanceOf } from "../store/provenance.js";
import type { Failure, Outcome, Store } from "../store/store.js";
import type { Observer } from "./observer.js";
import { JobQueue } from "./order.js";
import type { TrialRequest } from "./worker.js";

/** A method with a bug fails every trial of a sweep, and a few of those are enough to find it. */
const MOST_FOLDERS_KEPT = 10;

/** Runs jobs in child processes, so that a crash or a lack of memory costs one trial and not the run. */
export async function runLocally(
  jobs: Job[],
  store: Store,
  count: number,
  observer: Observer,
  threads = 1,
): Promise<void> {
  const provenance = provenanceOf(count);
  let foldersKept = 0;
  const placeToKeep = ({ key }: Job): string | undefined =>
    foldersKept++ < MOST_FOLDERS_KEPT ? store.failureFolder(key) : undefined;
  const workers = Array.from({ length: count }, () => new Worker(threads, placeToKeep));
  const waiting = new JobQueue(jobs);
  let isOver = observer.signal.aborted;
  const stop = (): void => {
    isOver = true;
    for (const worker of workers) worker.end();
  };
  const work = async (worker: Worker): Promise<void> => {
    const startNext = (): { job: Job; outcome: Promise<Outcome> } | undefined => {
      const job = isOver ? undefined : waiting.next(worker);
      if (job) observer.started?.(job);
      if (job?.launch) rmSync(store.failureFolder(job.key), { recursive: true, force: true });
      return job && { job, outcome: worker.run(job) };
    };
    for (let running = startNext(); running; ) {
      const [job, outcome] = [running.job, await running.outcome];
      if (isOver) return;
      // The worker need not wait for the disk, unless the observer must know which one trial is not yet stored.
      if (!observer.started) running = startNext();
      store.save(job, outcome, provenance);
      observer.finished(job, outcome.status === "failed" ? outcome : undefined);
      if (observer.started) running = startNext();
    }
  };
  observer.signal.addEventListener("abort", stop);
  try {
    await Promise.all(workers.map(work));
  } finally {
    observer.signal.removeEventListener("abort", stop);
    stop();
  }
}

/** One trial at a time, in a process that is replaced if it dies. Not piscina, whose threads die with their process. */
class Worker {
  private readonly child = new Child<TrialRequest, Outcome>(
    "worker.js",
    (how) => `The worker process died (${how}). If memory ran out, use fewer workers or smaller sizes.`,
  );
  private readonly ended = new AbortController();

  constructor(
    private readonly threads: number,
    private readonly placeToKeep: (job: Job) => string | undefined,
  ) {}

  async run(job: Job): Promise<Outcome> {
    const { parameters, launch, isTimed } = job;
    const sample = sampleFor(job);
    const own =
      launch &&
      (await runOwnMethod(sample, parameters, launch, this.ended.signal, () => this.placeToKeep(job)).catch(
        (error): Failure => ({ reason: messageOf(error) }),
      ));
    if (own && "reason" in own) return { status: "failed", ...own };
    if (this.ended.signal.aborted) return { status: "failed", reason: "The run was stopped." };
    const { threads } = this;
    return this.child
      .ask({ sample, sampleKey: sampleKeyOf(job), parameters, isTimed, threads, own })
      .catch((error) => ({
        status: "failed",
        reason: messageOf(error),
        ...(error instanceof SystemError && { workerDied: true }),
      }));
  }

  end(): void {
    this.ended.abort();
    this.child.end();
  }
}
