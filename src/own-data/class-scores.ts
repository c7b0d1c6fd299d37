// How well one user's clusters recover the true classes that `--classes` names.
import { formatFixed, plural } from "../base/words.js";
import type { Dataset } from "../datasets/dataset.js";
import { adjustedRandIndex, countClasses, dendrogramPurity } from "../trees/classes.js";
import type { Tree } from "../trees/tree.js";

export function ariOf({ classes }: Dataset, labels: Int32Array, clusters: number): number | undefined {
  return classes && adjustedRandIndex(countClasses(labels, clusters, classes));
}

export function purityOf({ classes }: Dataset, tree: Tree | undefined): number | undefined {
  return classes && tree && dendrogramPurity(tree, classes);
}

export function purityFinding(purity: number): string {
  return `The whole tree's dendrogram purity is ${purity.toFixed(3)}, of at most 1.`;
}

/** Undefined for a dataset without classes. */
export function classesFinding(cuts: { clusters: number; ari?: number }[], purity?: number): string | undefined {
  const indices = cuts.flatMap(({ clusters, ari }) =>
    ari === undefined ? [] : `${formatFixed(ari, 3)} for ${plural(clusters, "cluster")}`,
  );
  if (indices.length === 0) return undefined;
  const ofTree = purity === undefined ? "" : ` ${purityFinding(purity)}`;
  return `Against the true classes, the adjusted Rand index is ${indices.join(", and ")} (1 is a perfect match, and 0 is chance).${ofTree}`;
}
