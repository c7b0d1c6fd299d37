// Sums the proximity between a set of points and a block. The set may be a list, a range or a linked list. Each is
// written out as a list for `sumToBlock`, a chunk at a time, and the points' sums are then added up two by two. So all
// the kinds of set round alike.
import { floatAt, intAt, setInt } from "./arrays";
import { laneTotal, sumToBlock } from "./block-sums";
import { chunkCells, chunkList, chunkSums, pointAt, stride } from "./setup";

/** A large block is read in pieces of this many bytes, which fit in the CPU's L1 cache. */
const PIECE_BYTES: usize = 16384;

/** Returns the number of points in a piece. */
export function pieceLength(): i32 {
  return max(1, <i32>(PIECE_BYTES / stride));
}

/**
 * Stores in `sums[from … to)` the sum from each listed point to the block. `from` must be even. The block is read in
 * pieces, but each sum keeps its order of additions, so the pieces do not change its rounding.
 */
export function pointSums(from: i32, to: i32, list: usize, block: usize, count: i32, sums: usize): void {
  const ownList = list + ((<usize>from) << 2);
  const ownSums = sums + ((<usize>from) << 3);
  const pieceBytes = <usize>pieceLength() * stride;
  for (let piece = block, end = block + <usize>count * stride; piece < end; piece += pieceBytes)
    sumToBlock(ownList, to - from, piece, min(end, piece + pieceBytes), ownSums, piece > block);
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
