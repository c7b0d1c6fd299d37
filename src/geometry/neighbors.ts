// Near neighbours from a k-d tree, by a search that gives up early (Arya and Mount, 1993). Each point measures a
// fixed number of boxes at most, so the work is linear in the points and the dimensions.
import { BoxTree, type Visitor } from "./box-tree.js";
import { withKernel } from "./kernel.js";
import { type Points, squaredDistance } from "./points.js";

/** Where boxes prune little, as in many dimensions, a search settles for the best of this many. */
const MOST_MEASURED = 400;

/** For each point, `wanted` near points, nearest first, padded with −1. They guide a heuristic: not always the nearest. */
export function nearNeighbors(points: Points, wanted: number, onProgress?: (share: number) => void): Int32Array {
  const { count, dimensions, coordinates } = points;
  return withKernel(points, "distance", BoxTree.bytesNeeded(count, dimensions), (workspace) => {
    const index = new BoxTree(workspace, { dimensions, lower: coordinates, upper: coordinates }, count);
    const collector = new Collector(points, wanted);
    for (let done = 0; done < count; done++) {
      if (done % 256 === 0) onProgress?.(done / count);
      const point = index.items[done];
      collector.start(point);
      index.searchAround(point, collector, MOST_MEASURED);
    }
    return collector.neighbors;
  });
}

class Collector implements Visitor {
  squaredRadius = Infinity;
  readonly neighbors: Int32Array;
  private readonly gaps: Float64Array;
  private query = 0;

  constructor(
    private readonly points: Points,
    wanted: number,
  ) {
    this.neighbors = new Int32Array(points.count * wanted).fill(-1);
    this.gaps = new Float64Array(wanted);
  }

  start(query: number): void {
    this.query = query;
    this.squaredRadius = Infinity;
    for (let rank = 0; rank < this.gaps.length; rank++) this.gaps[rank] = Infinity;
  }

  visit(other: number): void {
    const { gaps, neighbors } = this;
    const row = this.query * gaps.length;
    const gap = squaredDistance(this.points, this.query, other);
    let rank = gaps.length - 1;
    for (; rank > 0 && gaps[rank - 1] > gap; rank--) {
      gaps[rank] = gaps[rank - 1];
      neighbors[row + rank] = neighbors[row + rank - 1];
    }
    gaps[rank] = gap;
    neighbors[row + rank] = other;
    this.squaredRadius = gaps[gaps.length - 1];
  }
}
