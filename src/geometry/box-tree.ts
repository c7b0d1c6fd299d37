// A k-d tree (Bentley, 1975) for neighbour searches. A node's box always contains its children's, so the gap to it
// bounds the gap to every item below.
import { indicesBelow } from "./groups.js";
import type { Workspace } from "./kernel.js";
import type { Kernel } from "./kernel-exports.js";
import { partitionAtRank, widestAxis } from "./select.js";

/** Axis-aligned boxes, row-major. Points are boxes whose `lower` and `upper` are the same array. */
export interface Boxes {
  readonly dimensions: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** If so, the last axis holds 1/size, and gaps are Ward's costs. */
  readonly isWeighted?: boolean;
}

export interface Visitor {
  /** Items at this squared gap or farther are skipped. `visit` may shrink it; zero ends the search. */
  squaredRadius: number;
  visit(item: number): void;
}

const FAN_OUT = 8;
const AXIS_CELLS = 2 * FAN_OUT;
const SCRATCH_CELLS = 256;
const SEARCH_DONE = -1;

/**
 * A k-d tree over boxes that may move or vanish, with eight children a node so that SIMD measures them together
 * (`assembly/boxes.ts` has the layout and the search). Items stay in the leaves they were built into, so the owner
 * rebuilds it after many changes. A workspace holds one tree.
 */
export class BoxTree {
  /** The items in the order of the leaves: near items are near in the list. */
  items: Int32Array = new Int32Array(0);
  private firstItem = 0;
  private readonly positionOf: Int32Array;
  private readonly kernel: Kernel;
  private readonly cells: Float64Array;
  private readonly scratch: Float64Array;

  static bytesNeeded(count: number, dimensions: number): number {
    return (blocksFor(count) * dimensions * AXIS_CELLS + SCRATCH_CELLS) * 8;
  }

  constructor(
    workspace: Workspace,
    private readonly boxes: Boxes,
    count: number,
  ) {
    this.kernel = workspace.kernel;
    this.cells = workspace.floats(blocksFor(count) * boxes.dimensions * AXIS_CELLS);
    this.scratch = workspace.floats(SCRATCH_CELLS);
    this.positionOf = new Int32Array(count);
    this.rebuild(count);
  }

  /** Indexes the boxes 0 … count − 1 afresh. */
  rebuild(count: number): void {
    const { kernel, cells, boxes } = this;
    this.items = orderByMedianSplits(boxes, count);
    this.firstItem = firstItemBox(count);
    const arePoints = boxes.lower === boxes.upper ? 1 : 0;
    kernel.useBoxes(cells.byteOffset, boxes.dimensions, this.firstItem, arePoints, this.scratch.byteOffset);
    if (boxes.isWeighted) kernel.useWeights();
    const blocks = blocksFor(count);
    empty(cells.subarray(0, blocks * boxes.dimensions * AXIS_CELLS));
    this.storeAll();
    for (let box = blocks - 1; box > 0; box--) kernel.refitBox(box);
  }

  /** Call after changing the item's box. */
  update(item: number): void {
    this.kernel.refitAbove(this.store(item, true));
  }

  remove(item: number): void {
    this.kernel.refitAbove(this.store(item, false));
  }

  /** Visits the other items within the visitor's radius of `query`. False if it gave up after `mostMeasured` boxes. */
  searchAround(query: number, visitor: Visitor, mostMeasured: number): boolean {
    const { kernel, items } = this;
    kernel.startSearch(this.firstItem + this.positionOf[query]);
    while (visitor.squaredRadius > 0) {
      const position = kernel.nextWithin(visitor.squaredRadius, mostMeasured);
      if (position < 0) return position === SEARCH_DONE;
      visitor.visit(items[position]);
    }
    return true;
  }

  /** The other item with the least gap below `limit`, or −1. The kernel's `foundGap` then gives that gap. */
  nearest(query: number, limit: number): number {
    const position = this.kernel.nearestItem(this.firstItem + this.positionOf[query], limit);
    return position < 0 ? -1 : this.items[position];
  }

  private storeAll(): void {
    for (let position = 0; position < this.items.length; position++) {
      this.positionOf[this.items[position]] = position;
      this.store(this.items[position], true);
    }
  }

  private store(item: number, present: boolean): number {
    const { dimensions, lower, upper } = this.boxes;
    const box = this.firstItem + this.positionOf[item];
    let at = ((box - 1) >> 3) * dimensions * AXIS_CELLS + ((box - 1) & 7);
    for (let axis = 0; axis < dimensions; axis++, at += AXIS_CELLS) {
      this.cells[at] = present ? lower[item * dimensions + axis] : Infinity;
      this.cells[at + FAN_OUT] = present ? upper[item * dimensions + axis] : -Infinity;
    }
    return box;
  }
}

/** Makes every box run from +∞ to −∞. */
function empty(cells: Float64Array): void {
  cells.fill(Infinity, 0, FAN_OUT).fill(-Infinity, FAN_OUT, AXIS_CELLS);
  for (let filled = AXIS_CELLS; filled < cells.length; filled *= 2) cells.copyWithin(filled, 0, filled);
}

/** The items fill the first level that is wide enough for them, from the left. */
function firstItemBox(count: number): number {
  let first = 1;
  for (let width = FAN_OUT; width < count; width *= FAN_OUT) first += width;
  return first;
}

function blocksFor(count: number): number {
  return (firstItemBox(count) - 1) / FAN_OUT + Math.ceil(count / FAN_OUT);
}

/** Each range is split at a power of two, so that every node of the tree is one cell of the splits. */
function orderByMedianSplits({ lower, dimensions, isWeighted }: Boxes, count: number): Int32Array {
  const items = indicesBelow(count);
  const keys = new Float64Array(count);
  for (let half = 2 ** (31 - Math.clz32(count)); half >= FAN_OUT; half >>= 1) {
    for (let start = 0; start + half < count; start += 2 * half) {
      const end = Math.min(start + 2 * half, count);
      const axis = widestAxis(lower, dimensions, items, start, end, dimensions - (isWeighted ? 1 : 0));
      for (let at = start; at < end; at++) keys[at] = lower[items[at] * dimensions + axis];
      partitionAtRank(keys, items, start, end, start + half);
    }
  }
  return items;
}
