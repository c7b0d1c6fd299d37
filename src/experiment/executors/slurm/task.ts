// What each task of the job array runs: node slurm-task.js RESULTS BATCH TASK

import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { formatMessage } from "../../../base/messages.js";
import { Store } from "../../store/store.js";
import { runLocally } from "../local.js";
import { Batch } from "./batch.js";
import { FILE_LAG_MS } from "./watch.js";

const [results, folder, index] = process.argv.slice(2);
const task = Number(index);
const batch = new Batch(folder);
try {
  while (!existsSync(batch.workPath) && performance.now() < FILE_LAG_MS) await sleep(1_000);
  // Slurm may start a task again after a node fails or a job is pre-empted.
  const { trials } = batch.marksOf(task);
  const jobs = batch.chunk(task).filter(({ key }) => (trials.get(key) ?? "started") === "started");
  await runLocally(jobs, new Store(results, (message) => console.error(formatMessage(message))), 1, {
    signal: new AbortController().signal,
    say: console.error,
    started: ({ key }) => batch.mark(task, key, "started"),
    finished({ key }, failure) {
      if (failure) console.error(`${key}: ${failure.reason}`);
      // A worker also dies when Slurm ends the task, so its trial is left for the next submission.
      if (!failure?.workerDied) batch.mark(task, key, failure ? "failed" : "ok");
    },
  });
  batch.mark(task, "task", "complete");
} catch (error) {
  console.error(error);
}
// All is written, and an orderly exit could hang (see exit.ts). The script takes its status from the marks.
process.kill(process.pid, "SIGKILL");
