// Selection by rank, in expected linear time (Hoare's Find, 1961).

/** Up to this many keys are sorted by insertion. */
const LONGEST_INSERTION = 16;

/**
 * Hoare's quickselect on `keys[start … end)`, moving `items` in step: afterwards no key before `rank` is larger,
 * and none after it smaller, than the key at `rank`.
 */
export function partitionAtRank(keys: Float64Array, items: Int32Array, start: number, end: number, rank: number): void {
  let low = start;
  let high = end - 1;
  while (low < high && low <= rank && rank <= high) {
    const pivot = medianOfThree(keys[low], keys[(low + high) >> 1], keys[high]);
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[left] < pivot) left++;
      while (keys[right] > pivot) right--;
      if (left > right) break;
      const key = keys[left];
      const item = items[left];
      keys[left] = keys[right];
      items[left++] = items[right];
      keys[right] = key;
      items[right--] = item;
    }
    if (rank <= right) high = right;
    else low = left;
  }
}

/** Sorts `keys[start … end)`, and moves `items` in step. */
export function sortByKey(keys: Float64Array, items: Int32Array, start: number, end: number): void {
  if (end - start > LONGEST_INSERTION) {
    const middle = (start + end) >> 1;
    partitionAtRank(keys, items, start, end, middle);
    sortByKey(keys, items, start, middle);
    sortByKey(keys, items, middle + 1, end);
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const key = keys[next];
    const item = items[next];
    let at = next;
    for (; at > start && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      items[at] = items[at - 1];
    }
    keys[at] = key;
    items[at] = item;
  }
}

function medianOfThree(first: number, second: number, third: number): number {
  return Math.max(Math.min(first, second), Math.min(Math.max(first, second), third));
}
