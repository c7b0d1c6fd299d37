// The points of a top-down split, kept in place. Every cell is one run of each colour, so a division of its colour
// counts becomes one of its points by a selection in each run.
import { type Groups, groupByLabel, totalOf } from "../../geometry/groups.js";
import type { Points } from "../../geometry/points.js";
import { partitionAtRank } from "../../geometry/select.js";
import type { Coloring } from "../constraint.js";
import { type Shape, without } from "../fair-part.js";
import { type Division, fairletsIn, type ShapeMultiset } from "../shape-multiset.js";

/** A fair set of points: for each colour, a run of `Cells.items`. */
export interface Cell {
  starts: Shape;
  counts: Shape;
  size: number;
  depth: number;
  shapes: ShapeMultiset;
}

/** For progress: about the work of splitting so many points all the way. */
function workIn(size: number): number {
  return size * (32 - Math.clz32(size));
}

/** Points sorted by colour, to be split from the top down. A split gives one side each colour's lowest keys. */
export class Cells {
  readonly items: Int32Array;
  readonly keys: Float64Array;
  private readonly byColor: Groups;

  constructor(
    readonly points: Points,
    { colors, names }: Coloring,
  ) {
    this.byColor = groupByLabel(colors, names.length);
    this.items = this.byColor.members;
    this.keys = new Float64Array(points.count);
  }

  /** Splits until each cell is one fairlet. `divide` must leave the cell's keys set. Near fairlets end up near. */
  splitAll(shapes: ShapeMultiset, divide: (cell: Cell) => Division, onProgress?: (share: number) => void): Groups {
    const { offsets: ends } = this.byColor;
    const starts = Array.from(ends.subarray(0, -1));
    const counts = starts.map((start, color) => ends[color + 1] - start);
    const members = new Int32Array(this.points.count);
    const offsets = [0];
    const allWork = workIn(members.length);
    let workLeft = allWork;
    for (const pending: Cell[] = [{ starts, counts, size: members.length, depth: 0, shapes }]; pending.length > 0; ) {
      const cell = pending.pop() as Cell;
      onProgress?.(1 - workLeft / allWork);
      workLeft -= workIn(cell.size);
      if (fairletsIn(cell.shapes) === 1) {
        offsets.push(this.copyMembers(cell, members, offsets[offsets.length - 1]));
        continue;
      }
      const { part, sides } = divide(cell);
      this.arrange(cell, part);
      const size = totalOf(part);
      const depth = cell.depth + 1;
      workLeft += workIn(size) + workIn(cell.size - size);
      pending.push(
        {
          starts: without(cell.starts, part, -1),
          counts: without(cell.counts, part),
          size: cell.size - size,
          depth,
          shapes: sides[1],
        },
        { starts: cell.starts, counts: part, size, depth, shapes: sides[0] },
      );
    }
    return { count: offsets.length - 1, offsets: Int32Array.from(offsets), members };
  }

  /** Brings each colour's `part` lowest keys to the front of its run. */
  arrange({ starts, counts }: Cell, part: Shape): void {
    for (let color = 0; color < counts.length; color++) {
      const start = starts[color];
      if (part[color] > 0) partitionAtRank(this.keys, this.items, start, start + counts[color], start + part[color]);
    }
  }

  /** Sets each key to the point's signed distance from a plane, and counts each colour's negative ones. */
  project({ starts, counts }: Cell, normal: Float64Array, offset: number): number[] {
    const { items, keys } = this;
    const { coordinates, dimensions } = this.points;
    const below: number[] = [];
    for (let color = 0; color < counts.length; color++) {
      let found = 0;
      for (let at = starts[color], end = at + counts[color]; at < end; at++) {
        const row = items[at] * dimensions;
        let key = -offset;
        for (let axis = 0; axis < dimensions; axis++) key += normal[axis] * coordinates[row + axis];
        keys[at] = key;
        if (key < 0) found++;
      }
      below.push(found);
    }
    return below;
  }

  /** Returns where the members end in `target`. */
  private copyMembers({ starts, counts }: Cell, target: Int32Array, from: number): number {
    let filled = from;
    for (let color = 0; color < counts.length; color++) {
      for (let rank = 0; rank < counts[color]; rank++) target[filled++] = this.items[starts[color] + rank];
    }
    return filled;
  }
}
