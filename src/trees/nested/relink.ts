// Improves the merges above the leaves of the nested tree, by looking ahead.
//
// Ward's linkage takes the cheapest merge at each step, which is not the best for the cuts that follow. So at each step
// this tries each of the few cheapest merges, finishes the tree as Ward would, and keeps the result if it lowers the
// objective of `objective.ts`. With M leaves, that is a few times M small linkages, whatever the number of points.
import { Matrix, QrDecomposition } from "ml-matrix";
import { indicesBelow } from "../../base/arrays.js";
import { selectPoints } from "../../geometry/points.js";
import type { WeightedPoints } from "../k-means/summary.js";
import { wardMergesOfCentroids } from "../linkage/ward.js";
import { MergeLog, type Merges } from "../merges.js";
import { inOrderOfCost } from "../ward-tree.js";
import { nodesOf, wardCost, weightedCostOf, withCosts } from "./objective.js";

const MERGES_TRIED = 8;

type NodePair = [first: number, second: number];

/** M points span at most M dimensions. Turned into those, they keep their distances, and wide points cost no more than narrow ones. */
function withFewAxes(leaves: WeightedPoints): WeightedPoints {
  const { count, dimensions, coordinates } = leaves;
  if (dimensions <= count) return leaves;
  const { upperTriangularMatrix } = new QrDecomposition(Matrix.from1DArray(count, dimensions, coordinates).transpose());
  return {
    ...leaves,
    dimensions: count,
    coordinates: Float64Array.from(upperTriangularMatrix.transpose().to1DArray()),
  };
}

export function relink(wide: WeightedPoints, start: Merges): Merges {
  const leaves = withFewAxes(wide);
  let best = withCosts(start, leaves);
  for (let step = 0; step < leaves.count - 2; step++) {
    const earlier = Array.from({ length: step }, (_, merge): NodePair => [best.left[merge], best.right[merge]]);
    for (const pair of cheapestPairs(clustersAfter(leaves, earlier))) {
      const tried = finishAsWard(leaves, [...earlier, pair]);
      if (weightedCostOf(tried) < weightedCostOf(best)) best = tried;
    }
  }
  return best;
}

/** Returns all the nodes that these first merges give, and which of them have not merged yet. */
function clustersAfter(leaves: WeightedPoints, pairs: NodePair[]): { nodes: WeightedPoints; open: Int32Array } {
  const [left, right] = [0, 1].map((side) => Int32Array.from(pairs, (pair) => pair[side]));
  const nodes = nodesOf(leaves, { left, right });
  const merged = new Set(pairs.flat());
  return { nodes, open: indicesBelow(nodes.count).filter((node) => !merged.has(node)) };
}

function cheapestPairs({ nodes, open }: ReturnType<typeof clustersAfter>): NodePair[] {
  const pairs = [...open].flatMap((first, at) =>
    Array.from(open.subarray(0, at), (second) => ({ first, second, cost: wardCost(nodes, first, second) })),
  );
  pairs.sort((one, other) => one.cost - other.cost);
  return pairs.slice(0, MERGES_TRIED).map(({ first, second }) => [first, second]);
}

function finishAsWard(leaves: WeightedPoints, pairs: NodePair[]): Merges {
  const { nodes, open } = clustersAfter(leaves, pairs);
  const log = new MergeLog(leaves.count);
  for (const [first, second] of pairs) log.add(first, second, wardCost(nodes, first, second));
  const sizes = open.map((node) => nodes.weights[node]);
  log.addTree(inOrderOfCost(wardMergesOfCentroids(selectPoints(nodes, open), sizes)), open);
  return log.merges;
}
