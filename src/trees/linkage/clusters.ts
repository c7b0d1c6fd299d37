import { type Groups, groupSizes, indicesBelow } from "../../base/groups.js";
import type { Workspace } from "../../kernel/workspace.js";
import { MemberLists } from "./member-lists.js";

/** The clusters that the chain has yet to merge, each in a numbered slot. */
export class Clusters extends MemberLists {
  alive: number;
  /** Slots in use, dead ones included. */
  slots: number;
  readonly size: Int32Array;
  /** The cluster's number in the list of merges. */
  readonly node: Int32Array;
  /** 1/size, or NaN for a slot that no search may return. */
  readonly weight: Float64Array;

  static override bytesNeeded(points: number, groups: number): number {
    return MemberLists.bytesNeeded(points, groups) + 8 * (groups + 3);
  }

  constructor(workspace: Workspace, groups: Groups) {
    super(workspace, groups);
    const { count } = groups;
    this.alive = count;
    this.slots = count;
    this.size = groupSizes(groups);
    this.node = indicesBelow(count);
    this.weight = workspace.floats(count + 3).fill(Number.NaN);
    for (let slot = 0; slot < count; slot++) this.show(slot);
  }

  hide(slot: number): void {
    this.weight[slot] = Number.NaN;
  }

  show(slot: number): void {
    this.weight[slot] = 1 / this.size[slot];
  }

  merge(kept: number, absorbed: number, node: number): void {
    this.join(kept, absorbed);
    this.size[kept] += this.size[absorbed];
    this.size[absorbed] = 0;
    this.node[kept] = node;
    this.show(kept);
    this.hide(absorbed);
    this.alive--;
  }

  /** Drops dead slots, keeping the order of the others. Returns each new slot's old one. */
  compact(): Int32Array {
    const survivors = indicesBelow(this.slots).filter((slot) => this.size[slot] > 0);
    survivors.forEach((from, slot) => {
      this.size[slot] = this.size[from];
      this.node[slot] = this.node[from];
      this.head[slot] = this.head[from];
      this.tail[slot] = this.tail[from];
      this.weight[slot] = this.weight[from];
    });
    this.slots = survivors.length;
    this.weight.fill(Number.NaN, this.slots);
    return survivors;
  }
}
