// Ward's linkage (Ward, 1963) by the nearest-neighbour chain (Müllner, arXiv 1109.2378). Only clusters that are each
// other's nearest merge, which gives the greedy algorithm's tree, since Ward's cost is reducible.
import { BoxTree } from "../../geometry/box-tree.js";
import { type Groups, groupSizes, indicesBelow } from "../../geometry/groups.js";
import { withKernel } from "../../geometry/kernel.js";
import { createPoints, type Points } from "../../geometry/points.js";
import { createMerges, type Merges } from "../merges.js";

const COMPACT_BELOW = 0.7;
/** Up to this many groups, trying every pair is quicker than setting up an index. */
const LARGEST_SCANNED = 24;

/** Clusters in numbered slots. A row holds the centroid and then 1/size. */
class Centroids {
  readonly rows: Float64Array;
  readonly width: number;
  readonly size: Int32Array;
  readonly node: Int32Array;
  slots: number;

  constructor({ dimensions, coordinates }: Points, groups: Groups) {
    const { count, offsets, members } = groups;
    this.width = dimensions + 1;
    this.rows = new Float64Array(count * this.width);
    this.size = groupSizes(groups);
    this.node = indicesBelow(count);
    this.slots = count;
    for (let group = 0; group < count; group++) {
      for (let at = offsets[group]; at < offsets[group + 1]; at++)
        this.pull(group, coordinates, members[at] * dimensions, 1 / (at - offsets[group] + 1));
      this.rows[group * this.width + dimensions] = 1 / this.size[group];
    }
  }

  /** How much merging the two would add to the sum of squares. */
  cost(first: number, second: number): number {
    const { rows, width } = this;
    let squares = 0;
    for (let axis = 0; axis < width - 1; axis++)
      squares += (rows[first * width + axis] - rows[second * width + axis]) ** 2;
    return squares / (1 / this.size[first] + 1 / this.size[second]);
  }

  merge(kept: number, absorbed: number, node: number): void {
    this.size[kept] += this.size[absorbed];
    this.pull(kept, this.rows, absorbed * this.width, this.size[absorbed] / this.size[kept]);
    this.rows[(kept + 1) * this.width - 1] = 1 / this.size[kept];
    this.size[absorbed] = 0;
    this.node[kept] = node;
  }

  /** Drops dead slots, and returns each old slot's new one. */
  compact(): Int32Array {
    const { rows, width, size, node } = this;
    const renumbered = new Int32Array(this.slots);
    let alive = 0;
    for (let slot = 0; slot < renumbered.length; slot++) {
      if (size[slot] === 0) continue;
      for (let axis = 0; axis < width; axis++) rows[alive * width + axis] = rows[slot * width + axis];
      size[alive] = size[slot];
      node[alive] = node[slot];
      renumbered[slot] = alive++;
    }
    this.slots = alive;
    return renumbered;
  }

  /** Unlike sum / count, this keeps duplicates exactly in place. */
  private pull(slot: number, target: Float64Array, start: number, part: number): void {
    const { rows, width } = this;
    for (let axis = 0; axis < width - 1; axis++)
      rows[slot * width + axis] += (target[start + axis] - rows[slot * width + axis]) * part;
  }
}

/** Finds the cluster that is cheapest to merge with a query, if that costs less than a limit. */
interface Finder {
  nearest(query: number, limit: number): number;
  foundCost(): number;
  index?: BoxTree;
}

/**
 * Exact Ward linkage over `groups`, by a nearest-neighbour chain, as for average linkage. A merge's `sum` is what it
 * adds to the sum of squares. That needs only centroids and sizes, so a k-d tree finds each neighbour.
 */
export function wardMerges(points: Points, groups: Groups, onProgress?: (share: number) => void): Merges {
  const centroids = new Centroids(points, groups);
  if (groups.count <= LARGEST_SCANNED) return followChain(centroids, scannerOf(centroids));
  const { rows, width } = centroids;
  return withKernel(createPoints(0, 1), "distance", BoxTree.bytesNeeded(groups.count, width), (workspace) => {
    const index = new BoxTree(
      workspace,
      { dimensions: width, lower: rows, upper: rows, isWeighted: true },
      groups.count,
    );
    const nearest = (query: number, limit: number): number => index.nearest(query, limit);
    return followChain(centroids, { index, nearest, foundCost: workspace.kernel.foundGap }, onProgress);
  });
}

function scannerOf(centroids: Centroids): Finder {
  let least = Infinity;
  return {
    foundCost: () => least,
    nearest(query, limit) {
      let found = -1;
      least = limit;
      for (let other = 0; other < centroids.slots; other++) {
        const cost = other === query || centroids.size[other] === 0 ? Infinity : centroids.cost(query, other);
        if (cost < least) [found, least] = [other, cost];
      }
      return found;
    },
  };
}

function followChain(centroids: Centroids, finder: Finder, onProgress?: (share: number) => void): Merges {
  const count = centroids.slots;
  const merges = createMerges(count);
  const chain = new Int32Array(count);
  const costs = new Float64Array(count).fill(Infinity);
  const isChained = new Uint8Array(count);
  let length = 0;
  let cursor = 0;
  for (let merge = 0; merge < count - 1; merge++) {
    if (finder.index && count - merge < centroids.slots * COMPACT_BELOW) {
      const renumbered = centroids.compact();
      finder.index.rebuild(centroids.slots);
      isChained.fill(0, 0, renumbered.length);
      for (let link = 0; link < length; link++) {
        chain[link] = renumbered[chain[link]];
        isChained[chain[link]] = 1;
      }
      cursor = 0;
    }
    // Chains start from each leaf of the index in turn. That keeps clusters of a size, and their boxes tight.
    while (length === 0) {
      cursor = (cursor + 1) % centroids.slots;
      chain[0] = finder.index?.items[cursor] ?? cursor;
      if (centroids.size[chain[0]] > 0) isChained[chain[length++]] = 1;
    }
    // Only rounding can lead back into the chain.
    for (let next = finder.nearest(chain[length - 1], costs[length - 1]); next >= 0 && !isChained[next]; ) {
      costs[length] = finder.foundCost();
      chain[length++] = next;
      isChained[next] = 1;
      next = finder.nearest(next, costs[length - 1]);
    }
    merges.sum[merge] = costs[length - 1];
    const first = chain[--length];
    const second = chain[--length];
    isChained[first] = isChained[second] = 0;
    merges.left[merge] = centroids.node[first];
    merges.right[merge] = centroids.node[second];
    const kept = centroids.size[first] > centroids.size[second] ? first : second;
    const absorbed = first + second - kept;
    centroids.merge(kept, absorbed, count + merge);
    finder.index?.remove(absorbed);
    finder.index?.update(kept);
    if (merge % 1024 === 0) onProgress?.(merge / count);
  }
  return merges;
}
