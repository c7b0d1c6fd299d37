// Multiplies points by a matrix of weights, for src/trees/k-means/costs.ts. The matrix has a row of constants, and then
// a row for each axis. Its width is a multiple of 16, because that many columns are summed at once, in registers.
import { floatAt } from "./arrays";

const STEP_BYTES: usize = 128;
/** An *entry* is a coordinate that is not zero, and the address of its axis's row of weights. */
const ENTRY_BYTES: usize = 16;

/** Writes `width` sums for each of `count` points. `entries` has room for one point's entries. */
export function multiplyPoints(
  points: usize,
  count: i32,
  dimensions: i32,
  weights: usize,
  width: i32,
  entries: usize,
  sums: usize,
): void {
  const rowBytes = (<usize>width) << 3;
  for (let point = 0; point < count; point++) {
    // Most axes of a category are zero, and are skipped.
    let end = entries;
    for (let axis = 0; axis < dimensions; axis++) {
      const value = floatAt(points, point * dimensions + axis);
      store<f64>(end, value);
      store<usize>(end, weights + <usize>(axis + 1) * rowBytes, 8);
      end += ENTRY_BYTES * <usize>(value !== 0);
    }
    for (let column: usize = 0; column < rowBytes; column += STEP_BYTES)
      sumColumns(entries, end, column, weights + column, sums + <usize>point * rowBytes + column);
  }
}

function sumColumns(entries: usize, end: usize, column: usize, constants: usize, sums: usize): void {
  let a = v128.load(constants);
  let b = v128.load(constants, 16);
  let c = v128.load(constants, 32);
  let d = v128.load(constants, 48);
  let e = v128.load(constants, 64);
  let f = v128.load(constants, 80);
  let g = v128.load(constants, 96);
  let h = v128.load(constants, 112);
  for (let entry = entries; entry < end; entry += ENTRY_BYTES) {
    const value = v128.load64_splat(entry);
    const row = load<usize>(entry, 8) + column;
    a = f64x2.add(a, f64x2.mul(value, v128.load(row)));
    b = f64x2.add(b, f64x2.mul(value, v128.load(row, 16)));
    c = f64x2.add(c, f64x2.mul(value, v128.load(row, 32)));
    d = f64x2.add(d, f64x2.mul(value, v128.load(row, 48)));
    e = f64x2.add(e, f64x2.mul(value, v128.load(row, 64)));
    f = f64x2.add(f, f64x2.mul(value, v128.load(row, 80)));
    g = f64x2.add(g, f64x2.mul(value, v128.load(row, 96)));
    h = f64x2.add(h, f64x2.mul(value, v128.load(row, 112)));
  }
  v128.store(sums, a);
  v128.store(sums, b, 16);
  v128.store(sums, c, 32);
  v128.store(sums, d, 48);
  v128.store(sums, e, 64);
  v128.store(sums, f, 80);
  v128.store(sums, g, 96);
  v128.store(sums, h, 112);
}
