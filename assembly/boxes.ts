// The search of src/geometry/box-tree.ts. Box 0 is the root, and the children of box b are 8b+1 … 8b+8. They are
// stored together in block b, axis by axis (eight lower ends, then eight upper ends), so one pass measures all eight.
// An empty box runs from +∞ to −∞, which puts it infinitely far from everything.

const AXIS_BYTES: usize = 128;
const UPPER: usize = 64;
const ENTRY_BYTES: usize = 16;

let blocks: usize = 0;
let blockBytes: usize = 0;
let firstItem: i32 = 0;
let itemsArePoints: bool = false;
let isWeighted: bool = false;
let gaps: usize = 0;
let stack: usize = 0;

let query: usize = 0;
let ancestor: i32 = 0;
let top: usize = 0;
let measured: i32 = 0;

/** `scratch` holds eight gaps, then a stack of (gap, box) entries. */
export function useBoxes(address: usize, dimensions: usize, firstItemBox: i32, arePoints: bool, scratch: usize): void {
  blocks = address;
  blockBytes = dimensions * AXIS_BYTES;
  firstItem = firstItemBox;
  itemsArePoints = arePoints;
  isWeighted = false;
  gaps = scratch;
  stack = scratch + 64;
}

/**
 * From now until the next `useBoxes`, the last axis holds 1/size, and a gap is the least Ward cost that a box allows:
 * the squared distance over the sum of the query's 1/size and the box's greatest.
 */
export function useWeights(): void {
  isWeighted = true;
}

function blockAt(box: i32): usize {
  return blocks + <usize>box * blockBytes;
}

function laneOf(box: i32): usize {
  return blockAt((box - 1) >> 3) + ((<usize>((box - 1) & 7)) << 3);
}

/** Shrinks or grows a box to fit its children, and says whether it changed. */
export function refitBox(box: i32): bool {
  const children = blockAt(box);
  const lane = laneOf(box);
  let changed = false;
  for (let offset: usize = 0; offset < blockBytes; offset += AXIS_BYTES) {
    const at = children + offset;
    const lows = f64x2.pmin(
      f64x2.pmin(v128.load(at), v128.load(at, 16)),
      f64x2.pmin(v128.load(at, 32), v128.load(at, 48)),
    );
    const highs = f64x2.pmax(
      f64x2.pmax(v128.load(at, 64), v128.load(at, 80)),
      f64x2.pmax(v128.load(at, 96), v128.load(at, 112)),
    );
    const low = f64x2.extract_lane(f64x2.pmin(lows, f64x2.shuffle(lows, lows, 1, 0)), 0);
    const high = f64x2.extract_lane(f64x2.pmax(highs, f64x2.shuffle(highs, highs, 1, 0)), 0);
    changed = changed || low !== load<f64>(lane + offset) || high !== load<f64>(lane + offset, UPPER);
    store<f64>(lane + offset, low);
    store<f64>(lane + offset, high, UPPER);
  }
  return changed;
}

export function refitAbove(box: i32): void {
  let parent = (box - 1) >> 3;
  while (parent > 0 && refitBox(parent)) parent = (parent - 1) >> 3;
}

function axisGap(at: usize, low: v128, high: v128, arePoints: bool): v128 {
  const beyond = f64x2.sub(v128.load(at), high);
  const gap = arePoints ? beyond : f64x2.pmax(f64x2.pmax(beyond, f64x2.sub(low, v128.load(at, UPPER))), f64x2.splat(0));
  return f64x2.mul(gap, gap);
}

