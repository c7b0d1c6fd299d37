// Builds and updates the k-d tree whose memory `layout.ts` describes. Each range of items is split across its widest
// axis by quickselect, so building takes O(n log n) expected time. Every box contains all the items below it, and stays
// so when items move or are removed.
import { floatAt, intAt, setInt } from "../arrays";
import { BoxTree, centreOf, errorAround, framed, innerAt, leafAt, ROW, storedExtentOf } from "./layout";

/** Returns the axis on which the items `start … end` vary most, judged from a sample of at most 32 of them. */
function widestAxis(tree: BoxTree, start: i32, end: i32): i32 {
  const step = 1 + ((end - start - 1) >> 5);
  let widest = 0;
  let widestSpread: f64 = -1;
  // The loop takes two axes at a time. After an odd last axis, the second lane reads past the centre and is ignored.
  for (let axis = 0; axis < tree.dimensions; axis += 2) {
    const column = tree.centres + ((<usize>axis) << 3);
    const origin = v128.load(column + <usize>intAt(tree.items, start) * tree.centreBytes);
    let totals = f64x2.splat(0);
    let squares = totals;
    let seen = 0;
    for (let at = start; at < end; at += step, seen++) {
      const offsets = f64x2.sub(v128.load(column + <usize>intAt(tree.items, at) * tree.centreBytes), origin);
      totals = f64x2.add(totals, offsets);
      squares = f64x2.add(squares, f64x2.mul(offsets, offsets));
    }
    const spreads = f64x2.sub(squares, f64x2.div(f64x2.mul(totals, totals), f64x2.splat(seen)));
    for (let lane = 0; lane < min(2, tree.dimensions - axis); lane++) {
      const spread = lane ? f64x2.extract_lane(spreads, 1) : f64x2.extract_lane(spreads, 0);
      if (spread <= widestSpread) continue;
      widestSpread = spread;
      widest = axis + lane;
    }
  }
  return widest;
}

function keyAt(keys: usize, at: i32): i64 {
  return load<i64>(keys + ((<usize>at) << 3));
}

function swapKeys(keys: usize, first: i32, second: i32): void {
  const key = keyAt(keys, first);
  store<i64>(keys + ((<usize>first) << 3), keyAt(keys, second));
  store<i64>(keys + ((<usize>second) << 3), key);
}

/** Quickselect of distinct keys, which puts the key of this rank in its place. Lomuto's partition needs no branch. */
function partitionAtRank(keys: usize, start: i32, end: i32, rank: i32): void {
  let seed: u32 = start;
  for (let low = start, last = end - 1; low < last; ) {
    for (let tried = 0; tried < 3; tried++) {
      seed = seed * 1664525 + 1013904223;
      swapKeys(keys, max(low, last - tried), low + <i32>((<u64>seed * <u64>(last - low + 1)) >> 32));
    }
    // Of three random keys, the median becomes the pivot.
    const first = keyAt(keys, max(low, last - 2));
    const second = keyAt(keys, last - 1);
    const median = max(min(first, second), min(max(first, second), keyAt(keys, last)));
    swapKeys(keys, last, median === first ? max(low, last - 2) : median === second ? last - 1 : last);
    let below = low;
    for (let at = low; at < last; at++) {
      const isBelow = keyAt(keys, at) < median;
      inline.always(swapKeys(keys, at, below));
      below += <i32>isBelow;
    }
    swapKeys(keys, last, below);
    if (below === rank) return;
    if (below < rank) low = below + 1;
    else last = below - 1;
  }
}

/** Splits each of the ranges `from … to`, of twice `half` items, across its widest axis. */
export function splitRanges(from: i32, to: i32, tree: BoxTree, half: i32): void {
  for (let range = from; range < to; range++) {
    const start = 2 * half * range;
    const end = min(start + 2 * half, tree.count);
    const axis = widestAxis(tree, start, end);
    for (let at = start; at < end; at++) {
      const item = intAt(tree.items, at);
      const bits = reinterpret<i32>(inline.always(framed(tree, floatAt(centreOf(tree, item), axis), axis)));
      // The key is the coordinate's bits and then the item. Negative floats sort backwards as integers, so those are
      // flipped.
      store<i64>(tree.sortKeys + ((<usize>at) << 3), ((<i64>(bits ^ ((bits >> 31) >>> 1))) << 32) | item);
    }
    partitionAtRank(tree.sortKeys, start, end, start + half);
    for (let at = start; at < end; at++) setInt(tree.items, at, <i32>keyAt(tree.sortKeys, at));
  }
}

