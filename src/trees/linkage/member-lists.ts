import type { Partition } from "../../base/partition.js";
import type { Workspace } from "../../kernel/workspace.js";

/** Keeps each cluster's points as a linked list that ends at −1, so that joining two clusters takes one step. */
export class MemberLists {
  readonly head: Int32Array;
  readonly tail: Int32Array;
  readonly next: Int32Array;

  static bytesNeeded(points: number, clusters: number): number {
    return 4 * (points + clusters);
  }

  constructor(workspace: Workspace, { count, offsets, members }: Partition) {
    this.head = workspace.ints(count);
    this.tail = new Int32Array(count);
    this.next = workspace.ints(members.length);
    for (let at = 0; at + 1 < members.length; at++) this.next[members[at]] = members[at + 1];
    for (let cluster = 0; cluster < count; cluster++) {
      this.head[cluster] = members[offsets[cluster]];
      this.tail[cluster] = members[offsets[cluster + 1] - 1];
      this.next[this.tail[cluster]] = -1;
    }
  }

  join(kept: number, absorbed: number): void {
    this.next[this.tail[kept]] = this.head[absorbed];
    this.tail[kept] = this.tail[absorbed];
  }

  membersOf(cluster: number): number[] {
    const members: number[] = [];
    for (let point = this.head[cluster]; point >= 0; point = this.next[point]) members.push(point);
    return members;
  }

  /** Returns these clusters' points. The clusters must hold every point between them. */
  partitionOf(clusters: Int32Array): Partition {
    const offsets = new Int32Array(clusters.length + 1);
    const members = new Int32Array(this.next.length);
    for (let at = 0, filled = 0; at < clusters.length; offsets[++at] = filled)
      for (let point = this.head[clusters[at]]; point >= 0; point = this.next[point]) members[filled++] = point;
    return { count: clusters.length, offsets, members };
  }
}
