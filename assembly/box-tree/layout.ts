// The memory of src/kernel/box-tree.ts. Node 0 is the root, and the children of node b are 16b+1 … 16b+16. A node
// holds its children side by side in rows of 16 f32, so one pass measures them all: a leaf has a row for each axis,
// and an inner node two, of lower and upper ends. A last row has the children's greatest extents.
// An empty lane starts at +∞, which puts it infinitely far from everything.
import { floatAt } from "../arrays";

export const ROW: usize = 64;
/** Keeps every key finite. Clamping only shortens gaps, so they remain lower bounds. */
export const FARTHEST: f64 = 1e12;
const SINGLE_ERROR: f64 = 1.0 / 4194304;
const CENTROID_ERROR: f64 = 1e-12;

@unmanaged
export class BoxTree {
  count: i32 = 0;
  firstLeaf: i32 = 0;
  dimensions: i32 = 0;
  bound: i32 = 0;
  centres: usize = 0;
  centreBytes: usize = 0;
  extents: usize = 0;
  /** The origin on each axis, and then the scale. */
  frame: usize = 0;
  items: usize = 0;
  positions: usize = 0;
  sortKeys: usize = 0;
  inner: usize = 0;
  leaves: usize = 0;
  scratch: usize = 0;
  scratchBytes: usize = 0;
}

export function centreOf(tree: BoxTree, item: i32): usize {
  return tree.centres + <usize>item * tree.centreBytes;
}

export function scaleOf(tree: BoxTree): f64 {
  return floatAt(tree.frame, tree.dimensions);
}

/** A coordinate as the tree stores it. */
export function framed(tree: BoxTree, coordinate: f64, axis: i32): f32 {
  const moved = (coordinate - floatAt(tree.frame, axis)) * scaleOf(tree);
  return <f32>(Math.abs(moved) < FARTHEST ? moved : copysign(FARTHEST, moved));
}

/** More than rounding can have added to a gap that ends at this stored coordinate: in two f32, and in two centroids. */
export function errorAround(tree: BoxTree, stored: f32, axis: i32): f32 {
  const origin = abs(floatAt(tree.frame, axis)) * scaleOf(tree);
  return <f32>min(abs(<f64>stored) * SINGLE_ERROR + origin * CENTROID_ERROR, FARTHEST);
}

/** More than the relative error of a key: a rounding for each axis, and a few besides. */
export function slackOf(tree: BoxTree): f64 {
  return 1 + <f64>(tree.dimensions + 16) / 8388608;
}

export function leafAt(tree: BoxTree, node: i32): usize {
  return tree.leaves + <usize>(node - tree.firstLeaf) * <usize>(tree.dimensions + 1) * ROW;
}

export function innerAt(tree: BoxTree, node: i32): usize {
  return tree.inner + <usize>node * <usize>(2 * tree.dimensions + 1) * ROW;
}

/** The exact squared distance between two items' centres. */
export function squaredGapOf(tree: BoxTree, first: i32, second: i32): f64 {
  const own = centreOf(tree, first);
  const other = centreOf(tree, second);
  let total: f64 = 0;
  for (let axis = 0; axis < tree.dimensions; axis++) {
    const gap = floatAt(own, axis) - floatAt(other, axis);
    total += gap * gap;
  }
  return total;
}

/** What a key is, for a gap g between centres and extents a and b: g², g²/(a + b), or that of `ballKeysOf`. */
export const GAP = 0;
export const WARD = 1;
export const BALL = 2;

export function storedExtentOf(tree: BoxTree, item: i32): f32 {
  const extent = floatAt(tree.extents, item) * slackOf(tree) * (tree.bound === BALL ? scaleOf(tree) : 1);
  // A ball this large covers the whole frame already.
  return <f32>min(extent, FARTHEST * FARTHEST);
}
