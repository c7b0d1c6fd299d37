// Picks some points of a cluster that have little similarity to the rest. This local search stands in for the minimum
// bisection in the paper's algorithm for cost (Ahmadian et al., 2020). It grows the set greedily, and then exchanges
// one point at a time while that lowers the similarity between the set and the rest.

import { similarity } from "../geometry/distances.js";
import type { Points } from "../geometry/points.js";

const ROUNDING = 1e-9;

/** Returns `count` of the cluster's eligible points. */
export function weakestSubset(
  points: Points,
  cluster: number[],
  isEligible: (point: number) => boolean,
  count: number,
): number[] {
  const candidates = cluster.filter(isEligible);
  const chosen = candidates.map(() => false);
  // A point's cost is what it adds to the cut by being in the set: its similarity to those outside, less that to those
  // inside.
  const costs = candidates.map((point) =>
    cluster.reduce((sum, other) => sum + similarity(points, point, other), -similarity(points, point, point)),
  );
  const toggle = (at: number): void => {
    chosen[at] = !chosen[at];
    candidates.forEach((other, index) => {
      if (index !== at) costs[index] += (chosen[at] ? -2 : 2) * similarity(points, candidates[at], other);
    });
  };
  const cheapestOutside = (): number =>
    costs.reduce((best, cost, at) => (!chosen[at] && (best < 0 || cost < costs[best]) ? at : best), -1);

  for (let size = 0; size < count; size++) toggle(cheapestOutside());
  for (let improved = true; improved; ) {
    improved = false;
    for (let at = 0; at < candidates.length; at++) {
      if (!chosen[at]) continue;
      toggle(at);
      const cheapest = cheapestOutside();
      const isBetter = costs[cheapest] < costs[at] - ROUNDING;
      toggle(isBetter ? cheapest : at);
      improved ||= isBetter;
    }
  }
  return candidates.filter((_, at) => chosen[at]);
}
