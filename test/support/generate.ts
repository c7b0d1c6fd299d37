import fc from "fast-check";
import { partitionByAppearance } from "../../src/base/partition.js";
import { createRandom, randomBelow, randomGaussian, shuffle } from "../../src/base/random.js";

export function gaussianRows(count, dimensions, seed = 0) {
  const random = createRandom("test points", seed);
  return Array.from({ length: count }, () => Array.from({ length: dimensions }, () => randomGaussian(random)));
}

export function pointsOf(rows) {
  return { count: rows.length, dimensions: rows[0].length, coordinates: Float64Array.from(rows.flat()) };
}

/** So many points of each colour, in a shuffled order. */
export function groupingOf(counts, seed = 0) {
  const groupOf = Int32Array.from(counts.flatMap((count, group) => Array(count).fill(group)));
  return {
    groupOf: shuffle(groupOf, createRandom("test colours", seed)),
    names: counts.map((_, group) => `c${group}`),
  };
}

export function randomGroups(count, groups, seed) {
  const random = createRandom("test groups", seed);
  return partitionByAppearance(new Int32Array(count).map(() => randomBelow(random, groups)));
}

const SHAPES = {
  smooth: (value) => value,
  ties: (value) => Math.round(2 * value),
  duplicates: (value) => Math.sign(value),
  skewed: (value, axis) => Math.exp(3 * value) * 10 ** -axis,
  farFromZero: (value) => 1e6 + value,
};

export function anyRows(most, least = 1, shapes = Object.keys(SHAPES)) {
  return fc
    .tuple(
      fc.integer({ min: least, max: most }),
      fc.constantFrom(1, 2, 3, 4, 5, 6, 7, 8, 9, 21),
      fc.nat(),
      fc.constantFrom(...shapes),
    )
    .map(([count, dimensions, seed, shape]) =>
      gaussianRows(count, dimensions, seed).map((row) => row.map(SHAPES[shape])),
    );
}

/** Coloured points with a cap that they meet, from the tightest to nearly none. */
export function anyFairInstance(mostPerColor, mostColors = 4) {
  return fc
    .tuple(
      fc.array(fc.integer({ min: 1, max: mostPerColor }), { minLength: 2, maxLength: mostColors }),
      fc.nat(100),
      fc.nat(1000),
      fc.constantFrom(...Object.keys(SHAPES)),
    )
    .map(([counts, slack, seed, shape]) => {
      const total = counts.reduce((sum, count) => sum + count);
      const largest = Math.max(...counts);
      const alpha = `${101 * largest + Math.floor((slack * slack * (total - largest)) / 100)}/${101 * total}`;
      const rows = gaussianRows(total, 2, seed).map((row) => row.map(SHAPES[shape]));
      return { rows, counts, grouping: groupingOf(counts, seed), alpha, seed };
    });
}

/** A table of made-up people: three measurements and a group. */
export function peopleRows(count, seed = 0, groups = ["Female", "Male", "Male"]) {
  return gaussianRows(count, 3, seed).map(([first, second, third], at) => [
    Math.round(40 + 10 * first),
    Math.round(520_000 + 90_000 * second) / 100,
    Math.round(380 + 60 * third) / 10,
    groups[at % groups.length],
  ]);
}

export const PEOPLE_HEADER = ["age", "income", "hours", "sex"];

export function peopleCsv(count, seed = 0) {
  return `${[PEOPLE_HEADER, ...peopleRows(count, seed)].map((row) => row.join(",")).join("\n")}\n`;
}
