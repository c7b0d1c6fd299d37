import { type Boxes, BoxTree } from "../../geometry/box-tree.js";
import { type Groups, groupSizes, indicesBelow, singletons } from "../../geometry/groups.js";
import type { Workspace } from "../../geometry/kernel.js";
import { LargeSums } from "../../geometry/large-sums.js";
import type { Measure, Points } from "../../geometry/points.js";

/**
 * The clusters that linkage has yet to merge, each in a numbered slot. A cluster is a linked list of points and a
 * box that bounds how close it can be to another: its centroid for distances, its bounding box for similarities.
 */
export class Clusters {
  alive: number;
  /** Slots in use, dead ones included. */
  slots: number;
  readonly size: Int32Array;
  /** The cluster's number in the list of merges. */
  readonly node: Int32Array;
  readonly boxes: Boxes;
  /** Dropped, with the upkeep of the boxes, once they have proved useless. */
  index?: BoxTree;
  readonly head: Int32Array;
  readonly next: Int32Array;
  /** 1/size, or NaN for a slot that no search may return. */
  readonly weight: Float64Array;
  readonly large: LargeSums;
  private readonly tail: Int32Array;
  private readonly block: Float64Array;
  private gathered = -1;

  static bytesNeeded(points: number, paddedDimensions: number, groups: number, isIndexed: boolean): number {
    const forSearches = points * 8 * paddedDimensions + BoxTree.bytesNeeded(groups, paddedDimensions);
    return (points + 3) * 12 + LargeSums.bytesNeeded(points) + (isIndexed ? forSearches : 0);
  }

  constructor(
    private readonly workspace: Workspace,
    points: Points,
    groups: Groups,
    readonly measure: Measure,
    isIndexed: boolean,
  ) {
    const { count, offsets, members } = groups;
    this.alive = count;
    this.slots = count;
    this.size = groupSizes(groups);
    this.node = indicesBelow(count);
    this.head = this.node.map((group) => members[offsets[group]]);
    this.tail = this.node.map((group) => members[offsets[group + 1] - 1]);
    this.next = workspace.ints(points.count);
    for (let at = 0; at + 1 < members.length; at++) this.next[members[at]] = members[at + 1];
    for (const last of this.tail) this.next[last] = -1;
    this.weight = workspace.floats(count + 3).fill(Number.NaN);
    for (let slot = 0; slot < count; slot++) this.show(slot);
    this.block = workspace.floats(isIndexed ? points.count * workspace.paddedDimensions : 0);
    this.large = new LargeSums(workspace, points.count);
    this.boxes = (measure === "distance" ? centroidsOf : boundingBoxesOf)(points, isIndexed ? groups : singletons(0));
    this.index = isIndexed ? new BoxTree(workspace, this.boxes, count) : undefined;
  }

  hide(slot: number): void {
    this.weight[slot] = Number.NaN;
  }

  show(slot: number): void {
    this.weight[slot] = 1 / this.size[slot];
  }

  /** The address of the cluster's points laid out contiguously; good until another cluster is asked for. */
  blockOf(slot: number): number {
    if (this.gathered !== slot)
      this.workspace.kernel.gather(this.head[slot], this.next.byteOffset, this.block.byteOffset);
    this.gathered = slot;
    return this.block.byteOffset;
  }

  sumBetween(slot: number, other: number): number {
    const { large, size, head, next } = this;
    const { kernel } = this.workspace;
    if (size[slot] * size[other] < large.leastPairs)
      return kernel.listSum(head[other], next.byteOffset, this.blockOf(slot), size[slot]);
    kernel.unlink(head[other], next.byteOffset, large.list.byteOffset);
    return large.total(large.list.byteOffset, size[other], this.blockOf(slot), size[slot]);
  }

  merge(kept: number, absorbed: number, node: number): void {
    const size = this.size[kept] + this.size[absorbed];
    if (this.index) {
      if (this.measure === "distance") pull(this.boxes, kept, this.boxes.lower, absorbed, this.size[absorbed] / size);
      else cover(this.boxes, kept, this.boxes, absorbed);
      this.index.update(kept);
      this.index.remove(absorbed);
    }
    this.next[this.tail[kept]] = this.head[absorbed];
    this.tail[kept] = this.tail[absorbed];
    this.size[kept] = size;
    this.size[absorbed] = 0;
    this.node[kept] = node;
    this.show(kept);
    this.hide(absorbed);
    this.gathered = -1;
    this.alive--;
  }

  /** Drops dead slots, keeping the order of the others, and rebuilds the index. Returns each new slot's old one. */
  compact(): Int32Array {
    const survivors = indicesBelow(this.slots).filter((slot) => this.size[slot] > 0);
    const { dimensions, lower, upper } = this.boxes;
    survivors.forEach((from, slot) => {
      this.size[slot] = this.size[from];
      this.node[slot] = this.node[from];
      this.head[slot] = this.head[from];
      this.tail[slot] = this.tail[from];
      this.weight[slot] = this.weight[from];
      for (let axis = 0; this.index && axis < dimensions; axis++) {
        lower[slot * dimensions + axis] = lower[from * dimensions + axis];
        upper[slot * dimensions + axis] = upper[from * dimensions + axis];
      }
    });
    this.slots = survivors.length;
    this.weight.fill(Number.NaN, this.slots);
    this.index?.rebuild(this.slots);
    this.gathered = -1;
    return survivors;
  }
}

/** Moves a centroid part of the way to a target. Unlike sum / count, this keeps duplicates exactly in place. */
function pull({ dimensions, lower }: Boxes, slot: number, targets: Float64Array, target: number, part: number): void {
  for (let axis = 0; axis < dimensions; axis++) {
    const at = slot * dimensions + axis;
    lower[at] += (targets[target * dimensions + axis] - lower[at]) * part;
  }
}

/** Grows the box in `slot` to contain another. */
function cover({ dimensions, lower, upper }: Boxes, slot: number, others: Boxes, other: number): void {
  for (let axis = 0; axis < dimensions; axis++) {
    const at = slot * dimensions + axis;
    lower[at] = Math.min(lower[at], others.lower[other * dimensions + axis]);
    upper[at] = Math.max(upper[at], others.upper[other * dimensions + axis]);
  }
}

function centroidsOf({ dimensions, coordinates }: Points, { count, offsets, members }: Groups): Boxes {
  const lower = new Float64Array(count * dimensions);
  const centroids = { dimensions, lower, upper: lower };
  for (let group = 0; group < count; group++) {
    for (let at = offsets[group]; at < offsets[group + 1]; at++) {
      pull(centroids, group, coordinates, members[at], 1 / (at - offsets[group] + 1));
    }
  }
  return centroids;
}

function boundingBoxesOf({ dimensions, coordinates }: Points, { count, offsets, members }: Groups): Boxes {
  const lower = new Float64Array(count * dimensions).fill(Infinity);
  const boxes = { dimensions, lower, upper: new Float64Array(count * dimensions).fill(-Infinity) };
  const points = { dimensions, lower: coordinates, upper: coordinates };
  for (let group = 0; group < count; group++) {
    for (let at = offsets[group]; at < offsets[group + 1]; at++) cover(boxes, group, points, members[at]);
  }
  return boxes;
}
