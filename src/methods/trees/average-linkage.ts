import { linkedTree } from "../../trees/assemble.js";
import { REVENUE_GUARANTEE, VALUE_GUARANTEE } from "../../trees/guarantees.js";
import { proximityOf } from "../../trees/objectives.js";
import type { TreeMethod } from "../method.js";

/** This is the paper's tree: weighted average linkage over the fairlets, by the objective's own proximity. */
export const averageLinkage: TreeMethod<"average-linkage"> = {
  name: "average-linkage",
  title: "the fairlet tree",
  plainTitle: "plain average linkage",
  version: 1,
  promisesFairness: true,
  guarantees: [VALUE_GUARANTEE, REVENUE_GUARANTEE],
  seconds: ({ linkageSeconds }) => linkageSeconds,
  build: (task, fairlets) => linkedTree(task.points, fairlets, proximityOf(task.objective), task.inside, task),
};
