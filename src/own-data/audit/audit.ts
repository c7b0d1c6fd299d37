// The audit of another tool's tree or labels, beside two yardsticks: the same clusters under shuffled groups, which
// shows what chance alone does, and a fair tree of ours, which shows what fairness would cost.

import { mean } from "d3-array";
import { totalOf } from "../../base/arrays.js";
import { InfeasibleError } from "../../base/errors.js";
import { countLabelsBySet, partitionByLabel } from "../../base/partition.js";
import type { Dataset } from "../../datasets/dataset.js";
import { placePoints } from "../../datasets/placement.js";
import { withShuffledGroups } from "../../datasets/sample.js";
import { Bounds } from "../../fairlets/bounds.js";
import { type Constraint, type Grouping, requireFeasible } from "../../fairlets/constraint.js";
import { fairletsIn, smallestShapes } from "../../fairlets/shape-multiset.js";
import type { Points } from "../../geometry/points.js";
import type { TreeMethod } from "../../methods/method.js";
import { type Audit, auditLabels, auditTree, firstUnfairCut } from "../../trees/audit.js";
import { cutLabels } from "../../trees/cut.js";
import type { PrunedTree } from "../../trees/prune.js";
import { type AttributeShares, attributeShares } from "../attribute-shares.js";
import type { TreeChoices } from "../choice.js";
import { ariOf, purityOf } from "../class-scores.js";
import { Cutter, explainedBy, offeredCuts } from "../cuts.js";
import { type StepReporter, TreeBuilder } from "../tree-builder.js";
import { type Chance, chanceOf } from "./chance.js";
import { Dealer } from "./shuffles.js";

/** The figures of all the clusters at once test nothing, and each shuffle of them takes a pass over the rows. */
export const WHOLE_SHUFFLES = 20;

/** Each point's cluster, as an index into `names`. */
export interface Labelling {
  labels: Int32Array;
  names: string[];
}

/** A tree over the dataset's points, and the number of clusters that its cut leaves among them. */
export interface GivenTree extends PrunedTree {
  clusters: number;
}

export interface AuditOptions extends Pick<TreeChoices, "tree" | "distance" | "threads"> {
  seed: number;
}

/** What is measured of all the clusters at once, both under the real groups and under shuffled ones. */
interface WholeFairness {
  audit: Audit;
  /** The fewest clusters at which a cut of the tree has an unfair one. */
  firstUnfair?: number;
}

export interface ClusteringAudit extends WholeFairness {
  dataset: Dataset;
  /** As scaled. They have no axes if the file has no features. */
  points: Points;
  options: AuditOptions;
  constraint: Constraint;
  /** Set for a tree. */
  cutter?: Cutter;
  /** The labels, or the tree's cut. */
  cut: Labelling & { clusters: number; sizes: number[]; groupCounts: number[][]; explained?: number; ari?: number };
  /** The dendrogram purity of a tree, if the dataset has true classes. */
  purity?: number;
  /** Set for a tree with merges at height 0: its unfair share if what they join is never split, as a fairlet is not. */
  aboveZero?: { groups: number; unfairShare: number };
  /** The mean over the shuffles, and for `firstUnfair` the median. */
  shuffled: { unfairShare: number; firstUnfair?: number };
  /** The fairness of the cut, and of each other number of clusters that the page offers. */
  chanceAt: Map<number, Chance>;
  /** Each crossed attribute on its own, at the cut. */
  attributes: AttributeShares[];
  /** `explained` is at the same number of clusters, if our tree has so many fairlets. */
  ours?: { method: TreeMethod; cutter: Cutter; explained?: number };
  /** Why there is no tree of ours, though there are features. */
  infeasible?: string;
}

