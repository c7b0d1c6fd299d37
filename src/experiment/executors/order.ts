// The order in which trials run. Those of one sample run one after another on one worker, so that they share its work.
import { groups, sum } from "d3-array";
import { estimateSeconds } from "../plan/estimate.js";
import { type Job, sampleKeyOf } from "../plan/job.js";

/** Groups the jobs by sample, with the longest group first. In a group the timed jobs lead, since they reuse nothing. */
export function bySample(jobs: Job[]): Job[][] {
  return groups(jobs, sampleKeyOf)
    .map(([, same]) => ({ same, seconds: sum(same, estimateSeconds) }))
    .sort((first, second) => second.seconds - first.seconds)
    .map(({ same }) =>
      same.sort(
        (one, other) =>
          Number(other.isTimed ?? 0) - Number(one.isTimed ?? 0) || estimateSeconds(other) - estimateSeconds(one),
      ),
    );
}

/** Hands out jobs. A worker keeps to one sample, and joins another worker's only when no fresh sample is left. */
export class JobQueue {
  private readonly fresh: Job[][];
  private readonly claimed = new Map<object, Job[]>();

  constructor(jobs: Job[]) {
    this.fresh = bySample(jobs).reverse();
  }

  next(worker: object): Job | undefined {
    if (!this.claimed.get(worker)?.length) {
      const [longest = []] = [...this.claimed.values()].sort((first, second) => second.length - first.length);
      this.claimed.set(worker, this.fresh.pop() ?? longest);
    }
    return this.claimed.get(worker)?.shift();
  }
}
