// The kernel of src/trees/linkage/centroid-chain.ts. It bounds distances from below with 16-bit dot products, and
// measures exactly only the clusters that the bounds do not rule out. screen-source.ts explains why the bounds are safe.
import { floatAt, intAt, setFloat } from "./arrays";
import { squaredBetween } from "./block-sums";

/** The head of a cluster's entry in the stock. Its rounded direction follows it. */
@unmanaged
class Entry {
  mass: f64 = 0;
  /** This is half the centroid's squared length, less the margin, plus the spread, and all that times the mass. */
  offset: f64 = 0;
  /** This is the length of one step of the rounded direction, times the mass. */
  scale: f64 = 0;
  slot: i32 = 0;
}

const ENTRY_HEAD: usize = 32;
/** Directions are scaled to this length. A coordinate then fits in 16 bits, and a dot product fits in 32. */
const LENGTH: f64 = 32767;

/** Writes the entry of the cluster whose centroid is at `source`, with `centre` subtracted from its coordinates. */
export function enterCentroid(
  entry: Entry,
  source: usize,
  centre: usize,
  dimensions: i32,
  slot: i32,
  mass: f64,
  spread: f64,
): void {
  let squared: f64 = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const coordinate = floatAt(source, axis) - floatAt(centre, axis);
    squared += coordinate * coordinate;
  }
  const stretch = squared > 0 ? LENGTH / Math.sqrt(squared) : 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const rounded = <i16>nearest((floatAt(source, axis) - floatAt(centre, axis)) * stretch);
    store<i16>(changetype<usize>(entry) + ((<usize>axis) << 1), rounded, ENTRY_HEAD);
  }
  const margin = (3 * Math.sqrt(dimensions)) / (2 * LENGTH);
  entry.mass = mass;
  entry.offset = mass * (((1 - margin) * squared) / 2 + spread);
  entry.scale = (mass * Math.sqrt(squared)) / LENGTH;
  entry.slot = slot;
}

function products(low: v128, high: v128, at: usize): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(low, v128.load(at)), i32x4.dot_i16x8_s(high, v128.load(at, 16)));
}

function addBound(row: usize, query: Entry, other: Entry, lanes: v128): void {
  const halves = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  const dot = <f64>(i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1));
  const bound = query.offset * other.mass + other.offset * query.mass - dot * query.scale * other.scale;
  setFloat(row, other.slot, floatAt(row, other.slot) + bound);
}

/** Adds to the query's row its bounds to the entries `from … to`. It reads four at a time, and so up to three more. */
export function screenStock(from: i32, to: i32, stock: usize, query: Entry, entryBytes: usize, row: usize): void {
  const own = changetype<usize>(query);
  for (let position = from; position < to; position += 4) {
    const first = stock + <usize>position * entryBytes;
    const second = first + entryBytes;
    const third = second + entryBytes;
    const fourth = third + entryBytes;
    let firstDot = i32x4.splat(0);
    let secondDot = firstDot;
    let thirdDot = firstDot;
    let fourthDot = firstDot;
    for (let offset = ENTRY_HEAD; offset < entryBytes; offset += 32) {
      const low = v128.load(own + offset);
      const high = v128.load(own + offset, 16);
      firstDot = i32x4.add(firstDot, inline.always(products(low, high, first + offset)));
      secondDot = i32x4.add(secondDot, inline.always(products(low, high, second + offset)));
      thirdDot = i32x4.add(thirdDot, inline.always(products(low, high, third + offset)));
      fourthDot = i32x4.add(fourthDot, inline.always(products(low, high, fourth + offset)));
    }
    inline.always(addBound(row, query, changetype<Entry>(first), firstDot));
    if (position + 1 < to) inline.always(addBound(row, query, changetype<Entry>(second), secondDot));
    if (position + 2 < to) inline.always(addBound(row, query, changetype<Entry>(third), thirdDot));
    if (position + 3 < to) inline.always(addBound(row, query, changetype<Entry>(fourth), fourthDot));
  }
}

/** For each cluster of the chain: the point that holds its centroid, its spread, and 1/mass, or NaN if it is hidden. */
@unmanaged
export class Centres {
  heads: usize = 0;
  spreads: usize = 0;
  weights: usize = 0;
  isWard: i32 = 0;
}

/** Returns the exact cost of merging two clusters. `weights` is the sum of one over each one's mass. */
export function centroidCost(centres: Centres, first: i32, second: i32, weights: f64): f64 {
  const squared = squaredBetween(intAt(centres.heads, first), intAt(centres.heads, second));
  if (centres.isWard) return squared / weights;
  return squared / 2 + (floatAt(centres.spreads, first) + floatAt(centres.spreads, second));
}

/** Returns the cluster that is cheapest to merge with the query, or −1. `row` has the query's summed bounds. */
export function nearestCentroid(centres: Centres, query: i32, weight: f64, row: usize, width: i32): i32 {
  const weights = centres.weights;
  const spreads = centres.spreads;
  const isWard = centres.isWard;
  const ownWeight = f64x2.splat(weight);
  const ownSpread = f64x2.splat(floatAt(spreads, query));
  let least: f64 = Infinity;
  let found = -1;
  // Nothing beats a cost of zero, and stopping there keeps duplicates cheap.
  for (let pair = 0; pair < width && least > 0; pair += 2) {
    const offset = (<usize>pair) << 3;
    const otherWeight = v128.load(weights + offset);
    const mean = f64x2.mul(f64x2.mul(v128.load(row + offset), ownWeight), otherWeight);
    // Another cluster is cheaper than the best so far only if the mean over their pairs of points is below `reach`.
    let reach = f64x2.splat(least);
    if (isWard) {
      const halfGap = f64x2.mul(f64x2.mul(reach, f64x2.splat(0.5)), f64x2.add(ownWeight, otherWeight));
      reach = f64x2.add(halfGap, f64x2.add(ownSpread, v128.load(spreads + offset)));
    }
    for (let lanes = i64x2.bitmask(f64x2.lt(mean, reach)); lanes; lanes &= lanes - 1) {
      const other = pair + ctz(lanes);
      const cost = centroidCost(centres, query, other, weight + floatAt(weights, other));
      if (cost >= least) continue;
      least = cost;
      found = other;
    }
  }
  return found;
}
