import { parseBalance } from "../../src/fairlets/constraint.js";

export const PAPER_PARAMETERS = {
  constraint: parseBalance("1:3"),
  seed: 0,
  epsilon: 0.1,
  stop: "quiet-round",
  search: "random",
  tree: "average-linkage",
  objective: "value",
  inside: "linkage",
  scale: "none",
  sampling: "stratified",
  trace: false,
};
