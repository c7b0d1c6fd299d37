import { NO_FAIRNESS } from "../../src/fairlets/constraint.js";
import { assessTree } from "../../src/methods/assess.js";
import { methodsNamed } from "../../src/methods/list.js";
import { buildTree, findFairlets } from "../../src/methods/pipeline.js";
import { PAPER_PARAMETERS } from "./parameters.js";

/** The pipeline under the paper's parameters, but for these. An unfair tree throws. */
export function fairTree(points, grouping, options) {
  const task = { ...PAPER_PARAMETERS, ...options, points, grouping };
  const hierarchy = buildTree(task, methodsNamed(task));
  assessTree(hierarchy, [], task);
  return { ...hierarchy, tree: hierarchy.built.tree };
}

export function plainTreeBy(tree, points, options) {
  const grouping = { groupOf: new Int32Array(points.count), names: [""] };
  return fairTree(points, grouping, { ...options, tree, constraint: NO_FAIRNESS });
}

export function decompose({ onTrace, ...options }) {
  const task = { ...PAPER_PARAMETERS, ...options };
  const { seconds, ...found } = findFairlets(task, methodsNamed(task), onTrace);
  return found;
}