/** Stores the squared gaps from the query to a block's boxes; bit i of the result says that box i is within reach. */
function measureBlock(block: usize, squaredRadius: f64, arePoints: bool): i32 {
  let gaps01 = f64x2.splat(0);
  let gaps23 = gaps01;
  let gaps45 = gaps01;
  let gaps67 = gaps01;
  let own = query;
  const end = block + blockBytes - (isWeighted ? AXIS_BYTES : 0);
  for (let at = block; at < end; at += AXIS_BYTES, own += AXIS_BYTES) {
    const low = v128.load64_splat(own);
    const high = v128.load64_splat(own, UPPER);
    gaps01 = f64x2.add(gaps01, inline.always(axisGap(at, low, high, arePoints)));
    gaps23 = f64x2.add(gaps23, inline.always(axisGap(at + 16, low, high, arePoints)));
    gaps45 = f64x2.add(gaps45, inline.always(axisGap(at + 32, low, high, arePoints)));
    gaps67 = f64x2.add(gaps67, inline.always(axisGap(at + 48, low, high, arePoints)));
  }
  if (isWeighted) {
    const weight = v128.load64_splat(own);
    gaps01 = f64x2.div(gaps01, f64x2.add(weight, v128.load(end, UPPER)));
    gaps23 = f64x2.div(gaps23, f64x2.add(weight, v128.load(end + 16, UPPER)));
    gaps45 = f64x2.div(gaps45, f64x2.add(weight, v128.load(end + 32, UPPER)));
    gaps67 = f64x2.div(gaps67, f64x2.add(weight, v128.load(end + 48, UPPER)));
  }
  v128.store(gaps, gaps01);
  v128.store(gaps, gaps23, 16);
  v128.store(gaps, gaps45, 32);
  v128.store(gaps, gaps67, 48);
  const reach = f64x2.splat(squaredRadius);
  return (
    i64x2.bitmask(f64x2.lt(gaps01, reach)) |
    (i64x2.bitmask(f64x2.lt(gaps23, reach)) << 2) |
    (i64x2.bitmask(f64x2.lt(gaps45, reach)) << 4) |
    (i64x2.bitmask(f64x2.lt(gaps67, reach)) << 6)
  );
}

/** Pushes the children of `box` that are in `wanted` and within reach, the nearest on top. */
function pushChildren(box: i32, wanted: i32, squaredRadius: f64): void {
  measured += 8;
  const firstChild = 8 * box + 1;
  const within =
    itemsArePoints && firstChild >= firstItem
      ? inline.always(measureBlock(blockAt(box), squaredRadius, true))
      : inline.always(measureBlock(blockAt(box), squaredRadius, false));
  const bottom = top;
  for (let lanes = within & wanted; lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const gap = load<f64>(gaps + ((<usize>lane) << 3));
    let entry = top;
    if (top > bottom && load<f64>(top - ENTRY_BYTES) < gap) {
      entry -= ENTRY_BYTES;
      v128.store(top, v128.load(entry));
    }
    store<f64>(entry, gap);
    store<i32>(entry, firstChild + lane, 8);
    top += ENTRY_BYTES;
  }
}

export function startSearch(box: i32): void {
  query = laneOf(box);
  ancestor = box;
  top = stack;
  measured = 0;
}

/** The position of the next item within reach, working outwards from the query; −1 at the end, −2 over budget. */
export function nextWithin(squaredRadius: f64, mostMeasured: f64): i32 {
  while (<f64>measured <= mostMeasured) {
    if (top > stack) {
      top -= ENTRY_BYTES;
      if (load<f64>(top) >= squaredRadius) continue;
      const box = load<i32>(top, 8);
      if (box >= firstItem) return box - firstItem;
      pushChildren(box, 0xff, squaredRadius);
    } else {
      if (ancestor === 0) return -1;
      const searched = 1 << ((ancestor - 1) & 7);
      ancestor = (ancestor - 1) >> 3;
      pushChildren(ancestor, ~searched, squaredRadius);
    }
  }
  return -2;
}

let nearestGap: f64 = 0;

/** The position of the item with the least gap below `limit`, or −1. `foundGap` then gives that gap. */
export function nearestItem(box: i32, limit: f64): i32 {
  startSearch(box);
  nearestGap = limit;
  let nearest = -1;
  while (nearestGap > 0) {
    const position = nextWithin(nearestGap, Infinity);
    if (position < 0) break;
    nearest = position;
    nearestGap = load<f64>(top);
  }
  return nearest;
}

export function foundGap(): f64 {
  return nearestGap;
}
