import { measureOf } from "../../trees/objectives.js";
import type { TreeMethod } from "../method.js";
import { noFairlets, plainTreeFor } from "../steps.js";

/** The baseline as an arm: unlike `alpha: 1`, it is audited against the constraint that the other arms meet. */
export const plain: TreeMethod = {
  name: "plain",
  title: "plain average linkage",
  version: 1,
  promisesFairness: false,
  seconds: () => 0,
  ownSearch: noFairlets,
  build: (task) => plainTreeFor(task, measureOf(task.objective)),
};
