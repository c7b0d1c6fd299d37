// This is the innermost loop of scoring and of the k-d tree's searches; stock.ts has the one for the chain's rows. It sums
// the proximity from each point of a list to a *block*, which is a contiguous array of points.
//
// Two listed points go through the block together, one in each lane of a SIMD vector. The lanes are independent, and all
// arithmetic is f64 in a fixed order, so a point's sum is the same on any CPU, whichever point it is paired with.
import { intAt } from "./arrays";
import { isCosine, isSimilarity, matrix, matrixSize, measureAt, pointAt, stride } from "./setup";

function lanes(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function squaredGap(pair: v128, coordinate: v128): v128 {
  const gap = f64x2.sub(coordinate, pair);
  return f64x2.mul(gap, gap);
}

export function laneTotal(vector: v128): f64 {
  return f64x2.extract_lane(vector, 0) + f64x2.extract_lane(vector, 1);
}

/** The two Euclidean measures each get loops of their own, and cosine distance gets loops that call `measureAt`. */
const DISTANCE = 0;
const SIMILARITY = 1;
const OTHER = 2;

/** These stand in for the number of dimensions, where the points are wide or have only a matrix. */
const WIDE: usize = 9;
const MATRIX: usize = 0;

/**
 * Sums over a block in up to 8 dimensions. Inlining it with constant `dimensions` and `measure` removes every `if`. A
 * vector first holds two axes of one point, so its lanes sum the even and the odd axes. Two shuffles then give each point
 * a lane of its own, so that one square root serves both.
 */
function narrowPair(
  first: usize,
  second: usize,
  block: usize,
  end: usize,
  start: v128,
  dimensions: usize,
  proximity: i32,
): v128 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const first0 = dimensions > 1 ? v128.load(first) : zero;
  const first2 = dimensions > 3 ? v128.load(first, 16) : zero;
  const first4 = dimensions > 5 ? v128.load(first, 32) : zero;
  const first6 = dimensions > 7 ? v128.load(first, 48) : zero;
  const second0 = dimensions > 1 ? v128.load(second) : zero;
  const second2 = dimensions > 3 ? v128.load(second, 16) : zero;
  const second4 = dimensions > 5 ? v128.load(second, 32) : zero;
  const second6 = dimensions > 7 ? v128.load(second, 48) : zero;
  const last = (dimensions - 1) << 3;
  const bothLast = dimensions & 1 ? inline.always(lanes(first + last, second + last)) : zero;
  let total = start;
  for (let at = block; at < end; at += dimensions << 3) {
    let ofFirst = zero;
    let ofSecond = zero;
    if (dimensions > 1) {
      ofFirst = inline.always(squaredGap(first0, v128.load(at)));
      ofSecond = inline.always(squaredGap(second0, v128.load(at)));
    }
    if (dimensions > 3) {
      ofFirst = f64x2.add(ofFirst, inline.always(squaredGap(first2, v128.load(at, 16))));
      ofSecond = f64x2.add(ofSecond, inline.always(squaredGap(second2, v128.load(at, 16))));
    }
    if (dimensions > 5) {
      ofFirst = f64x2.add(ofFirst, inline.always(squaredGap(first4, v128.load(at, 32))));
      ofSecond = f64x2.add(ofSecond, inline.always(squaredGap(second4, v128.load(at, 32))));
    }
    if (dimensions > 7) {
      ofFirst = f64x2.add(ofFirst, inline.always(squaredGap(first6, v128.load(at, 48))));
      ofSecond = f64x2.add(ofSecond, inline.always(squaredGap(second6, v128.load(at, 48))));
    }
    let even = v128.shuffle<f64>(ofFirst, ofSecond, 0, 2);
    if (dimensions & 1) even = f64x2.add(even, inline.always(squaredGap(bothLast, v128.load64_splat(at + last))));
    const squared = f64x2.add(even, v128.shuffle<f64>(ofFirst, ofSecond, 1, 3));
    if (proximity === DISTANCE) total = f64x2.add(total, f64x2.sqrt(squared));
    else if (proximity === SIMILARITY) total = f64x2.sub(total, f64x2.div(one, f64x2.add(one, f64x2.sqrt(squared))));
    else total = f64x2.add(total, inline.always(measureAt(squared)));
  }
  return total;
}

