import seedrandom from "seedrandom";

export interface Random {
  /** Draws uniformly from the 32-bit signed integers. */
  int32(): number;
}

/** Each purpose gets its own stream, so drawing more numbers for one never shifts another. */
export function createRandom(purpose: string, seed: number): Random {
  return generatorFor(purpose, seed);
}

/** Returns the four words with which the same stream starts, for a loop that runs the generator itself. */
export function generatorState(purpose: string, seed: number): seedrandom.State.Xor128 {
  return generatorFor(purpose, seed).state();
}

/** Returns a function that fills arrays from the same stream. It keeps the state in registers, so it is much faster. */
export function createFiller(purpose: string, seed: number): (target: Int32Array) => void {
  const { x, y, z, w } = generatorState(purpose, seed);
  const state = Int32Array.of(x, y, z, w);
  return (target) => fillFrom(state, target);
}

function fillFrom(state: Int32Array, target: Int32Array): void {
  let oldest = state[0];
  let older = state[1];
  let newer = state[2];
  let newest = state[3];
  for (let at = 0; at < target.length; at++) {
    const mixed = oldest ^ (oldest << 11);
    oldest = older;
    older = newer;
    newer = newest;
    newest ^= (newest >>> 19) ^ mixed ^ (mixed >>> 8);
    target[at] = newest;
  }
  state.set([oldest, older, newer, newest]);
}

function generatorFor(purpose: string, seed: number): seedrandom.StatefulPRNG<seedrandom.State.Xor128> {
  // xor128 is the quickest generator, but it mixes its seed poorly. So alea, which hashes well, produces that seed.
  const hashed = seedrandom.alea(`${purpose}/${seed}`);
  return seedrandom.xor128([hashed.int32(), hashed.int32(), hashed.int32(), hashed.int32()].join(), { state: true });
}

/** Draws uniformly from [0, 1). */
export function randomFraction(random: Random): number {
  return (random.int32() >>> 0) * 2 ** -32;
}

export function randomBelow(random: Random, bound: number): number {
  return scaledBelow(random.int32(), bound);
}

/** Maps a uniform 32-bit integer to a whole number from 0 to `bound` − 1. */
export function scaledBelow(int32: number, bound: number): number {
  return ((int32 >>> 0) * 2 ** -32 * bound) | 0;
}

export function randomGaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - randomFraction(random))) * Math.cos(2 * Math.PI * randomFraction(random));
}

/** Shuffles in place (Fisher–Yates), but stops once the first `count` items are drawn, and returns those. */
export function shuffle(items: Int32Array, random: Random, count: number = items.length): Int32Array {
  for (let drawn = 0; drawn < count; drawn++) {
    const other = drawn + randomBelow(random, items.length - drawn);
    const item = items[other];
    items[other] = items[drawn];
    items[drawn] = item;
  }
  return items.subarray(0, count);
}
