// Sums the proximity from every point of a stock to a *block*, which is a contiguous array of points, for
// src/kernel/point-stock.ts. Average linkage in few dimensions spends most of its time here. Each sum is the same, to the
// bit, as the one that block-sums.ts gives: both add up the even axes and the odd axes apart, and the block in its order.
//
// The stock has its own copy of the coordinates, in which two neighbouring points are interleaved axis by axis. So one
// SIMD vector holds one axis of both points, and the loop reads memory from front to back.
import { floatAt, setFloat, setInt } from "./arrays";
import { squaredGap } from "./block-sums";
import { chunkSums, isCosine, isSimilarity, matrixSize, measureAt, pointAt, stride } from "./setup";
import { pointSums } from "./sums";

/** A *step* measures from one point of the block to this many stocked points. point-stock.ts has the same number. */
const STEP_POINTS: usize = 128;
const STEP_BYTES: usize = 8 * STEP_POINTS;

/** Each of these arrays is indexed by the position in the stock. */
@unmanaged
export class Stock {
  points: usize = 0;
  interleaved: usize = 0;
  sums: usize = 0;
}

/** Wider points, and the points of a matrix, are read from their usual place by block-sums.ts. */
function isInterleaved(): bool {
  return stride >> 3 <= 8 && matrixSize === 0;
}

export function placePoint(stock: Stock, position: i32, point: i32): void {
  setInt(stock.points, position, point);
  if (!isInterleaved()) return;
  const pair = stock.interleaved + <usize>(position & ~1) * stride;
  for (let axis = 0; axis < <i32>(stride >> 3); axis++)
    setFloat(pair, 2 * axis + (position & 1), floatAt(pointAt(point), axis));
}

/**
 * Stores the squared distances from one point to some stocked points, and at the same time finishes the step before: it
 * turns that step's squared distances into the proximity, and adds them to `earlierSums`. A square root is slow, and the
 * CPU overlaps it best with arithmetic that it does not depend on. The squared distances wait in this thread's
 * `chunkSums`, which has room for two steps. Inlining this with constant `dimensions` and `isEuclideanDistance` removes
 * every `if`.
 */
function step(point: usize, stocked: usize, earlierSums: usize, dimensions: usize, isEuclideanDistance: bool): void {
  const axis0 = v128.load64_splat(point);
  const axis1 = dimensions > 1 ? v128.load64_splat(point, 8) : axis0;
  const axis2 = dimensions > 2 ? v128.load64_splat(point, 16) : axis0;
  const axis3 = dimensions > 3 ? v128.load64_splat(point, 24) : axis0;
  const axis4 = dimensions > 4 ? v128.load64_splat(point, 32) : axis0;
  const axis5 = dimensions > 5 ? v128.load64_splat(point, 40) : axis0;
  const axis6 = dimensions > 6 ? v128.load64_splat(point, 48) : axis0;
  const axis7 = dimensions > 7 ? v128.load64_splat(point, 56) : axis0;
  const end = earlierSums + STEP_BYTES;
  for (let pair = stocked, sums = earlierSums, squares = chunkSums; sums < end; sums += 16, squares += 16) {
    const proximities = isEuclideanDistance
      ? f64x2.sqrt(v128.load(squares))
      : inline.always(measureAt(v128.load(squares)));
    let even = inline.always(squaredGap(axis0, v128.load(pair)));
    if (dimensions > 2) even = f64x2.add(even, inline.always(squaredGap(axis2, v128.load(pair, 32))));
    if (dimensions > 4) even = f64x2.add(even, inline.always(squaredGap(axis4, v128.load(pair, 64))));
    if (dimensions > 6) even = f64x2.add(even, inline.always(squaredGap(axis6, v128.load(pair, 96))));
    let odd = dimensions > 1 ? inline.always(squaredGap(axis1, v128.load(pair, 16))) : f64x2.splat(0);
    if (dimensions > 3) odd = f64x2.add(odd, inline.always(squaredGap(axis3, v128.load(pair, 48))));
    if (dimensions > 5) odd = f64x2.add(odd, inline.always(squaredGap(axis5, v128.load(pair, 80))));
    if (dimensions > 7) odd = f64x2.add(odd, inline.always(squaredGap(axis7, v128.load(pair, 112))));
    v128.store(squares, f64x2.add(even, odd));
    v128.store(sums, f64x2.add(v128.load(sums), proximities));
    pair += dimensions << 4;
  }
}

function finishLastStep(sums: usize): void {
  for (let offset: usize = 0; offset < STEP_BYTES; offset += 16)
    v128.store(sums + offset, f64x2.add(v128.load(sums + offset), measureAt(v128.load(chunkSums + offset))));
}

/** Takes a step for each point of the block, and then moves on through the stock. */
function takeSteps(
  from: i32,
  to: i32,
  stock: Stock,
  block: usize,
  count: i32,
  dimensions: usize,
  isEuclideanDistance: bool,
): void {
  const pointBytes = dimensions << 3;
  // The first step has nothing to finish, so it adds to the second half of `chunkSums`.
  let earlierSums = chunkSums + STEP_BYTES;
  for (let position = <usize>from; position < <usize>to; position += STEP_POINTS) {
    const stocked = stock.interleaved + position * pointBytes;
    const sums = stock.sums + (position << 3);
    for (let cell = sums; cell < sums + STEP_BYTES; cell += 16) v128.store(cell, f64x2.splat(0));
    for (let point = block, end = block + <usize>count * pointBytes; point < end; point += pointBytes) {
      inline.always(step(point, stocked, earlierSums, dimensions, isEuclideanDistance));
      earlierSums = sums;
    }
  }
  finishLastStep(earlierSums);
}

function sumByDimensions(from: i32, to: i32, stock: Stock, block: usize, count: i32, isEuclideanDistance: bool): void {
  const dimensions = stride >> 3;
  if (dimensions === 1) inline.always(takeSteps(from, to, stock, block, count, 1, isEuclideanDistance));
  else if (dimensions === 2) inline.always(takeSteps(from, to, stock, block, count, 2, isEuclideanDistance));
  else if (dimensions === 3) inline.always(takeSteps(from, to, stock, block, count, 3, isEuclideanDistance));
  else if (dimensions === 4) inline.always(takeSteps(from, to, stock, block, count, 4, isEuclideanDistance));
  else if (dimensions === 5) inline.always(takeSteps(from, to, stock, block, count, 5, isEuclideanDistance));
  else if (dimensions === 6) inline.always(takeSteps(from, to, stock, block, count, 6, isEuclideanDistance));
  else if (dimensions === 7) inline.always(takeSteps(from, to, stock, block, count, 7, isEuclideanDistance));
  else if (dimensions === 8) inline.always(takeSteps(from, to, stock, block, count, 8, isEuclideanDistance));
}

// Euclidean distance needs a function of its own, or the compiler would test the proximity for every pair.
function sumDistances(from: i32, to: i32, stock: Stock, block: usize, count: i32): void {
  inline.always(sumByDimensions(from, to, stock, block, count, true));
}

/**
 * Stores the sums for the positions `from … to`. `from` must be a multiple of STEP_POINTS. The cells from `to` up to the
 * next such multiple may be overwritten.
 */
export function stockSums(from: i32, to: i32, stock: Stock, block: usize, count: i32): void {
  if (!isInterleaved()) pointSums(from, to, stock.points, block, count, stock.sums);
  else if (isCosine() || isSimilarity()) inline.always(sumByDimensions(from, to, stock, block, count, false));
  else sumDistances(from, to, stock, block, count);
}
