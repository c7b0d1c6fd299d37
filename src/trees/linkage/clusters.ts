import { indicesBelow } from "../../base/arrays.js";
import { type Partition, setSizes } from "../../base/partition.js";
import type { Workspace } from "../../kernel/workspace.js";
import { MemberLists } from "./member-lists.js";

/** The clusters that the chain has yet to merge. Each has a numbered slot, which is its column in every row. */
export class Clusters extends MemberLists {
  alive: number;
  /** The number of slots in use, which counts those of absorbed clusters until the next compaction. */
  slots: number;
  /** Each cluster's number of members, which is zero once it has been absorbed. */
  readonly size: Int32Array;
  /** The number of points that each cluster stands for. It exceeds its size where a member stands for several. */
  readonly mass: Int32Array;
  /** Each cluster's number in the list of merges. */
  readonly node: Int32Array;
  /** One over each cluster's mass, or NaN for a cluster that is hidden from searches. */
  readonly weight: Float64Array;
  /** The arrays that have an entry for each slot. A criterion may add its own, to have them compacted too. */
  readonly bySlot: (Int32Array | Float64Array)[];

  static override bytesNeeded(points: number, active: number): number {
    return MemberLists.bytesNeeded(points, active) + 8 * (active + 3);
  }

  constructor(workspace: Workspace, partition: Partition, masses: Int32Array = setSizes(partition)) {
    super(workspace, partition);
    const { count } = partition;
    this.alive = count;
    this.slots = count;
    this.size = setSizes(partition);
    this.mass = masses.slice();
    this.node = indicesBelow(count);
    this.weight = workspace.floats(count + 3).fill(Number.NaN);
    for (let slot = 0; slot < count; slot++) this.weight[slot] = 1 / masses[slot];
    this.bySlot = [this.size, this.mass, this.node, this.head, this.tail, this.weight];
  }

  hide(slot: number): void {
    this.weight[slot] = Number.NaN;
  }

  merge(kept: number, absorbed: number, node: number): void {
    this.join(kept, absorbed);
    this.size[kept] += this.size[absorbed];
    this.mass[kept] += this.mass[absorbed];
    this.size[absorbed] = 0;
    this.node[kept] = node;
    this.weight[kept] = 1 / this.mass[kept];
    this.hide(absorbed);
    this.alive--;
  }

  /** Drops the absorbed clusters' slots. Returns each new slot's old number, and each surviving old slot's new one. */
  compact(): { survivors: Int32Array; slotOf: Int32Array } {
    const survivors = indicesBelow(this.slots).filter((slot) => this.size[slot] > 0);
    const slotOf = new Int32Array(this.slots);
    for (let slot = 0; slot < survivors.length; slot++) slotOf[survivors[slot]] = slot;
    for (const array of this.bySlot)
      for (let slot = 0; slot < survivors.length; slot++) array[slot] = array[survivors[slot]];
    this.slots = survivors.length;
    this.weight.fill(Number.NaN, this.slots);
    return { survivors, slotOf };
  }
}
