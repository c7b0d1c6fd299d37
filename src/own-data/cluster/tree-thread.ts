// This is the thread that `side-by-side.ts` starts.
import { parentPort, workerData } from "node:worker_threads";
import { buildSorted } from "../tree-builder.js";

parentPort?.postMessage(buildSorted(workerData, () => () => {}));
