// Builds a tree on another thread, so that the plain tree is built while the fair one is.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { InputError } from "../../base/errors.js";
import { packagePath } from "../../base/files.js";
import type { SortedJob, SortedTree } from "../tree-builder.js";

/** Starts the job, and returns the function that waits for its tree. A tree that nobody waits for does not hold up the process. */
export function startOnThread(job: SortedJob): () => Promise<SortedTree> {
  const thread = new Worker(packagePath("dist", "tree-thread.js"), { workerData: job, execArgv: [] });
  const answer = once(thread, "message");
  answer.catch(() => {});
  thread.unref();
  return async () => {
    thread.ref();
    // An error loses its class on the way between threads.
    const [tree] = await answer.catch((error) => {
      throw /^(Input|Infeasible)Error$/.test(error.name) ? new InputError(error.message) : error;
    });
    await thread.terminate();
    return tree;
  };
}
