// The audit of another tool's tree or labels, beside two yardsticks: the same clusters under shuffled groups, which
// shows what chance alone does, and a fair tree of ours, which shows what fairness would cost.

import { mean } from "d3-array";
import { totalOf } from "../../base/arrays.js";
import { InfeasibleError } from "../../base/errors.js";
import { countLabelsBySet, partitionByLabel } from "../../base/partition.js";
import type { Dataset } from "../../datasets/dataset.js";
import { type Placement, placePoints } from "../../datasets/placement.js";
import { withShuffledGroups } from "../../datasets/sample.js";
import { Bounds } from "../../fairlets/bounds.js";
import type { Constraint, Grouping } from "../../fairlets/constraint.js";
import type { Points } from "../../geometry/points.js";
import { methodsNamed } from "../../methods/list.js";
import type { TreeMethod } from "../../methods/method.js";
import { type Audit, auditLabels, auditTree, rowsOffBounds, unfairByCut } from "../../trees/audit.js";
import { cutLabels } from "../../trees/cut.js";
import type { PrunedTree } from "../../trees/prune.js";
import { type AttributeShares, attributeShares } from "../attribute-shares.js";
import { ariOf, purityOf } from "../class-scores.js";
import { Cutter, explainedBy, offeredCuts } from "../cuts.js";
import { defaultSearchFor, type StepReporter, TreeBuilder } from "../tree-builder.js";
import { type Chance, SHUFFLES } from "./chance.js";

/** Each point's cluster, as an index into `names`. */
export interface Labelling {
  labels: Int32Array;
  names: string[];
}

/** A tree over the dataset's points, and the number of clusters that its cut leaves among them. */
export interface GivenTree extends PrunedTree {
  clusters: number;
}

export interface AuditOptions extends Placement {
  constraint: Constraint;
  /** The method of our fair tree. */
  tree: string;
  seed: number;
  threads?: number;
}

/** What is measured both under the real groups and under shuffled ones. */
interface Fairness {
  audit: Audit;
  /** Of the cut, or of the labels. */
  balance: number;
  /** How many clusters break the constraint, by the number of clusters. */
  unfairAt: Map<number, number>;
  /** The rows by which those clusters miss their bounds, by the number of clusters. */
  rowsOffAt: Map<number, number>;
  /** The fewest clusters at which a cut of the tree has an unfair one. */
  firstUnfair?: number;
}

export interface ClusteringAudit extends Fairness {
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
  /** Means over the shuffles, and for `firstUnfair` the median. */
  shuffled: Omit<Fairness, "audit" | "rowsOffAt"> & { unfairShare: number };
  /** What `chanceFinding` needs, for the cut and for each other number of clusters that the page offers. */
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
  const { grouping } = dataset;
  const { constraint, seed } = options;
  announce("auditing the clusters");
  const points = placePoints(dataset.points, options, dataset);
  const givenTree = "tree" in given ? given : undefined;
  const cutter = givenTree && new Cutter(givenTree.tree, points);
  const { labels, names } = "tree" in given ? labellingOfCut(given) : given;
  const clusters = names.length;
  const partition = partitionByLabel(labels, clusters);
  const groupCounts = countLabelsBySet(partition, grouping.groupOf, grouping.names.length);
  const hasFeatures = points.dimensions > 0;
  const bounds = new Bounds(constraint, dataset.counts);

  const fairnessUnder = (grouped: Grouping): Fairness => {
    const { balance, ...audit } = auditLabels(labels, clusters, grouped, constraint);
    if (givenTree) return { balance, ...fairnessOfTree(givenTree, grouped, constraint, offeredCuts([clusters])) };
    const counts = countLabelsBySet(partition, grouped.groupOf, grouped.names.length);
    const rowsOff = counts.map((own) => rowsOffBounds(own, bounds)).filter((rows) => rows > 0);
    return {
      ...{ audit, balance },
      unfairAt: new Map([[clusters, rowsOff.length]]),
      rowsOffAt: new Map([[clusters, totalOf(rowsOff)]]),
    };
  };
  const fairness = fairnessUnder(grouping);
  const aboveZero = givenTree && aboveZeroOf(givenTree, grouping, constraint);
  const onProgress = announce("shuffling the groups");
  const shuffles = Array.from({ length: SHUFFLES }, (_, at) => {
    onProgress(at / SHUFFLES);
    return fairnessUnder(withShuffledGroups(dataset, seed * SHUFFLES + at).grouping);
  });

