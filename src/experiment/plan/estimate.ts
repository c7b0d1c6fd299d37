import { largestOf, totalOf } from "../../base/arrays.js";
import { usableCores, usableMemory, usableThreads } from "../../base/machine.js";
import type { Extent } from "../../geometry/points.js";
import type { Workload } from "../../methods/method.js";
import { linkageBytes } from "../../trees/linkage/average.js";
import { LARGEST_TRACED } from "../../trees/trace.js";
import { methodsUsedBy, type Parameters } from "../parameters.js";

/** What an estimate needs of a trial. */
interface Sized {
  dataset: { points: Extent };
  parameters: Parameters;
}

const PROCESS_BYTES = 150e6;
const USER_METHOD_SECONDS = 0.3;
const USER_METHOD_LINKAGES = 10;
const USABLE_MEMORY = 0.75;

function workloadOf({ dataset, parameters }: Sized): Workload {
  const { size } = parameters;
  const { dimensions } = dataset.points;
  return { ...parameters, dimensions, linkageSeconds: 1.3e-9 * size ** 2 * Math.max(1, dimensions / 7) + 6e-6 * size };
}

/** A rough time on one core, fitted to the built-in datasets. It orders and shares out work, and starts the estimate. */
export function estimateSeconds(job: Sized): number {
  const { parameters } = job;
  const workload = workloadOf(job);
  const methods = totalOf(methodsUsedBy(parameters).map((method) => method.seconds(workload)));
  const earlierTrees = 1 + (parameters.trace ? parameters.size / (parameters.size > LARGEST_TRACED ? 80 : 200) : 0);
  const userMethod = parameters.code ? USER_METHOD_SECONDS + USER_METHOD_LINKAGES * workload.linkageSeconds : 0;
  return 0.004 + (1 + earlierTrees) * workload.linkageSeconds + methods + userMethod;
}

/** A generous bound on a worker's memory during the trial. A user's method is taken to hold all distances, twice. */
export function estimateBytes(job: Sized): number {
  const workload = workloadOf(job);
  const { size, dimensions } = workload;
  const methods = totalOf(methodsUsedBy(job.parameters).map((method) => method.bytes?.(workload) ?? 0));
  const userMethod = job.parameters.code ? PROCESS_BYTES + 8 * size ** 2 : 0;
  // The sample's matrix is held as it is sent, as it is received, and in the kernel.
  const matrix = job.parameters.distance === "precomputed" ? 3 * 8 * size ** 2 : 0;
  return (
    PROCESS_BYTES +
    matrix +
    (job.parameters.trace ? 8 * Math.min(size, LARGEST_TRACED) ** 2 : 0) +
    linkageBytes({ count: size, dimensions }, size) +
    size * (500 + 64 * dimensions) +
    methods +
    userMethod
  );
}

/** As many workers as were asked for, or as there are cores, but no more than the largest trials fit in memory. */
export function chooseWorkers(jobs: Sized[], asked: number = usableCores(), memory: number = usableMemory()): number {
  const fitting = Math.floor((USABLE_MEMORY * memory) / largestOf(jobs.map(estimateBytes)));
  return Math.max(1, Math.min(asked, jobs.length, fitting));
}

/** Cores that no worker has, as with fewer trials than cores, become threads. `--workers` bounds the cores in use. */
export function chooseThreads(workers: number, asked: number = Infinity, cores: number = usableThreads()): number {
  return Math.max(1, Math.floor(Math.min(asked, cores) / workers));
}
