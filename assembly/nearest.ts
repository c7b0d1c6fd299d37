// Finds each cluster's nearest cluster for src/trees/linkage/rounds.ts, by branch and bound over a k-d tree (Friedman,
// Bentley and Finkel, 1977). A cluster is skipped only if a lower bound rules it out, so the result is exact. A search
// writes only the entries of its own cluster, so threads can run searches at once.
import { floatAt, intAt, setFloat, setInt } from "./arrays";
import { BoxTree, centreOf, squaredGapOf } from "./box-tree/layout";
import { nextItem, setReach, startSearch } from "./box-tree/search";
import { isCosine, isSimilarity, pointAt } from "./setup";
import { gather, listSum } from "./sums";

/** The fixed cost of evaluating a candidate cluster, as the number of pairs of points that take as long. */
const CANDIDATE_COST: f64 = 16;
/** This is more than the rounding error of turning a similarity back into a distance. */
const SIMILARITY_ERROR: f64 = 1e-12;

/** The clusters that are queued to search, and each cluster's nearest with the cost of merging them. */
@unmanaged
export class Searches {
  queue: usize = 0;
  nearest: usize = 0;
  costs: usize = 0;
}

/** What average linkage keeps for each cluster. src/trees/linkage/mean-search.ts explains the credits. */
@unmanaged
export class Members {
  sizes: usize = 0;
  heads: usize = 0;
  next: usize = 0;
  sums: usize = 0;
  credits: usize = 0;
  largest: i32 = 0;
}

/** For the queued clusters `from … to`, finds the cluster with the least Ward cost. A cluster's extent is 1/size. */
export function searchWard(from: i32, to: i32, searches: Searches, tree: BoxTree): void {
  for (let at = from; at < to; at++) {
    const cluster = intAt(searches.queue, at);
    let nearest = -1;
    let least = Infinity;
    startSearch(tree, cluster);
    while (least > 0) {
      const other = nextItem(i32.MAX_VALUE);
      if (other < 0) break;
      const cost = squaredGapOf(tree, cluster, other) / (floatAt(tree.extents, cluster) + floatAt(tree.extents, other));
      if (cost >= least) continue;
      nearest = other;
      least = cost;
      setReach(cost);
    }
    setInt(searches.nearest, cluster, nearest);
    setFloat(searches.costs, cluster, least);
  }
}

/** Does the same for average linkage. A cluster that is too large, or whose credit runs out, gets −1 as its nearest. */
export function searchMeans(from: i32, to: i32, searches: Searches, tree: BoxTree, members: Members): void {
  for (let at = from; at < to; at++) {
    const cluster = intAt(searches.queue, at);
    setInt(searches.nearest, cluster, nearestByMean(cluster, searches.costs, tree, members));
  }
}

function nearestByMean(cluster: i32, means: usize, tree: BoxTree, members: Members): i32 {
  const size = intAt(members.sizes, cluster);
  if (size > members.largest) return -1;
  const block = startSearch(tree, cluster);
  gather(intAt(members.heads, cluster), members.next, block);
  let credit = floatAt(members.credits, cluster);
  let nearest = -1;
  let least = Infinity;
  let nearestSum: f64 = 0;
  for (let other = nextItem(i32.MAX_VALUE); other >= 0; other = nextItem(i32.MAX_VALUE)) {
    const pairs = <f64>size * <f64>intAt(members.sizes, other);
    credit -= CANDIDATE_COST + pairs;
    if (credit < 0) return -1;
    const sum = listSum(intAt(members.heads, other), members.next, block, size);
    if (sum / pairs >= least) continue;
    nearest = other;
    nearestSum = sum;
    least = sum / pairs;
    const distance = !isSimilarity() ? least : isCosine() ? 2 * (1 + least) : -1 / least - 1;
    // Nothing beats a distance of zero, and stopping there keeps duplicates cheap.
    if (distance <= 0) break;
    const reach = isSimilarity() ? distance + SIMILARITY_ERROR : distance;
    // A mean cosine distance is at least half the squared gap between the centroids.
    setReach(isCosine() ? 2 * reach : reach * reach);
  }
  setFloat(members.credits, cluster, credit);
  setFloat(members.sums, cluster, nearestSum);
  setFloat(means, cluster, least);
  return nearest;
}

/** Returns the distance from a cluster's centroid to its farthest point. */
export function radiusOf(tree: BoxTree, members: Members, cluster: i32): f64 {
  let farthest: f64 = 0;
  for (let point = intAt(members.heads, cluster); point >= 0; point = intAt(members.next, point)) {
    let squared: f64 = 0;
    for (let axis = 0; axis < tree.dimensions; axis++) {
      const gap = floatAt(pointAt(point), axis) - floatAt(centreOf(tree, cluster), axis);
      squared += gap * gap;
    }
    farthest = max(farthest, squared);
  }
  return sqrt(farthest);
}
