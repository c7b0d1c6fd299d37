// What each task of the job array runs: node slurm-task.js RESULTS BATCH TASK
import { runLocally } from "../local.js";
import { Store } from "../store.js";
import { Batch } from "./batch.js";

const [results, folder, index] = process.argv.slice(2);
const task = Number(index);
const batch = new Batch(folder);
// Slurm may start a task again after a node fails or a job is pre-empted.
const finished = batch.finished(task);
const jobs = batch.chunk(task).filter(({ key }) => !finished.has(key));

await runLocally(jobs, new Store(results, console.error), 1, {
  signal: new AbortController().signal,
  say: console.error,
  finished({ key }, failure) {
    if (failure) console.error(`${key}: ${failure.reason}`);
    // A worker also dies when Slurm ends the task, so its trial is left for the next submission.
    if (!failure?.workerDied) batch.markFinished(task, key, failure !== undefined);
  },
});
