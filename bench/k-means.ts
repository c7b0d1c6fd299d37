// npx tsx bench/k-means.ts: the k-means tree beside Ward's, and beside the assignment LP of Bera et al. (k-means.py).
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { rollup, sum } from "d3-array";
import { buildSync } from "esbuild";
import { mean } from "simple-statistics";
import { groupByAppearance, indicesBelow, labelsOf } from "../src/base/groups.js";
import { createRandom, shuffle } from "../src/base/random.js";
import { formatCount } from "../src/base/words.js";
import { type DataFile, DatasetLoader } from "../src/datasets/loader.js";
import { drawSample, type Sample } from "../src/datasets/sample.js";
import { readCatalog } from "../src/datasets/uci/catalog.js";
import { obtainUciFiles } from "../src/datasets/uci/obtain.js";
import { selectPoints, standardize } from "../src/geometry/points.js";
import { squaresWithin } from "../src/geometry/variance.js";
import { pythonWith } from "../test/support/tools.js";
import type { Outcome } from "./k-means-contender.js";
import { median, SCRATCH } from "./race.js";
import { heading, row, times } from "./table.js";

const DELTA = "0.2";
const CLUSTERS = [4, 6, 10];
const SAMPLE_SIZE = 5_000;
const SAMPLES = [0, 1, 2];
const POINTS = join(SCRATCH, "k-means-points");
const CONTENDER = join(SCRATCH, "k-means-contender.mjs");

type Clusters = number | number[];

/** What one sample gave at one number of clusters. Explained variances are in points, and NaN without SciPy. */
interface Measured {
  ours: Outcome;
  ward: Outcome;
  explained: { ours: number; ward: number; peer: number };
  betweenOrders: number;
  betweenSeeds: number;
}

/** With `column`, each of its values is a colour. */
async function load(name: string, column?: string): Promise<Sample> {
  const catalog = readCatalog();
  const [definition] = catalog.datasets.filter((each) => each.name === name);
  const needed = catalog.files.filter((file) => file.name === definition.file);
  const file = (await obtainUciFiles(needed, console.error)).get(definition.file) as DataFile;
  return new DatasetLoader().load(file, column ? { ...definition, protected: [{ column }] } : definition);
}

function standardized({ points, coloring }: Sample): Sample {
  return { points: standardize(points), coloring };
}

function runOn<Output>(sample: Sample, clusters: Clusters, program: string, script: string, ...rest: string[]): Output {
  writeFileSync(POINTS, sample.points.coordinates);
  writeFileSync(`${POINTS}.colors`, Uint8Array.from(sample.coloring.colors));
  const words = [script, POINTS, String(sample.points.dimensions), String(clusters), DELTA, ...rest];
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  return JSON.parse(execFileSync(program, words, { encoding: "utf8", env, stdio: ["ignore", "pipe", "inherit"] }));
}

function cut(sample: Sample, clusters: Clusters, tree: string, seed = 0): Outcome {
  return runOn(sample, clusters, process.execPath, CONTENDER, tree, String(seed));
}

function explainedBy({ points }: Sample, labels: number[]): number {
  const groups = groupByAppearance(Int32Array.from(labels));
  const total = squaresWithin(points, new Int32Array(points.count), 1);
  return 100 * (1 - squaresWithin(points, labelsOf(groups), groups.count) / total);
}

/** Hubert and Arabie (1985): 1 for the same clusters, and 0 on average for unrelated ones. */
function adjustedRandIndex(first: number[], second: number[]): number {
  const pairsAmong = ({ length }: unknown[]): number => (length * (length - 1)) / 2;
  const pairsAlike = (keys: unknown[]): number => sum(rollup(keys, pairsAmong, (key) => key).values());
  const [inFirst, inSecond] = [pairsAlike(first), pairsAlike(second)];
  const inBoth = pairsAlike(first.map((label, at) => `${label} ${second[at]}`));
  const expected = (inFirst * inSecond) / pairsAmong(first);
  return (inBoth - expected) / ((inFirst + inSecond) / 2 - expected);
}