export function auditClustering(
  dataset: Dataset,
  given: GivenTree | Labelling,
  options: AuditOptions,
  announce: StepReporter,
): ClusteringAudit {
  const { grouping, constraint, scale } = dataset;
  announce("auditing the clusters");
  const points = placePoints(dataset.points, { scale, distance: options.distance }, dataset);
  const givenTree = "tree" in given ? given : undefined;
  const cutter = givenTree && new Cutter(givenTree.tree, points);
  const { labels, names } = "tree" in given ? labellingOfCut(given) : given;
  const clusters = names.length;
  const countsOf = (own: Int32Array, count: number): number[][] =>
    countLabelsBySet(partitionByLabel(own, count), grouping.groupOf, grouping.names.length);
  const groupCounts = countsOf(labels, clusters);
  const wholeUnder = (grouped: Grouping): WholeFairness =>
    givenTree
      ? fairnessOfTree(givenTree, grouped, constraint)
      : { audit: auditLabels(labels, clusters, grouped, constraint) };

  const onProgress = announce("shuffling the groups");
  const shuffles = Array.from({ length: WHOLE_SHUFFLES }, (_, at) => {
    onProgress(at / WHOLE_SHUFFLES);
    return wholeUnder(withShuffledGroups(dataset, options.seed * WHOLE_SHUFFLES + at).grouping);
  });
  const [bounds, dealer] = [new Bounds(constraint, dataset.counts), new Dealer(dataset.counts, points.count)];
  const offered = cutter ? offeredCuts([clusters]).filter((each) => each <= points.count) : [clusters];
  const chances = offered.map((each) =>
    chanceOf(cutter ? countsOf(cutter.labels(each), each) : groupCounts, bounds, dealer, options.seed),
  );

  const hasFeatures = points.dimensions > 0;
  return {
    ...{ dataset, points, options, constraint, cutter },
    ...wholeUnder(grouping),
    aboveZero: givenTree && aboveZeroOf(givenTree, grouping, constraint),
    cut: {
      ...{ labels, names, clusters, groupCounts },
      sizes: groupCounts.map(totalOf),
      explained: hasFeatures ? explainedBy(points, labels, clusters) : undefined,
      ari: ariOf(dataset, labels, clusters),
    },
    purity: purityOf(dataset, cutter?.tree),
    shuffled: averageOf(shuffles),
    chanceAt: new Map(chances.map((chance) => [chance.clusters, chance])),
    attributes: attributeShares(dataset, constraint, { labels, clusters }),
    ...(hasFeatures && buildOurs(dataset, options, clusters, announce)),
  };
}

function labellingOfCut({ tree, clusters }: GivenTree): Labelling {
  return { labels: cutLabels(tree, clusters), names: Array.from({ length: clusters }, (_, label) => String(label)) };
}

function fairnessOfTree({ tree, wholeCuts }: PrunedTree, grouping: Grouping, constraint: Constraint): WholeFairness {
  const first = firstUnfairCut(tree, grouping, constraint);
  return { audit: auditTree(tree, grouping, constraint), firstUnfair: first && wholeCuts[first - 1] };
}

function aboveZeroOf(
  { tree, wholeCuts }: PrunedTree,
  grouping: Grouping,
  constraint: Constraint,
): ClusteringAudit["aboveZero"] {
  const insideMerges = tree.height.lastIndexOf(0) + 1;
  if (insideMerges === 0) return undefined;
  const { unfairShare } = auditTree({ ...tree, insideMerges }, grouping, constraint);
  return { groups: wholeCuts[tree.leafCount - insideMerges - 1], unfairShare };
}

function averageOf(shuffles: WholeFairness[]): ClusteringAudit["shuffled"] {
  const firsts = Float64Array.from(shuffles, ({ firstUnfair }) => firstUnfair ?? Infinity).sort();
  const median = firsts[(WHOLE_SHUFFLES - 1) >> 1];
  return {
    unfairShare: mean(shuffles, ({ audit }) => audit.unfairShare) as number,
    firstUnfair: Number.isFinite(median) ? median : undefined,
  };
}

function buildOurs(
  dataset: Dataset,
  { tree, distance, seed, threads }: AuditOptions,
  clusters: number,
  announce: StepReporter,
): Pick<ClusteringAudit, "ours" | "infeasible"> {
  const { constraint, counts, grouping } = dataset;
  try {
    requireFeasible(counts, grouping.names, constraint);
    // A tree cannot be tuned for more clusters than it has fairlets.
    const possible = Math.min(clusters, fairletsIn(smallestShapes(new Bounds(constraint, counts))));
    const builder = new TreeBuilder(dataset, { tree, distance, seed, threads, clusters: [possible] }, announce);
    const { cutter } = builder.build({ constraint });
    return { ours: { method: builder.methods.tree, cutter, explained: cutter.explained(clusters) } };
  } catch (error) {
    if (error instanceof InfeasibleError) return { infeasible: error.message };
    throw error;
  }
}
