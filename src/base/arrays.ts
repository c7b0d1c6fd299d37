// These small functions count, total and number the entries of arrays.

export function indicesBelow(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let index = 0; index < count; index++) indices[index] = index;
  return indices;
}

export function countLabels(labels: ArrayLike<number>, labelCount: number): number[] {
  // An array that is made at its full length is another kind to V8, for which the division would be compiled again.
  const counts: number[] = [];
  while (counts.length < labelCount) counts.push(0);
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

export function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Set(values)];
}
