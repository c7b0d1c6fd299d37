// Builds the trees of a user's data, for `fairhc cluster`, for the library and as the yardstick of `fairhc audit`. Each
// is built on a copy of the rows in an order that depends on their content alone, and is then numbered as the data is.

import type { Partition } from "../base/partition.js";
import type { OnProgress } from "../base/progress.js";
import type { GroupedPoints } from "../datasets/dataset.js";
import { placePoints } from "../datasets/placement.js";
import { type Constraint, isUnconstrained } from "../fairlets/constraint.js";
import type { Points } from "../geometry/points.js";
import { type Assessment, assessTree, type Scores } from "../methods/assess.js";
import { DEFAULTS } from "../methods/defaults.js";
import { methodsNamed } from "../methods/list.js";
import type { Choice, Methods, Task } from "../methods/method.js";
import { findFairlets, treeOver } from "../methods/pipeline.js";
import type { Tuning } from "../methods/through-clusters.js";
import { requireCuttable } from "../trees/cut.js";
import type { Objective } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";
import { methodsFor, mostClustersOf, type TreeChoices } from "./choice.js";
import { ContentOrder } from "./content-order.js";
import { Cutter } from "./cuts.js";

/** Announces a step, and returns the function that takes the share of it that is done. */
export type StepReporter = (step: string) => OnProgress;

export interface TreeRequest {
  constraint: Constraint;
  /** The constraint that the tree is audited against, if that is another. */
  audited?: Constraint;
  /** The objectives to score the tree by. */
  objectives?: Objective[];
  /** A search that finds fewer fairlets than this is refused, before the tree is built. */
  requiredFairlets?: number;
}

export interface BuiltForFile extends Pick<Assessment, "audit"> {
  scores: Pick<Scores, "score" | "samples">[];
  tree: Tree;
  fairlets: Partition;
  cutter: Cutter;
}

/** Beyond this many points, scoring every pair takes longer than an estimate. Cosine scores need no pairs. */
const LARGEST_SCORED = 5_000;

export class TreeBuilder {
  /** The points as the trees see them, in the file's order. */
  readonly points: Points;
  readonly methods: Methods;
  readonly task: Omit<Task, "constraint"> & Tuning;
  private readonly order: ContentOrder;

  constructor(
    dataset: GroupedPoints,
    choices: TreeChoices,
    private readonly announce: StepReporter,
  ) {
    const {
      seed = DEFAULTS.cluster.seed,
      objective = DEFAULTS.cluster.objective,
      clusters,
      minSize,
      threads,
    } = choices;
    const placement = { scale: dataset.scale, distance: choices.distance };
    announce("sorting the rows");
    this.methods = methodsFor(choices);
    this.points = placePoints(dataset.points, placement, dataset);
    this.order = new ContentOrder(dataset, dataset.scale === "none" ? this.points : dataset.points);
    this.task = {
      ...DEFAULTS.cluster,
      ...{ objective, seed, minSize, threads },
      ...this.order.sortedInput(placement),
      clusters: clusters?.[0],
      fewestFairlets: mostClustersOf(choices),
    };
  }

  build(request: TreeRequest): BuiltForFile {
    return this.restore(buildSorted(this.jobFor(request), this.announce));
  }

  jobFor({ constraint, audited = constraint, objectives = [], requiredFairlets = 1 }: TreeRequest): SortedJob {
    const { methods, order } = this;
    return {
      task: { ...this.task, constraint: order.sortedConstraint(constraint) },
      choice: { search: methods.search.name, tree: methods.tree.name },
      ...{ audited: order.sortedConstraint(audited), objectives, requiredFairlets },
    };
  }

  /** Numbers a tree of the sorted rows as the data is numbered. */
  restore({ tree: built, fairlets, ...assessment }: SortedTree): BuiltForFile {
    const { order, points, task } = this;
    const tree = order.restoreTree(built);
    const { minSize = 1 } = task;
    const cutter = new Cutter(
      tree,
      points,
      minSize,
      minSize > 1 ? { tree: built, points: task.points, order } : undefined,
    );
    return { ...assessment, tree, cutter, fairlets: order.restorePartition(fairlets) };
  }
}

/** One tree to build on the sorted rows. This and its result are plain data, so another thread can do the work. */
export interface SortedJob extends Required<Omit<TreeRequest, "constraint">> {
  task: Task;
  choice: Choice;
}

export type SortedTree = Omit<BuiltForFile, "cutter">;

export function buildSorted(job: SortedJob, announce: StepReporter): SortedTree {
  const [{ task, audited, objectives, requiredFairlets }, methods] = [job, methodsNamed(job.choice)];
  const { points } = task;
  const which = isUnconstrained(task.constraint) ? "plain" : "fair";

  // A plain tree has no fairlets, so whatever its own search does is a part of building it.
  const searching = announce(which === "fair" ? "finding fairlets" : "building the plain tree");
  const found = findFairlets({ ...task, onProgress: searching }, methods);
  requireCuttable(requiredFairlets, found.fairlets.count, points.count);
  const hierarchy = treeOver(found, { ...task, onProgress: announce(`building the ${which} tree`) }, methods);

  const { audit, scores } = assessTree(hierarchy, objectives, {
    ...task,
    constraint: audited,
    isEstimated: methods.tree.isNearLinear && !points.isCosine && points.count > LARGEST_SCORED,
    onProgress: announce(`scoring the ${which} tree`),
  });
  const { built, fairlets } = hierarchy;
  return { tree: built.tree, fairlets, audit, scores: scores.map(({ score, samples }) => ({ score, samples })) };
}
