// Splits all the points into fairlets, on one thread or several. The two sides of a division do not depend on each
// other, so after the first few divisions each thread takes whole cells, and the result is the same on any number.
import { totalOf } from "../../base/arrays.js";
import { labelsOf, type Partition } from "../../base/partition.js";
import { phase } from "../../base/progress.js";
import { type Random, randomGaussian } from "../../base/random.js";
import { PIECE_WORK, type Sharing, startableThreads, ThreadPool } from "../../base/threads.js";
import type { Points } from "../../geometry/points.js";
import type { Bounds } from "../bounds.js";
import type { Grouping } from "../constraint.js";
import { fairletsIn, smallestShapes } from "../shape-multiset.js";
import { layOut, storedFairlets } from "./cells.js";
import { SPLIT_JOBS_SOURCE } from "./helper.generated.js";
import { type SharedSplit, splitJobs } from "./helper.js";
import { Splitter, workIn } from "./splitter.js";

/** With fewer coordinates than this in all, one thread does the split, since helpers would start too late. */
const LEAST_SHARED = 300_000;
const CELLS_PER_THREAD = 6;

export interface SplitOptions extends Sharing {
  bounds: Bounds;
  /** Fair clusters that no fairlet may cross. By default all the points are one. */
  clusters?: Partition;
  usesSlack: boolean;
  /** Slack is not used where it would leave fewer fairlets than this. */
  fewestFairlets?: number;
  /** A fair set of at most this many points is not split further. */
  grain?: number;
  /** If this is given, each division starts across a random axis, and one thread does all the work. */
  random?: Random;
}

export function splitFairly(points: Points, grouping: Grouping, options: SplitOptions): Partition {
  const { bounds, clusters, usesSlack, fewestFairlets = 1, grain = 1, random, onProgress } = options;
  const threads = random || points.coordinates.length < LEAST_SHARED ? 1 : startableThreads(options.threads);
  const clusterOf = clusters ? labelsOf(clusters) : new Int32Array(points.count);
  const { arrays, runs } = layOut(points, grouping, clusterOf, clusters?.count ?? 1, threads > 1);
  const shapes = runs.map(({ counts }) => smallestShapes(bounds, counts));
  const allFairlets = totalOf(shapes.map(fairletsIn));
  // The fields are in the order that `sidesOf` gives them, so that V8 sees only one kind of cell.
  const first = runs.map(({ starts, counts, size }, at) => ({
    starts,
    counts,
    size,
    depth: 0,
    shapes: shapes[at],
    fewestFairlets: Math.ceil((fewestFairlets * fairletsIn(shapes[at])) / allFairlets),
    firstMember: starts[0],
  }));
  const setup = { arrays, constraint: bounds.constraint, counts: bounds.counts, usesSlack, grain };
  const splitter = new Splitter(setup, random && (() => randomGaussian(random) ** 2));
  const cells = splitter.split(first, threads > 1 ? points.count / (CELLS_PER_THREAD * threads) : 0, onProgress);
  const shareDone = 1 - totalOf(cells.map(workIn)) / totalOf(first.map(workIn));
  if (cells.length > 0) splitAmongThreads({ setup, cells }, threads, phase(onProgress, shareDone, 1));
  return storedFairlets(arrays);
}

function splitAmongThreads(data: SharedSplit, threads: number, onProgress: Sharing["onProgress"]): void {
  // The pool takes the last cells first, so this order leaves the small ones to even out the threads' work at the end.
  data.cells.sort((first, second) => first.size - second.size);
  const pool = new ThreadPool(["split"], splitJobs(data), threads, { source: SPLIT_JOBS_SOURCE, data });
  try {
    pool.showProgress(data.cells.length * PIECE_WORK.most, onProgress);
    pool.run("split", data.cells.length, PIECE_WORK.most, []);
  } finally {
    pool.dismiss();
  }
}
