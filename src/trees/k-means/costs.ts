// What each point would cost in each cluster. This is most of the work of a pass of fair k-means.
import { totalOf } from "../../base/arrays.js";
import { copyRows, type Points, squaredDistance } from "../../geometry/points.js";
import { withKernel } from "../../kernel/workspace.js";

/** assembly/products.ts sums this many centres at once. */
const LANES = 16;
/** The points enter the kernel in blocks of this many, which stay in the CPU's cache. */
const BLOCK_POINTS = 64;

/** A point in a cluster costs its squared distance to the cluster's centre, plus the cluster's offset if it has one. */
export interface Centers extends Points {
  offsets?: Float64Array;
}

interface CostTable {
  costs: Float32Array;
  /** This is the number of clusters. */
  count: number;
  wants: Uint8Array;
  perUnit: number;
}

/**
 * Fills `costs`, cluster by cluster, with what each row would cost there beyond its cost where it is. Row r is the point
 * `pointAt[r]`. The costs are in units of the centres' spread, so that single precision holds any scale. Returns that
 * unit, and a square matrix that has 1 where some point of the one cluster would rather be in the other.
 */
export function measureCosts(
  points: Points,
  pointAt: Int32Array,
  labels: Int32Array,
  centers: Centers,
  costs: Float32Array,
): { unit: number; wants: Uint8Array } {
  const { count, dimensions } = centers;
  const { weights, width, unit } = weightsOf(centers);
  const table = { costs, count, wants: new Uint8Array(count * count), perUnit: unit > 1e-300 ? 1 / unit : 1 };
  const lengths = [weights.length, BLOCK_POINTS * dimensions, 2 * dimensions, BLOCK_POINTS * width];
  withKernel(centers, "distance", 8 * totalOf(lengths), ({ kernel, floats }) => {
    const [matrix, block, entries, sums] = lengths.map(floats);
    const [from, by, scratch, to] = [block, matrix, entries, sums].map(({ byteOffset }) => byteOffset);
    matrix.set(weights);
    for (let first = 0; first < pointAt.length; first += BLOCK_POINTS) {
      const listed = pointAt.subarray(first, first + BLOCK_POINTS);
      copyRows(points, listed, block, dimensions);
      kernel.multiplyPoints(from, listed.length, dimensions, by, width, scratch, to);
      const ownClusters = listed.map((point) => labels[point]);
      storeBlock(sums, width, ownClusters, first, table);
    }
  });
  return { unit: 1 / table.perUnit, wants: table.wants };
}

/** Stores the costs of a block's rows, which start at the row `first`, relative to those in their own clusters. */
function storeBlock(sums: Float64Array, width: number, labels: Int32Array, first: number, table: CostTable): void {
  const { costs, wants, count, perUnit } = table;
  const rows = (costs.length / count) | 0;
  for (let cluster = 0; cluster < count; cluster++) {
    for (let row = 0, at = cluster * rows + first; row < labels.length; row++, at++) {
      const extra = sums[row * width + cluster] - sums[row * width + labels[row]];
      costs[at] = extra * perUnit;
      wants[labels[row] * count + cluster] |= +(extra < 0);
    }
  }
}

/**
 * ‖x − c‖² is ‖c‖² − 2x·c plus a term that all clusters share. This returns the constants, and then each axis's factors, in
 * rows of `width`. The first centre is the origin, so that little cancels. `unit` is its greatest squared distance to another.
 */
function weightsOf(centers: Centers): { weights: Float64Array; width: number; unit: number } {
  const { count, dimensions, coordinates, offsets } = centers;
  const width = LANES * Math.ceil(count / LANES);
  const weights = new Float64Array((1 + dimensions) * width);
  let unit = Number.MIN_VALUE;
  for (let cluster = 0; cluster < count; cluster++) {
    weights[cluster] = offsets?.[cluster] ?? 0;
    unit = Math.max(unit, squaredDistance(centers, 0, cluster));
    for (let axis = 0; axis < dimensions; axis++) {
      const [own, origin] = [coordinates[cluster * dimensions + axis], coordinates[axis]];
      weights[(1 + axis) * width + cluster] = 2 * (origin - own);
      weights[cluster] += (own - origin) * (own + origin);
    }
  }
  return { weights, width, unit };
}
