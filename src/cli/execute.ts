import { totalOf } from "../base/arrays.js";
import { formatCount, plural } from "../base/words.js";
import type { SlurmSettings } from "../experiment/config/schema.js";
import { runLocally } from "../experiment/executors/local.js";
import type { Observer } from "../experiment/executors/observer.js";
import { runOnSlurm } from "../experiment/executors/slurm/executor.js";
import { describeFailure } from "../experiment/own-method/run.js";
import { chooseThreads, chooseWorkers, estimateSeconds } from "../experiment/plan/estimate.js";
import type { PlannedTrial } from "../experiment/plan/plan.js";
import type { Store } from "../experiment/store/store.js";
import { Progress } from "./progress.js";

export interface ExecutorOptions {
  workers?: number;
  /** Set to run on Slurm. */
  slurm?: SlurmSettings;
}

const MOST_FAILURES_SHOWN = 10;

export function describeTrial({ dataset, method, parameters: { size, seed, code } }: PlannedTrial): string {
  const swept = Object.entries(code?.swept ?? {}).map(([name, value]) => `${name} ${value}`);
  return [method ? `${method} on ${dataset.name}` : dataset.name, ...swept, `size ${size}`, `seed ${seed}`].join(", ");
}

/** Runs trials and shows their progress. Returns how many failed. */
export async function execute(
  trials: PlannedTrial[],
  store: Store,
  options: ExecutorOptions,
  signal: AbortSignal,
): Promise<number> {
  const progress = new Progress();
  const names = new Map(trials.map((trial) => [trial.key, describeTrial(trial)]));
  const total = totalOf(trials.map(estimateSeconds));
  let [finished, failed, workDone] = [0, 0, 0];
  const show = (): void =>
    progress.update(workDone / total, `${formatCount(finished)}/${plural(trials.length, "trial")}`);
  const observer: Observer = {
    signal,
    say: (line) => progress.say(line),
    finished(job, failure) {
      finished++;
      workDone += estimateSeconds(job);
      if (failure !== undefined && ++failed <= MOST_FAILURES_SHOWN) {
        progress.say(`Failed: ${names.get(job.key)}: ${describeFailure(failure)}`);
      }
      show();
    },
  };
  try {
    if (options.slurm) await runOnSlurm(trials, store, options.slurm, options.workers, observer);
    else {
      const workers = chooseWorkers(trials, options.workers);
      await runLocally(trials, store, workers, observer, chooseThreads(workers, options.workers));
    }
  } finally {
    progress.clear();
  }
  return failed;
}
