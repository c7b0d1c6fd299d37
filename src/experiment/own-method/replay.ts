import type { Partition } from "../../base/partition.js";
import type { Methods } from "../../methods/method.js";
import { noFairlets, unsearched } from "../../methods/steps.js";
import type { Tree } from "../../trees/tree.js";

/** What a user's own method gave, checked: fairlets, a tree, or both; or flat clusters. */
export interface OwnOutput {
  clusters?: Partition;
  fairlets?: Partition;
  tree?: Tree;
  metrics?: Record<string, number>;
  seconds: number;
}

/** Methods that give this output again, so that it goes through the pipeline as any other does. They promise nothing. */
export function replayOf({ fairlets, tree }: OwnOutput, configured: Methods): Methods {
  return {
    search: configured.search,
    tree: {
      ...configured.tree,
      promisesFairness: false,
      guarantees: [],
      ownSearch: (task) => (fairlets ? unsearched(fairlets) : noFairlets(task)),
      build: tree ? () => ({ tree }) : configured.tree.build,
    },
  };
}
