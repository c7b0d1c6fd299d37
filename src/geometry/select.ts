// Selection by rank, in expected linear time (Hoare's Find, 1961), and the axis to select on.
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

/** The axis on which `items[start … end)` vary most, judged from a few dozen of them. */
export function widestAxis(
  coordinates: Float64Array,
  dimensions: number,
  items: Int32Array,
  start: number,
  end: number,
  axes: number = dimensions,
): number {
  const step = 1 + ((end - start) >> 6);
  let widest = 0;
  let widestSpread = -1;
  for (let axis = 0; axis < axes; axis++) {
    const origin = coordinates[items[start] * dimensions + axis];
    let total = 0;
    let squares = 0;
    let seen = 0;
    for (let at = start; at < end; at += step, seen++) {
      const offset = coordinates[items[at] * dimensions + axis] - origin;
      total += offset;
      squares += offset * offset;
    }
    const spread = squares - (total * total) / seen;
    if (spread > widestSpread) {
      widestSpread = spread;
      widest = axis;
    }
  }
  return widest;
}