function measure(sample: Sample, clusters: number, ward: Outcome, python: string | undefined): Measured {
  const { points, coloring } = sample;
  const ours = cut(sample, clusters, "k-means");
  const order = shuffle(indicesBelow(points.count), createRandom("row order", 0));
  const reordered = {
    points: selectPoints(points, order),
    coloring: { ...coloring, colors: order.map((point) => coloring.colors[point]) },
  };
  const peer = python ? explainedBy(sample, runOn(sample, clusters, python, "bench/k-means.py")) : Number.NaN;
  return {
    ours,
    ward,
    explained: { ours: explainedBy(sample, ours.cuts[clusters]), ward: explainedBy(sample, ward.cuts[clusters]), peer },
    betweenOrders: adjustedRandIndex(
      Array.from(order, (point) => ours.cuts[clusters][point]),
      cut(reordered, clusters, "k-means").cuts[clusters],
    ),
    betweenSeeds: adjustedRandIndex(ours.cuts[clusters], cut(sample, clusters, "k-means", 1).cuts[clusters]),
  };
}

function timeOf(outcomes: Outcome[]): { seconds: number } {
  return { seconds: median(outcomes.map(({ seconds }) => seconds)) };
}

function fixed(value: number, digits: number): string {
  return Number.isNaN(value) ? "no SciPy" : value.toFixed(digits);
}

function qualityRow(name: string, all: Measured[]): void {
  const gaps = all.map(({ explained }) => explained.peer - explained.ours);
  const index = (values: number[]): string => `${fixed(mean(values), 2)}, ${fixed(Math.min(...values), 2)}`;
  row(
    name,
    ...(["ward", "ours", "peer"] as const).map((who) => fixed(mean(all.map(({ explained }) => explained[who])), 1)),
    `${fixed(mean(gaps), 2)}, ${fixed(Math.max(...gaps), 2)}`,
    index(all.map(({ betweenOrders }) => betweenOrders)),
    index(all.map(({ betweenSeeds }) => betweenSeeds)),
    formatCount(Math.min(...all.map(({ ours }) => ours.fairlets))),
    times(timeOf(all.map(({ ours }) => ours)), timeOf(all.map(({ ward }) => ward))),
  );
}

function qualityRows(name: string, dataset: Sample, seeds: number[]): Measured[] {
  const python = pythonWith("scipy");
  const samples = seeds.map((seed) => standardized(drawSample(dataset, SAMPLE_SIZE, "stratified", seed)));
  const wards = samples.map((sample) => cut(sample, CLUSTERS, "ward"));
  return CLUSTERS.flatMap((clusters) => {
    const measured = samples.map((sample, at) => measure(sample, clusters, wards[at], python));
    qualityRow(`${name}, K = ${clusters}`, measured);
    return measured;
  });
}

function wholeFileRows(name: string, sample: Sample, runs: number): void {
  const repeated = (tree: string, clusters: number): Outcome[] =>
    Array.from({ length: runs }, () => cut(sample, clusters, tree));
  const shown = (outcomes: Outcome[]): string[] => [
    `${timeOf(outcomes).seconds.toFixed(2)} s`,
    `${formatCount(outcomes[0].fairlets)}, ${formatCount(outcomes[0].largestFairlet)}`,
  ];
  const ward = repeated("ward", 1);
  for (const clusters of CLUSTERS) {
    const ours = repeated("k-means", clusters);
    const title = `${name}, ${formatCount(sample.points.count)} rows, K = ${clusters}`;
    row(title, ...shown(ours), ...shown(ward), times(timeOf(ours), timeOf(ward)), "at most 2×");
  }
}

export async function kMeans(runs = 3): Promise<void> {
  buildSync({
    entryPoints: ["bench/k-means-contender.ts"],
    outfile: CONTENDER,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  const datasets = Object.entries({
    "Bank by marital": await load("BankMarriage", "marital"),
    "Census by sex": await load("CensusGender"),
  });

  heading(
    `${SAMPLES.length} standardised samples of ${formatCount(SAMPLE_SIZE)}, delta ${DELTA}`,
    "Ward explains, %",
    "k-means",
    "the LP",
    "points behind the LP: mean, worst",
    "Rand index between row orders: mean, worst",
    "between seeds",
    "fewest fairlets",
    "of Ward's time",
  );
  const measured = datasets.flatMap(([name, dataset]) => qualityRows(name, dataset, SAMPLES));
  qualityRow("all of these", measured);
  row("target", "", "", "", "at most 1, 2", "at least 0.9", "", "at least 100", "at most 2×");
  // Age is a feature too, so the colours lie apart, and the bounds bind nearly everywhere.
  qualityRows("Bank by age, one sample", await load("BankAge"), [0]);

  heading(
    "whole files",
    "k-means",
    "fairlets, the largest",
    "Ward",
    "fairlets, the largest",
    "of Ward's time",
    "target",
  );
  for (const [name, dataset] of datasets) wholeFileRows(name, standardized(dataset), runs);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await kMeans();
  rmSync(SCRATCH, { recursive: true });
}
