// Checks a full reproduction on the real files: check-reproduction.ts RESULTS
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { readManifests } from "../src/experiment/store/manifest.js";
import { isMisprinted, type PublishedResult } from "../src/results/paper-comparison.js";

type Row = PublishedResult & { verdict: string };

/** One or two of 196 cells differ by chance; more than eight means a bug. */
const FEWEST_MATCHES = 188;
const PUBLISHED_COUNTS = {
  CensusGender: [9782, 20380],
  CensusRace: [4229, 25933],
  BankMarriage: [17997, 27214],
  BankAge: [21849, 23362],
  CensusMultiColor: [9796, 7131, 6822, 6413],
  BankMultiColor: [14845, 12148, 11188, 7030],
};

const [results] = process.argv.slice(2);
const rowsIn = (folder: string): Row[] => parse(readFileSync(join(folder, "comparison.csv")), { columns: true });
const qualityOf = (rows: Row[]): Row[] => rows.filter(({ verdict }) => verdict !== "timing");

const rows = rowsIn(results);
const matches = rows.filter((row) => row.verdict === "matches" && !isMisprinted(row)).length;
assert.equal(rows.length, 216);
assert.deepEqual(
  rows.filter(({ verdict }) => verdict === "missing"),
  [],
);
assert.ok(matches >= FEWEST_MATCHES, `Only ${matches} cells match.`);
assert.deepEqual(
  qualityOf(rows),
  qualityOf(rowsIn("results/reference")),
  "The numbers have moved. Run: make reference",
);

const datasets = readManifests(results, console.error).flatMap((manifest) => manifest.datasets);
assert.deepEqual(Object.fromEntries(datasets.map(({ name, counts }) => [name, counts])), PUBLISHED_COUNTS);
console.log(`${matches} of 196 cells match, with the reference run's numbers.`);
