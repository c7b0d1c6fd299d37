// Holds what every loop of the kernel needs to know: where the points are, and which measure is summed. A similarity is
// always negated here, so that the smallest value is the closest under both measures.

let points: usize = 0;
/** Each point takes this many bytes. */
export let stride: usize = 0;
let similarity: bool = false;
let cosine: bool = false;
/** For precomputed distances, this is a square matrix of the proximity, and a point's one coordinate is its row there. */
export let matrix: usize = 0;
export let matrixSize: usize = 0;
let thread = 0;
/** sums.ts works on a *chunk* of at most `chunkCells` points at a time. This thread keeps their list and their sums here. */
export let chunkList: usize = 0;
export let chunkSums: usize = 0;
export let chunkCells = 0;

/** What src/kernel/workspace.ts has put in memory. Above 8 dimensions, `paddedDimensions` is a multiple of 4. */
@unmanaged
export class Setup {
  points: usize = 0;
  paddedDimensions: usize = 0;
  isSimilarity: i32 = 0;
  isCosine: i32 = 0;
  matrix: usize = 0;
  matrixSize: usize = 0;
  /** These two arrays have `chunkCells` cells for each thread. */
  chunkLists: usize = 0;
  chunkSums: usize = 0;
  chunkCells: i32 = 0;
}

export function configure(setup: Setup, ownThread: i32): void {
  points = setup.points;
  stride = setup.paddedDimensions << 3;
  similarity = setup.isSimilarity !== 0;
  cosine = setup.isCosine !== 0;
  matrix = setup.matrix;
  matrixSize = setup.matrixSize;
  thread = ownThread;
  chunkCells = setup.chunkCells;
  chunkList = setup.chunkLists + ((<usize>(thread * chunkCells)) << 2);
  chunkSums = setup.chunkSums + ((<usize>(thread * chunkCells)) << 3);
}

export function isSimilarity(): bool {
  return similarity;
}

export function isCosine(): bool {
  return cosine;
}

/** Turns two squared Euclidean distances into the proximity. src/geometry/distances.ts has the formulas. */
export function measureAt(squared: v128): v128 {
  const one = f64x2.splat(1);
  if (cosine) {
    const half = f64x2.mul(squared, f64x2.splat(0.5));
    return similarity ? f64x2.sub(f64x2.mul(half, f64x2.splat(0.5)), one) : half;
  }
  const distance = f64x2.sqrt(squared);
  return similarity ? f64x2.div(f64x2.splat(-1), f64x2.add(one, distance)) : distance;
}

export function threadNumber(): i32 {
  return thread;
}

export function pointAt(index: i32): usize {
  return points + <usize>index * stride;
}
