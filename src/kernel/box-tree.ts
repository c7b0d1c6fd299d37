// A k-d tree (Bentley, 1975) for neighbour searches, in the kernel's memory. Each *item* is a centre with an *extent*,
// whose meaning depends on the `Bound`. A node's box always contains its children's, so the distance to it is a lower
// bound on the distance to every item below. Building takes O(n log n) time. `assembly/box-tree/` has the layout and
// the search.

import { indicesBelow } from "../base/arrays.js";
import { startableThreads } from "../base/threads.js";
import { copyRows, type Extent, type Points, typicalPoint } from "../geometry/points.js";
import type { StructFields, Workspace } from "./workspace.js";

/**
 * Chooses the cost that the tree bounds from below, for two centres at the distance g with the extents a and b. For
 * `gap` it is g². For `ward` it is Ward's cost g²/(a + b), where an extent is 1/size. For `ball` an extent is a
 * cluster's radius, and the cost is the square of the distance whose similarity equals the two clusters' mean
 * similarity.
 */
const BOUNDS = ["gap", "ward", "ball"] as const;
export type Bound = (typeof BOUNDS)[number];

export interface BoxTreeOptions {
  bound: Bound;
  /** The bytes of scratch memory that each thread's search gets for its own use. */
  spareBytes: number;
}

const FAN_OUT = 16;
const ROW_BYTES = 4 * FAN_OUT;
const STACK_BYTES = 640;
/** The work of splitting or storing an item, for each axis, in the units of `PIECE_WORK`. */
const AXIS_WORK = 2;

/**
 * A k-d tree over centres that may move or vanish, with sixteen children a node so that SIMD measures them together.
 * Items stay in the leaves they were built into, so the owner rebuilds it after many changes.
 */
export class BoxTree {
  /** The items in the order of the leaves, removed ones included: near items are near in the list. */
  items: Int32Array;
  /** Each item's place in the centres that the tree was given. */
  readonly order: Int32Array;
  readonly extents: Float64Array;
  private readonly fields: StructFields<"BoxTree">;
  private readonly struct: Int32Array;
  private readonly dimensions: number;

  static bytesNeeded({ count, dimensions }: Extent, spareBytes: number, threads?: number): number {
    const nodes = innerNodesFor(count) * (2 * dimensions + 1) + leavesFor(count) * (dimensions + 1);
    return (
      24 * count +
      ROW_BYTES * nodes +
      8 * (dimensions + 1) +
      startableThreads(threads) * scratchBytesFor(dimensions, spareBytes)
    );
  }

  /**
   * `centres` is the workspace's copy of `start`. It is reordered, so that near items are near in memory too, and the
   * owner may change it later. Set the extents, and then `fit`.
   */
  constructor(
    private readonly workspace: Workspace,
    start: Points,
    centres: Float64Array,
    { bound, spareBytes }: BoxTreeOptions,
  ) {
    const { count, dimensions } = start;
    const bytes = (length: number): Int32Array => workspace.ints(length / 4);
    const scratchBytes = scratchBytesFor(dimensions, spareBytes);
    const frame = workspace.floats(dimensions + 1);
    const { centre, reach } = typicalPoint(start);
    frame.set([...centre, 1 / Math.max(reach || 1, 1e-150)]);
    this.dimensions = dimensions;
    this.items = workspace.copyOf(indicesBelow(count));
    this.extents = workspace.floats(count).fill(0);
    this.fields = {
      count,
      firstLeaf: 0,
      dimensions,
      bound: BOUNDS.indexOf(bound),
      centres,
      centreBytes: 8 * workspace.paddedDimensions,
      extents: this.extents,
      frame,
      items: this.items,
      positions: workspace.ints(count),
      sortKeys: workspace.floats(count),
      inner: bytes(innerNodesFor(count) * (2 * dimensions + 1) * ROW_BYTES),
      leaves: bytes(leavesFor(count) * (dimensions + 1) * ROW_BYTES),
      scratch: bytes(workspace.team.threads * scratchBytes),
      scratchBytes,
    };
    this.struct = workspace.struct("BoxTree", this.fields);
    this.sortItems();
    this.order = this.items.slice();
    this.items.set(indicesBelow(count));
    copyRows(start, this.order, centres, workspace.paddedDimensions);
  }

  /** The address by which the kernel's functions know this tree. */
  get address(): number {
    return this.struct.byteOffset;
  }

  /** Indexes the items afresh, without those that `isKept` refuses. */
  rebuild(isKept: (item: number) => boolean): void {
    const { items } = this;
    let count = 0;
    for (let position = 0; position < items.length; position++)
      if (isKept(items[position])) items[count++] = items[position];
    this.items = items.subarray(0, count);
    this.sortItems();
    this.fit();
  }

  /** Stores every item, and fits every box. */
  fit(): void {
    const { kernel, team } = this.workspace;
    const { address, dimensions } = this;
    const count = this.items.length;
    kernel.emptyInner(address, innerNodesFor(count));
    team.run("fillLeaves", leavesFor(count), FAN_OUT * AXIS_WORK * dimensions, [address]);
    for (let node = innerNodesFor(count) - 1; node > 0; node--) kernel.refit(address, node);
  }

  /** Orders the items by repeated splits. Each range is split at a power of two, so every node gets one range. */
  private sortItems(): void {
    const count = this.items.length;
    this.workspace.struct("BoxTree", { ...this.fields, count, firstLeaf: firstLeafFor(count) }, this.struct);
    for (let half = 2 ** (31 - Math.clz32(count)); half >= FAN_OUT; half >>= 1) {
      const ranges = Math.ceil((count - half) / (2 * half));
      this.workspace.team.run("splitRanges", ranges, 2 * half * AXIS_WORK * this.dimensions, [this.address, half]);
    }
  }

  /** Call this after changing the item's centre or extent. */
  update(item: number): void {
    this.workspace.kernel.updateItem(this.address, item);
  }

  remove(item: number): void {
    this.workspace.kernel.removeItem(this.address, item);
  }
}

/** Rounds a thread's scratch memory up to whole cache lines, so that no two threads write to the same line. */
function scratchBytesFor(dimensions: number, spareBytes: number): number {
  return ROW_BYTES * Math.ceil((4 * dimensions + STACK_BYTES + spareBytes) / ROW_BYTES);
}

function leavesFor(count: number): number {
  return Math.ceil(count / FAN_OUT);
}

/** The leaves fill the first level below the root that is wide enough for them, from the left. */
function firstLeafFor(count: number): number {
  let first = 1;
  for (let width = FAN_OUT; width < leavesFor(count); width *= FAN_OUT) first += width;
  return first;
}

function innerNodesFor(count: number): number {
  return (firstLeafFor(count) - 1) / FAN_OUT + Math.ceil(leavesFor(count) / FAN_OUT);
}
