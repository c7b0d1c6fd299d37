import workerpool from "workerpool";
import { messageOf } from "../errors.js";
import { packagePath } from "../files.js";
import { estimateSeconds } from "./estimate.js";
import { type Job, type Observer, sampleFor } from "./job.js";
import { provenanceOf } from "./provenance.js";
import type { Outcome, Store } from "./store.js";

export const WORKER_DIED = "The worker process died";

export function longestFirst<Each extends Job>(jobs: Each[]): Each[] {
  return jobs.toSorted((first, second) => estimateSeconds(second) - estimateSeconds(first));
}

/** Runs jobs in child processes, so that a crash or a lack of memory costs one trial and not the run. */
export async function runLocally(jobs: Job[], store: Store, workers: number, observer: Observer): Promise<void> {
  const provenance = provenanceOf(workers);
  const pool = workerpool.pool(packagePath("dist", "worker.js"), {
    workerType: "process",
    maxWorkers: workers,
    forkOpts: { serialization: "advanced" },
  });
  const waiting = longestFirst(jobs).reverse();
  let isOver = observer.signal.aborted;
  const stop = async (): Promise<void> => {
    isOver = true;
    await pool.terminate(true);
  };
  const work = async (): Promise<void> => {
    for (let job = waiting.pop(); job && !isOver; job = waiting.pop()) {
      const sample = sampleFor(job);
      const outcome: Outcome = await Promise.resolve(pool.exec("trial", [sample, job.parameters])).catch(died);
      if (isOver) return;
      store.save(job, outcome, provenance);
      observer.finished(job, outcome.status === "failed" ? outcome.reason : undefined);
    }
  };
  observer.signal.addEventListener("abort", stop);
  try {
    // One more than the workers, so that a sample is ready when a worker is.
    await Promise.all(Array.from({ length: workers + 1 }, work));
  } finally {
    observer.signal.removeEventListener("abort", stop);
    await stop();
  }
}

function died(error: unknown): Outcome {
  const [, code, signal] = /exitCode: `(\w+)`\s+signalCode: `(\w+)`/.exec(messageOf(error)) ?? [];
  const how = !code ? messageOf(error).split("\n")[0] : signal === "null" ? `exit status ${code}` : signal;
  return {
    status: "failed",
    reason: `${WORKER_DIED} (${how}). If memory ran out, use fewer workers or smaller sizes.`,
  };
}
