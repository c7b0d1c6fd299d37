import { Worker } from "node:worker_threads";
import { packagePath } from "../base/files.js";
import type { OnProgress } from "../base/progress.js";
import type { Jobs } from "./background-thread.js";

const TICK_MS = 200;

/** A job that another thread does while the caller is busy. */
export class Background<Job extends keyof Jobs> {
  private readonly thread?: Worker;
  private readonly result?: Promise<ReturnType<Jobs[Job]> | undefined>;
  /** The share of the job that is done. */
  private readonly done = new Float32Array(new SharedArrayBuffer(4));

  constructor(job: Job, request: Parameters<Jobs[Job]>[0]) {
    try {
      const workerData = { job, request, done: this.done };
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

  /** Nothing, if the thread failed. The caller then does the job itself, where an error keeps its kind. */
  async finish(onProgress?: OnProgress): Promise<ReturnType<Jobs[Job]> | undefined> {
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
