import type { Dataset } from "../datasets/dataset.js";
import type { Scale } from "../datasets/definition.js";
import { type Constraint, defaultConstraint, isUnconstrained } from "../fairlets/constraint.js";
import { type Groups, largestOf } from "../geometry/groups.js";
import { type Points, standardize } from "../geometry/points.js";
import { assessTree, type Scores } from "../methods/assess.js";
import { DEFAULT_CLUSTERS, DEFAULTS } from "../methods/defaults.js";
import { methodsNamed } from "../methods/list.js";
import type { Methods, Task } from "../methods/method.js";
import { buildTree, type Hierarchy, withoutFairness } from "../methods/pipeline.js";
import type { Audit } from "../trees/audit.js";
import { ratioErrorOf, standardErrorOf } from "../trees/estimate.js";
import type { Objective } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";
import { type Cut, Cutter, cutOf, requireEnoughOfEachGroup, requireEnoughRows } from "./cuts.js";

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

/** A whole dataset's fair tree, beside the plain one. Without a constraint, the two are one. */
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
}

/** Announces a step, and returns what takes the share of it that is done. */
export type StepReporter = (step: string) => (share: number) => void;

/** Beyond this, taking every pair would take many times as long as a near-linear tree. */
const LARGEST_SCORED = 50_000;

export function clusterDataset(dataset: Dataset, options: ClusteringOptions, announce: StepReporter): Clustering {
  const { coloring, counts } = dataset;
  const { constraint, objective, seed, threads, minSize = 1 } = options;
  const points = options.scale === "standard" ? standardize(dataset.points) : dataset.points;
  const methods = methodsNamed(options);
  const isFair = !isUnconstrained(constraint);
  const mostAsked = largestOf(options.clusters ?? [1]);
  requireEnoughRows(mostAsked, minSize, points.count);
  requireEnoughOfEachGroup(mostAsked, dataset, constraint);
  const taskFor = (which: "fair" | "plain"): Task => ({
    ...DEFAULTS.cluster,
    ...{ points, coloring, constraint, objective, seed, threads },
    fewestFairlets: largestOf(options.clusters ?? [DEFAULT_CLUSTERS]),
    mayHaveFewer: !options.clusters,
    clusters: options.clusters?.[0],
    minSize,
    startStep: stepsOf(which, announce),
  });

  const own = buildTree(taskFor(isFair ? "fair" : "plain"), methods);
  const cutter = new Cutter(own.built.tree, points, minSize);
  // A cut that cannot be had is refused before the second tree is built.
  cutter.requireCut(mostAsked);
  const baseline = isFair ? buildTree(withoutFairness(taskFor("plain")), methods) : own;
  const plainCutter = isFair ? new Cutter(baseline.built.tree, points, minSize) : cutter;
  const asked = options.clusters ?? [Math.min(DEFAULT_CLUSTERS, cutter.most)];

  const audited = isFair ? constraint : defaultConstraint(counts, dataset.constraint.unbounded);
  const objectives = [...new Set<Objective>(["value", objective])];
  const isEstimated = methods.tree.isNearLinear && points.count > LARGEST_SCORED;
  const assess = (hierarchy: Hierarchy, which: "fair" | "plain"): [AuditedTree, Scores[]] => {
    const { tree } = hierarchy.built;
    announce(`scoring the ${which} tree`);
    const { audit, scores } = assessTree(hierarchy, objectives, {
      ...taskFor(which),
      constraint: audited,
      isEstimated,
    });
    return [{ tree, audit, cutter: which === "fair" ? cutter : plainCutter }, scores];
  };
  const [plain, plainScores] = assess(baseline, "plain");
  const [fair, fairScores] = isFair ? assess(own, "fair") : [plain, plainScores];
  const pairs = objectives.map((_, at) => pairOf(fairScores[at], plainScores[at]));

  const onProgress = announce("cutting the trees");
  return {
    ...{ dataset, points, options, methods, isFair, audited, fair, plain },
    value: pairs[0],
    scores: pairs[pairs.length - 1],
    fairlets: own.fairlets,
    cuts: asked.map((clusters, at) => {
      onProgress(at / asked.length);
      return cutOf(clusters, cutter, plainCutter, coloring);
    }),
  };
}

export function stepsOf(which: "fair" | "plain", announce: StepReporter): Task["startStep"] {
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
