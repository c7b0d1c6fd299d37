// make bench [ARGS="--runs 3 --only wide --long"] prints the tables of docs/performance.md, with their targets.
import { execFileSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { PYTHON } from "./harness.js";
import { compare, install, largeFiles, millionByAverageLinkage, reproduce, rerun } from "./tables/commands.js";
import { againstKMeans, manyRows, matrices, millionRows } from "./tables/defaults.js";
import { fairTrees } from "./tables/fair-trees.js";
import { iris } from "./tables/iris.js";
import { kMeans } from "./tables/k-means.js";
import { cosine, floor, narrow, profiles, ward, wide } from "./tables/linkage.js";
import { nestedQuality, nestedTime } from "./tables/nested.js";
import { priceInTime } from "./tables/price-in-time.js";
import { refined, refinedWholeFiles } from "./tables/refined.js";
import { searches } from "./tables/searches.js";
import { threads } from "./tables/threads.js";
import { weka } from "./tables/weka.js";

const USUAL = {
  ...{ narrow, floor, wide, cosine, ward, threads, profiles },
  ...{ "fair-trees": fairTrees, "price-in-time": priceInTime, searches, refined, iris, weka, "k-means": kMeans },
  ...{ "nested-quality": nestedQuality, "nested-time": nestedTime },
  ...{ default: againstKMeans, "many-rows": manyRows, matrices },
  ...{ "large-files": largeFiles, rerun, reproduce, compare, install },
};
const LONG = {
  "million-rows": millionRows,
  "refined-whole-files": refinedWholeFiles,
  "million-average": millionByAverageLinkage,
};
const TABLES: Record<string, (runs: number) => unknown> = { ...USUAL, ...LONG };

const { values: flags } = parseArgs({
  options: {
    runs: { type: "string", default: "3" },
    only: { type: "string", multiple: true },
    long: { type: "boolean" },
  },
});
const runs = Number(flags.runs);
const chosen = flags.only ?? Object.keys(flags.long ? TABLES : USUAL);
if (!(runs >= 1) || !chosen.every((name) => name in TABLES)) {
  console.error(`--runs takes a count, and --only takes one of ${Object.keys(TABLES).join(", ")}.`);
  process.exit(2);
}

const versions =
  "import fastcluster, scipy; print(f'fastcluster {fastcluster.__version__}; SciPy {scipy.__version__}')";
const peers = PYTHON ? execFileSync(PYTHON, ["-c", versions], { encoding: "utf8" }).trim() : "no fastcluster";
const machine = `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${machine}; Node ${process.version}; ${peers}. Times are medians of ${runs} runs unless stated.`);
for (const name of chosen) await TABLES[name](runs);
