import { initialFairlets } from "../../fairlets/initial.js";
import { localSearch } from "../../fairlets/local-search.js";
import { PHI_GUARANTEE } from "../../trees/guarantees.js";
import type { SearchMethod } from "../method.js";

/** This is the paper's search. It improves arbitrary fairlets by swapping random points of one group. */
export const randomSearch: SearchMethod<"random"> = {
  name: "random",
  title: "the paper's search",
  version: 1,
  promisesFairness: true,
  ignoresObjective: true,
  guarantees: [PHI_GUARANTEE],
  reads: () => ["epsilon", "stop"],
  seconds: ({ stop, linkageSeconds }) => (stop === "exhaustive" ? 8 : 1) * linkageSeconds,
  find(task, onTrace) {
    const initial = initialFairlets(task.grouping, task.constraint, task.seed);
    return { initial, ...localSearch(task.points, task.grouping, initial, { ...task, onTrace }) };
  },
};
