import seedrandom from "seedrandom";

export interface Random {
  /** Uniform on the 32-bit signed integers. */
  int32(): number;
}

/** Each purpose gets its own stream, so drawing more numbers for one never shifts another. */
export function createRandom(purpose: string, seed: number): Random {
  // xor128 is the quickest generator but mixes its seed poorly; alea hashes well, so it writes the seed.
  const hashed = seedrandom.alea(`${purpose}/${seed}`);
  return seedrandom.xor128([hashed.int32(), hashed.int32(), hashed.int32(), hashed.int32()].join());
}

/** Uniform on [0, 1). */
export function randomFraction(random: Random): number {
  return (random.int32() >>> 0) * 2 ** -32;
}

export function randomBelow(random: Random, bound: number): number {
  return (randomFraction(random) * bound) | 0;
}

export function randomGaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - randomFraction(random))) * Math.cos(2 * Math.PI * randomFraction(random));
}

/** Fisher–Yates in place, stopped once the first `count` items are drawn. Returns those. */
export function shuffle(items: Int32Array, random: Random, count: number = items.length): Int32Array {
  for (let drawn = 0; drawn < count; drawn++) {
    const other = drawn + randomBelow(random, items.length - drawn);
    const item = items[other];
    items[other] = items[drawn];
    items[drawn] = item;
  }
  return items.subarray(0, count);
}
