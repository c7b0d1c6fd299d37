// Two measures of how well a clustering recovers the points' true classes. Points without a class are left out of both.
import { largestOf, totalOf } from "../base/arrays.js";
import { countGroup } from "./audit.js";
import { enclosingClusters, type Tree } from "./tree.js";

/** Classes are numbered from 0, and a point whose class is unknown has this number. */
export const NO_CLASS = -1;

/** How many of one cluster's points are in each class. A class that the cluster lacks has no entry. */
export type ClassCounts = Map<number, number>;

export function countClasses(labels: Int32Array, clusters: number, classes: Int32Array): ClassCounts[] {
  const counts = Array.from({ length: clusters }, (): ClassCounts => new Map());
  for (let point = 0; point < labels.length; point++) {
    const own = counts[labels[point]];
    if (classes[point] !== NO_CLASS) own.set(classes[point], (own.get(classes[point]) ?? 0) + 1);
  }
  return counts;
}

export function joinClassCounts(clusters: ClassCounts[]): ClassCounts {
  const joined: ClassCounts = new Map();
  for (const counts of clusters)
    for (const [label, count] of counts) joined.set(label, (joined.get(label) ?? 0) + count);
  return joined;
}

function pairsWithin(sizes: number[]): number {
  return totalOf(sizes.map((size) => (size * (size - 1)) / 2));
}

/**
 * The adjusted Rand index (Hubert and Arabie, 1985) is 1 if the clusters are the classes, and about 0 for random
 * clusters. It is undefined if fewer than two points have a class.
 */
export function adjustedRandIndex(clusters: ClassCounts[]): number | undefined {
  // Most datasets have no classes, and this function is called for every cut.
  if (clusters.every((counts) => counts.size === 0)) return undefined;
  const sizes = clusters.map((counts) => totalOf([...counts.values()]));
  const allPairs = pairsWithin([totalOf(sizes)]);
  if (allPairs === 0) return undefined;
  const inBoth = pairsWithin(clusters.flatMap((counts) => [...counts.values()]));
  const inOneCluster = pairsWithin(sizes);
  const inOneClass = pairsWithin([...joinClassCounts(clusters).values()]);
  if (inBoth === inOneCluster && inBoth === inOneClass) return 1;
  const byChance = (inOneCluster * inOneClass) / allPairs;
  return (inBoth - byChance) / ((inOneCluster + inOneClass) / 2 - byChance);
}

/**
 * Dendrogram purity, as Kobren et al. (2017) define it. Each pair of points of one class scores that class's share of
 * the smallest cluster that holds both, and the purity is the mean score. It is undefined if there is no such pair.
 * Heller and Ghahramani (2005) weigh each point equally instead, which gives a large class less weight than this does.
 * It takes one pass over the tree for each class.
 */
export function dendrogramPurity(tree: Tree, classes: Int32Array): number | undefined {
  const { leafCount, left, right } = tree;
  const clusterOf = enclosingClusters(tree);
  const classified = countGroup(
    tree,
    classes.map((label) => Number(label !== NO_CLASS)),
    1,
  );
  let [pairs, scores] = [0, 0];
  for (let label = largestOf(classes); label >= 0; label--) {
    const counts = countGroup(tree, classes, label);
    for (let merge = 0; merge < leafCount - 1; merge++) {
      const joined = counts[left[merge]] * counts[right[merge]];
      if (joined === 0) continue;
      const cluster = clusterOf[leafCount + merge];
      pairs += joined;
      scores += (joined * counts[cluster]) / classified[cluster];
    }
  }
  return pairs > 0 ? scores / pairs : undefined;
}
