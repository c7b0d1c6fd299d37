/**
 * A partition of points into sets, such as fairlets or clusters. Set g is `members[offsets[g] … offsets[g+1])`. The
 * name comes from "group by", and the sets need not be protected groups.
 */
export interface Groups {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly members: Int32Array;
}

export function indicesBelow(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let index = 0; index < count; index++) indices[index] = index;
  return indices;
}

export function singletons(count: number): Groups {
  return { count, offsets: indicesBelow(count + 1), members: indicesBelow(count) };
}

export function countLabels(labels: ArrayLike<number>, labelCount: number): number[] {
  const counts = new Array<number>(labelCount).fill(0);
  for (let index = 0; index < labels.length; index++) counts[labels[index]]++;
  return counts;
}

/** Gives each distinct key a number, in order of first appearance. Returns each key's number, and the distinct keys. */
export function indexKeys<Key>(keys: readonly Key[]): { indices: Int32Array; distinct: Key[] } {
  const indexOf = new Map<Key, number>();
  const indices = Int32Array.from(keys, (key) => {
    if (!indexOf.has(key)) indexOf.set(key, indexOf.size);
    return indexOf.get(key) as number;
  });
  return { indices, distinct: [...indexOf.keys()] };
}

/** Returns the partition whose set g holds the points with the label g, in ascending order. */
export function groupByLabel(labels: ArrayLike<number>, count: number): Groups {
  const offsets = new Int32Array(count + 1);
  for (let point = 0; point < labels.length; point++) offsets[labels[point] + 1]++;
  for (let group = 0; group < count; group++) offsets[group + 1] += offsets[group];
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

export function groupByAppearance(labels: Int32Array): Groups {
  const dense = labelsByAppearance(labels);
  return groupByLabel(dense, largestOf(dense) + 1);
}

/** Returns the same sets in the given order. */
export function selectGroups({ count, offsets, members }: Groups, order: Int32Array): Groups {
  const selected = { count, offsets: new Int32Array(count + 1), members: new Int32Array(members.length) };
  for (let group = 0, filled = 0; group < count; selected.offsets[++group] = filled)
    for (let at = offsets[order[group]]; at < offsets[order[group] + 1]; at++) selected.members[filled++] = members[at];
  return selected;
}

export function labelsOf({ count, offsets, members }: Groups): Int32Array {
  const labels = new Int32Array(members.length);
  for (let group = 0; group < count; group++) {
    for (let at = offsets[group]; at < offsets[group + 1]; at++) labels[members[at]] = group;
  }
  return labels;
}

export function membersOf(groups: Groups, group: number): Int32Array {
  return groups.members.subarray(groups.offsets[group], groups.offsets[group + 1]);
}

/** Counts, for each set of the partition, how many of its members have each label. */
export function countLabelsByGroup(groups: Groups, labels: Int32Array, labelCount: number): number[][] {
  return Array.from({ length: groups.count }, (_, group) =>
    countLabels(
      membersOf(groups, group).map((point) => labels[point]),
      labelCount,
    ),
  );
}

export function groupSizes({ count, offsets }: Groups): Int32Array {
  const sizes = new Int32Array(count);
  for (let group = 0; group < count; group++) sizes[group] = offsets[group + 1] - offsets[group];
  return sizes;
}

export function toLists(groups: Groups): number[][] {
  return Array.from({ length: groups.count }, (_, group) => Array.from(membersOf(groups, group)));
}

/** Does what `Math.max` does, for lists that are too long to pass as arguments. */
export function largestOf(values: ArrayLike<number>): number {
  let largest = -Infinity;
  for (let index = 0; index < values.length; index++) if (values[index] > largest) largest = values[index];
  return largest;
}

export function totalOf(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}
