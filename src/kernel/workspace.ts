// Loads the WebAssembly kernel of `assembly/`, copies points into its memory, and hands out arrays from that memory.
// The kernel allocates nothing, so each caller says beforehand how many bytes it needs.

import { indicesBelow } from "../base/arrays.js";
import { messageOf, SystemError } from "../base/errors.js";
import { startableThreads, ThreadTeam } from "../base/threads.js";
import { copyMatrix, type Proximity } from "../geometry/distances.js";
import type { Points } from "../geometry/points.js";
import { KERNEL_JOBS, type Kernel, type KernelJob } from "./exports.js";
import { KERNEL_BASE64, SHARED_KERNEL_BASE64, STRUCT_FIELDS } from "./kernel.generated.js";

/** The kernel with points loaded into its memory. Arrays allocated there start with arbitrary content. */
export interface Workspace {
  readonly kernel: Kernel;
  readonly team: ThreadTeam<KernelJob>;
  /** The points, at address 0, with `paddedDimensions` coordinates each. */
  readonly coordinates: Float64Array;
  readonly paddedDimensions: number;
  /** The kernel negates similarities. Multiplying one of its sums by this gives the sum of the proximity. */
  readonly sign: 1 | -1;
  floats(length: number): Float64Array;
  ints(length: number): Int32Array;
  copyOf(values: Int32Array): Int32Array;
  /** Copies more points into the kernel's memory, with the same padding. */
  padded(points: Points): Float64Array;
  /** Runs a step whose arrays are not needed afterwards, so that the next reuses their memory. */
  borrow<Result>(step: () => Result): Result;
  /** Stores one of the kernel's structs: at the place of an earlier one if that is given, and else in new memory. */
  struct<Name extends StructName>(name: Name, fields: StructFields<Name>, earlier?: Int32Array): Int32Array;
}

type StructName = keyof typeof STRUCT_FIELDS;
/** The values of a struct's fields. An array is stored as its address. */
export type StructFields<Name extends StructName> = Record<
  (typeof STRUCT_FIELDS)[Name][number],
  number | ArrayBufferView
>;

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
const ALIGNMENT = 64;
/** The memory has room to align this many arrays. */
const MOST_ARRAYS = 48;
/**
 * In assembly/sums.ts, each thread lists this many points at a time. A list of this length fits in the CPU's L1 cache.
 * assembly/stock.ts borrows the same cells, and needs twice its STEP_POINTS.
 */
const CHUNK_CELLS = 256;
/** Threads are worth starting only if the number of pairs, times a weight for the dimensions, reaches this. */
const LEAST_SHARED_WORK = 4e8;
const HELPER_KERNEL = `({ module, memory, setup }, thread) => {
  const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports;
  kernel.configure(setup, thread);
  return kernel;
}`;

interface Instance {
  kernel: Kernel;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  mostPages: number;
}

const compiled = new Map<string, WebAssembly.Module>();
// Touching fresh memory is slow, so consecutive calls share an instance. It is held weakly, so it is freed once they
// stop.
let idle: WeakRef<Instance> | undefined;
let idleShared: WeakRef<Instance> | undefined;
/** Once `keepKernelLoaded` has been called, this holds the last instance, so that it is not freed. */
let kept: { instance?: Instance } | undefined;

/**
 * Keeps the kernel and its memory until the process ends, which suits one that only runs trials. Each time that an
 * instance is freed, V8 throws away the compiled code of all its callers.
 */
export function keepKernelLoaded(): void {
  kept = {};
}

/** Above 8 dimensions the kernel reads four coordinates at a time, so points are padded to a multiple of 4. */
export function paddedDimensionsOf({ dimensions }: Pick<Points, "dimensions">): number {
  return dimensions <= 8 ? dimensions : Math.ceil(dimensions / 4) * 4;
}

/** Runs `work` with the points in the kernel's memory, and with `extraBytes` more of that memory for its arrays. */
export function withKernel<Result>(
  points: Points,
  proximity: Proximity,
  extraBytes: number,
  work: (workspace: Workspace) => Result,
  mostThreads = 1,
): Result {
  const paddedDimensions = paddedDimensionsOf(points);
  const isWorthSharing = (points.count ** 2 / 2) * Math.max(7, paddedDimensions / 2) >= LEAST_SHARED_WORK;
  const threads = isWorthSharing ? startableThreads(mostThreads) : 1;
  const matrixSize = points.matrix ? points.count : 0;
  const ownBytes = 8 * (points.count * paddedDimensions + matrixSize ** 2) + 12 * threads * CHUNK_CELLS;
  const pages = Math.ceil((ownBytes + extraBytes + MOST_ARRAYS * ALIGNMENT) / PAGE_BYTES);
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
  const copyOf = (values: Int32Array): Int32Array => {
    const copy = ints(values.length);
    copy.set(values);
    return copy;
  };
  const padded = (rows: Points): Float64Array =>
    copyPadded(rows, floats(rows.count * paddedDimensions), paddedDimensions);
  const borrow: Workspace["borrow"] = (step) => {
    const before = used;
    const result = step();
    used = before;
    return result;
  };
  const struct: Workspace["struct"] = (name, fields, stored = ints(STRUCT_FIELDS[name].length)) => {
    const values = STRUCT_FIELDS[name].map((field) => fields[field as keyof typeof fields]);
    stored.set(values.map((value) => (typeof value === "number" ? value : value.byteOffset)));
    return stored;
  };

  // For a matrix, the kernel gets only these points' rows and columns, so each point's coordinate becomes its index
  // here.
  const coordinates = padded(points);
  const matrix = floats(matrixSize ** 2);
  if (matrixSize > 0) {
    copyMatrix(points, proximity, matrix);
    coordinates.set(indicesBelow(matrixSize));
  }
  const setup = struct("Setup", {
    points: coordinates,
    paddedDimensions,
    isSimilarity: Number(proximity === "similarity"),
    isCosine: Number(points.isCosine ?? false),
    matrix,
    matrixSize,
    chunkLists: ints(threads * CHUNK_CELLS),
    chunkSums: floats(threads * CHUNK_CELLS),
    chunkCells: CHUNK_CELLS,
  }).byteOffset;
  kernel.configure(setup, 0);
  const recipe = { source: HELPER_KERNEL, data: { module, memory, setup } };
  const team = new ThreadTeam(KERNEL_JOBS, kernel, threads, recipe);
  try {
    const sign = proximity === "similarity" ? -1 : 1;
    const result = work({
      kernel,
      team,
      coordinates,
      paddedDimensions,
      sign,
      floats,
      ints,
      copyOf,
      padded,
      borrow,
      struct,
    });
    if (threads > 1) idleShared = new WeakRef(instance);
    else idle = new WeakRef(instance);
    if (kept) kept.instance = instance;
    return result;
  } finally {
    team.dismiss();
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
  // Shared memory reserves at once all that it may grow to. With twice the need, a plain tree can reuse a fair tree's.
  const mostPages = Math.min(MOST_PAGES, shared ? 2 * pages : Infinity);
  const memory = new WebAssembly.Memory(shared ? { initial: pages, maximum: mostPages, shared } : { initial: pages });
  return {
    module,
    memory,
    mostPages,
    kernel: new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel,
  };
}

function copyPadded({ count, dimensions, coordinates }: Points, target: Float64Array, width: number): Float64Array {
  if (width === dimensions) target.set(coordinates);
  else {
    target.fill(0);
    for (let point = 0; point < count; point++)
      target.set(coordinates.subarray(point * dimensions, (point + 1) * dimensions), point * width);
  }
  return target;
}
