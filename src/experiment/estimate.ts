import { largestOf } from "../geometry/groups.js";
import { usableCores, usableMemory } from "../machine.js";
import { chainBytes } from "../trees/linkage/chain.js";
import type { Job } from "./job.js";

const PROCESS_BYTES = 150e6;
const USABLE_MEMORY = 0.75;

/** A rough time on one core, fitted to the built-in datasets. It orders and shares out work, and starts the estimate. */
export function estimateSeconds({ dataset, parameters }: Job): number {
  const { size, stop, tree, trace, search } = parameters;
  const linkage = 1.3e-9 * size ** 2 * Math.max(1, dataset.points.dimensions / 7) + 6e-6 * size;
  const trees = (tree === "densest-cut" ? 100 : 3) + (trace ? size / 80 : 0);
  const searches = stop === "exhaustive" ? 8 : search === "random" ? 1 : 0.2;
  return 0.004 + linkage * (trees + searches);
}

/** A generous bound on a worker's memory during the trial. */
export function estimateBytes({ dataset, parameters: { size, tree } }: Job): number {
  const { dimensions } = dataset.points;
  // The initial and the final tree each make a matrix, and the first may not yet be collected.
  const matrices = tree === "densest-cut" ? 2 * 8 * size ** 2 : 0;
  return PROCESS_BYTES + chainBytes({ count: size, dimensions }, size) + size * (500 + 64 * dimensions) + matrices;
}

/** As many workers as were asked for, or as there are cores, but no more than the largest trials fit in memory. */
export function chooseWorkers(jobs: Job[], asked: number = usableCores(), memory: number = usableMemory()): number {
  const fitting = Math.floor((USABLE_MEMORY * memory) / largestOf(jobs.map(estimateBytes)));
  return Math.max(1, Math.min(asked, jobs.length, fitting));
}
