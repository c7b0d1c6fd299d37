import { InfeasibleError } from "../errors.js";
import { countLabels, type Groups, singletons } from "../geometry/groups.js";
import type { Points } from "../geometry/points.js";
import { type Coloring, type Constraint, isUnconstrained, requireFeasible } from "./constraint.js";
import { bisectFairly } from "./guided/bisection.js";
import { guidedSearch } from "./guided/guided-search.js";
import { initialFairlets } from "./initial.js";
import { localSearch, type SearchOptions, type SearchResult } from "./local-search.js";

export const SEARCHES = ["random", "guided"] as const;
export type Search = (typeof SEARCHES)[number];

export const DEFAULT_EPSILON = 0.1;

export interface DecomposeOptions extends SearchOptions {
  constraint: Constraint;
  search: Search;
}

export interface Decomposition extends SearchResult {
  initial: Groups;
}

/** Fairlets by the paper's method (`random`) or ours (`guided`), which heeds no stop rule but `exhaustive`. */
export function decompose(points: Points, coloring: Coloring, options: DecomposeOptions): Decomposition {
  const { constraint, seed } = options;
  if (isUnconstrained(constraint)) {
    const alone = singletons(points.count);
    return { initial: alone, fairlets: alone, swaps: 0 };
  }
  if (constraint.kind === "delta") throw new InfeasibleError(`search: ${options.search} takes a cap, and no delta.`);
  if (options.search === "random") {
    const initial = initialFairlets(coloring, constraint, seed);
    return { initial, ...localSearch(points, coloring, initial, options) };
  }
  requireFeasible(countLabels(coloring.colors, coloring.names.length), coloring.names, constraint);
  const initial = bisectFairly(points, coloring, constraint.cap);
  const guided = guidedSearch(points, coloring, initial, constraint.cap, seed);
  if (options.stop !== "exhaustive") return { initial, ...guided };
  const finished = localSearch(points, coloring, guided.fairlets, { ...options, onTrace: undefined });
  return { initial, fairlets: finished.fairlets, swaps: guided.swaps + finished.swaps };
}
