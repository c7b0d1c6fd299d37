// Sums the measure between a set of points and a block. The set may be a list, a range, a linked list or some runs. Each
// is written out as a list for `sumToBlock`, a chunk at a time, and the points' sums are then added up two by two. So
// all the kinds of set round alike.
import { floatAt, intAt, setFloat, setInt } from "./arrays";
import { laneTotal, sumToBlock } from "./block-sums";
import { chunkCells, chunkList, chunkSums, pointAt, stride } from "./setup";

/** A large block is read in pieces of this many bytes, which fit in the CPU's L1 cache. */
const PIECE_BYTES: usize = 16384;

function pieceBytes(): usize {
  return max<usize>(1, PIECE_BYTES / stride) * stride;
}

/**
 * Stores in `sums[from … to)` the sum from each listed point to the block. `from` must be even. The block is read in
 * pieces, but each sum keeps its order of additions, so the pieces do not change its rounding.
 */
export function pointSums(from: i32, to: i32, list: usize, block: usize, count: i32, sums: usize): void {
  const ownList = list + ((<usize>from) << 2);
  const ownSums = sums + ((<usize>from) << 3);
  for (let piece = block, end = block + <usize>count * stride; piece < end; piece += pieceBytes())
    sumToBlock(ownList, to - from, piece, min(end, piece + pieceBytes()), ownSums, piece > block);
}

/** Adds the points' sums to `start`, two by two. */
export function totalInPairs(sums: usize, count: i32, start: f64): f64 {
  let total = start;
  for (let at = 0; at + 1 < count; at += 2) total += laneTotal(v128.load(sums + ((<usize>at) << 3)));
  return count & 1 ? total + floatAt(sums, count - 1) : total;
}

function addChunk(total: f64, listed: i32, block: usize, count: i32): f64 {
  sumToBlock(chunkList, listed, block, block + <usize>count * stride, chunkSums, false);
  return totalInPairs(chunkSums, listed, total);
}

/** Returns the sum between the points `start`…`end − 1` and the `count` points from `blockStart`. */
export function rangeSum(start: i32, end: i32, blockStart: i32, count: i32): f64 {
  let total: f64 = 0;
  for (let point = start; point < end; ) {
    let listed = 0;
    while (point < end && listed < chunkCells) setInt(chunkList, listed++, point++);
    total = addChunk(total, listed, pointAt(blockStart), count);
  }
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
  for (let point = head; point >= 0; ) {
    let listed = 0;
    for (; point >= 0 && listed < chunkCells; point = intAt(next, point)) setInt(chunkList, listed++, point);
    total = addChunk(total, listed, block, count);
  }
  return total;
}

/** The pool of src/trees/linkage/run-source.ts. */
@unmanaged
export class Runs {
  /** The first point of each pooled run, and the sum that `runSums` leaves for it. */
  pool: usize = 0;
  sums: usize = 0;
  /** Each run's length and its cluster's slot, indexed by the run's first point. A run fills at most a quarter of a chunk. */
  lengths: usize = 0;
  owners: usize = 0;
}

/** Stores the sums between the block and the pooled runs `from … to`. The block is read in pieces. */
export function runSums(from: i32, to: i32, runs: Runs, block: usize, count: i32): void {
  memory.fill(runs.sums + ((<usize>from) << 3), 0, (<usize>(to - from)) << 3);
  for (let piece = block, end = block + <usize>count * stride; piece < end; piece += pieceBytes())
    for (let at = from; at < to; ) at = addRunChunk(at, to, runs, piece, min(end, piece + pieceBytes()));
}

/**
 * Adds to the sums of one chunk of runs, which begins at `from`, and returns where the next begins. Runs often have two,
 * three or four points at random, and a loop of that length would be mispredicted. So these loops take four cells at a
 * time: the next run overwrites the spare cells of the list, and the spare sums are masked to zero.
 */
function addRunChunk(from: i32, to: i32, runs: Runs, block: usize, end: usize): i32 {
  const pool = runs.pool;
  const lengths = runs.lengths;
  const sums = runs.sums;
  const list = chunkList;
  // The chunk ends once it is half full, which leaves room for its last run and the spare cells.
  const half = chunkCells >> 1;
  let listed = 0;
  let next = from;
  for (; next < to && listed < half; next++) {
    const first = intAt(pool, next);
    const length = intAt(lengths, first);
    let done = 0;
    do {
      v128.store(list + ((<usize>(listed + done)) << 2), i32x4.add(i32x4.splat(first + done), i32x4(0, 1, 2, 3)));
      done += 4;
    } while (done < length);
    listed += length;
  }

  let cells = chunkSums;
  sumToBlock(list, listed, block, end, cells, false);
  for (let at = from; at < next; at++) {
    const length = intAt(lengths, intAt(pool, at));
    let total = floatAt(sums, at);
    let done = 0;
    do {
      const isOwn = i32x4.gt_s(i32x4.splat(length - done), i32x4(0, 1, 2, 3));
      total += laneTotal(v128.and(v128.load(cells + ((<usize>done) << 3)), i64x2.extend_low_i32x4_s(isOwn)));
      total += laneTotal(v128.and(v128.load(cells + ((<usize>done) << 3), 16), i64x2.extend_high_i32x4_s(isOwn)));
      done += 4;
    } while (done < length);
    setFloat(sums, at, total);
    cells += (<usize>length) << 3;
  }
  return next;
}

/** Adds each of the `runSums` to a row, under the run's owner. */
export function addRunsToRow(row: usize, runs: Runs, count: i32): void {
  const pool = runs.pool;
  const owners = runs.owners;
  const sums = runs.sums;
  for (let at = 0; at < count; at++) {
    const owner = intAt(owners, intAt(pool, at));
    setFloat(row, owner, floatAt(row, owner) + floatAt(sums, at));
  }
}
