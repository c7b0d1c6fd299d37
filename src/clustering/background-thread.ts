// The thread that background.ts starts.
import { parentPort, workerData } from "node:worker_threads";
import { type RowFilesRequest, writeRowFiles } from "./row-files.js";
import { type ScoredTree, scoredTree, type TreeRequest } from "./scored-tree.js";

export interface Jobs {
  tree(request: TreeRequest): ScoredTree;
  files(request: RowFilesRequest): true;
}

const { job, request, done } = workerData;
const JOBS: Jobs = {
  tree: (asked) =>
    scoredTree(asked, (step) => (share) => {
      if (step === "tree") done[0] = share;
    }),
  files(asked) {
    writeRowFiles(asked);
    return true;
  },
};
parentPort?.postMessage(JOBS[job as keyof Jobs](request));
