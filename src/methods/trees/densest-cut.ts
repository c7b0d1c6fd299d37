// The top-down tree of the paper's appendix (Ahmadian et al., 2020, after Cohen-Addad et al., 2018). It cuts the
// fairlets in two, again and again, by local search. The *density* of a cut into A and B is the mean distance between
// their points, whatever objective scores the tree. Each cut is locally densest: moving one fairlet across raises its
// density by at most a factor of 1 + ε/n. The memory is quadratic in the fairlets.

import { indicesBelow, totalOf } from "../../base/arrays.js";
import { enforceLimit, type Limit } from "../../base/limits.js";
import { type Partition, setSizes } from "../../base/partition.js";
import { type Points, selectPoints } from "../../geometry/points.js";
import { withKernel } from "../../kernel/workspace.js";
import { assembleTree } from "../../trees/assemble.js";
import { createMerges, type Merges } from "../../trees/merges.js";
import type { TreeMethod } from "../method.js";

const LIMIT: Limit = { most: 6_400, unit: "points for the densest cut, which holds a dense matrix" };
/** A move must raise the density by this factor even when ε is 0, so that rounding cannot cause a cycle. */
const LEAST_FACTOR = 1 + 1e-12;

/** A graph with a node for each fairlet. `sums` is the matrix of summed distances, and a node's weight is its size. */
export interface WeightedGraph {
  readonly weights: Int32Array;
  readonly sums: Float64Array;
  /** Each node's sum to the others of its part. Most cuts peel off one node, so working this out afresh would be cubic. */
  readonly degrees: Float64Array;
  /** For each node, the node of its part with the greatest mean distance to it, or −1 if that is not known. */
  readonly farthest: Int32Array;
  /** For each node, that greatest mean distance, or an upper bound on it if it is not known. */
  readonly farthestMean: Float64Array;
}

export const densestCut: TreeMethod = {
  name: "densest-cut",
  title: "the densest cut",
  version: 1,
  promisesFairness: true,
  ignoresObjective: true,
  guarantees: [
    {
      name: "densest-cut",
      statement: "Densest cut ≥ (⅔−ε)(1−φ/d(V))·n·d(V)",
      check: ({ objective, phiRatio, epsilon, boundRatio }) =>
        objective === "value" ? { promised: (2 / 3 - epsilon) * (1 - phiRatio), measured: boundRatio } : undefined,
    },
  ],
  requireFits: (size) => enforceLimit(LIMIT, size, "The size", "Use a smaller size, or tree: average-linkage."),
  seconds: ({ linkageSeconds }) => 100 * linkageSeconds,
  // The initial and the final tree each make a matrix, and the first may not yet be collected.
  bytes: ({ size }) => 2 * 8 * size ** 2,
  reads: () => ["epsilon"],
  build: ({ points, inside, epsilon }, fairlets) =>
    assembleTree(points, fairlets, "distance", inside, densestCutMerges(points, fairlets, epsilon)),
};

export function weightedGraphOf(points: Points, partition: Partition): WeightedGraph {
  const { count, offsets } = partition;
  const weights = setSizes(partition);
  const sums = new Float64Array(count * count);
  withKernel(selectPoints(points, partition.members), "distance", 0, ({ kernel }) => {
    for (let first = 0; first < count; first++) {
      for (let second = 0; second < first; second++) {
        const sum = kernel.rangeSum(offsets[first], offsets[first + 1], offsets[second], weights[second]);
        sums[first * count + second] = sum;
        sums[second * count + first] = sum;
      }
    }
  });
  const degrees = new Float64Array(count).map((_, node) => totalOf(sums.subarray(node * count, (node + 1) * count)));
  return {
    weights,
    sums,
    degrees,
    farthest: new Int32Array(count).fill(-1),
    farthestMean: new Float64Array(count).fill(Infinity),
  };
}

