// Stand-ins with the UCI files' columns, row counts and rough mix of groups. Every value is drawn; none is real.
import { createRandom, randomBelow, randomFraction, randomGaussian } from "../../base/random.js";
import { type DataFile, dataFile } from "../loader.js";
import { paperFiles, readCatalog, type UciFile } from "./catalog.js";

const CENSUS_ROWS = 30_162;
const BANK_ROWS = 45_211;
const CREDIT_ROWS = 30_000;
const DIABETES_ROWS = 101_763;

interface Draws {
  chance(share: number): boolean;
  between(low: number, high: number): number;
  skewed(median: number, spread: number): number;
}

export function syntheticFiles(files: UciFile[] = paperFiles()): Map<string, DataFile> {
  const [census, bank] = censusAndBank(drawsFor("synthetic stand-ins"));
  const texts: Record<string, () => string> = {
    "adult.data": () => textOf(census, ", "),
    "bank-full.csv": () => textOf(bank, ";"),
    "credit.csv": () => textOf(credit(drawsFor("synthetic credit")), ","),
    "diabetic_data.csv": () => textOf(diabetes(drawsFor("synthetic diabetes")), ","),
  };
  return new Map(files.map(({ name }) => [name, dataFile(`synthetic ${name}`, Buffer.from(texts[name]()))]));
}

function drawsFor(purpose: string): Draws {
  const random = createRandom(purpose, 0);
  return {
    chance: (share) => randomFraction(random) < share,
    between: (low, high) => low + randomBelow(random, high - low + 1),
    skewed: (median, spread) => Math.round(median * Math.exp(spread * randomGaussian(random))),
  };
}

function textOf(rows: unknown[][], delimiter: string): string {
  return rows.map((row) => `${row.join(delimiter)}\n`).join("");
}

/** A built-in dataset's features, and then its protected columns. */
function headerOf(dataset: string): string[] {
  return readCatalog()
    .datasets.filter(({ name }) => name === dataset)
    .flatMap(({ features = [], protected: attributes }) => [...features, ...attributes.map(({ column }) => column)]);
}

/** These two share one stream, so neither can be drawn without the other. */
function censusAndBank({ chance, between, skewed }: Draws): [census: unknown[][], bank: unknown[][]] {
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
  return [Array.from({ length: CENSUS_ROWS }, censusRow), [bankHeader, ...Array.from({ length: BANK_ROWS }, bankRow)]];
}

function credit({ chance, between, skewed }: Draws): unknown[][] {
  const sixMonths = (median: number, spread: number): number[] =>
    Array.from({ length: 6 }, () => skewed(median, spread));
  const row = (): unknown[] => [
    skewed(130_000, 0.8),
    between(21, 55),
    ...sixMonths(skewed(20_000, 1.3), 0.3),
    ...sixMonths(skewed(2_000, 1), 0.8),
    chance(0.4) ? 1 : 2,
  ];
  return [headerOf("CreditSex"), ...Array.from({ length: CREDIT_ROWS }, row)];
}

function diabetes({ chance, between, skewed }: Draws): unknown[][] {
  const row = (): unknown[] => [
    1 + skewed(3, 0.7),
    between(1, 85),
    between(0, 3),
    skewed(15, 0.5),
    ...[0.16, 0.11, 0.34].map((share) => (chance(share) ? 1 + skewed(0.6, 1) : 0)),
    between(5, 9),
    chance(0.54) ? "Female" : "Male",
  ];
  return [headerOf("DiabetesGender"), ...Array.from({ length: DIABETES_ROWS }, row)];
}
