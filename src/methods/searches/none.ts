import { initialFairlets } from "../../fairlets/initial.js";
import { PHI_GUARANTEE } from "../../trees/guarantees.js";
import type { SearchMethod } from "../method.js";
import { unsearched } from "../steps.js";

/** This search is an experimental control. It returns the paper's arbitrary starting fairlets, unimproved. */
export const noSearch: SearchMethod = {
  name: "none",
  title: "unsearched random fairlets",
  version: 1,
  promisesFairness: true,
  ignoresObjective: true,
  guarantees: [{ ...PHI_GUARANTEE, isControl: true }],
  reads: ({ stop }) => (stop === "exhaustive" ? ["epsilon", "stop"] : []),
  seconds: () => 0,
  find: ({ grouping, constraint, seed }) => unsearched(initialFairlets(grouping, constraint, seed)),
};
