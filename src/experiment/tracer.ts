// Records the trace of a search by swaps, which is the score of a whole tree after every 100 of them.
import type { Partition } from "../base/partition.js";
import { timed } from "../base/timed.js";
import { assessTree } from "../methods/assess.js";
import type { Methods, Task } from "../methods/method.js";
import { treeOverGiven } from "../methods/pipeline.js";
import { averageLinkage } from "../methods/trees/average-linkage.js";
import { proximityOf, scoreOf } from "../trees/objectives.js";
import { FairletSums, LARGEST_TRACED } from "../trees/trace.js";

/** A stage of a search has the score of the tree over its fairlets, and their φ/d(V). */
export interface Stage {
  score: number;
  phiRatio: number;
}

export class Tracer {
  readonly stages: (Stage & { swaps: number })[] = [];
  /** The time that tracing has taken, which is no part of the search's. */
  seconds = 0;
  private sums?: FairletSums;

  constructor(
    private readonly task: Task,
    private readonly methods: Methods,
    private readonly phiRatioOf: (fairlets: Partition) => number,
  ) {}

  readonly record = (swaps: number, fairlets: Partition): void => {
    const [stage, seconds] = timed(() => ({
      swaps,
      score: this.scoreOver(fairlets),
      phiRatio: this.phiRatioOf(fairlets),
    }));
    this.stages.push(stage);
    this.seconds += seconds;
  };

  private scoreOver(fairlets: Partition): number {
    const { task, methods } = this;
    const { points, objective, inside } = task;
    if (methods.tree !== averageLinkage || points.count > LARGEST_TRACED)
      return assessTree(treeOverGiven(fairlets, task, methods), [objective], task).scores[0].score;
    this.sums ??= new FairletSums(points, fairlets, proximityOf(objective));
    return scoreOf(this.sums.treeOver(fairlets, inside), objective);
  }
}
