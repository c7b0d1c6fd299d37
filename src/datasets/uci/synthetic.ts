import { createRandom, randomBelow, randomFraction, randomGaussian } from "../../geometry/random.js";
import { type DataFile, dataFile } from "../loader.js";

const CENSUS_ROWS = 30_162;
const BANK_ROWS = 45_211;

/** Stand-ins with the UCI files' columns, row counts and rough colour mix. Every value is drawn; none is real. */
export function syntheticFiles(): Map<string, DataFile> {
  const random = createRandom("synthetic stand-ins", 0);
  const chance = (share: number): boolean => randomFraction(random) < share;
  const between = (low: number, high: number): number => low + randomBelow(random, high - low + 1);
  const skewed = (median: number, spread: number): number =>
    Math.round(median * Math.exp(spread * randomGaussian(random)));
  const age = (bands: [number, number, number][]): number => {
    const [, low, high] = bands.find(([share]) => chance(share)) ?? bands[0];
    return between(low, high);
  };
  const censusRow = (): unknown[] => [
    // Each band's share is of those that the bands before it left.
    age([
      [0.31, 27, 38],
      [0.35, 39, 48],
      [0.52, 49, 75],
      [1, 17, 26],
    ]),
    "x",
    skewed(170_000, 0.55),
    "x",
    between(4, 16),
    "x",
    "x",
    "x",
    chance(0.85) ? "White" : "Other",
    chance(0.33) ? "Female" : "Male",
    chance(0.08) ? skewed(7_000, 1) : 0,
    chance(0.05) ? skewed(1_800, 0.2) : 0,
    skewed(40, 0.25),
    "x",
    "x",
  ];
  const bankRow = (): unknown[] => [
    age([
      [0.31, 31, 38],
      [0.39, 39, 48],
      [0.62, 49, 70],
      [1, 19, 30],
    ]),
    chance(0.6) ? "married" : "single",
    skewed(900, 1.2) - 300,
    between(1, 31),
    skewed(180, 0.9),
    1 + skewed(1, 0.9),
    ...(chance(0.18) ? [between(30, 400), between(1, 6)] : [-1, 0]),
  ];
  const bankHeader = ["age", "marital", "balance", "day", "duration", "campaign", "pdays", "previous"];
  const files: [string, unknown[][], string][] = [
    ["adult.data", Array.from({ length: CENSUS_ROWS }, censusRow), ", "],
    ["bank-full.csv", [bankHeader, ...Array.from({ length: BANK_ROWS }, bankRow)], ";"],
  ];
  return new Map(
    files.map(([name, rows, delimiter]) => {
      const text = rows.map((row) => `${row.join(delimiter)}\n`).join("");
      return [name, dataFile(`synthetic ${name}`, Buffer.from(text))];
    }),
  );
}
