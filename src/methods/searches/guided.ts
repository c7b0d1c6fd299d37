import { bisectFairly } from "../../fairlets/guided/bisection.js";
import { guidedSearch as refine } from "../../fairlets/guided/guided-search.js";
import { localSearch } from "../../fairlets/local-search.js";
import { PHI_GUARANTEE } from "../../trees/guarantees.js";
import type { SearchMethod } from "../method.js";
import { capFor } from "../steps.js";

/** Small fairlets from a fair k-d tree, refined by near neighbours. It heeds no stop rule but `exhaustive`. */
export const guidedSearch: SearchMethod = {
  name: "guided",
  title: "the guided search",
  version: 1,
  isGeneral: true,
  promisesFairness: true,
  guarantees: [PHI_GUARANTEE],
  requireFeasible: (_, { constraint }) => void capFor("search: guided", constraint),
  seconds: ({ stop, linkageSeconds }) => (stop === "exhaustive" ? 8 : 0.2) * linkageSeconds,
  find(task) {
    const { points, coloring } = task;
    const { cap } = capFor("search: guided", task.constraint);
    const initial = bisectFairly(points, coloring, cap);
    const guided = refine(points, coloring, initial, cap, task.seed);
    if (task.stop !== "exhaustive") return { initial, ...guided };
    const finished = localSearch(points, coloring, guided.fairlets, { ...task, onTrace: undefined });
    return { initial, fairlets: finished.fairlets, swaps: guided.swaps + finished.swaps };
  },
};
