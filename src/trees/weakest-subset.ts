// A local search in place of the minimum bisection of the paper's algorithm for cost (Ahmadian et al., 2020).
// The set keeps its size, and each exchange shrinks its cut.

import { similarity } from "../geometry/distances.js";
import type { Points } from "../geometry/points.js";

const ROUNDING = 1e-9;

/**
 * Picks `count` eligible points of a cluster with little similarity to the rest: our local search in place of the
 * paper's minimum bisection. It grows the set greedily, then exchanges one point at a time while the cut shrinks.
 */
export function weakestSubset(
  points: Points,
  cluster: number[],
  isEligible: (point: number) => boolean,
  count: number,
): number[] {
  const candidates = cluster.filter(isEligible);
  const chosen = candidates.map(() => false);
  // What a point adds to the cut by being in the set: its similarity to those outside less that to those inside.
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
