// Makes rows of numbers in the kernel's memory, where they can be added with SIMD.
import type { Workspace } from "./workspace.js";

/** Rounds the width of a row up to a multiple of 4, because the kernel scans four cells at a time. */
export function rowWidth(cells: number): number {
  return Math.ceil(cells / 4) * 4;
}

export function rowsBytes(count: number, cells: number): number {
  return 8 * count * rowWidth(cells);
}

/** Returns `count` rows of zeros, each with this many cells. */
export function createRows(workspace: Workspace, count: number, cells: number): Float64Array[] {
  const width = rowWidth(cells);
  const all = workspace.floats(count * width).fill(0);
  return Array.from({ length: count }, (_, row) => all.subarray(row * width, row * width + cells));
}

/** Adds a multiple of `source` to `target`, which must come from `createRows`, since the kernel may write to its padding. */
export function addScaledRow({ kernel }: Workspace, target: Float64Array, source: Float64Array, factor: number): void {
  kernel.addRow(target.byteOffset, source.byteOffset, factor, target.length);
}
