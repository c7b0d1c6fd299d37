import type { Dataset } from "../datasets/dataset.js";
import type { Scale } from "../datasets/definition.js";
import { type Constraint, defaultConstraint, isUnconstrained } from "../fairlets/constraint.js";
import { type Groups, singletons } from "../geometry/groups.js";
import { standardize } from "../geometry/points.js";
import { type FairTreeOptions, fairTree } from "../methods/fair-tree.js";
import type { BuiltTree } from "../methods/method.js";
import { summedBy } from "../methods/steps.js";
import { plainTree } from "../trees/assemble.js";
import { type Audit, auditTree } from "../trees/audit.js";
import { cutLabels, requireCuttable } from "../trees/cut.js";
import { measureOf, type Objective, scoreOf } from "../trees/objectives.js";
import { type Portrait, portraitOf } from "../trees/portrait.js";
import { fairletCount, type Tree } from "../trees/tree.js";

export interface ClusteringOptions extends Omit<FairTreeOptions, "onProgress"> {
  scale: Scale;
}

export interface ScoredTree {
  tree: Tree;
  value: number;
  /** Of the objective that the tree was built for. */
  score: number;
  audit: Audit;
  portrait: Portrait;
}

/** A whole dataset's fair tree, beside the plain one. */
export interface Clustering {
  dataset: Dataset;
  options: ClusteringOptions;
  isFair: boolean;
  /** What the audits measure against: the constraint, or without one, the default. */
  audited: Constraint;
  fair: ScoredTree;
  plain: ScoredTree;
  fairlets: Groups;
  clusters: number;
  labels: Int32Array;
}

const DEFAULT_CLUSTERS = 10;

export function clusterDataset(
  dataset: Dataset,
  options: ClusteringOptions,
  onProgress: (share: number, step: string) => void,
): Clustering {
  const { coloring, counts } = dataset;
  const { constraint, objective } = options;
  const points = options.scale === "standard" ? standardize(dataset.points) : dataset.points;
  const isFair = !isUnconstrained(constraint);
  const audited = isFair ? constraint : defaultConstraint(counts);
  const scored = (built: BuiltTree): ScoredTree => {
    const scoreFor = (each: Objective): number => scoreOf(summedBy(points, built, measureOf(each)), each);
    const { tree } = built;
    return {
      tree,
      value: scoreFor("value"),
      score: scoreFor(objective),
      audit: auditTree(tree, coloring, audited),
      portrait: portraitOf(tree, coloring),
    };
  };

  const fairShare = isFair ? 0.5 : 0;
  if (!isFair) requireCuttable(options.clusters ?? 1, points.count, points.count);
  const fair = isFair
    ? fairTree(points, coloring, {
        ...options,
        onProgress: (share) => onProgress(share * fairShare, "building the fair tree"),
      })
    : undefined;
  const plain = scored(
    plainTree(points, measureOf(objective), {
      onProgress: (share) => onProgress(fairShare + share * (1 - fairShare), "building the plain tree"),
    }),
  );
  const chosen = fair ? scored(fair) : plain;
  const clusters = options.clusters ?? Math.min(DEFAULT_CLUSTERS, fairletCount(chosen.tree));
  const fairlets = fair?.fairlets ?? singletons(points.count);
  return {
    dataset,
    options,
    isFair,
    audited,
    fair: chosen,
    plain,
    fairlets,
    clusters,
    labels: cutLabels(chosen.tree, clusters),
  };
}
