// Near neighbours from a k-d tree, by a search that gives up early (Arya and Mount, 1993). Each point measures a
// fixed number of nodes at most, so the work is linear in the points and the dimensions.

import { indicesBelow } from "../base/groups.js";
import { partitionAtRank, sortByKey } from "../base/select.js";
import type { Sharing } from "../base/threads.js";
import { distance } from "../geometry/distances.js";
import type { Points } from "../geometry/points.js";
import { BoxTree, type BoxTreeOptions } from "./box-tree.js";
import { type Workspace, withKernel } from "./workspace.js";

/** Where boxes prune little, as in many dimensions, a search settles for the best in this many nodes. */
const MOST_MEASURED = 25;
/** What measuring a node costs on each axis, in pairs of points. */
const AXIS_WORK = 8;

/** For each point, `wanted` near points, nearest first, padded with −1. They guide a heuristic: not always the nearest. */
export function nearNeighbors(points: Points, wanted: number, { threads, onProgress }: Sharing = {}): Int32Array {
  if (points.matrix) return nearestInMatrix(points, wanted);
  const { count, dimensions } = points;
  const options: BoxTreeOptions = { bound: "gap", spareBytes: 8 * wanted };
  const search = (workspace: Workspace): Int32Array => {
    const { threadPool, coordinates } = workspace;
    const index = new BoxTree(workspace, points, coordinates, options);
    index.fit();
    const neighbors = workspace.ints(count * wanted).fill(-1);
    const workPerPoint = MOST_MEASURED * AXIS_WORK * dimensions;
    threadPool.showProgress(count * workPerPoint, onProgress);
    threadPool.run("findNeighbors", count, workPerPoint, [index.address, wanted, MOST_MEASURED, neighbors.byteOffset]);
    const { order } = index;
    const renumbered = new Int32Array(neighbors.length);
    for (let item = 0, at = 0; item < count; item++) {
      for (let rank = 0; rank < wanted; rank++, at++)
        renumbered[order[item] * wanted + rank] = neighbors[at] < 0 ? -1 : order[neighbors[at]];
    }
    return renumbered;
  };
  const bytes = 4 * count * wanted + BoxTree.bytesNeeded(points, options.spareBytes, threads);
  return withKernel(points, "distance", bytes, search, threads);
}

function nearestInMatrix(points: Points, wanted: number): Int32Array {
  const neighbors = new Int32Array(points.count * wanted).fill(-1);
  for (let point = 0; point < points.count; point++) {
    const others = indicesBelow(points.count).filter((other) => other !== point);
    const gaps = Float64Array.from(others, (other) => distance(points, point, other));
    partitionAtRank(gaps, others, 0, others.length, wanted);
    sortByKey(gaps, others, 0, Math.min(wanted, others.length));
    neighbors.set(others.subarray(0, wanted), point * wanted);
  }
  return neighbors;
}
