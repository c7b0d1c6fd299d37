// The memory layout of the k-d tree of src/kernel/box-tree.ts. Node 0 is the root, and the children of node b are 16b+1
// … 16b+16. A node holds its children side by side in rows of 16 f32, one *lane* for each, so one pass measures them
// all. A leaf has a row for each axis, and an inner node has two, for the lower and the upper ends of its children's
// boxes. A last row has each child's greatest extent. An empty lane starts at +∞, so it is far from everything.
import { floatAt } from "../arrays";

/** The number of bytes in a row. */
export const ROW: usize = 64;
/** Stored coordinates are clamped to this, so every key is finite. That only shortens gaps, which stay lower bounds. */
export const FARTHEST: f64 = 1e12;
/** These bound a coordinate's relative rounding error: from storing it as an f32, and from computing a centroid. */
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
  /** The address of the origin on each axis, followed by the scale. Coordinates are stored relative to those. */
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

/** Returns a coordinate as the tree stores it: shifted, scaled, clamped and rounded to an f32. */
export function framed(tree: BoxTree, coordinate: f64, axis: i32): f32 {
  const moved = (coordinate - floatAt(tree.frame, axis)) * scaleOf(tree);
  return <f32>(Math.abs(moved) < FARTHEST ? moved : copysign(FARTHEST, moved));
}

/** Bounds the rounding error of a gap that ends at this stored coordinate. It allows for two f32 and two centroids. */
export function errorAround(tree: BoxTree, stored: f32, axis: i32): f32 {
  const origin = abs(floatAt(tree.frame, axis)) * scaleOf(tree);
  return <f32>min(abs(<f64>stored) * SINGLE_ERROR + origin * CENTROID_ERROR, FARTHEST);
}

/** Returns a factor that covers the relative error of a key: one rounding for each axis, and a few more. */
export function slackOf(tree: BoxTree): f64 {
  return 1 + <f64>(tree.dimensions + 16) / 8388608;
}

export function leafAt(tree: BoxTree, node: i32): usize {
  return tree.leaves + <usize>(node - tree.firstLeaf) * <usize>(tree.dimensions + 1) * ROW;
}

export function innerAt(tree: BoxTree, node: i32): usize {
  return tree.inner + <usize>node * <usize>(2 * tree.dimensions + 1) * ROW;
}

/** Returns the exact squared distance between two items' centres. */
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

/**
 * The values of `BoxTree.bound`, which chooses the key for a gap g between centres with extents a and b. The key is g²
 * for the value 0, g²/(a + b) for WARD, and that of `ballKeysOf` for BALL.
 */
export const WARD = 1;
export const BALL = 2;

export function storedExtentOf(tree: BoxTree, item: i32): f32 {
  const extent = floatAt(tree.extents, item) * slackOf(tree) * (tree.bound === BALL ? scaleOf(tree) : 1);
  // A ball this large covers the whole frame already.
  return <f32>min(extent, FARTHEST * FARTHEST);
}