/** Stores an item's centre and extent at a position in the leaves. An item of −1 empties the position. */
function place(tree: BoxTree, position: i32, item: i32): void {
  let cell = leafAt(tree, tree.firstLeaf + (position >> 4)) + ((<usize>(position & 15)) << 2);
  for (let axis = 0; axis < tree.dimensions; axis++, cell += ROW)
    store<f32>(cell, item < 0 ? Infinity : inline.always(framed(tree, floatAt(centreOf(tree, item), axis), axis)));
  store<f32>(cell, item < 0 ? 0 : storedExtentOf(tree, item));
}

function leastIn(row: usize): f32 {
  const fours = f32x4.pmin(
    f32x4.pmin(v128.load(row), v128.load(row, 16)),
    f32x4.pmin(v128.load(row, 32), v128.load(row, 48)),
  );
  const twos = f32x4.pmin(fours, f32x4.shuffle(fours, fours, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(twos, f32x4.shuffle(twos, twos, 1, 0, 3, 2)), 0);
}

/** Returns the greater value in each lane. An empty lane's +∞ is turned into NaN, which `pmax` ignores. */
function greaterOf(greatest: v128, at: usize): v128 {
  const lanes = v128.load(at);
  return f32x4.pmax(greatest, v128.or(lanes, f32x4.eq(lanes, f32x4.splat(Infinity))));
}

function greatestIn(row: usize): f32 {
  let fours = f32x4.splat(-Infinity);
  for (let at = row; at < row + ROW; at += 16) fours = inline.always(greaterOf(fours, at));
  const twos = f32x4.pmax(fours, f32x4.shuffle(fours, fours, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(twos, f32x4.shuffle(twos, twos, 1, 0, 3, 2)), 0);
}

/** Returns the address of the node's lane in the first row of its parent. */
function laneOf(tree: BoxTree, node: i32): usize {
  return innerAt(tree, (node - 1) >> 4) + ((<usize>((node - 1) & 15)) << 2);
}

/** Shrinks or grows a node's box, which its parent stores, to fit the node's children. */
export function refit(tree: BoxTree, node: i32): void {
  const isLeaf = node >= tree.firstLeaf;
  const toUpper: usize = isLeaf ? 0 : ROW;
  let row = isLeaf ? leafAt(tree, node) : innerAt(tree, node);
  let cell = laneOf(tree, node);
  for (let axis = 0; axis < tree.dimensions; axis++, row += ROW + toUpper, cell += 2 * ROW) {
    const lower = inline.always(leastIn(row));
    const upper = inline.always(greatestIn(row + toUpper));
    store<f32>(cell, isLeaf ? lower - inline.always(errorAround(tree, lower, axis)) : lower);
    store<f32>(cell, isLeaf ? upper + inline.always(errorAround(tree, upper, axis)) : upper, ROW);
  }
  store<f32>(cell, greatestIn(row));
}

export function emptyInner(tree: BoxTree, nodes: i32): void {
  for (let node = 0; node < nodes; node++) {
    const lastRow = innerAt(tree, node + 1) - ROW;
    for (let at = innerAt(tree, node), quarter = 0; at < lastRow; at += 16, quarter++)
      v128.store(at, f32x4.splat(quarter & 4 ? -Infinity : Infinity));
    memory.fill(lastRow, 0, ROW);
  }
}

/** Stores the items in the leaves `from … to`. */
export function fillLeaves(from: i32, to: i32, tree: BoxTree): void {
  for (let position = from << 4; position < to << 4; position++) {
    const item = position < tree.count ? intAt(tree.items, position) : -1;
    if (item >= 0) setInt(tree.positions, item, position);
    place(tree, position, item);
    if ((position & 15) === 15) refit(tree, tree.firstLeaf + (position >> 4));
  }
}

export function removeItem(tree: BoxTree, item: i32): void {
  place(tree, intAt(tree.positions, item), -1);
}

/** Call this after changing the item's centre or extent. Its leaf's box is fitted again, and those above only grow. */
export function updateItem(tree: BoxTree, item: i32): void {
  const position = intAt(tree.positions, item);
  const leaf = tree.firstLeaf + (position >> 4);
  place(tree, position, item);
  refit(tree, leaf);
  const bytes = <usize>tree.dimensions * 2 * ROW;
  const own = laneOf(tree, leaf);
  for (let node = (leaf - 1) >> 4, hasGrown = true; node > 0 && hasGrown; node = (node - 1) >> 4) {
    const box = laneOf(tree, node);
    hasGrown = false;
    for (let offset: usize = 0; offset <= bytes; offset += ROW) {
      const end = load<f32>(own + offset);
      const isLower = offset < bytes && (offset & ROW) === 0;
      if (isLower ? end >= load<f32>(box + offset) : end <= load<f32>(box + offset)) continue;
      store<f32>(box + offset, end);
      hasGrown = true;
    }
  }
}
