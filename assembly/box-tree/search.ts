// Searches the k-d tree outwards from one item, the *query*, by branch and bound. The search starts in the query's own
// leaf and climbs to the root, and descends into each sibling that may hold a wanted item.
//
// A child's *key* is a lower bound, in f32, on the cost of every item below it. The *reach* is the cost that an item
// must beat, and the caller lowers it as it finds better items. The keys allow for all rounding, so no item within
// reach is missed. The caller then measures each item in f64. Each thread has its own copy of the state below.
import { floatAt, intAt } from "../arrays";
import { threadNumber } from "../setup";
import {
  BALL,
  BoxTree,
  centreOf,
  errorAround,
  FARTHEST,
  framed,
  innerAt,
  leafAt,
  ROW,
  scaleOf,
  slackOf,
  storedExtentOf,
  WARD,
} from "./layout";

/** A frame of the stack is a node's sixteen keys, its first child, and a bit for each child that is yet to be tried. */
const FRAME: usize = 80;
const FIRST_CHILD: usize = 64;
/** The nearest child's bit is in the low half, and the others are in the high half, so that it is tried first. */
const PENDING: usize = 68;
const STACK_BYTES: usize = 8 * FRAME;
const ALL_LANES = 0xffff;
/** This is more than a square can lose by underflow. */
const UNDERFLOW: f32 = 1e-36;

let tree: BoxTree = changetype<BoxTree>(0);
let query: usize = 0;
let queryExtent: f32 = 0;
/** A length of 1 in the tree's scale, or less if that had to be clamped. */
let unit: f32 = 0;
/** How much rounding may have lengthened a gap between the query and an item. Boxes allow for it by themselves. */
let gapError: f32 = 0;
let stack: usize = 0;
let top: usize = 0;
/** Once the stack is empty, everything below this node has been searched. At the start it is the query itself. */
let ancestor = 0;
let measured = 0;
let reach: f32 = 0;
/** An item is out of reach if its squared gap is at least the first of these plus the second times its extent. */
let leafReach: f32 = 0;
let leafReachPerExtent: f32 = 0;

/** Starts a search from this item. Returns the address of the spare bytes that the caller may use on this thread. */
export function startSearch(within: BoxTree, item: i32): usize {
  tree = within;
  query = tree.scratch + <usize>threadNumber() * tree.scratchBytes;
  stack = query + ((<usize>tree.dimensions) << 2);
  gapError = 0;
  for (let axis = 0; axis < tree.dimensions; axis++) {
    const coordinate = inline.always(framed(tree, floatAt(centreOf(tree, item), axis), axis));
    store<f32>(query + ((<usize>axis) << 2), coordinate);
    gapError += inline.always(errorAround(tree, coordinate, axis));
  }
  queryExtent = storedExtentOf(tree, item);
  unit = <f32>min(scaleOf(tree), FARTHEST);
  top = stack;
  ancestor = 16 * tree.firstLeaf + 1 + intAt(tree.positions, item);
  measured = 0;
  setReach(Infinity);
  return stack + STACK_BYTES;
}

/** From now on, only items whose key may be below this are wanted. */
export function setReach(key: f64): void {
  reach = <f32>(key * scaleOf(tree) * scaleOf(tree) * slackOf(tree)) + UNDERFLOW;
  const isWard = tree.bound === WARD;
  const gap = sqrt(reach) + (isWard ? gapError / sqrt(queryExtent) : gapError);
  leafReach = tree.bound === BALL ? Infinity : gap * gap * (isWard ? queryExtent : 1);
  leafReachPerExtent = isWard ? min(gap * gap, f32.MAX_VALUE) : 0;
}

function plusSquared(squares: v128, gaps: v128): v128 {
  return f32x4.add(squares, f32x4.mul(gaps, gaps));
}

function gapsToBoxes(own: v128, lower: v128, upper: v128): v128 {
  return f32x4.sub(f32x4.pmin(upper, f32x4.pmax(lower, own)), own);
}

/** Subtracts `by` from each length, but not below zero, and returns the squares. */
function shortened(lengths: v128, by: v128): v128 {
  const gaps = f32x4.pmax(f32x4.sub(lengths, by), f32x4.splat(0));
  return f32x4.mul(gaps, gaps);
}

/**
 * The mean similarity between two balls of points is at most 1/(1 + g − a), where g is the gap between their centroids
 * and a is an allowance. The key is (g − a)², for the smaller of two valid allowances. One is the sum r of the radii.
 * The other is v/(m + v/(1 + g)), where m = 1 + max(0, g − r) and v is the sum of the radii's squares. It holds because
 * the similarity lies below a parabola in a pair's offset along the gap, and that offset has the mean 0 and a variance
 * of at most v.
 */
function ballKeysOf(squares: v128, radii: v128): v128 {
  const own = f32x4.splat(queryExtent);
  const one = f32x4.splat(unit);
  const gaps = f32x4.sqrt(squares);
  const both = f32x4.add(own, radii);
  const variance = inline.always(plusSquared(inline.always(plusSquared(f32x4.splat(UNDERFLOW), own)), radii));
  const nearest = f32x4.add(one, f32x4.pmax(f32x4.sub(gaps, both), f32x4.splat(0)));
  const byVariance = f32x4.div(variance, f32x4.add(nearest, f32x4.div(variance, f32x4.add(one, gaps))));
  return inline.always(shortened(gaps, f32x4.pmin(both, byVariance)));
}

function keysOf(squares: v128, extents: v128, bound: i32): v128 {
  if (bound === WARD) return f32x4.div(squares, f32x4.add(f32x4.splat(queryExtent), extents));
  return bound === BALL ? inline.always(ballKeysOf(squares, extents)) : squares;
}

