// What `fairhc cluster` computes: a fair tree of a whole file, the same tree without the constraint, and their cuts.
import type { Partition } from "../../base/partition.js";
import type { Dataset } from "../../datasets/dataset.js";
import { type Constraint, defaultConstraint, isUnconstrained, NO_FAIRNESS } from "../../fairlets/constraint.js";
import type { Points } from "../../geometry/points.js";
import type { Scores } from "../../methods/assess.js";
import { DEFAULT_CLUSTERS } from "../../methods/defaults.js";
import { methodsNamed } from "../../methods/list.js";
import type { Choice, Methods } from "../../methods/method.js";
import { ratioErrorOf, standardErrorOf } from "../../trees/estimate.js";
import type { Objective } from "../../trees/objectives.js";
import { purityOf } from "../class-scores.js";
import { type Cut, describeCut, requireEnoughOfEachGroup, requireEnoughRows } from "../cuts.js";
import { type BuiltForFile, type StepReporter, TreeBuilder, type TreeOptions } from "../tree-builder.js";

export interface ClusteringOptions extends TreeOptions, Choice {
  constraint: Constraint;
  objective: Objective;
}

/** Both trees' scores under one objective. */
export interface ScorePair {
  fair: number;
  plain: number;
  /** These are set if the scores are estimates. */
  standardErrors?: { fair: number; plain: number; ratio: number };
}

/** Without a constraint, `fair` and `plain` are one tree. All points are in the file's order. */
export interface Clustering {
  dataset: Dataset;
  /** The points as the trees see them, after any scaling. */
  points: Points;
  options: ClusteringOptions;
  methods: Methods;
  isFair: boolean;
  /** The audits measure against the constraint, or against the default one if there is none. */
  audited: Constraint;
  fair: BuiltForFile;
  plain: BuiltForFile;
  value: ScorePair;
  /** The scores under the objective that was asked for. */
  scores: ScorePair;
  fairlets: Partition;
  cuts: Cut[];
  /** The dendrogram purity, if the dataset has true classes. */
  purity?: number;
}

export function clusterDataset(dataset: Dataset, options: ClusteringOptions, announce: StepReporter): Clustering {
  const { constraint, objective, minSize = 1 } = options;
  const methods = methodsNamed(options);

  // 1. Refuse cuts that the groups' sizes alone rule out.
  const mostAsked = Math.max(...(options.clusters ?? [1]));
  requireEnoughRows(mostAsked, minSize, dataset.points.count);
  requireEnoughOfEachGroup(mostAsked, dataset, constraint);

  // 2. Build and score the fair tree, and refuse a cut that it does not have.
  const isFair = !isUnconstrained(constraint);
  const audited = isFair ? constraint : defaultConstraint(dataset.counts, dataset.constraint.unbounded);
  const objectives = [...new Set<Objective>(["value", objective])];
  const builder = new TreeBuilder(dataset, methods, options, announce);
  const fair = builder.build({ constraint, audited, objectives, requiredFairlets: mostAsked });
  fair.cutter.requireCut(mostAsked);

  // 3. Build and score the plain tree, which shows what fairness costs.
  const plain = isFair ? builder.build({ constraint: NO_FAIRNESS, audited, objectives }) : fair;
  const pairs = objectives.map((_, at) => pairOf(fair.scores[at], plain.scores[at]));

  // 4. Cut both.
  const asked = options.clusters ?? [Math.min(DEFAULT_CLUSTERS, fair.cutter.most)];
  const onProgress = announce("cutting the trees");
  const cuts = asked.map((clusters, at) => {
    onProgress(at / asked.length);
    return describeCut(clusters, fair.cutter, plain.cutter, dataset, constraint);
  });

  return {
    ...{ dataset, options, methods, isFair, audited, fair, plain, cuts },
    points: builder.points,
    value: pairs[0],
    scores: pairs[pairs.length - 1],
    fairlets: fair.fairlets,
    purity: purityOf(dataset, fair.tree),
  };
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
