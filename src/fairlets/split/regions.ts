// The memory of the top-down split. A *region* is a fair set of points that is yet to be split into fairlets. It is one
// run of a shared array for each group, so dividing it only reorders its own runs, and threads can split regions at once.
import { indicesBelow } from "../../base/arrays.js";
import { type Partition, partitionByLabel } from "../../base/partition.js";
import { copyRows, type Points, selectPoints } from "../../geometry/points.js";
import type { Grouping } from "../constraint.js";
import type { GroupRuns } from "../division/divider.js";
import { mapShape, pointsIn, without } from "../fair-part.js";
import { type Division, fairletsIn, type ShapeMultiset } from "../shape-multiset.js";

export interface SplitRegion extends GroupRuns {
  depth: number;
  /** The shapes of the fairlets that the region would have if it used no more of the constraint's slack. */
  shapes: ShapeMultiset;
  /** A division uses the constraint's slack only if that leaves at least this many fairlets. */
  fewestFairlets: number;
  /** The place of the region's first point in `RegionArrays.members`. */
  firstMember: number;
}

export interface RegionArrays {
  /** A copy of the points. Its rows move, so that those of a large region stay side by side. */
  points: Points;
  /** Each row's index in the input. */
  pointAt: Int32Array;
  /** The divider's items, which are rows of `points`, and their keys. */
  items: Int32Array;
  keys: Float64Array;
  /** The result: the points, fairlet after fairlet, and a 1 wherever a fairlet starts. */
  members: Int32Array;
  isFirst: Int32Array;
}

/** A region with up to this many coordinates fits in the CPU's cache, so its rows are not moved together. */
const MOST_SCATTERED = 32_768;

/** Sorts the points by cluster and then by group, and returns each cluster's runs. */
export function layOut(
  points: Points,
  { groupOf, names }: Grouping,
  clusterOf: Int32Array,
  clusters: number,
  isShared: boolean,
): { arrays: RegionArrays; runs: GroupRuns[] } {
  const { count, dimensions } = points;
  const Memory = isShared ? SharedArrayBuffer : ArrayBuffer;
  const ints = (): Int32Array => new Int32Array(new Memory(4 * count));
  const floats = (length: number): Float64Array => new Float64Array(new Memory(8 * length));
  const runOf = groupOf.map((group, point) => clusterOf[point] * names.length + group);
  const { members, offsets } = partitionByLabel(runOf, clusters * names.length);
  const [coordinates, pointAt, items] = [floats(count * dimensions), ints(), ints()];
  copyRows(points, members, coordinates, dimensions);
  pointAt.set(members);
  items.set(indicesBelow(count));
  const runs = Array.from({ length: clusters }, (_, cluster) => {
    const starts = mapShape(Array.from(names.keys()), (group) => offsets[cluster * names.length + group]);
    const counts = mapShape(starts, (start, group) => offsets[cluster * names.length + group + 1] - start);
    return { starts, counts, size: pointsIn(counts) };
  });
  const sorted = { count, dimensions, coordinates };
  return { arrays: { points: sorted, pointAt, items, keys: floats(count), members: ints(), isFirst: ints() }, runs };
}

/** Returns the two sides of a region that the divider has arranged. */
export function sidesOf(
  arrays: RegionArrays,
  region: SplitRegion,
  { part, sides }: Division,
): [SplitRegion, SplitRegion] {
  if (region.size * arrays.points.dimensions > MOST_SCATTERED) gatherRows(arrays, region);
  const size = pointsIn(part);
  const depth = region.depth + 1;
  const share = fairletsIn(sides[0]) / (fairletsIn(sides[0]) + fairletsIn(sides[1]));
  const fewestFairlets = Math.round(share * region.fewestFairlets);
  const { starts, firstMember } = region;
  return [
    { starts, counts: part, size, depth, shapes: sides[0], fewestFairlets, firstMember },
    {
      starts: without(starts, part, -1),
      counts: without(region.counts, part),
      size: region.size - size,
      depth,
      shapes: sides[1],
      fewestFairlets: region.fewestFairlets - fewestFairlets,
      firstMember: firstMember + size,
    },
  ];
}

/** Copies the region's rows into the order of its items. Its ancestors did the same, so its rows lie within its runs. */
function gatherRows({ points, pointAt, items }: RegionArrays, { starts, counts }: SplitRegion): void {
  starts.forEach((start, group) => {
    const run = items.subarray(start, start + counts[group]);
    points.coordinates.set(selectPoints(points, run).coordinates, start * points.dimensions);
    const moved = new Int32Array(run.length);
    for (let rank = 0; rank < run.length; rank++) {
      moved[rank] = pointAt[run[rank]];
      run[rank] = start + rank;
    }
    pointAt.set(moved, start);
  });
}

export function storeFairlet({ members, isFirst, pointAt, items }: RegionArrays, region: SplitRegion): void {
  const { starts, counts, firstMember } = region;
  isFirst[firstMember] = 1;
  for (let group = 0, filled = firstMember; group < counts.length; group++) {
    for (let rank = 0; rank < counts[group]; rank++) members[filled++] = pointAt[items[starts[group] + rank]];
  }
}

/** Returns the fairlets once all are stored. Those that are near in space are near in the list. */
export function storedFairlets({ members, isFirst }: RegionArrays): Partition {
  const offsets = indicesBelow(members.length + 1).filter((at) => at === members.length || isFirst[at]);
  return { count: offsets.length - 1, offsets, members: members.slice() };
}
