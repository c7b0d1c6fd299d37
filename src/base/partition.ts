import { countLabels, indicesBelow, largestOf } from "./arrays.js";

/** A partition of points into sets, such as fairlets or clusters. Set s is `members[offsets[s] … offsets[s+1])`. */
export interface Partition {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly members: Int32Array;
}

export function singletons(count: number): Partition {
  return { count, offsets: indicesBelow(count + 1), members: indicesBelow(count) };
}

/** Returns the partition whose set s holds the points with the label s, in ascending order. */
export function partitionByLabel(labels: ArrayLike<number>, count: number): Partition {
  const offsets = new Int32Array(count + 1);
  for (let point = 0; point < labels.length; point++) offsets[labels[point] + 1]++;
  for (let set = 0; set < count; set++) offsets[set + 1] += offsets[set];
  const filled = offsets.slice(0, count);
  const members = new Int32Array(labels.length);
  for (let point = 0; point < labels.length; point++) members[filled[labels[point]]++] = point;
  return { count, offsets, members };
}

/** Renumbers labels, all below `limit`, as 0, 1, … in order of first appearance, which also drops unused ones. */
export function labelsByAppearance(labels: Int32Array, limit: number = largestOf(labels) + 1): Int32Array {
  const renumbered = new Int32Array(limit).fill(-1);
  const dense = new Int32Array(labels.length);
  for (let point = 0, count = 0; point < labels.length; point++) {
    if (renumbered[labels[point]] < 0) renumbered[labels[point]] = count++;
    dense[point] = renumbered[labels[point]];
  }
  return dense;
}

export function partitionByAppearance(labels: Int32Array): Partition {
  const dense = labelsByAppearance(labels);
  return partitionByLabel(dense, largestOf(dense) + 1);
}

/** Returns the same sets in the given order. */
export function selectSets({ count, offsets, members }: Partition, order: Int32Array): Partition {
  const selected = { count, offsets: new Int32Array(count + 1), members: new Int32Array(members.length) };
  for (let set = 0, filled = 0; set < count; selected.offsets[++set] = filled)
    for (let at = offsets[order[set]]; at < offsets[order[set] + 1]; at++) selected.members[filled++] = members[at];
  return selected;
}

export function labelsOf({ count, offsets, members }: Partition): Int32Array {
  const labels = new Int32Array(members.length);
  for (let set = 0; set < count; set++) {
    for (let at = offsets[set]; at < offsets[set + 1]; at++) labels[members[at]] = set;
  }
  return labels;
}

export function membersOf(partition: Partition, set: number): Int32Array {
  return partition.members.subarray(partition.offsets[set], partition.offsets[set + 1]);
}

/** Counts, for each set of the partition, how many of its members have each label. */
export function countLabelsBySet(partition: Partition, labels: Int32Array, labelCount: number): number[][] {
  return Array.from({ length: partition.count }, (_, set) =>
    countLabels(
      membersOf(partition, set).map((point) => labels[point]),
      labelCount,
    ),
  );
}

export function setSizes({ count, offsets }: Partition): Int32Array {
  const sizes = new Int32Array(count);
  for (let set = 0; set < count; set++) sizes[set] = offsets[set + 1] - offsets[set];
  return sizes;
}

export function toLists(partition: Partition): number[][] {
  return Array.from({ length: partition.count }, (_, set) => Array.from(membersOf(partition, set)));
}
