// The operations on rows that src/trees/linkage/row-cache.ts and chain.ts need. A row is an array of f64, with a cell
// for each cluster. Its width is always a multiple of 4. A *holder* is a cluster whose row is in the cache.
import { floatAt, intAt, setFloat } from "./arrays";

/** Adds a multiple of `source` to `target`, two cells at a time. An odd `width` is rounded up. */
export function addRow(target: usize, source: usize, factor: f64, width: usize): void {
  const factors = f64x2.splat(factor);
  for (let offset: usize = 0; offset < width << 3; offset += 16)
    v128.store(target + offset, f64x2.add(v128.load(target + offset), f64x2.mul(factors, v128.load(source + offset))));
}

/**
 * Returns the first index with the least `row[i] · weights[i]`, or −1. A NaN weight leaves its index out.
 * It skips eight cells at a time while none is less than the least so far, so it may read four cells past the row.
 */
export function leastWeighted(row: usize, weights: usize, width: usize): i32 {
  let least: f64 = Infinity;
  let bound = f64x2.splat(least);
  let found = -1;
  for (let offset: usize = 0; offset < width << 3; offset += 64) {
    const cells = row + offset;
    const factors = weights + offset;
    let lowest = f64x2.pmin(bound, f64x2.mul(v128.load(cells), v128.load(factors)));
    lowest = f64x2.pmin(lowest, f64x2.mul(v128.load(cells, 16), v128.load(factors, 16)));
    lowest = f64x2.pmin(lowest, f64x2.mul(v128.load(cells, 32), v128.load(factors, 32)));
    lowest = f64x2.pmin(lowest, f64x2.mul(v128.load(cells, 48), v128.load(factors, 48)));
    if (!i64x2.bitmask(f64x2.lt(lowest, bound))) continue;
    for (let at = offset, end = min(offset + 64, width << 3); at < end; at += 8) {
      const weighted = load<f64>(row + at) * load<f64>(weights + at);
      if (weighted < least) {
        least = weighted;
        found = <i32>(at >> 3);
      }
    }
    bound = f64x2.splat(least);
  }
  return found;
}

/** Adds to a row each holder's cell in one column. `rows` has the address of each slot's row. */
export function addColumn(row: usize, column: i32, holders: usize, count: i32, rows: usize): void {
  for (let at = 0; at < count; at++) {
    const holder = intAt(holders, at);
    setFloat(row, holder, floatAt(row, holder) + floatAt(<usize>intAt(rows, holder), column));
  }
}

/** Adds each listed cell of `source` to a row, under the owner that is listed beside it. */
export function addListed(row: usize, source: usize, listed: usize, owners: usize, count: i32): void {
  for (let at = 0; at < count; at++) {
    const owner = intAt(owners, at);
    setFloat(row, owner, floatAt(row, owner) + floatAt(source, intAt(listed, at)));
  }
}

/** Applies the merges `from … to` of a log of kept and absorbed slots to a row. */
export function catchUp(row: usize, log: usize, from: i32, to: i32): void {
  for (let merge = from; merge < to; merge++) {
    const kept = row + ((<usize>intAt(log, 2 * merge)) << 3);
    store<f64>(kept, load<f64>(kept) + load<f64>(row + ((<usize>intAt(log, 2 * merge + 1)) << 3)));
  }
}

/** Copies the listed columns of a row to the front of `target`. */
export function keepColumns(target: usize, source: usize, columns: usize, count: i32): void {
  for (let at = 0; at < count; at++)
    store<f64>(target + ((<usize>at) << 3), load<f64>(source + ((<usize>intAt(columns, at)) << 3)));
}