/** Applies the locally densest cut from the top down, until every fairlet stands alone. */
export function densestCutMerges(points: Points, partition: Partition, epsilon: number): Merges {
  const graph = weightedGraphOf(points, partition);
  const factor = Math.max(1 + epsilon / points.count, LEAST_FACTOR);
  const merges = createMerges(partition.count);
  const pending: { nodes: Int32Array; merge: number }[] = [];
  // Numbering merges downwards from the root puts children before parents.
  let unused = partition.count - 1;
  const nodeFor = (nodes: Int32Array): number => {
    if (nodes.length === 1) return nodes[0];
    pending.push({ nodes, merge: --unused });
    return partition.count + unused;
  };
  nodeFor(indicesBelow(partition.count));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [first, second] = locallyDensestCut(graph, next.nodes, factor);
    merges.sum[next.merge] = separate(graph, first, second);
    merges.left[next.merge] = nodeFor(first);
    merges.right[next.merge] = nodeFor(second);
  }
  return merges;
}

/** Starts with one end of the farthest pair alone, and moves nodes while that raises the density by over `factor`. */
export function locallyDensestCut(graph: WeightedGraph, nodes: Int32Array, factor: number): [Int32Array, Int32Array] {
  const { weights, sums, degrees } = graph;
  // A node's gain is what moving it across would add to d(A, B): its sum to its own side, less its sum to the other.
  const gains = Float64Array.from(nodes, (node) => degrees[node]);
  const total = totalOf(nodes.map((node) => weights[node]));
  const start = endOfFarthestPair(graph, nodes);
  if (start < 0) return [nodes.subarray(0, nodes.length >> 1), nodes.subarray(nodes.length >> 1)];

  const sides = new Int8Array(nodes.length).fill(-1);
  let cut = 0;
  let weight = 0;
  const move = (at: number): void => {
    const row = nodes[at] * weights.length;
    cut += gains[at];
    sides[at] = -sides[at];
    weight += sides[at] * weights[nodes[at]];
    gains[at] = -gains[at];
    for (let other = 0; other < nodes.length; other++)
      gains[other] += 2 * sides[at] * sides[other] * sums[row + nodes[other]];
  };
  move(start);
  for (let moved = true; moved; ) {
    moved = false;
    for (let at = 0; at < nodes.length; at++) {
      const nextWeight = weight - sides[at] * weights[nodes[at]];
      const nextPairs = nextWeight * (total - nextWeight);
      if (nextPairs === 0 || (cut + gains[at]) / nextPairs <= (factor * cut) / (weight * (total - weight))) continue;
      move(at);
      moved = true;
    }
  }
  return [nodes.filter((_, at) => sides[at] > 0), nodes.filter((_, at) => sides[at] < 0)];
}

/**
 * Returns the position in `nodes` of one end of the pair with the greatest mean distance, or −1 if all the points
 * coincide. A node's row is scanned again only when its upper bound is the greatest.
 */
function endOfFarthestPair({ weights, sums, farthest, farthestMean }: WeightedGraph, nodes: Int32Array): number {
  for (;;) {
    let leader = 0;
    for (let at = 1; at < nodes.length; at++) if (farthestMean[nodes[at]] > farthestMean[nodes[leader]]) leader = at;
    const node = nodes[leader];
    if (farthestMean[node] === 0) return -1;
    if (farthest[node] >= 0) return leader;
    farthestMean[node] = 0;
    for (const other of nodes) {
      const mean = sums[node * weights.length + other] / (weights[node] * weights[other]);
      if (mean <= farthestMean[node]) continue;
      farthestMean[node] = mean;
      farthest[node] = other;
    }
  }
}

/** Updates the graph for a cut of one part into A and B, and returns the summed distance d(A, B). */
function separate({ weights, sums, degrees, farthest }: WeightedGraph, first: Int32Array, second: Int32Array): number {
  let cut = 0;
  for (const node of first) {
    for (const other of second) {
      const sum = sums[node * weights.length + other];
      cut += sum;
      degrees[node] -= sum;
      degrees[other] -= sum;
      if (farthest[node] === other) farthest[node] = -1;
      if (farthest[other] === node) farthest[other] = -1;
    }
  }
  return cut;
}
