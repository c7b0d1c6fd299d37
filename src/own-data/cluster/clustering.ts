// What `fairhc cluster` computes: a fair tree of a whole file, the same tree without the constraint, and their cuts.
import type { Partition } from "../../base/partition.js";
import type { Dataset, GroupedPoints } from "../../datasets/dataset.js";
import { constraintFor } from "../../datasets/pool.js";
import { type Constraint, DEFAULT_DELTA, isUnconstrained, NO_FAIRNESS } from "../../fairlets/constraint.js";
import { type Fidelity, fidelityOf } from "../../geometry/coordinates.js";
import type { Points } from "../../geometry/points.js";
import { DEFAULT_CLUSTERS } from "../../methods/defaults.js";
import type { Methods, Settings } from "../../methods/method.js";
import { methodsUsed } from "../../methods/pipeline.js";
import { ratioErrorOf, standardErrorOf } from "../../trees/estimate.js";
import type { Objective } from "../../trees/objectives.js";
import { methodsFor, type TreeChoices } from "../choice.js";
import { purityOf } from "../class-scores.js";
import { type Cut, describeCut, requireEnoughOfEachGroup, requireEnoughRows } from "../cuts.js";
import { type BuiltForFile, type SortedJob, type SortedTree, type StepReporter, TreeBuilder } from "../tree-builder.js";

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
  options: TreeChoices & Pick<Settings, "constraint" | "objective" | "seed">;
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
  /** If a matrix was turned into coordinates, this says how well they keep its distances. */
  fidelity?: Fidelity;
}

/** Builds the tree that the user asked for, and refuses a cut that it does not have. It returns the cuts' numbers of clusters too. */
export function buildChosenTree(
  dataset: GroupedPoints,
  choices: TreeChoices,
  objectives: Objective[] = [],
  announce: StepReporter = () => () => {},
  meanwhile?: (builder: TreeBuilder) => void,
): { builder: TreeBuilder; built: BuiltForFile; constraint: Constraint; asked: number[] } {
  const constraint = chosenConstraint(dataset, choices);
  const mostAsked = Math.max(...(choices.clusters ?? [1]));
  requireEnoughRows(mostAsked, choices.minSize ?? 1, dataset.points.count);
  requireEnoughOfEachGroup(mostAsked, dataset, constraint);
  const builder = new TreeBuilder(dataset, choices, announce);
  meanwhile?.(builder);
  const built = builder.build({
    constraint,
    audited: auditedConstraint(dataset),
    objectives,
    requiredFairlets: mostAsked,
  });
  built.cutter.requireCut(mostAsked);
  const asked = choices.clusters ?? [Math.min(DEFAULT_CLUSTERS, built.cutter.most)];
  return { builder, built, constraint, asked: [...new Set(asked)] };
}

function chosenConstraint(dataset: GroupedPoints, { fairness }: TreeChoices): Constraint {
  return fairness === false ? NO_FAIRNESS : dataset.constraint;
}

function auditedConstraint(dataset: GroupedPoints): Constraint {
  return isUnconstrained(dataset.constraint) ? constraintFor(dataset, DEFAULT_DELTA) : dataset.constraint;
}

/** `startOnThread` starts a job elsewhere, and returns the function that waits for it. */
export async function clusterDataset(
  dataset: Dataset,
  choices: TreeChoices,
  announce: StepReporter,
  startOnThread: (job: SortedJob) => () => Promise<SortedTree>,
): Promise<Clustering> {
  const objectives = [...new Set<Objective>(["value", choices.objective ?? "value"])];
  // The plain tree shows what fairness costs. It is built beside the fair one, and each then has half of the threads.
  // Average linkage keeps every thread busy by itself, and a matrix is too large to copy.
  const { threads = 1 } = choices;
  const isFair = !isUnconstrained(chosenConstraint(dataset, choices));
  const isSideBySide = isFair && threads > 1 && methodsFor(choices).tree.isNearLinear && !dataset.isMatrix;
  const shared = isSideBySide ? { ...choices, threads: Math.ceil(threads / 2) } : choices;
  const audited = auditedConstraint(dataset);
  const request = { constraint: NO_FAIRNESS, audited, objectives };
  let started: (() => Promise<SortedTree>) | undefined;
  const chosen = buildChosenTree(dataset, shared, objectives, announce, (own) => {
    if (isSideBySide) started = startOnThread(own.jobFor(request));
  });
  const { builder, built: fair, constraint, asked } = chosen;
  const plain = started ? builder.restore(await started()) : isFair ? builder.build(request) : fair;
  const pairs = objectives.map((_, at) => pairOf(fair.scores[at], plain.scores[at]));

  const onProgress = announce("cutting the trees");
  const cuts = asked.map((clusters, at) => {
    onProgress(at / asked.length);
    return describeCut(clusters, fair.cutter, plain.cutter, dataset, constraint);
  });

  const { methods, points, task } = builder;
  const isPlaced = methodsUsed(methods, constraint).some(({ needsCoordinates }) => needsCoordinates);
  return {
    ...{ dataset, points, methods, isFair, audited, fair, plain, cuts },
    options: { ...choices, constraint, objective: task.objective, seed: task.seed },
    value: pairs[0],
    scores: pairs[pairs.length - 1],
    fairlets: fair.fairlets,
    purity: purityOf(dataset, fair.tree),
    fidelity: points.matrix && isPlaced ? fidelityOf(task.points) : undefined,
  };
}

function pairOf(fair: SortedTree["scores"][0], plain: typeof fair): ScorePair {
  const standardErrors = fair.samples &&
    plain.samples && {
      fair: standardErrorOf(fair.samples),
      plain: standardErrorOf(plain.samples),
      ratio: ratioErrorOf(fair.samples, plain.samples),
    };
  return { fair: fair.score, plain: plain.score, standardErrors };
}
