import type { Dataset } from "../datasets/dataset.js";
import type { Scale } from "../datasets/definition.js";
import { type Constraint, defaultConstraint, isUnconstrained } from "../fairlets/constraint.js";
import { type Groups, largestOf, singletons } from "../geometry/groups.js";
import { type Points, standardize } from "../geometry/points.js";
import { fairTree, plainTreeBy } from "../methods/fair-tree.js";
import { methodNamed, TREES } from "../methods/list.js";
import type { BuiltTree } from "../methods/method.js";
import { summedBy } from "../methods/steps.js";
import { type Audit, auditTree } from "../trees/audit.js";
import { requireCuttable } from "../trees/cut.js";
import { estimateScores } from "../trees/estimate.js";
import { measureOf, type Objective, scoreOf } from "../trees/objectives.js";
import { type Portrait, portraitOf } from "../trees/portrait.js";
import type { Tree } from "../trees/tree.js";
import { type Cut, Cutter, cutOf, requireEnoughRows } from "./cuts.js";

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
  portrait: Portrait;
}

/** Both trees' scores under one objective. */
export interface Scores {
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
  isFair: boolean;
  /** What the audits measure against: the constraint, or without one, the default. */
  audited: Constraint;
  fair: AuditedTree;
  plain: AuditedTree;
  value: Scores;
  /** Of the objective that was asked for. */
  scores: Scores;
  fairlets: Groups;
  cuts: Cut[];
  /** The variance that other numbers of clusters would explain. */
  curve: { clusters: number; fair?: number; plain?: number }[];
}

/** Announces a step, and returns what takes the share of it that is done. */
export type StepReporter = (step: string) => (share: number) => void;

const DEFAULT_CLUSTERS = 10;
const CURVE_CLUSTERS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30];
/** Beyond this, taking every pair would take many times as long as a near-linear tree. */
const LARGEST_SCORED = 50_000;

export function clusterDataset(dataset: Dataset, options: ClusteringOptions, startStep: StepReporter): Clustering {
  const { coloring, counts } = dataset;
  const { constraint, objective, minSize = 1 } = options;
  const points = options.scale === "standard" ? standardize(dataset.points) : dataset.points;
  const isFair = !isUnconstrained(constraint);
  const audited = isFair ? constraint : defaultConstraint(counts);
  const mostAsked = largestOf(options.clusters ?? [1]);
  requireEnoughRows(mostAsked, minSize, points.count);
  if (!isFair) requireCuttable(mostAsked, points.count, points.count);

  const fair = isFair ? buildFairTree(points, dataset, options, startStep) : undefined;
  const ownCutter = fair && new Cutter(fair.tree, points, minSize);
  // A cut that cannot be had is refused before the second tree is built.
  ownCutter?.labels(mostAsked);
  const plain = plainTreeBy(options.tree, points, { ...options, onProgress: startStep("building the plain tree") });
  const plainCutter = new Cutter(plain.tree, points, minSize);
  const cutter = ownCutter ?? plainCutter;
  const asked = options.clusters ?? [Math.min(DEFAULT_CLUSTERS, cutter.most)];
  const cuts = asked.map((clusters) => cutOf(clusters, cutter, plainCutter, coloring));

  const scoresFor = (each: Objective): Scores => scoreBoth(points, [fair ?? plain, plain], each, options, startStep);
  const value = scoresFor("value");
  const auditedTree = ({ tree }: BuiltTree): AuditedTree => ({
    tree,
    audit: auditTree(tree, coloring, audited),
    portrait: portraitOf(tree, coloring),
  });
  const auditedPlain = auditedTree(plain);
  return {
    dataset,
    points,
    options,
    isFair,
    audited,
    fair: fair ? auditedTree(fair) : auditedPlain,
    plain: auditedPlain,
    value,
    scores: objective === "value" ? value : scoresFor(objective),
    fairlets: fair?.fairlets ?? singletons(points.count),
    cuts,
    curve: [...new Set([...CURVE_CLUSTERS, ...asked])]
      .sort((first, second) => first - second)
      .map((clusters) => ({ clusters, fair: ownCutter?.explained(clusters), plain: plainCutter.explained(clusters) })),
  };
}

function buildFairTree(
  points: Points,
  { coloring }: Dataset,
  options: ClusteringOptions,
  startStep: StepReporter,
): ReturnType<typeof fairTree> {
  let report = startStep("finding fairlets");
  return fairTree(points, coloring, {
    ...options,
    clusters: largestOf(options.clusters ?? [DEFAULT_CLUSTERS]),
    mayHaveFewer: !options.clusters,
    onProgress: (share) => report(share),
    onSearched() {
      report = startStep("building the fair tree");
    },
  });
}

function scoreBoth(
  points: Points,
  [fair, plain]: BuiltTree[],
  objective: Objective,
  { tree, threads }: ClusteringOptions,
  startStep: StepReporter,
): Scores {
  if (methodNamed(TREES, tree).isNearLinear && points.count > LARGEST_SCORED) {
    const { scores, ratioError } = estimateScores(points, [fair.tree, plain.tree], objective);
    const standardErrors = { fair: scores[0].standardError, plain: scores[1].standardError, ratio: ratioError };
    return { fair: scores[0].score, plain: scores[1].score, standardErrors };
  }
  const exact = (built: BuiltTree, which: string): number => {
    const options = { threads, onProgress: startStep(`scoring the ${which} tree`) };
    return scoreOf(summedBy(points, built, measureOf(objective), options), objective);
  };
  const plainScore = exact(plain, "plain");
  return { fair: fair === plain ? plainScore : exact(fair, "fair"), plain: plainScore };
}
