import { proximityOf } from "../../trees/objectives.js";
import type { TreeMethod } from "../method.js";
import { noFairlets, plainTreeFor } from "../steps.js";

/** This is plain average linkage as a method to compare. Unlike `alpha: 1`, it is audited against a constraint. */
export const plain: TreeMethod = {
  name: "plain",
  title: "plain average linkage",
  version: 1,
  promisesFairness: false,
  seconds: () => 0,
  ownSearch: noFairlets,
  build: (task) => plainTreeFor(task, proximityOf(task.objective)),
};
