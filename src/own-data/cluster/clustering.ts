import { type Groups, largestOf } from "../../base/groups.js";
import type { Dataset } from "../../datasets/dataset.js";
import type { Scale } from "../../datasets/definition.js";
import { type Constraint, defaultConstraint, isUnconstrained } from "../../fairlets/constraint.js";
import { type Points, standardize } from "../../geometry/points.js";
import type { Scores } from "../../methods/assess.js";
import { DEFAULT_CLUSTERS, DEFAULTS } from "../../methods/defaults.js";
import { methodsNamed } from "../../methods/list.js";
import type { Methods, Task } from "../../methods/method.js";
import { withoutFairness } from "../../methods/pipeline.js";
import type { Audit } from "../../trees/audit.js";
import { ratioErrorOf, standardErrorOf } from "../../trees/estimate.js";
import type { Objective } from "../../trees/objectives.js";
import type { Tree } from "../../trees/tree.js";
import { purityOf } from "../class-scores.js";
import { ContentOrder } from "../content-order.js";
import { type Cut, Cutter, describeCut, requireEnoughOfEachGroup, requireEnoughRows } from "../cuts.js";
import { type ScoredTree, scoredTree } from "../scored-tree.js";
import { Background } from "./background.js";

export interface ClusteringOptions {
  constraint: Constraint;
  objective: Objective;
  scale: Scale;
  search: string;
  tree: string;
  seed: number;
  /** By default, one cut into as many clusters as can be had, up to ten. */
  clusters?: number[];
  minSize?: number;
  threads?: number;
}

export interface AuditedTree {
  tree: Tree;
  audit: Audit;
  cutter: Cutter;
}

/** Both trees' scores under one objective. */
export interface ScorePair {
  fair: number;
  plain: number;
  /** Set where they are estimates. */
  standardErrors?: { fair: number; plain: number; ratio: number };
}

/** A whole dataset's fair tree, beside the plain one. Without a constraint, the two are one. Its points are in the file's order. */
export interface Clustering {
  dataset: Dataset;
  /** As scaled. */
  points: Points;
  options: ClusteringOptions;
  methods: Methods;
  isFair: boolean;
  /** What the audits measure against: the constraint, or without one, the default. */
  audited: Constraint;
  fair: AuditedTree;
  plain: AuditedTree;
  value: ScorePair;
  /** Of the objective that was asked for. */
  scores: ScorePair;
  fairlets: Groups;
  cuts: Cut[];
  /** The dendrogram purity, if the dataset has true classes. */
  purity?: number;
}

/** Announces a step, and returns what takes the share of it that is done. */
export type StepReporter = (step: string) => (share: number) => void;

/** Beyond this, taking every pair would take many times as long as a near-linear tree. */
const LARGEST_SCORED = 50_000;

export async function clusterDataset(
  dataset: Dataset,
  options: ClusteringOptions,
  announce: StepReporter,
): Promise<Clustering> {
  const { counts } = dataset;
  const { constraint, objective, seed, threads = 1, minSize = 1 } = options;
  const points = options.scale === "standard" ? standardize(dataset.points) : dataset.points;
  const methods = methodsNamed(options);
  const isFair = !isUnconstrained(constraint);
  const mostAsked = largestOf(options.clusters ?? [1]);
  requireEnoughRows(mostAsked, minSize, points.count);
  requireEnoughOfEachGroup(mostAsked, dataset, constraint);
  const audited = isFair ? constraint : defaultConstraint(counts, dataset.constraint.unbounded);
  const objectives = [...new Set<Objective>(["value", objective])];
  const isEstimated = Boolean(methods.tree.isNearLinear) && points.count > LARGEST_SCORED;
  // Much of a near-linear tree's work is serial, and it takes little memory, so the two trees share out the threads.
  const isSideBySide = isEstimated && threads > 1;
  const plainThreads = isFair && isSideBySide ? threads >> 1 : 0;
  announce("sorting the rows");
  const order = new ContentOrder(dataset);
  const task: Task = {
    ...DEFAULTS.cluster,
    ...{ objective, seed, minSize },
    ...order.sortedInput(options.scale, constraint),
    threads: threads - plainThreads,
    fewestFairlets: largestOf(options.clusters ?? [DEFAULT_CLUSTERS]),
    mayHaveFewer: !options.clusters,
    clusters: options.clusters?.[0],
  };
  const choice = { search: options.search, tree: options.tree };
  const request = { task, choice, objectives, audited: order.sortedConstraint(audited), isEstimated };
  const plainRequest = { ...request, task: { ...withoutFairness(task), threads: plainThreads || threads } };
  const inFileOrder = (scored: ScoredTree): ScoredTree & AuditedTree => {
    const tree = order.restoreTree(scored.tree);
    const sorted = minSize > 1 ? { tree: scored.tree, points: task.points, order } : undefined;
    const cutter = new Cutter(tree, points, minSize, sorted);
    return { ...scored, tree, fairlets: order.restoreGroups(scored.fairlets), cutter };
  };
  const buildBoth = async (background?: Background): Promise<(ScoredTree & AuditedTree)[]> => {
    const own = inFileOrder(scoredTree(request, treeSteps(isFair ? "fair" : "plain", announce)));
    // A cut that cannot be had is refused without waiting for the second tree.
    own.cutter.requireCut(mostAsked);
    if (!isFair) return [own, own];
    const steps = treeSteps("plain", announce);
    return [own, inFileOrder((await background?.finish(steps("tree"))) ?? scoredTree(plainRequest, steps))];
  };

  const background = plainThreads > 0 ? new Background(plainRequest) : undefined;
  const [fair, plain] = await buildBoth(background).finally(() => background?.stop());
  const pairs = objectives.map((_, at) => pairOf(fair.scores[at], plain.scores[at]));
  const asked = options.clusters ?? [Math.min(DEFAULT_CLUSTERS, fair.cutter.most)];

  const onProgress = announce("cutting the trees");
  return {
    ...{ dataset, points, options, methods, isFair, audited, fair, plain },
    value: pairs[0],
    scores: pairs[pairs.length - 1],
    fairlets: fair.fairlets,
    purity: purityOf(dataset, fair.tree),
    cuts: asked.map((clusters, at) => {
      onProgress(at / asked.length);
      return describeCut(clusters, fair.cutter, plain.cutter, dataset, constraint);
    }),
  };
}

export function treeSteps(which: "fair" | "plain", announce: StepReporter): NonNullable<Task["startStep"]> {
  const search = which === "fair" ? "finding fairlets" : "finding the plain clusters";
  const names = { search, tree: `building the ${which} tree`, score: `scoring the ${which} tree` };
  return (step) => announce(names[step]);
}

function pairOf(fair: Scores, plain: Scores): ScorePair {
  const standardErrors = fair.samples &&
    plain.samples && {
      fair: standardErrorOf(fair.samples),
      plain: standardErrorOf(plain.samples),
      ratio: ratioErrorOf(fair.samples, plain.samples),
    };
  return { fair: fair.score, plain: plain.score, standardErrors };
}
