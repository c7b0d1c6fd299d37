// One tree over the adaptive search's fairlets, in a fresh process: refined-contender.js TASK
// The time is the processor's, and includes the search and what Node takes to compile the code.
import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import { assessTree } from "../src/methods/assess.js";
import { methodsNamed } from "../src/methods/list.js";
import type { Choice, Task } from "../src/methods/method.js";
import { buildTree } from "../src/methods/pipeline.js";

export interface Outcome {
  seconds: number;
  megabytes: number;
  audited: number;
}

const task: Task & Choice = deserialize(readFileSync(process.argv[2]));
const start = process.cpuUsage();
const hierarchy = buildTree(task, methodsNamed(task));
const { user, system } = process.cpuUsage(start);
const outcome: Outcome = {
  seconds: (user + system) / 1e6,
  megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
  // The audit throws at an unfair cluster.
  audited: assessTree(hierarchy, [task.objective], task).scores[0].audited,
};
console.log(JSON.stringify(outcome));
