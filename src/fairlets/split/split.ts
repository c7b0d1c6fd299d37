// The split of all the points into fairlets. The sides of a division are independent, so after the first few, threads
// take a cell each.

import { type Groups, totalOf } from "../../base/groups.js";
import { phase } from "../../base/progress.js";
import { type Random, randomGaussian } from "../../base/random.js";
import { PIECE_WORK, type Sharing, startableThreads, ThreadPool } from "../../base/threads.js";
import type { Points } from "../../geometry/points.js";
import type { Bounds } from "../bounds.js";
import type { Coloring } from "../constraint.js";
import type { ShapeMultiset } from "../shape-multiset.js";
import { closedCells, layOut } from "./cells.js";
import { SPLIT_JOBS_SOURCE } from "./helper.generated.js";
import { type SharedSplit, splitJobs } from "./helper.js";
import { Splitter, workIn } from "./splitter.js";

/** With fewer coordinates, the split is over before a helper has compiled its code. */
const LEAST_SHARED = 300_000;
const CELLS_PER_THREAD = 6;

export interface SplitOptions extends Sharing {
  bounds: Bounds;
  shapes: ShapeMultiset;
  usesSlack: boolean;
  fewestFairlets: number;
  /** With it, each split starts from a random axis and not from the widest. One stream means one thread. */
  random?: Random;
}

export function splitFairly(points: Points, coloring: Coloring, options: SplitOptions): Groups {
  const { bounds, shapes, usesSlack, fewestFairlets, random, onProgress } = options;
  const { constraint, counts } = bounds;
  const threads = random || points.coordinates.length < LEAST_SHARED ? 1 : startableThreads(options.threads);
  const [arrays, starts] = layOut(points, coloring, threads > 1);
  const setup = { arrays, constraint, counts, usesSlack };
  const whole = { starts, counts, size: points.count, depth: 0, shapes, fewestFairlets, firstMember: 0 };
  const splitter = new Splitter(setup, random && (() => randomGaussian(random) ** 2));
  const cells = splitter.split(whole, threads > 1 ? points.count / (CELLS_PER_THREAD * threads) : 0, onProgress);
  const shareDone = 1 - totalOf(cells.map(workIn)) / workIn(whole);
  if (cells.length > 0) splitAmongThreads({ setup, cells }, threads, phase(onProgress, shareDone, 1));
  return closedCells(arrays);
}

function splitAmongThreads(data: SharedSplit, threads: number, onProgress: Sharing["onProgress"]): void {
  // The last are taken first, so that small ones fill the end.
  data.cells.sort((first, second) => first.size - second.size);
  const pool = new ThreadPool(["split"], splitJobs(data), threads, { source: SPLIT_JOBS_SOURCE, data });
  try {
    pool.showProgress(data.cells.length * PIECE_WORK.most, onProgress);
    pool.run("split", data.cells.length, PIECE_WORK.most, []);
  } finally {
    pool.dismiss();
  }
}
