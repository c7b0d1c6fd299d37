// Audits a tree that a method has built, and computes its scores.

import { totalOf } from "../base/arrays.js";
import { type Audit, auditTree, requireFairTree } from "../trees/audit.js";
import { auditedScoreOf } from "../trees/audited-score.js";
import { estimateSums } from "../trees/estimate.js";
import { type Objective, proximityOf, scoreOf, sumMerges, upperBoundOf } from "../trees/objectives.js";
import type { Task } from "./method.js";
import type { Hierarchy } from "./pipeline.js";

export interface Scores {
  /** The paper's score, which splits fairlets as the tree does. */
  score: number;
  /** The score if every fairlet is one flat cluster, which is not split further. */
  flat: number;
  /** The expected score if fairlets and wide nodes are resolved at random. Methods are ranked by this one. */
  audited: number;
  upperBound: number;
  /** The objective's proximity, summed over all pairs: d(V) or s(V). */
  total: number;
  /** Is set if the score is an estimate. It has, for each sampled pair, the score that this pair alone predicts. */
  samples?: Float64Array;
}

export interface Assessment {
  audit: Audit;
  /** The scores under each objective that was asked for, in the same order. */
  scores: Scores[];
}

export interface AssessOptions extends Pick<Task, "points" | "grouping" | "constraint" | "threads" | "onProgress"> {
  /** Is set to score from a sample of the pairs, and not from all. */
  isEstimated?: boolean;
}

export function assessTree(
  { built, isPromisedFair }: Pick<Hierarchy, "built" | "isPromisedFair">,
  objectives: Objective[],
  { points, grouping, constraint, threads, onProgress, isEstimated }: AssessOptions,
): Assessment {
  const { tree } = built;
  const audit = (isPromisedFair ? requireFairTree : auditTree)(tree, grouping, constraint);

  const scores = objectives.map((objective): Scores => {
    const proximity = proximityOf(objective);
    const estimate = isEstimated ? estimateSums(points, tree, objective) : undefined;
    const known = estimate ?? (built.proximity === proximity ? built : undefined);
    const summed = known ?? sumMerges(points, tree, proximity, { threads, onProgress });
    const total = totalOf(summed.sums);
    return {
      score: scoreOf(summed, objective),
      flat: scoreOf({ ...summed, tree: { ...tree, flat: true } }, objective),
      // This reads every pair within a fairlet, and only experiments ask for it.
      get audited() {
        return auditedScoreOf(points, summed, objective);
      },
      upperBound: upperBoundOf(points.count, total, objective),
      total,
      samples: estimate?.samples,
    };
  });
  return { audit, scores };
}
