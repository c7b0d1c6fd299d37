// Plain linkage on one thread, beside fastcluster and others.
import type { Sample } from "../../src/datasets/sample.js";
import { DUEL_COLUMNS, duel } from "../agreement.js";
import { type Entrant, library, python, RELEASE, race, releaseCheckout } from "../harness.js";
import { builtIn, duplicatedSample, embeddedSample, gaussianSample, sampleOf, standardized } from "../inputs.js";
import { heading, row, shown, times } from "../print.js";

type Case = [name: string, sample: Sample, target: string];

const EMBEDDINGS = "8,000 unit vectors around 40 centres, 384 dimensions";
const CATEGORIES = ["workclass", "education", "marital-status", "occupation", "relationship", "race", "native-country"];

function besideFastcluster(sample: Sample, method: "average" | "ward", metric = "euclidean"): Entrant[] {
  const options = metric === "cosine" ? ({ distance: "cosine" } as const) : {};
  return [library(sample, { name: method, options }), python(sample, "fastcluster-peer.py", method, metric)];
}

function table(titles: string[], pair: (sample: Sample) => Entrant[], runs: number, cases: Case[]): void {
  heading(titles[0], "fairhc", titles[1], ...DUEL_COLUMNS);
  for (const [name, sample, target] of cases) row(name, ...duel(sample, pair, runs, target));
}

export async function narrow(runs: number): Promise<void> {
  const [census, bank] = [await builtIn("CensusGender"), await builtIn("BankMarriage")];
  table(["average linkage, narrow points", "fastcluster"], (sample) => besideFastcluster(sample, "average"), runs, [
    ["Census 1,600", sampleOf(census, 1_600), ""],
    ["Census 12,800", sampleOf(census, 12_800), ""],
    ["Bank 12,800", sampleOf(bank, 12_800), ""],
    ["Bank 12,800, standardised", sampleOf(standardized(bank), 12_800), "5×"],
    ["Census 25,600", sampleOf(census, 25_600), "20×"],
    ["20,000 at 50 positions", duplicatedSample(20_000, 50), "1×"],
  ]);
  const pair = (sample: Sample): Entrant[] => [
    library(sample, { name: "average" }),
    library(sample, { name: "ml-hclust" }),
  ];
  table(["average linkage in JavaScript", "ml-hclust"], pair, 1, [["Census 1,600", sampleOf(census, 1_600), ""]]);
}

/** The heights of an exact tree need every distance once, so that time is a floor for average linkage. */
export async function floor(runs: number): Promise<void> {
  heading("12,800 points, warm", "average linkage", "every distance once", "ratio", "target");
  for (const name of ["CensusGender", "BankMarriage"]) {
    const sample = sampleOf(await builtIn(name), 12_800);
    const entrants = (["average", "every distance"] as const).map((name) => library(sample, { name, isWarm: true }));
    const [tree, distances] = race(runs, ...entrants);
    row(name, shown(tree), shown(distances), times(tree, distances), "at most 1.5×");
  }
}

export async function wide(runs: number): Promise<void> {
  const oneHot = sampleOf(standardized(await builtIn("CensusGender", { categorical: CATEGORIES })), 16_000);
  table(["average linkage, wide points", "fastcluster"], (sample) => besideFastcluster(sample, "average"), runs, [
    ["5,000 Gaussian, 64 dimensions", gaussianSample(5_000, 64), "2×"],
    ["16,000 Gaussian, 64 dimensions", gaussianSample(16_000, 64), "2×"],
    [EMBEDDINGS, embeddedSample(8_000, 384, 40), "2×"],
    [`Census 16,000, one-hot, ${oneHot.points.dimensions} dimensions`, oneHot, "3×"],
  ]);
}

export function cosine(runs: number): void {
  const pair = (sample: Sample): Entrant[] => besideFastcluster(sample, "average", "cosine");
  table(["average linkage, cosine", "fastcluster"], pair, runs, [[EMBEDDINGS, embeddedSample(8_000, 384, 40), "3×"]]);
}

export async function ward(runs: number): Promise<void> {
  const embeddings = embeddedSample(8_000, 384, 40);
  table(["Ward, narrow points", "linkage_vector"], (sample) => besideFastcluster(sample, "ward", "vector"), runs, [
    ["Bank 45,211, standardised", standardized(await builtIn("BankMarriage")), "10×"],
  ]);
  table(["Ward, wide points", "fastcluster"], (sample) => besideFastcluster(sample, "ward"), runs, [
    ["16,000 Gaussian, 64 dimensions", gaussianSample(16_000, 64), ""],
    [EMBEDDINGS, embeddings, ""],
  ]);
  const pair = (sample: Sample): Entrant[] =>
    [undefined, releaseCheckout()].map((checkout) => library(sample, { name: "ward", checkout }));
  table(["Ward, wide points", RELEASE], pair, runs, [[EMBEDDINGS, embeddings, "3×"]]);

  const [few, many] = race(1, ...[62_500, 250_000].map((count) => library(gaussianSample(count, 7), { name: "ward" })));
  heading("Ward, Gaussian, 7 dimensions, one run", "62,500 points", "250,000 points", "growth", "target");
  row("fairhc", shown(few), shown(many), times(many, few), "at most 7×");
}

export async function profiles(): Promise<void> {
  const cases = {
    "Bank 12,800": sampleOf(await builtIn("BankMarriage"), 12_800),
    "5,000 Gaussian, 64 dimensions": gaussianSample(5_000, 64),
  };
  heading("average linkage, one run", "call", "milliseconds");
  for (const [name, sample] of Object.entries(cases)) {
    for (const isWarm of [false, true])
      row(name, isWarm ? "third" : "first", library(sample, { name: "average", isWarm, isProfiled: true })().text);
  }
}
