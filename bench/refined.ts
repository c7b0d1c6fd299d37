// npx tsx bench/refined.ts [--long] [--seeds 5]: the refined tree's score and time, beside the unrefined tree's.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { serialize } from "node:v8";
import { max, range } from "d3-array";
import { buildSync } from "esbuild";
import { mean } from "simple-statistics";
import { formatCount, plural } from "../src/base/words.js";
import type { Dataset } from "../src/datasets/dataset.js";
import { SCALES } from "../src/datasets/definition.js";
import { type DataFile, DatasetLoader } from "../src/datasets/loader.js";
import { drawSample } from "../src/datasets/sample.js";
import { paperFiles, readCatalog } from "../src/datasets/uci/catalog.js";
import { obtainUciFiles } from "../src/datasets/uci/obtain.js";
import { standardize } from "../src/geometry/points.js";
import { DEFAULTS } from "../src/methods/defaults.js";
import type { Choice, Task } from "../src/methods/method.js";
import { plainTree } from "../src/trees/assemble.js";
import { LINKED_OBJECTIVES, measureOf, type Objective, scoreOf } from "../src/trees/objectives.js";
import { median, SCRATCH } from "./race.js";
import type { Outcome } from "./refined-contender.js";
import { heading, row, shown } from "./table.js";

const DATASETS = ["CensusGender", "BankMarriage"];
const SEEDS = 5;
const TASK = join(SCRATCH, "refined-task");
const CONTENDER = join(SCRATCH, "refined-contender.mjs");

function outcomeOf(task: Task & Choice): Outcome {
  writeFileSync(TASK, serialize(task));
  return JSON.parse(execFileSync(process.execPath, [CONTENDER, TASK], { encoding: "utf8" }));
}

/** Scores are means over the seeds, and times are medians. */
function cellsOf(dataset: Dataset, size: number, objective: Objective, seeds: number): string[] {
  const runs = range(seeds).map((seed) => {
    const sample = drawSample(dataset, size, "stratified", seed);
    const task = { ...DEFAULTS.cluster, ...sample, constraint: dataset.constraint, objective, seed };
    const [unrefined, refined] = ["average-linkage", "refined"].map((tree) => outcomeOf({ ...task, tree }));
    return { unrefined, refined, plain: scoreOf(plainTree(sample.points, measureOf(objective)), objective) };
  });
  const scores = (["unrefined", "refined"] as const).map((tree) =>
    mean(runs.map((run) => (100 * run[tree].audited) / run.plain)).toFixed(2),
  );
  const seconds = median(runs.map(({ refined }) => refined.seconds));
  const slowdown = median(runs.map(({ unrefined, refined }) => refined.seconds / unrefined.seconds));
  const megabytes = max(runs, ({ refined }) => refined.megabytes) ?? 0;
  return [...scores, shown({ seconds, megabytes }), `${slowdown.toFixed(2)}×`];
}

/** A size of Infinity is the whole file. */
async function tableAt(wanted: number, seeds: number): Promise<void> {
  const bundling = { bundle: true, packages: "external", platform: "node", format: "esm" } as const;
  buildSync({ entryPoints: ["bench/refined-contender.ts"], outfile: CONTENDER, ...bundling });
  const files = await obtainUciFiles(paperFiles(), console.error);
  heading(
    `adaptive fairlets, ${plural(seeds, "seed")}`,
    "objective",
    "unrefined, % of plain",
    "refined (target: above 100)",
    "refined, with its search",
    "of unrefined's time (target: at most 2×)",
  );
  for (const definition of readCatalog().datasets.filter(({ name }) => DATASETS.includes(name))) {
    const raw = await new DatasetLoader().load(files.get(definition.file) as DataFile, definition);
    for (const scale of SCALES) {
      const size = Math.min(wanted, raw.points.count);
      const dataset = scale === "none" ? raw : { ...raw, points: standardize(raw.points) };
      const name = `${definition.name} ${formatCount(size)}${scale === "none" ? "" : ", standardised"}`;
      for (const objective of LINKED_OBJECTIVES) row(name, objective, ...cellsOf(dataset, size, objective, seeds));
    }
  }
}

export async function refined(seeds: number = SEEDS): Promise<void> {
  // The smaller size is there for its times, which differ little between seeds.
  await tableAt(6_400, 1);
  await tableAt(12_800, seeds);
}

export function refinedWholeFiles(seeds: number = SEEDS): Promise<void> {
  return tableAt(Infinity, seeds);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values } = parseArgs({ options: { long: { type: "boolean" }, seeds: { type: "string" } } });
  await (values.long ? refinedWholeFiles : refined)(Number(values.seeds ?? SEEDS));
  rmSync(SCRATCH, { recursive: true });
}
