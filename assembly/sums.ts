// Sums the measure over pairs of points, which is the inner loop of linkage and of scoring. Two points are held in the
// two lanes of a SIMD vector, and are compared with each point of a *block*, which is a contiguous array of points. All
// arithmetic is f64 in a fixed order, so the results are the same on any CPU. A similarity is returned negated, so that
// the smallest value is the closest under both measures.
import { floatAt, intAt, setFloat } from "./arrays";

/** A large block is read in pieces of this many bytes, which fit in the CPU's L1 cache. */
const PIECE_BYTES: usize = 16384;

let points: usize = 0;
let stride: usize = 0;
let similarity: bool = false;
let cosine: bool = false;
/** For precomputed distances, this is a square matrix of the measure, and a point's one coordinate is its row there. */
let matrix: usize = 0;
let matrixSize: usize = 0;
let thread = 0;

/** What src/kernel/workspace.ts has put in memory. Above 8 dimensions, `paddedDimensions` is a multiple of 4. */
@unmanaged
export class Setup {
  points: usize = 0;
  paddedDimensions: usize = 0;
  isSimilarity: i32 = 0;
  isCosine: i32 = 0;
  matrix: usize = 0;
  matrixSize: usize = 0;
}

export function configure(setup: Setup, ownThread: i32): void {
  points = setup.points;
  stride = setup.paddedDimensions << 3;
  similarity = setup.isSimilarity !== 0;
  cosine = setup.isCosine !== 0;
  matrix = setup.matrix;
  matrixSize = setup.matrixSize;
  thread = ownThread;
}

export function isSimilarity(): bool {
  return similarity;
}

export function isCosine(): bool {
  return cosine;
}

/** Turns two squared Euclidean distances into the measure. src/geometry/distances.ts has the formulas. */
export function measureAt(squared: v128): v128 {
  const one = f64x2.splat(1);
  if (cosine) {
    const half = f64x2.mul(squared, f64x2.splat(0.5));
    return similarity ? f64x2.sub(f64x2.mul(half, f64x2.splat(0.5)), one) : half;
  }
  const distance = f64x2.sqrt(squared);
  return similarity ? f64x2.div(f64x2.splat(-1), f64x2.add(one, distance)) : distance;
}

export function threadNumber(): i32 {
  return thread;
}

export function pointAt(index: i32): usize {
  return points + <usize>index * stride;
}

