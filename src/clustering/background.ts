import { Worker } from "node:worker_threads";
import { packagePath } from "../base/files.js";
import type { Task } from "../methods/method.js";
import { type ScoredTree, scoredTree, type TreeRequest } from "./scored-tree.js";

const TICK_MS = 200;

/** A tree that another thread builds while the caller is busy. */
export class BackgroundTree {
  private readonly thread?: Worker;
  /** Nothing, if the thread failed. */
  private readonly result?: Promise<ScoredTree | undefined>;
  /** The share of the tree that is built. */
  private readonly built = new Float32Array(new SharedArrayBuffer(4));

  constructor(private readonly request: TreeRequest) {
    try {
      const workerData = { request, built: this.built };
      const thread = new Worker(packagePath("dist", "tree-thread.js"), { workerData, execArgv: [] });
      this.thread = thread;
      this.result = new Promise((resolve) => {
        thread.on("message", resolve);
        for (const event of ["error", "exit"]) thread.on(event, () => resolve(undefined));
      });
    } catch {
      // The machine allows no more threads.
    }
  }

  /** Shows the progress of what is left. If the thread failed, the tree is built here, where an error keeps its kind. */
  async finish(startStep: NonNullable<Task["startStep"]>): Promise<ScoredTree> {
    const onProgress = startStep("tree");
    const before = this.built[0];
    const ticks = setInterval(() => onProgress((this.built[0] - before) / (1 - before || 1)), TICK_MS);
    const result = await this.result;
    clearInterval(ticks);
    return result ?? scoredTree(this.request, startStep);
  }

  stop(): void {
    this.thread?.terminate();
  }
}
