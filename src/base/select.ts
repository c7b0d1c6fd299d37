// Selection by rank, in expected linear time (Hoare's Find, 1961).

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

function medianOfThree(first: number, second: number, third: number): number {
  return Math.max(Math.min(first, second), Math.min(Math.max(first, second), third));
}