/** Above 8 dimensions the two points do not fit in registers, so this vectorises along the coordinates instead. */
function widePair(first: usize, second: usize, block: usize, end: usize, start: v128): v128 {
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

function matrixPair(first: usize, second: usize, block: usize, end: usize, start: v128): v128 {
  const firstRow = matrix + ((<usize>load<f64>(first) * matrixSize) << 3);
  const secondRow = matrix + ((<usize>load<f64>(second) * matrixSize) << 3);
  let total = start;
  for (let at = block; at < end; at += 8) {
    const column = (<usize>load<f64>(at)) << 3;
    total = f64x2.add(total, lanes(firstRow + column, secondRow + column));
  }
  return total;
}

/** The loop over the list is inlined too, because choosing a loop takes as long as summing over a small block. */
function sumPairs(
  list: usize,
  listed: i32,
  block: usize,
  end: usize,
  sums: usize,
  isContinued: bool,
  dimensions: usize,
  proximity: i32,
): void {
  const kept = i64x2.splat(isContinued ? -1 : 0);
  const points = pointAt(0);
  const bytes = dimensions === WIDE || dimensions === MATRIX ? stride : dimensions << 3;
  for (let at = 0; at < listed; at += 2) {
    const first = points + <usize>intAt(list, at) * bytes;
    const second = points + <usize>intAt(list, select(at + 1, at, at + 1 < listed)) * bytes;
    const cell = sums + ((<usize>at) << 3);
    const start = v128.and(v128.load(cell), kept);
    if (dimensions === MATRIX) v128.store(cell, matrixPair(first, second, block, end, start));
    else if (dimensions === WIDE) v128.store(cell, widePair(first, second, block, end, start));
    else v128.store(cell, inline.always(narrowPair(first, second, block, end, start, dimensions, proximity)));
  }
}

function sumByDimensions(
  list: usize,
  listed: i32,
  block: usize,
  end: usize,
  sums: usize,
  isContinued: bool,
  proximity: i32,
): void {
  const dimensions = stride >> 3;
  if (dimensions === 1) inline.always(sumPairs(list, listed, block, end, sums, isContinued, 1, proximity));
  else if (dimensions === 2) inline.always(sumPairs(list, listed, block, end, sums, isContinued, 2, proximity));
  else if (dimensions === 3) inline.always(sumPairs(list, listed, block, end, sums, isContinued, 3, proximity));
  else if (dimensions === 4) inline.always(sumPairs(list, listed, block, end, sums, isContinued, 4, proximity));
  else if (dimensions === 5) inline.always(sumPairs(list, listed, block, end, sums, isContinued, 5, proximity));
  else if (dimensions === 6) inline.always(sumPairs(list, listed, block, end, sums, isContinued, 6, proximity));
  else if (dimensions === 7) inline.always(sumPairs(list, listed, block, end, sums, isContinued, 7, proximity));
  else if (dimensions === 8) inline.always(sumPairs(list, listed, block, end, sums, isContinued, 8, proximity));
}

// Each measure needs a function of its own. Within one function, the compiler merges the copies into one loop that tests
// the proximity for every pair.
function sumDistances(list: usize, listed: i32, block: usize, end: usize, sums: usize, isContinued: bool): void {
  inline.always(sumByDimensions(list, listed, block, end, sums, isContinued, DISTANCE));
}

function sumSimilarities(list: usize, listed: i32, block: usize, end: usize, sums: usize, isContinued: bool): void {
  inline.always(sumByDimensions(list, listed, block, end, sums, isContinued, SIMILARITY));
}

/**
 * Stores in `sums` the sum from each of the `listed` points to the block that ends at the address `end`. If
 * `isContinued`, each sum goes on from the value that is there. `sums` must have room for an even number of cells.
 */
export function sumToBlock(list: usize, listed: i32, block: usize, end: usize, sums: usize, isContinued: bool): void {
  if (matrixSize > 0) inline.always(sumPairs(list, listed, block, end, sums, isContinued, MATRIX, OTHER));
  else if (stride >> 3 >= WIDE) inline.always(sumPairs(list, listed, block, end, sums, isContinued, WIDE, OTHER));
  else if (isCosine()) inline.always(sumByDimensions(list, listed, block, end, sums, isContinued, OTHER));
  else if (isSimilarity()) sumSimilarities(list, listed, block, end, sums, isContinued);
  else sumDistances(list, listed, block, end, sums, isContinued);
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
