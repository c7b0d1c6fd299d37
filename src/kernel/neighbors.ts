// Finds near neighbours in a k-d tree, by a search that gives up early (Arya and Mount, 1993). The search from each
// point measures a bounded number of nodes, so after building the tree the work is linear in the points and dimensions.
// Points that have only a matrix get their exact nearest neighbours, in quadratic time.

import { indicesBelow } from "../base/arrays.js";
import { partitionAtRank, sortByKey } from "../base/select.js";
import type { Sharing } from "../base/threads.js";
import { distance } from "../geometry/distances.js";
import type { Points } from "../geometry/points.js";
import { BoxTree, type BoxTreeOptions } from "./box-tree.js";
import { type Workspace, withKernel } from "./workspace.js";

/** A search measures at most this many nodes. In many dimensions it may therefore miss the nearest points. */
const MOST_MEASURED = 25;
/** The work of measuring a node, for each axis, in the units of `PIECE_WORK`. */
const AXIS_WORK = 8;

/** Returns a row of `wanted` near points for each point, nearest first and padded with −1. They are approximate. */
export function nearNeighbors(points: Points, wanted: number, { threads, onProgress }: Sharing = {}): Int32Array {
  if (points.matrix) return nearestInMatrix(points, wanted);
  const { count, dimensions } = points;
  const options: BoxTreeOptions = { bound: "gap", spareBytes: 8 * wanted };
  const search = (workspace: Workspace): Int32Array => {
    const { team, coordinates } = workspace;
    const index = new BoxTree(workspace, points, coordinates, options);
    index.fit();
    const neighbors = workspace.ints(count * wanted).fill(-1);
    const workPerPoint = MOST_MEASURED * AXIS_WORK * dimensions;
    team.showProgress(count * workPerPoint, onProgress);
    team.run("findNeighbors", count, workPerPoint, [index.address, wanted, MOST_MEASURED, neighbors.byteOffset]);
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
