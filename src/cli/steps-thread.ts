// The thread that steps.ts starts. A thread's process.stderr goes through the busy main thread, so it writes directly.
import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { Gate, StepLine } from "./step-line.js";

const TICK_MS = 100;

const { state, isTTY, columns } = workerData;
const gate = new Gate(state);
const line = new StepLine({ isTTY, columns, write: (text) => gate.ifOpen(() => writeSync(2, text)) });
parentPort?.on("message", (news) => line.show(news));
setInterval(() => line.show(), TICK_MS);
