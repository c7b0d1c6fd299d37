import { assembleTree } from "../../trees/assemble.js";
import { REVENUE_GUARANTEE, VALUE_GUARANTEE } from "../../trees/guarantees.js";
import { chainLinkage } from "../../trees/linkage/chain.js";
import { measureOf } from "../../trees/objectives.js";
import { mostTipsFor, refineMerges } from "../../trees/refine/refine.js";
import type { TreeMethod } from "../method.js";

/** The paper's tree, with subtrees then moved wherever the objective gains. It never scores worse, so its guarantees hold. */
export const refined: TreeMethod<"refined"> = {
  name: "refined",
  title: "the refined tree",
  plainTitle: "refined average linkage",
  version: 2,
  promisesFairness: true,
  guarantees: [VALUE_GUARANTEE, REVENUE_GUARANTEE],
  seconds: ({ size, linkageSeconds }) => 2 * linkageSeconds + 1e-7 * mostTipsFor(size) ** 2,
  bytes: ({ size }) => 16 * mostTipsFor(size) ** 2,
  build({ points, objective, inside, threads, onProgress }, fairlets) {
    const measure = measureOf(objective);
    // Each step takes every pair about once.
    const linked = chainLinkage(points, fairlets, measure, { threads, onProgress: (share) => onProgress?.(share / 2) });
    const above = refineMerges(points, fairlets, measure, linked, {
      threads,
      onProgress: (share) => onProgress?.((1 + share) / 2),
    });
    return assembleTree(points, fairlets, measure, inside, above);
  },
};
