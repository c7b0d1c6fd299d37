// What the nested tree lowers: Σ w(K)·SS(K) over the cuts K = 2 … M, where SS(K) is the sum of squares of the cut into K
// clusters, and the weight w(K) is in proportion to 1/K. The M clusters of the finest cut are called the *leaves*.
//
// Let c(l, K) be the centroid of the cluster that holds leaf l at the cut K. With those centroids held fixed, a point x
// in leaf l costs Σ w(K)·‖x − c(l, K)‖², which equals ‖x − p‖² + q for p = Σ w(K)·c(l, K) and q = Σ w(K)·‖c(l, K) − p‖².
// So moving points between leaves is k-means with a shifted centre p and an offset q for each leaf.
import { totalOf } from "../../base/arrays.js";
import { createPoints, squaredDistance } from "../../geometry/points.js";
import { moveTowards } from "../../geometry/variance.js";
import type { Centers } from "../k-means/costs.js";
import type { WeightedPoints } from "../k-means/summary.js";
import type { Merges } from "../merges.js";

/** At index i, this has the weight of the cut that is left after the first i merges of the leaves. */
export function cutWeights(leaves: number): Float64Array {
  const weights = new Float64Array(leaves - 1).map((_, merged) => 1 / (leaves - merged));
  const total = totalOf(weights);
  return weights.map((weight) => weight / total);
}

/** Returns the centroid and the size of every node of the top: first the leaves, and then what each merge makes. */
export function nodesOf(leaves: WeightedPoints, { left, right }: Pick<Merges, "left" | "right">): WeightedPoints {
  const { count, dimensions } = leaves;
  const nodes = { ...createPoints(count + left.length, dimensions), weights: new Int32Array(count + left.length) };
  const { coordinates, weights } = nodes;
  coordinates.set(leaves.coordinates);
  weights.set(leaves.weights);
  left.forEach((first, merge) => {
    const [node, second] = [count + merge, right[merge]];
    weights[node] = weights[first] + weights[second];
    coordinates.copyWithin(node * dimensions, first * dimensions, (first + 1) * dimensions);
    moveTowards(coordinates, node, coordinates, second, dimensions, weights[second] / weights[node]);
  });
  return nodes;
}

/** Returns what merging two nodes adds to the sum of squares. */
export function wardCost(nodes: WeightedPoints, first: number, second: number): number {
  return squaredDistance(nodes, first, second) / (1 / nodes.weights[first] + 1 / nodes.weights[second]);
}

/** Returns the same merges, with the costs that they have for these leaves. */
export function withCosts(merges: Merges, leaves: WeightedPoints): Merges {
  const nodes = nodesOf(leaves, merges);
  return { ...merges, sum: merges.sum.map((_, merge) => wardCost(nodes, merges.left[merge], merges.right[merge])) };
}

/** Returns the objective, less the leaves' own sum of squares, which every cut has. */
export function weightedCostOf({ sum }: Merges): number {
  let [squares, total] = [0, 0];
  cutWeights(sum.length + 1).forEach((weight, merged) => {
    total += weight * squares;
    squares += sum[merged];
  });
  return total;
}

/** Returns the centre p and the offset q of each leaf. */
export function shiftedCenters(leaves: WeightedPoints, merges: Merges): Centers {
  const { count, dimensions } = leaves;
  const nodes = nodesOf(leaves, merges);
  const weights = cutWeights(count);
  // A node is a cluster of the cuts from its own merge until its parent's, and it has the sum of their weights.
  const parents = new Int32Array(nodes.count);
  const nodeWeights = new Float64Array(nodes.count);
  merges.left.forEach((left, merge) => {
    for (const child of [left, merges.right[merge]]) {
      parents[child] = count + merge;
      nodeWeights[child] = totalOf(weights.subarray(Math.max(0, child - count + 1), merge + 1));
    }
  });

  const centers = { ...createPoints(count, dimensions), offsets: new Float64Array(count) };
  for (let leaf = 0; leaf < count; leaf++) {
    const path: number[] = [];
    for (let node = leaf; node < nodes.count - 1; node = parents[node]) path.push(node);
    for (let axis = 0; axis < dimensions; axis++) {
      let [center, offset] = [0, 0];
      for (const node of path) center += nodeWeights[node] * nodes.coordinates[node * dimensions + axis];
      for (const node of path)
        offset += nodeWeights[node] * (nodes.coordinates[node * dimensions + axis] - center) ** 2;
      centers.coordinates[leaf * dimensions + axis] = center;
      centers.offsets[leaf] += offset;
    }
  }
  return centers;
}
