// make bench [ARGS="--runs 3 --only wide --long"]: prints the tables of docs/performance.md, with their targets.

import { rmSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { formatCount } from "../src/base/words.js";
import type { Sample } from "../src/datasets/sample.js";
import { millionByAverageLinkage, reading, reproduce, rerun, wardFiles } from "./commands.js";
import { fairlets } from "./fairlets.js";
import { grid } from "./grid.js";
import { duplicatedSample, embeddedSample, gaussianSample, uciSample } from "./inputs.js";
import { kMeans } from "./k-means.js";
import { race, SCRATCH, treesAgree, versionOf } from "./race.js";
import { refined, refinedWholeFiles } from "./refined.js";
import { agreement, heading, row, shown, times } from "./table.js";

const { values: flags } = parseArgs({
  options: {
    runs: { type: "string", default: "3" },
    only: { type: "string", multiple: true },
    long: { type: "boolean" },
  },
});
const runs = Number(flags.runs);
const MANY_CORES = 48;

function against(title: string, ours: string, peer: string, cases: [string, Sample, string][]): void {
  heading(title, "fairhc", peer, "speed-up", "target", "trees");
  for (const [name, sample, target] of cases) {
    const results = race(sample, [ours, peer], runs);
    row(
      name,
      shown(results[ours]),
      shown(results[peer]),
      times(results[peer], results[ours]),
      target,
      agreement(sample, ours, peer, results),
    );
  }
}

async function linkage(): Promise<void> {
  against("narrow points", "fairhc", "fastcluster", [
    ["Census 1,600", await uciSample("Census", 1_600), ""],
    ["Census 12,800", await uciSample("Census", 12_800), "10×"],
    ["Bank 12,800", await uciSample("Bank", 12_800), "10×"],
    ["Bank 12,800, standardised", await uciSample("Bank", 12_800, "standardised"), "5×"],
    ["Census 25,600", await uciSample("Census", 25_600), "20×"],
    ["20,000 at 50 positions", duplicatedSample(20_000, 50), "1×"],
  ]);
  against("narrow points, on two threads", "fairhc-threads", "fastcluster", [
    ["Census 12,800", await uciSample("Census", 12_800), "10×"],
    ["Bank 12,800", await uciSample("Bank", 12_800), "10×"],
  ]);
}

async function wide(): Promise<void> {
  const oneHot = await uciSample("Census", 16_000, "one-hot");
  against("wide points", "fairhc", "fastcluster", [
    ["5,000 Gaussian, 64 dimensions", gaussianSample(5_000, 64), "2×"],
    ["16,000 Gaussian, 64 dimensions", gaussianSample(16_000, 64), "2×"],
    ["8,000 unit vectors around 40 centres, 384 dimensions", embeddedSample(8_000, 384, 40), "2×"],
    [`Census 16,000, one-hot, ${oneHot.points.dimensions} dimensions`, oneHot, "3×"],
  ]);
}

async function small(): Promise<void> {
  against("the other JavaScript library", "fairhc", "ml-hclust", [
    ["Census 1,600", await uciSample("Census", 1_600), ""],
  ]);
}

function growth(title: string, method: string, [few, many]: number[], target: string): void {
  const [first, second] = [few, many].map((count) => race(gaussianSample(count, 7), [method], 1)[method]);
  heading(`${title}, Gaussian, 7 dimensions, one run`, "fairhc", "growth", "target");
  row(formatCount(few), shown(first), "", "");
  row(formatCount(many), shown(second), times(second, first), target);
}

async function ward(): Promise<void> {
  against("Ward", "ward", "fastcluster-ward", [
    ["Bank 45,211, standardised", await uciSample("Bank", 45_211, "standardised"), "10×"],
  ]);
  against("Ward on wide points", "ward", "fastcluster-ward-matrix", [
    ["16,000 Gaussian, 64 dimensions", gaussianSample(16_000, 64), ""],
    ["8,000 unit vectors around 40 centres, 384 dimensions", embeddedSample(8_000, 384, 40), ""],
  ]);
  growth("Ward", "ward", [62_500, 250_000], "at most 7×");
}

async function fair(): Promise<void> {
  // The last three are trees, and all but k-means, which has a search of its own, are over adaptive fairlets.
  const methods = ["guided", "adaptive", "random", "quadtree", "ward", "refined", "k-means"];
  const results = race(
    await uciSample("Census", 25_600),
    methods.map((method) => `fair-${method}`),
    runs,
  );
  heading("whole fair tree", "fairhc", "of guided's time", "target");
  for (const method of methods) {
    const ours = results[`fair-${method}`];
    row(
      `Census 25,600, ${method}`,
      shown(ours),
      times(ours, results["fair-guided"]),
      method === "adaptive" ? "at most 2×" : "",
    );
  }
  row(
    "Census 3,200, flow",
    shown(race(await uciSample("Census", 3_200), ["fair-flow"], runs)["fair-flow"]),
    "",
    "seconds",
  );
  const bank = race(await uciSample("Bank", 45_211), ["fair-guided", "fair-revenue"], runs);
  row("Bank 45,211, guided", shown(bank["fair-guided"]), "", "500 MB");
  row("Bank 45,211, guided, for revenue", shown(bank["fair-revenue"]), "", "500 MB");
}

function threadsOn(cases: [string, string, Sample, string][]): void {
  heading("threads", "one", "two", "speed-up", "target", "serial share", `on ${MANY_CORES} cores, at most`, "trees");
  for (const [name, method, sample, target] of cases) {
    const contenders = [`${method}-shareable`, `${method}-threads`];
    const [one, two] = Object.values(race(sample, contenders, runs));
    const serial = 1 - (one?.sharedShare ?? 0);
    const isSame = treesAgree(contenders[0], contenders[1]);
    if (!isSame) process.exitCode = 1;
    const onMany = 1 / (serial + (1 - serial) / MANY_CORES);
    row(
      name,
      shown(one),
      shown(two),
      times(one, two),
      target,
      `${Math.round(100 * serial)}%`,
      `${onMany.toFixed(1)}×`,
      isSame ? "same" : "DIFFERENT",
    );
  }
}

async function threads(): Promise<void> {
  threadsOn([
    ["Bank 45,211", "fairhc", await uciSample("Bank", 45_211), ""],
    ["100,000 Gaussian, 2 dimensions", "fairhc", gaussianSample(100_000, 2), "1.7×"],
    ["100,000 Gaussian, 7 dimensions", "fairhc", gaussianSample(100_000, 7), "1.7×, and under 10% serial"],
    ["Ward: Bank 45,211, standardised", "ward", await uciSample("Bank", 45_211, "standardised"), ""],
    ["Ward: 200,000 Gaussian, 7 dimensions", "ward", gaussianSample(200_000, 7), ""],
    ["Ward over adaptive fairlets: the same points", "fair-ward", gaussianSample(200_000, 7), ""],
  ]);
}

async function profiles(): Promise<void> {
  const cases = {
    "Bank 12,800": await uciSample("Bank", 12_800),

    "64 dimensions": gaussianSample(5000, 64),
  };
  heading("profile, one run", "call", "milliseconds");
  for (const [name, sample] of Object.entries(cases)) {
    const [first, third] = Object.values(race(sample, ["fairhc-profile", "warm-fairhc-profile"], 1));
    row(name, "first", first?.profile ?? "");
    row(name, "third", third?.profile ?? "");
  }
}

const USUAL = {
  linkage,
  wide,
  small,
  ward,
  fair,
  fairlets,
  "k-means": () => kMeans(runs),
  refined,
  threads,
  reading,
  "ward-files": () => wardFiles([200_000, 400_000], runs),
  rerun: () => rerun(runs),
  reproduce: () => reproduce(runs),
  profiles,
};
const LONG = {
  grid,
  "refined-whole-files": refinedWholeFiles,
  "large-threads": () => threadsOn([["250,000 Gaussian, 7 dimensions", "fairhc", gaussianSample(250_000, 7), "1.7×"]]),
  "million-ward": () => wardFiles([1_000_000], 1),
  "million-average": millionByAverageLinkage,
};
const SECTIONS: Record<string, () => unknown> = { ...USUAL, ...LONG };
const chosen = flags.only ?? Object.keys(flags.long ? SECTIONS : USUAL);
if (!(runs >= 1) || !chosen.every((name) => name in SECTIONS)) {
  console.error(`--runs takes a count, and --only one of ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(
  `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; Node ${process.version}; ` +
    `fastcluster ${versionOf("fastcluster")}; SciPy ${versionOf("scipy")}. Medians of ${runs} runs.`,
);
for (const name of chosen) await SECTIONS[name]();
rmSync(SCRATCH, { recursive: true });
