import type { Job } from "../plan/job.js";
import type { Failure } from "../store/store.js";

/** What an executor tells the command that started it. */
export interface Observer {
  /** Called just before a job goes to a worker, once the one before it there has been stored and reported. */
  started?(job: Job): void;
  finished(job: Job, failure?: Failure): void;
  say(line: string): void;
  readonly signal: AbortSignal;
}
