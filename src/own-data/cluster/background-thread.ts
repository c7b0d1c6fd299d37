// The thread that background.ts starts.
import { parentPort, workerData } from "node:worker_threads";
import { scoredTree } from "../scored-tree.js";

const { request, done } = workerData;
parentPort?.postMessage(
  scoredTree(request, (step) => (share) => {
    if (step === "tree") done[0] = share;
  }),
);