function lanes(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

function squaredGap(pair: v128, coordinate: v128): v128 {
  const gap = f64x2.sub(coordinate, pair);
  return f64x2.mul(gap, gap);
}

function laneTotal(vector: v128): f64 {
  return f64x2.extract_lane(vector, 0) + f64x2.extract_lane(vector, 1);
}

/** The two Euclidean measures each get loops of their own, and cosine distance gets loops that call `measureAt`. */
const DISTANCE = 0;
const SIMILARITY = 1;
const OTHER = 2;

/** Sums over a block in up to 8 dimensions. Inlining it with constant `dimensions` and `measure` removes every `if`. */
function narrowSums(
  first: usize,
  second: usize,
  block: usize,
  end: usize,
  start: v128,
  dimensions: usize,
  measure: i32,
): v128 {
  const one = f64x2.splat(1);
  const pair0 = lanes(first, second);
  const pair1 = dimensions > 1 ? lanes(first + 8, second + 8) : one;
  const pair2 = dimensions > 2 ? lanes(first + 16, second + 16) : one;
  const pair3 = dimensions > 3 ? lanes(first + 24, second + 24) : one;
  const pair4 = dimensions > 4 ? lanes(first + 32, second + 32) : one;
  const pair5 = dimensions > 5 ? lanes(first + 40, second + 40) : one;
  const pair6 = dimensions > 6 ? lanes(first + 48, second + 48) : one;
  const pair7 = dimensions > 7 ? lanes(first + 56, second + 56) : one;
  let total = start;
  for (let at = block; at < end; at += dimensions << 3) {
    let even = inline.always(squaredGap(pair0, v128.load64_splat(at)));
    if (dimensions > 1) {
      let odd = inline.always(squaredGap(pair1, v128.load64_splat(at, 8)));
      if (dimensions > 2) even = f64x2.add(even, inline.always(squaredGap(pair2, v128.load64_splat(at, 16))));
      if (dimensions > 3) odd = f64x2.add(odd, inline.always(squaredGap(pair3, v128.load64_splat(at, 24))));
      if (dimensions > 4) even = f64x2.add(even, inline.always(squaredGap(pair4, v128.load64_splat(at, 32))));
      if (dimensions > 5) odd = f64x2.add(odd, inline.always(squaredGap(pair5, v128.load64_splat(at, 40))));
      if (dimensions > 6) even = f64x2.add(even, inline.always(squaredGap(pair6, v128.load64_splat(at, 48))));
      if (dimensions > 7) odd = f64x2.add(odd, inline.always(squaredGap(pair7, v128.load64_splat(at, 56))));
      even = f64x2.add(even, odd);
    }
    if (measure === DISTANCE) total = f64x2.add(total, f64x2.sqrt(even));
    else if (measure === SIMILARITY) total = f64x2.sub(total, f64x2.div(one, f64x2.add(one, f64x2.sqrt(even))));
    else total = f64x2.add(total, inline.always(measureAt(even)));
  }
  return total;
}

/** Above 8 dimensions the two points do not fit in registers, so this vectorises along the coordinates instead. */
function wideSums(first: usize, second: usize, block: usize, end: usize, start: v128): v128 {
  const bytes = stride;
  let total = start;
  for (let at = block; at < end; at += bytes) {
    let firstLow = f64x2.splat(0);
    let firstHigh = firstLow;
    let secondLow = firstLow;
    let secondHigh = firstLow;
    for (let offset: usize = 0; offset < bytes; offset += 32) {
      const low = v128.load(at + offset);
      const high = v128.load(at + offset, 16);
      firstLow = f64x2.add(firstLow, inline.always(squaredGap(low, v128.load(first + offset))));
      firstHigh = f64x2.add(firstHigh, inline.always(squaredGap(high, v128.load(first + offset, 16))));
      secondLow = f64x2.add(secondLow, inline.always(squaredGap(low, v128.load(second + offset))));
      secondHigh = f64x2.add(secondHigh, inline.always(squaredGap(high, v128.load(second + offset, 16))));
    }
    const squared = f64x2(laneTotal(f64x2.add(firstLow, firstHigh)), laneTotal(f64x2.add(secondLow, secondHigh)));
    total = f64x2.add(total, inline.always(measureAt(squared)));
  }
  return total;
}

function unrolledSums(first: usize, second: usize, block: usize, end: usize, start: v128, measure: i32): v128 {
  switch (<i32>(stride >> 3)) {
    case 1:
      return inline.always(narrowSums(first, second, block, end, start, 1, measure));
    case 2:
      return inline.always(narrowSums(first, second, block, end, start, 2, measure));
    case 3:
      return inline.always(narrowSums(first, second, block, end, start, 3, measure));
    case 4:
      return inline.always(narrowSums(first, second, block, end, start, 4, measure));
    case 5:
      return inline.always(narrowSums(first, second, block, end, start, 5, measure));
    case 6:
      return inline.always(narrowSums(first, second, block, end, start, 6, measure));
    case 7:
      return inline.always(narrowSums(first, second, block, end, start, 7, measure));
    case 8:
      return inline.always(narrowSums(first, second, block, end, start, 8, measure));
    default:
      return wideSums(first, second, block, end, start);
  }
}

function otherSums(first: i32, second: i32, block: usize, end: usize, start: v128): v128 {
  if (cosine) return inline.always(unrolledSums(pointAt(first), pointAt(second), block, end, start, OTHER));
  const firstRow = matrix + ((<usize>first * matrixSize) << 3);
  const secondRow = matrix + ((<usize>second * matrixSize) << 3);
  let total = start;
  for (let at = block; at < end; at += 8) {
    const column = (<usize>load<f64>(at)) << 3;
    total = f64x2.add(total, lanes(firstRow + column, secondRow + column));
  }
  return total;
}

/** Returns in lane 0 `start` plus the sum from the point `first` to the block, and in lane 1 the same for `second`. */
function continueSums(first: i32, second: i32, block: usize, end: usize, start: v128): v128 {
  if (cosine || matrixSize > 0) return otherSums(first, second, block, end, start);
  if (similarity) return inline.always(unrolledSums(pointAt(first), pointAt(second), block, end, start, SIMILARITY));
  return inline.always(unrolledSums(pointAt(first), pointAt(second), block, end, start, DISTANCE));
}

function pairSums(first: i32, second: i32, block: usize, count: i32): v128 {
  return continueSums(first, second, block, block + <usize>count * stride, f64x2.splat(0));
}

/**
 * Stores in `sums[from … to)` the sum from each listed point to the block. `from` must be even. The block is read in
 * pieces, but each sum keeps its order of additions, so the pieces do not change its rounding.
 */
export function pointSums(from: i32, to: i32, list: usize, block: usize, count: i32, sums: usize): void {
  const pieceBytes = max<usize>(1, PIECE_BYTES / stride) * stride;
  for (let piece = block, end = block + <usize>count * stride; piece < end; piece += pieceBytes) {
    for (let at = from; at < to; at += 2) {
      const cell = sums + ((<usize>at) << 3);
      const start = piece === block ? f64x2.splat(0) : v128.load(cell);
      v128.store(
        cell,
        continueSums(intAt(list, at), intAt(list, min(at + 1, to - 1)), piece, min(end, piece + pieceBytes), start),
      );
    }
  }
}

/** Adds up the results of `pointSums` in the same order as `rangeSum` and `listSum`, so that all three round alike. */
export function totalInPairs(sums: usize, count: i32): f64 {
  let total: f64 = 0;
  for (let at = 0; at + 1 < count; at += 2) total += laneTotal(v128.load(sums + ((<usize>at) << 3)));
  return count & 1 ? total + load<f64>(sums + ((<usize>(count - 1)) << 3)) : total;
}

/** Returns the sum between the points `start`…`end − 1` and the `count` points from `blockStart`. */
export function rangeSum(start: i32, end: i32, blockStart: i32, count: i32): f64 {
  const block = pointAt(blockStart);
  let total: f64 = 0;
  let index = start;
  for (; index + 1 < end; index += 2) total += laneTotal(pairSums(index, index + 1, block, count));
  if (index < end) total += f64x2.extract_lane(pairSums(index, index, block, count), 0);
  return total;
}

/** Copies the points of a linked list, which ends at −1, into a block. */
export function gather(head: i32, next: usize, block: usize): void {
  let target = block;
  for (let index = head; index >= 0; index = intAt(next, index)) {
    const source = pointAt(index);
    for (let offset: usize = 0; offset < stride; offset += 8) store<f64>(target + offset, load<f64>(source + offset));
    target += stride;
  }
}

/** Returns the sum between the points of a linked list and a block. */
export function listSum(head: i32, next: usize, block: usize, count: i32): f64 {
  let total: f64 = 0;
  let first = head;
  while (first >= 0) {
    const second = intAt(next, first);
    if (second < 0) return total + f64x2.extract_lane(pairSums(first, first, block, count), 0);
    total += laneTotal(pairSums(first, second, block, count));
    first = intAt(next, second);
  }
  return total;
}

function addTo(cells: usize, index: i32, sum: f64): void {
  setFloat(cells, index, floatAt(cells, index) + sum);
}

/** The pool of src/trees/linkage/run-source.ts. */
@unmanaged
export class Runs {
  /** The first point of each pooled run, and the sum that `runSums` leaves for it. */
  pool: usize = 0;
  sums: usize = 0;
  /** Each run's length and its cluster's slot, indexed by the run's first point. */
  lengths: usize = 0;
  owners: usize = 0;
}

/** Stores the sums between the block and the pooled runs `from … to`. The block is read in pieces. */
export function runSums(from: i32, to: i32, runs: Runs, block: usize, count: i32): void {
  const pieceBytes = max<usize>(1, PIECE_BYTES / stride) * stride;
  const zero = f64x2.splat(0);
  for (let at = from; at < to; at++) setFloat(runs.sums, at, 0);
  for (let piece = block, blockEnd = block + <usize>count * stride; piece < blockEnd; piece += pieceBytes) {
    const end = min(blockEnd, piece + pieceBytes);
    // The last point of a run of odd length waits to share a vector with another such point. The lanes are independent.
    let waitingAt = -1;
    let waiting = 0;
    for (let at = from; at < to; at++) {
      let point = intAt(runs.pool, at);
      const last = point + intAt(runs.lengths, point) - 1;
      for (; point < last; point += 2)
        addTo(runs.sums, at, laneTotal(continueSums(point, point + 1, piece, end, zero)));
      if (point > last) continue;
      if (waitingAt < 0) {
        waitingAt = at;
        waiting = point;
        continue;
      }
      const both = continueSums(waiting, point, piece, end, zero);
      addTo(runs.sums, waitingAt, f64x2.extract_lane(both, 0));
      addTo(runs.sums, at, f64x2.extract_lane(both, 1));
      waitingAt = -1;
    }
    if (waitingAt >= 0)
      addTo(runs.sums, waitingAt, f64x2.extract_lane(continueSums(waiting, waiting, piece, end, zero), 0));
  }
}

/** Adds each of the `runSums` to a row, under the run's owner. */
export function addRunsToRow(row: usize, runs: Runs, count: i32): void {
  for (let at = 0; at < count; at++) addTo(row, intAt(runs.owners, intAt(runs.pool, at)), floatAt(runs.sums, at));
}

/** Returns the squared distance between two points. It needs the padding that points have above 8 dimensions. */
export function squaredBetween(first: i32, second: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (let at = pointAt(first), other = pointAt(second), end = at + stride; at < end; at += 32, other += 32) {
    low = f64x2.add(low, inline.always(squaredGap(v128.load(at), v128.load(other))));
    high = f64x2.add(high, inline.always(squaredGap(v128.load(at, 16), v128.load(other, 16))));
  }
  return laneTotal(f64x2.add(low, high));
}
