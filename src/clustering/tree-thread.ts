// The thread that background.ts starts.
import { parentPort, workerData } from "node:worker_threads";
import { scoredTree } from "./scored-tree.js";

const { request, built } = workerData;
parentPort?.postMessage(
  scoredTree(request, (step) => (share) => {
    if (step === "tree") built[0] = share;
  }),
);
