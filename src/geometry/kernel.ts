import { KERNEL_BASE64 } from "./kernel.generated.js";
import type { Measure, Points } from "./points.js";

/** The exports of `assembly/kernel.ts`. Arrays are passed as their `byteOffset`; similarities come back negated. */
export interface Kernel {
  memory: WebAssembly.Memory;
  configure(points: number, paddedDimensions: number, useSimilarity: number): void;
  rangeSum(start: number, end: number, blockStart: number, count: number): number;
  gather(head: number, next: number, block: number): void;
  listSum(head: number, next: number, block: number, count: number): number;
  addPoolToRow(row: number, pool: number, poolSize: number, owners: number, block: number, count: number): void;
  addRow(target: number, source: number, width: number): void;
  leastWeighted(row: number, weights: number, width: number): number;
  useBoxes(blocks: number, dimensions: number, firstItem: number, arePoints: number, scratch: number): void;
  useWeights(): void;
  nearestItem(box: number, limit: number): number;
  foundGap(): number;
  refitBox(box: number): void;
  refitAbove(box: number): void;
  startSearch(box: number): void;
  nextWithin(squaredRadius: number, mostMeasured: number): number;
}

/** The kernel with points loaded, and arrays carved from its memory. The arrays start with arbitrary content. */
export interface Workspace {
  readonly kernel: Kernel;
  readonly paddedDimensions: number;
  /** Turns one of the kernel's sums into the sum of the measure. */
  readonly sign: 1 | -1;
  floats(length: number): Float64Array;
  ints(length: number): Int32Array;
}

const PAGE_BYTES = 65_536;
const ALIGNMENT = 64;
const MOST_ARRAYS = 16;

let compiled: WebAssembly.Module | undefined;
// Touching fresh memory is slow, so consecutive calls share an instance; held weakly, it is freed once they stop.
let idle: WeakRef<Kernel> | undefined;

export function paddedDimensionsOf({ dimensions }: Pick<Points, "dimensions">): number {
  return dimensions <= 8 ? dimensions : Math.ceil(dimensions / 4) * 4;
}

/** Runs `work` with the points in the kernel's memory and `extraBytes` more of it to carve arrays from. */
export function withKernel<Result>(
  points: Points,
  measure: Measure,
  extraBytes: number,
  work: (workspace: Workspace) => Result,
): Result {
  const paddedDimensions = paddedDimensionsOf(points);
  const kernel = takeKernel(points.count * paddedDimensions * 8 + extraBytes + MOST_ARRAYS * ALIGNMENT);
  let used = 0;
  const reserve = (bytes: number): number => {
    const address = used;
    used += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return address;
  };
  const floats = (length: number): Float64Array => new Float64Array(kernel.memory.buffer, reserve(length * 8), length);
  const ints = (length: number): Int32Array => new Int32Array(kernel.memory.buffer, reserve(length * 4), length);

  const padded = floats(points.count * paddedDimensions);
  copyPadded(points, padded, paddedDimensions);
  kernel.configure(padded.byteOffset, paddedDimensions, measure === "similarity" ? 1 : 0);
  const result = work({ kernel, paddedDimensions, sign: measure === "similarity" ? -1 : 1, floats, ints });
  idle = new WeakRef(kernel);
  return result;
}

function takeKernel(bytes: number): Kernel {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)));
  const kernel = idle?.deref() ?? (new WebAssembly.Instance(compiled).exports as unknown as Kernel);
  idle = undefined;
  const missing = bytes - kernel.memory.buffer.byteLength;
  if (missing > 0) kernel.memory.grow(Math.ceil(missing / PAGE_BYTES));
  return kernel;
}

function copyPadded({ count, dimensions, coordinates }: Points, target: Float64Array, paddedDimensions: number): void {
  if (paddedDimensions === dimensions) {
    target.set(coordinates);
    return;
  }
  target.fill(0);
  for (let point = 0; point < count; point++) {
    target.set(coordinates.subarray(point * dimensions, (point + 1) * dimensions), point * paddedDimensions);
  }
}