  const shuffled = averageOf(shuffles);
  const explained = hasFeatures ? explainedBy(points, labels, clusters) : undefined;
  return {
    ...{ dataset, points, options, constraint, cutter, aboveZero },
    ...fairness,
    cut: {
      labels,
      names,
      clusters,
      groupCounts,
      sizes: groupCounts.map(totalOf),
      explained,
      ari: ariOf(dataset, labels, clusters),
    },
    purity: purityOf(dataset, cutter?.tree),
    shuffled,
    chanceAt: chancesOf(fairness, shuffles, shuffled.unfairAt),
    attributes: attributeShares(dataset, constraint, { labels, clusters }),
    ...(hasFeatures && buildOurs(dataset, options, clusters, announce)),
  };
}

function labellingOfCut({ tree, clusters }: GivenTree): Labelling {
  return { labels: cutLabels(tree, clusters), names: Array.from({ length: clusters }, (_, label) => String(label)) };
}

function fairnessOfTree(
  { tree, wholeCuts }: PrunedTree,
  grouping: Grouping,
  constraint: Constraint,
  cuts: number[],
): Omit<Fairness, "balance"> {
  const { unfair, rowsOff } = unfairByCut(tree, grouping, constraint);
  const atCuts = (byCut: Int32Array): Map<number, number> =>
    new Map(cuts.filter((each) => each <= tree.leafCount).map((each) => [each, byCut[each - 1]]));
  return {
    audit: auditTree(tree, grouping, constraint),
    unfairAt: atCuts(unfair),
    rowsOffAt: atCuts(rowsOff),
    firstUnfair: wholeCuts[unfair.findIndex((count) => count > 0)],
  };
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

function averageOf(shuffles: Fairness[]): ClusteringAudit["shuffled"] {
  const meanOf = (measure: (each: Fairness) => number | undefined): number => mean(shuffles, measure) as number;
  const firsts = Float64Array.from(shuffles, ({ firstUnfair }) => firstUnfair ?? Infinity).sort();
  const median = firsts[(SHUFFLES - 1) >> 1];
  return {
    unfairShare: meanOf(({ audit }) => audit.unfairShare),
    balance: meanOf(({ balance }) => balance),
    unfairAt: new Map(
      [...shuffles[0].unfairAt.keys()].map((cut) => [cut, meanOf(({ unfairAt }) => unfairAt.get(cut))]),
    ),
    firstUnfair: Number.isFinite(median) ? median : undefined,
  };
}

function chancesOf(real: Fairness, shuffles: Fairness[], meanUnfairAt: Map<number, number>): Map<number, Chance> {
  return new Map(
    Array.from(real.unfairAt, ([clusters, unfair]) => {
      const rowsOff = (each: Fairness): number => each.rowsOffAt.get(clusters) as number;
      const shufflesAsUnfair = shuffles.filter((each) => rowsOff(each) >= rowsOff(real)).length;
      return [clusters, { clusters, unfair, shuffledUnfair: meanUnfairAt.get(clusters) as number, shufflesAsUnfair }];
    }),
  );
}

function buildOurs(
  dataset: Dataset,
  options: AuditOptions,
  clusters: number,
  announce: StepReporter,
): Pick<ClusteringAudit, "ours" | "infeasible"> {
  try {
    const methods = methodsNamed({ search: defaultSearchFor(dataset, options.constraint), tree: options.tree });
    const { cutter } = new TreeBuilder(dataset, methods, { ...options, clusters: [clusters] }, announce).build(options);
    return { ours: { method: methods.tree, cutter, explained: cutter.explained(clusters) } };
  } catch (error) {
    if (error instanceof InfeasibleError) return { infeasible: error.message };
    throw error;
  }
}
