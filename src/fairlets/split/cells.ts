// The points of a top-down split, kept in place. Every cell is one run of each colour, so a division of its colour
// counts becomes one of its points by a selection in each run.
import { type Groups, groupByLabel, indicesBelow, totalOf } from "../../base/groups.js";
import { partitionAtRank } from "../../base/select.js";
import { copyRows, type Points, selectPoints } from "../../geometry/points.js";
import type { Coloring } from "../constraint.js";
import { type Shape, without } from "../fair-part.js";
import { type Division, fairletsIn, type ShapeMultiset } from "../shape-multiset.js";

/** A fair set of points: for each colour, a run of `Cells.items`. Its split depends on no other cell. */
export interface Cell {
  starts: Shape;
  counts: Shape;
  size: number;
  depth: number;
  shapes: ShapeMultiset;
  /** Slack is not used where it would leave fewer. */
  fewestFairlets: number;
  /** Where its points go among the members of all the fairlets. */
  firstMember: number;
}

/** Cells write to their own parts of these alone, so threads can share them. */
export interface CellArrays {
  /** A copy, whose rows move so that those of a large cell stay side by side. */
  points: Points;
  /** Each row's number in the input. */
  pointAt: Int32Array;
  /** Rows of `points`. */
  items: Int32Array;
  keys: Float64Array;
  members: Int32Array;
  /** For each of the members, 1 if a fairlet starts there. */
  isFirst: Int32Array;
}

/** So many coordinates stay in the CPU's cache in any order. */
const MOST_SCATTERED = 32_768;

/** The points, sorted by colour, and the runs of the cell that holds them all. */
export function layOut(points: Points, { colors, names }: Coloring, isShared: boolean): [CellArrays, Shape] {
  const { count, dimensions } = points;
  const Memory = isShared ? SharedArrayBuffer : ArrayBuffer;
  const ints = (): Int32Array => new Int32Array(new Memory(4 * count));
  const floats = (length: number): Float64Array => new Float64Array(new Memory(8 * length));
  const byColor = groupByLabel(colors, names.length);
  const [coordinates, pointAt, items] = [floats(count * dimensions), ints(), ints()];
  copyRows(points, byColor.members, coordinates, dimensions);
  pointAt.set(byColor.members);
  items.set(indicesBelow(count));
  const sorted = { count, dimensions, coordinates };
  const arrays = { points: sorted, pointAt, items, keys: floats(count), members: ints(), isFirst: ints() };
  return [arrays, Array.from(byColor.offsets.subarray(0, -1))];
}

/** Once every cell is closed. Near fairlets end up near. */
export function closedCells({ members, isFirst }: CellArrays): Groups {
  const offsets = indicesBelow(members.length + 1).filter((at) => at === members.length || isFirst[at]);
  return { count: offsets.length - 1, offsets, members: members.slice() };
}

/** Points that are split from the top down. A split gives one side each colour's lowest keys. */
export class Cells {
  readonly points: Points;
  readonly items: Int32Array;
  readonly keys: Float64Array;
  private below: Shape = [];

  constructor(private readonly arrays: CellArrays) {
    this.points = arrays.points;
    this.items = arrays.items;
    this.keys = arrays.keys;
  }

  /** The cell's keys must be set. */
  sidesOf(cell: Cell, { part, sides }: Division): [Cell, Cell] {
    this.arrange(cell, part);
    if (cell.size * this.points.dimensions > MOST_SCATTERED) this.gatherRows(cell);
    const size = totalOf(part);
    const depth = cell.depth + 1;
    const share = fairletsIn(sides[0]) / (fairletsIn(sides[0]) + fairletsIn(sides[1]));
    const fewestFairlets = Math.round(share * cell.fewestFairlets);
    return [
      {
        starts: cell.starts,
        counts: part,
        size,
        depth,
        shapes: sides[0],
        fewestFairlets,
        firstMember: cell.firstMember,
      },
      {
        starts: without(cell.starts, part, -1),
        counts: without(cell.counts, part),
        size: cell.size - size,
        depth,
        shapes: sides[1],
        fewestFairlets: cell.fewestFairlets - fewestFairlets,
        firstMember: cell.firstMember + size,
      },
    ];
  }

  /** Makes the cell a fairlet. */
  close({ starts, counts, firstMember }: Cell): void {
    const { members, isFirst, pointAt, items } = this.arrays;
    isFirst[firstMember] = 1;
    for (let color = 0, filled = firstMember; color < counts.length; color++) {
      for (let rank = 0; rank < counts[color]; rank++) members[filled++] = pointAt[items[starts[color] + rank]];
    }
  }

  /** Brings each colour's `part` lowest keys to the front of its run. `project` has done most of that. */
  arrange({ starts, counts }: Cell, part: Shape): void {
    for (let color = 0; color < counts.length; color++) {
      const rank = starts[color] + part[color];
      const border = starts[color] + this.below[color];
      if (rank < border) partitionAtRank(this.keys, this.items, starts[color], border, rank);
      if (rank > border) partitionAtRank(this.keys, this.items, border, starts[color] + counts[color], rank);
    }
  }

  /** Sets each key to the point's signed distance from a plane. Each colour's negative ones go first, and are counted. */
  project({ starts, counts }: Cell, normal: Float64Array, offset: number): Shape {
    const { items, keys } = this;
    const { coordinates, dimensions } = this.points;
    const below: number[] = [];
    for (let color = 0; color < counts.length; color++) {
      let border = starts[color];
      for (let at = border, end = at + counts[color]; at < end; at++) {
        const item = items[at];
        let key = -offset;
        for (let axis = 0, from = item * dimensions; axis < dimensions; axis++)
          key += normal[axis] * coordinates[from++];
        if (key < 0) {
          items[at] = items[border];
          keys[at] = keys[border];
          items[border] = item;
          keys[border++] = key;
        } else keys[at] = key;
      }
      below.push(border - starts[color]);
    }
    this.below = below;
    return below;
  }

  /** Moves each row to its item's place. All cells above this one have done so, so the rows lie within its runs. */
  private gatherRows({ starts, counts }: Cell): void {
    const { points, pointAt, items } = this.arrays;
    starts.forEach((start, color) => {
      const run = items.subarray(start, start + counts[color]);
      points.coordinates.set(selectPoints(points, run).coordinates, start * points.dimensions);
      const moved = new Int32Array(run.length);
      for (let rank = 0; rank < run.length; rank++) {
        moved[rank] = pointAt[run[rank]];
        run[rank] = start + rank;
      }
      pointAt.set(moved, start);
    });
  }
}
