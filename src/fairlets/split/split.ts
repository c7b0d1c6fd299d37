// Splits all the points into fairlets, on one thread or several. The two sides of a division do not depend on each
// other, so after the first few divisions each thread takes whole regions, and the result is the same on any number.
import { totalOf } from "../../base/arrays.js";
import { labelsOf, type Partition } from "../../base/partition.js";
import { phase } from "../../base/progress.js";
import { type Random, randomGaussian } from "../../base/random.js";
import { PIECE_WORK, type Sharing, startableThreads, ThreadTeam } from "../../base/threads.js";
import type { Points } from "../../geometry/points.js";
import type { Bounds } from "../bounds.js";
import type { Grouping } from "../constraint.js";
import { fairletsIn, smallestShapes } from "../shape-multiset.js";
import { SPLIT_JOBS_SOURCE } from "./helper.generated.js";
import { type SharedSplit, splitJobs } from "./helper.js";
import { layOut, storedFairlets } from "./regions.js";
import { Splitter, workIn } from "./splitter.js";

/** With fewer coordinates than this in all, one thread does the split, since helpers would start too late. */
const LEAST_SHARED = 300_000;
const REGIONS_PER_THREAD = 6;

export interface SplitOptions extends Sharing {
  bounds: Bounds;
  /** Fair clusters that no fairlet may cross. By default all the points are one. */
  partition?: Partition;
  usesSlack: boolean;
  /** Slack is not used where it would leave fewer fairlets than this. */
  fewestFairlets?: number;
  /** A fair set of at most this many points is not split further. */
  grain?: number;
  /** If this is given, each division starts across a random axis, and one thread does all the work. */
  random?: Random;
}

export function splitFairly(points: Points, grouping: Grouping, options: SplitOptions): Partition {
  const { bounds, partition, usesSlack, fewestFairlets = 1, grain = 1, random, onProgress } = options;
  const threads = random || points.coordinates.length < LEAST_SHARED ? 1 : startableThreads(options.threads);
  const clusterOf = partition ? labelsOf(partition) : new Int32Array(points.count);
  const { arrays, runs } = layOut(points, grouping, clusterOf, partition?.count ?? 1, threads > 1);
  const shapes = runs.map(({ counts }) => smallestShapes(bounds, counts));
  const allFairlets = totalOf(shapes.map(fairletsIn));
  // The fields are in the order that `sidesOf` gives them, so that V8 sees only one kind of region.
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
  const regions = splitter.split(first, threads > 1 ? points.count / (REGIONS_PER_THREAD * threads) : 0, onProgress);
  const shareDone = 1 - totalOf(regions.map(workIn)) / totalOf(first.map(workIn));
  if (regions.length > 0) splitAmongThreads({ setup, regions }, threads, phase(onProgress, shareDone, 1));
  return storedFairlets(arrays);
}

function splitAmongThreads(data: SharedSplit, threads: number, onProgress: Sharing["onProgress"]): void {
  // The team takes the last regions first, so this order leaves the small ones to even out the threads' work at the end.
  data.regions.sort((first, second) => first.size - second.size);
  const team = new ThreadTeam(["split"], splitJobs(data), threads, { source: SPLIT_JOBS_SOURCE, data });
  try {
    team.showProgress(data.regions.length * PIECE_WORK.most, onProgress);
    team.run("split", data.regions.length, PIECE_WORK.most, []);
  } finally {
    team.dismiss();
  }
}
