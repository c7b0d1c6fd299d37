import type { Constraint } from "../fairlets/constraint.js";
import { type Assessment, assessTree } from "../methods/assess.js";
import { methodsNamed } from "../methods/list.js";
import type { Choice, Task } from "../methods/method.js";
import { buildTree, type Hierarchy } from "../methods/pipeline.js";
import type { Objective } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";

/** Plain data, so that another thread can take it. */
export interface TreeRequest {
  task: Omit<Task, "startStep">;
  choice: Choice;
  objectives: Objective[];
  /** What the audit measures against. */
  audited: Constraint;
  isEstimated: boolean;
}

export interface ScoredTree extends Assessment, Pick<Hierarchy, "fairlets"> {
  tree: Tree;
}

export function scoredTree(request: TreeRequest, startStep: Task["startStep"]): ScoredTree {
  const { choice, objectives, audited, isEstimated } = request;
  const task = { ...request.task, startStep };
  const hierarchy = buildTree(task, methodsNamed(choice));
  startStep?.("score");
  const assessment = assessTree(hierarchy, objectives, { ...task, constraint: audited, isEstimated });
  return { ...assessment, tree: hierarchy.built.tree, fairlets: hierarchy.fairlets };
}
