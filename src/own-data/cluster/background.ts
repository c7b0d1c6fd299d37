import { Worker } from "node:worker_threads";
import { packagePath } from "../../base/files.js";
import type { OnProgress } from "../../base/progress.js";
import type { ScoredTree, TreeRequest } from "../scored-tree.js";

const TICK_MS = 200;

/** Builds and scores a tree on another thread while the caller is busy. */
export class Background {
  private readonly thread?: Worker;
  private readonly result?: Promise<ScoredTree | undefined>;
  /** The share of the tree that is built. */
  private readonly done = new Float32Array(new SharedArrayBuffer(4));

  constructor(request: TreeRequest) {
    try {
      const workerData = { request, done: this.done };
      const thread = new Worker(packagePath("dist", "background-thread.js"), { workerData, execArgv: [] });
      this.thread = thread;
      this.result = new Promise((resolve) => {
        thread.on("message", resolve);
        for (const event of ["error", "exit"]) thread.on(event, () => resolve(undefined));
      });
    } catch {
      // The machine allows no more threads.
    }
  }

  /** Nothing, if the thread failed. The caller then builds the tree itself, where an error keeps its kind. */
  async finish(onProgress?: OnProgress): Promise<ScoredTree | undefined> {
    const before = this.done[0];
    const ticks = setInterval(() => onProgress?.((this.done[0] - before) / (1 - before || 1)), TICK_MS);
    const result = await this.result;
    clearInterval(ticks);
    return result;
  }

  stop(): void {
    this.thread?.terminate();
  }
}
