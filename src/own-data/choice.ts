// Fills in the defaults for the tree of a user's data. The commands and the library all get theirs here.
import type { Purpose } from "../datasets/dataset.js";
import type { DistanceName } from "../geometry/distances.js";
import { DEFAULT_CLUSTERS, DEFAULTS } from "../methods/defaults.js";
import { methodsNamed } from "../methods/list.js";
import type { Methods } from "../methods/method.js";
import { takeOnlyCap } from "../methods/pipeline.js";
import type { Objective } from "../trees/objectives.js";

/** What the user asked of the tree. Whatever is absent has a default. */
export interface TreeChoices {
  tree?: string;
  search?: string;
  objective?: Objective;
  distance?: DistanceName;
  seed?: number;
  /** The cuts that are wanted. By default there is one, into as many clusters as can be had, up to ten. */
  clusters?: number[];
  minSize?: number;
  threads?: number;
  /** If this is false, the tree is built without a constraint. */
  fairness?: boolean;
}

/** The default tree reads neither a search nor an objective, so asking for one of those means the paper's tree. */
export function methodsFor({ tree, search, objective }: TreeChoices): Methods {
  return methodsNamed({
    tree: tree ?? ((search ?? objective) ? DEFAULTS.config.tree : DEFAULTS.cluster.tree),
    search: search ?? DEFAULTS.cluster.search,
  });
}

export function mostClustersOf({ clusters = [DEFAULT_CLUSTERS] }: TreeChoices): number {
  return Math.max(...clusters);
}

export function purposeOf(choices: TreeChoices): Purpose {
  if (choices.fairness === false) return {};
  return { takesOnlyCap: takeOnlyCap(methodsFor(choices)), clusters: mostClustersOf(choices) };
}
