import { messageOf, SystemError } from "../base/errors.js";
import { KERNEL_BASE64, SHARED_KERNEL_BASE64 } from "./kernel.generated.js";
import type { Kernel } from "./kernel-exports.js";
import type { Measure, Points } from "./points.js";
import { hasThreads, ThreadPool } from "./threads.js";

/** The kernel with points loaded, and arrays carved from its memory. The arrays start with arbitrary content. */
export interface Workspace {
  readonly kernel: Kernel;
  readonly threadPool: ThreadPool;
  /** The points start at address 0, with so many coordinates each. */
  readonly paddedDimensions: number;
  /** Turns one of the kernel's sums into the sum of the measure. */
  readonly sign: 1 | -1;
  floats(length: number): Float64Array;
  ints(length: number): Int32Array;
}

const PAGE_BYTES = 65_536;

const MOST_PAGES = 65_536;
const ALIGNMENT = 64;
const MOST_ARRAYS = 32;
/** Starting threads takes longer than they would save on fewer coordinates of pairs than this. */
const LEAST_SHARED_WORK = 1e9;
const MOST_THREADS = 256;

interface Instance {
  kernel: Kernel;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  mostPages: number;
}

const compiled = new Map<string, WebAssembly.Module>();
// Touching fresh memory is slow, so consecutive calls share an instance; held weakly, it is freed once they stop.
let idle: WeakRef<Instance> | undefined;
let idleShared: WeakRef<Instance> | undefined;

export function paddedDimensionsOf({ dimensions }: Pick<Points, "dimensions">): number {
  return dimensions <= 8 ? dimensions : Math.ceil(dimensions / 4) * 4;
}

/** Runs `work` with the points in the kernel's memory and `extraBytes` more of it to carve arrays from. */
export function withKernel<Result>(
  points: Points,
  measure: Measure,
  extraBytes: number,
  work: (workspace: Workspace) => Result,
  mostThreads = 1,
): Result {
  const paddedDimensions = paddedDimensionsOf(points);
  const isWorthSharing = (points.count ** 2 / 2) * Math.max(7, paddedDimensions / 2) >= LEAST_SHARED_WORK;
  const threads = isWorthSharing && hasThreads() ? Math.min(mostThreads, MOST_THREADS) : 1;
  const pages = Math.ceil((points.count * paddedDimensions * 8 + extraBytes + MOST_ARRAYS * ALIGNMENT) / PAGE_BYTES);
  const instance = takeInstance(pages, threads > 1);
  const { kernel, module, memory } = instance;
  let used = 0;
  const reserve = (bytes: number): number => {
    const address = used;
    used += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return address;
  };
  const floats = (length: number): Float64Array => new Float64Array(memory.buffer, reserve(length * 8), length);
  const ints = (length: number): Int32Array => new Int32Array(memory.buffer, reserve(length * 4), length);

  const padded = floats(points.count * paddedDimensions);
  copyPadded(points, padded, paddedDimensions);
  const configuration: [number, number, number] = [
    padded.byteOffset,
    paddedDimensions,
    measure === "similarity" ? 1 : 0,
  ];
  kernel.configure(...configuration);
  const threadPool = new ThreadPool(kernel, threads, threads > 1 ? { module, memory, configuration } : undefined);
  try {
    const result = work({
      kernel,
      threadPool,
      paddedDimensions,
      sign: measure === "similarity" ? -1 : 1,
      floats,
      ints,
    });
    if (threads > 1) idleShared = new WeakRef(instance);
    else idle = new WeakRef(instance);
    return result;
  } finally {
    threadPool.dismiss();
  }
}

function takeInstance(pages: number, shared: boolean): Instance {
  const instance = (shared ? idleShared : idle)?.deref();
  if (shared) idleShared = undefined;
  else idle = undefined;
  try {
    if (!instance) return createInstance(pages, shared);
    const missing = pages - instance.memory.buffer.byteLength / PAGE_BYTES;
    if (pages > instance.mostPages) return createInstance(pages, shared);
    if (missing > 0) instance.memory.grow(missing);
    return instance;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new SystemError(
      `Cannot get ${Math.ceil((pages * PAGE_BYTES) / 1e6)} MB of WebAssembly memory (${messageOf(error)}). If ulimit -v is ` +
        "set, run Node with --disable-wasm-trap-handler, also through NODE_OPTIONS, or raise the limit.",
    );
  }
}

function createInstance(pages: number, shared: boolean): Instance {
  const code = shared ? SHARED_KERNEL_BASE64 : KERNEL_BASE64;
  const module =
    compiled.get(code) ?? new WebAssembly.Module(Uint8Array.from(atob(code), (character) => character.charCodeAt(0)));
  compiled.set(code, module);
  // Shared memory reserves at once all that it may grow to. Twice is enough for a plain tree to reuse a fair one's.
  const mostPages = Math.min(MOST_PAGES, shared ? 2 * pages : Infinity);
  const memory = new WebAssembly.Memory(shared ? { initial: pages, maximum: mostPages, shared } : { initial: pages });
  return {
    module,
    memory,
    mostPages,
    kernel: new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel,
  };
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
