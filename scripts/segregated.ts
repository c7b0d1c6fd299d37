// Writes data/segregated.csv: npx tsx scripts/segregated.ts
import { writeFileSync } from "node:fs";
import { createRandom, randomBelow, randomFraction, randomGaussian } from "../src/base/random.js";

const ROWS = 8_000;
/** Each town's centre, and the share of its people who are of group a. */
const TOWNS = [
  [0, 0, 0, 0.9],
  [9, 1, 2, 0.75],
  [2, 10, -2, 0.4],
  [11, 9, 0, 0.2],
  [5, 5, 9, 0.1],
  [18, 3, 6, 0.15],
];

const random = createRandom("segregated towns", 0);
const rows = Array.from({ length: ROWS }, () => {
  const [x, y, z, share] = TOWNS[randomBelow(random, TOWNS.length)];
  const place = [x, y, z].map((centre) => (centre + 1.5 * randomGaussian(random)).toFixed(3));
  return [...place, randomFraction(random) < share ? "a" : "b"].join();
});
writeFileSync("data/segregated.csv", `x,y,z,group\n${rows.join("\n")}\n`);
