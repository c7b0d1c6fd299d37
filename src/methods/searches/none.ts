import { initialFairlets } from "../../fairlets/initial.js";
import { PHI_GUARANTEE } from "../../trees/guarantees.js";
import type { SearchMethod } from "../method.js";
import { unsearched } from "../steps.js";

/** A control: the paper's arbitrary fairlets, left as they are. */
export const noSearch: SearchMethod = {
  name: "none",
  title: "unsearched random fairlets",
  version: 1,
  promisesFairness: true,
  ignoresObjective: true,
  guarantees: [{ ...PHI_GUARANTEE, isControl: true }],
  reads: ({ stop }) => (stop === "exhaustive" ? ["epsilon", "stop"] : []),
  seconds: () => 0,
  find: ({ coloring, constraint, seed }) => unsearched(initialFairlets(coloring, constraint, seed)),
};
