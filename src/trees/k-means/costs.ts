// What each point would cost in each cluster. This is most of the work of a pass of fair k-means.
import { type Points, squaredDistance } from "../../geometry/points.js";

/** This many centres are summed at once, each in a register. */
const LANES = 6;

/** A point in a cluster costs its squared distance to the cluster's centre, plus the cluster's offset if it has one. */
export interface Centers extends Points {
  offsets?: Float64Array;
}

/**
 * Fills `costs`, cluster by cluster, with what each row would cost there beyond its cost where it is. Row r is the point
 * `pointAt[r]`. The costs are in units of the centres' spread, so that single precision holds any scale. Returns that
 * unit, and a square matrix that has 1 where some point of the one cluster would rather be in the other.
 */
export function measureCosts(
  { coordinates, dimensions }: Points,
  pointAt: Int32Array,
  labels: Int32Array,
  centers: Centers,
  costs: Float32Array,
): { unit: number; wants: Uint8Array } {
  const { count } = centers;
  const width = LANES * Math.ceil(count / LANES);
  // ‖x − c‖² is ‖c‖² − 2x·c plus a term that all clusters share. The first centre is the origin, so that little cancels.
  const [weights, constants] = [new Float64Array(dimensions * width), new Float64Array(width)];
  let unit = Number.MIN_VALUE;
  for (let cluster = 0; cluster < count; cluster++) {
    constants[cluster] = centers.offsets?.[cluster] ?? 0;
    unit = Math.max(unit, squaredDistance(centers, 0, cluster));
    for (let axis = 0; axis < dimensions; axis++) {
      const [own, origin] = [centers.coordinates[cluster * dimensions + axis], centers.coordinates[axis]];
      weights[axis * width + cluster] = 2 * (origin - own);
      constants[cluster] += (own - origin) * (own + origin);
    }
  }

  const [wants, own] = [new Uint8Array(count * count), new Float64Array(width)];
  const [values, places] = [new Float64Array(dimensions), new Int32Array(dimensions)];
  const perUnit = unit > 1e-300 ? 1 / unit : 1;
  for (let row = 0; row < pointAt.length; row++) {
    // Most axes of a category are zero, and are skipped.
    let filled = 0;
    for (let axis = 0, from = pointAt[row] * dimensions; axis < dimensions; axis++, from++) {
      values[filled] = coordinates[from];
      places[filled] = axis * width;
      filled += +(coordinates[from] !== 0);
    }
    for (let first = 0; first < width; first += LANES)
      addProducts(values, places, filled, weights, constants, first, own);
    const label = labels[pointAt[row]];
    const present = own[label];
    for (let cluster = 0, at = row; cluster < count; cluster++, at += pointAt.length) {
      const extra = own[cluster] - present;
      costs[at] = extra * perUnit;
      if (extra < 0) wants[label * count + cluster] = 1;
    }
  }
  return { unit: 1 / perUnit, wants };
}

function addProducts(
  values: Float64Array,
  places: Int32Array,
  filled: number,
  weights: Float64Array,
  constants: Float64Array,
  first: number,
  sums: Float64Array,
): void {
  let a = constants[first];
  let b = constants[first + 1];
  let c = constants[first + 2];
  let d = constants[first + 3];
  let e = constants[first + 4];
  let f = constants[first + 5];
  for (let at = 0; at < filled; at++) {
    const value = values[at];
    const from = places[at] + first;
    a += value * weights[from];
    b += value * weights[from + 1];
    c += value * weights[from + 2];
    d += value * weights[from + 3];
    e += value * weights[from + 4];
    f += value * weights[from + 5];
  }
  sums[first] = a;
  sums[first + 1] = b;
  sums[first + 2] = c;
  sums[first + 3] = d;
  sums[first + 4] = e;
  sums[first + 5] = f;
}