/** Packs the results of sixteen comparisons into a mask, with a bit for each lane. */
function lanesOf(first: v128, second: v128, third: v128, fourth: v128): i32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(first, second), i16x8.narrow_i32x4_s(third, fourth)));
}

/** Pushes those of a node's children that are in `wanted` and within reach, given their squared gaps. */
function push(node: i32, wanted: i32, extents: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  const bound = tree.bound;
  const keys0 = inline.always(keysOf(first, v128.load(extents), bound));
  const keys1 = inline.always(keysOf(second, v128.load(extents, 16), bound));
  const keys2 = inline.always(keysOf(third, v128.load(extents, 32), bound));
  const keys3 = inline.always(keysOf(fourth, v128.load(extents, 48), bound));
  const limit = f32x4.splat(reach);
  const within =
    wanted &
    inline.always(
      lanesOf(f32x4.lt(keys0, limit), f32x4.lt(keys1, limit), f32x4.lt(keys2, limit), f32x4.lt(keys3, limit)),
    );
  if (within === 0) return;
  const frame = top;
  v128.store(frame, keys0);
  v128.store(frame, keys1, 16);
  v128.store(frame, keys2, 32);
  v128.store(frame, keys3, 48);
  let nearest = ctz(within);
  // The nearest child goes first only in the query's ancestors, where the reach still shrinks fast.
  for (let others = wanted === ALL_LANES ? 0 : within; others !== 0; others &= others - 1) {
    const isNearer = load<f32>(frame + (ctz(others) << 2)) < load<f32>(frame + (nearest << 2));
    nearest = isNearer ? ctz(others) : nearest;
  }
  store<i32>(frame, 16 * node + 1, FIRST_CHILD);
  store<i32>(frame, (1 << nearest) | ((within ^ (1 << nearest)) << 16), PENDING);
  top = frame + FRAME;
}

function measureInner(node: i32, wanted: i32): void {
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  let row = inline.always(innerAt(tree, node));
  for (let at = query, end = stack; at < end; at += 4, row += 2 * ROW) {
    const own = v128.load32_splat(at);
    first = inline.always(plusSquared(first, inline.always(gapsToBoxes(own, v128.load(row), v128.load(row, 64)))));
    second = inline.always(
      plusSquared(second, inline.always(gapsToBoxes(own, v128.load(row, 16), v128.load(row, 80)))),
    );
    third = inline.always(plusSquared(third, inline.always(gapsToBoxes(own, v128.load(row, 32), v128.load(row, 96)))));
    fourth = inline.always(
      plusSquared(fourth, inline.always(gapsToBoxes(own, v128.load(row, 48), v128.load(row, 112)))),
    );
  }
  inline.always(push(node, wanted, row, first, second, third, fourth));
}

function measureLeaf(node: i32, wanted: i32): void {
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  let row = inline.always(leafAt(tree, node));
  for (let at = query, end = stack; at < end; at += 4, row += ROW) {
    const own = v128.load32_splat(at);
    first = inline.always(plusSquared(first, f32x4.sub(v128.load(row), own)));
    second = inline.always(plusSquared(second, f32x4.sub(v128.load(row, 16), own)));
    third = inline.always(plusSquared(third, f32x4.sub(v128.load(row, 32), own)));
    fourth = inline.always(plusSquared(fourth, f32x4.sub(v128.load(row, 48), own)));
  }
  // This quick test rejects most leaves without the square roots and divisions that their keys need.
  const perExtent = f32x4.splat(leafReachPerExtent);
  const least = f32x4.pmin(
    f32x4.pmin(
      f32x4.sub(first, f32x4.mul(v128.load(row), perExtent)),
      f32x4.sub(second, f32x4.mul(v128.load(row, 16), perExtent)),
    ),
    f32x4.pmin(
      f32x4.sub(third, f32x4.mul(v128.load(row, 32), perExtent)),
      f32x4.sub(fourth, f32x4.mul(v128.load(row, 48), perExtent)),
    ),
  );
  if (i32x4.bitmask(f32x4.lt(least, f32x4.splat(leafReach))) === 0) return;
  const error = f32x4.splat(gapError);
  push(
    node,
    wanted,
    row,
    shortened(f32x4.sqrt(first), error),
    shortened(f32x4.sqrt(second), error),
    shortened(f32x4.sqrt(third), error),
    shortened(f32x4.sqrt(fourth), error),
  );
}

/** Returns the next item that may be within reach, or −1 if there is none or after measuring `mostMeasured` nodes. */
export function nextItem(mostMeasured: i32): i32 {
  const firstLeaf = tree.firstLeaf;
  const firstItem = 16 * firstLeaf + 1;
  while (true) {
    let node = 0;
    let wanted = ALL_LANES;
    if (top > stack) {
      const frame = top - FRAME;
      const pending = load<i32>(frame, PENDING);
      const lane = ctz(pending) & 15;
      const rest = pending & (pending - 1);
      store<i32>(frame, rest, PENDING);
      top = rest === 0 ? frame : frame + FRAME;
      if (load<f32>(frame + (lane << 2)) >= reach) continue;
      node = load<i32>(frame, FIRST_CHILD) + lane;
      if (node >= firstItem) return intAt(tree.items, node - firstItem);
    } else {
      if (ancestor === 0) return -1;
      wanted ^= 1 << ((ancestor - 1) & 15);
      ancestor = (ancestor - 1) >> 4;
      node = ancestor;
    }
    if (++measured > mostMeasured) return -1;
    if (node >= firstLeaf) inline.always(measureLeaf(node, wanted));
    else inline.always(measureInner(node, wanted));
  }
}
