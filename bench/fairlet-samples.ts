// The samples on which the searches' quality is measured, and the measure.

import { countLabels, groupByLabel } from "../src/base/groups.js";
import type { Dataset } from "../src/datasets/dataset.js";
import { definitionSchema } from "../src/datasets/definition.js";
import { type DataFile, DatasetLoader, readDataFile } from "../src/datasets/loader.js";
import { drawSample, type Sample } from "../src/datasets/sample.js";
import { readCatalog } from "../src/datasets/uci/catalog.js";
import { obtainUciFiles } from "../src/datasets/uci/obtain.js";
import { defaultConstraint } from "../src/fairlets/constraint.js";
import { standardize } from "../src/geometry/points.js";
import type { fairCluster } from "../src/index.js";
import { linkedTree, plainTree, type SummedTree } from "../src/trees/assemble.js";
import { auditedScoreOf } from "../src/trees/audited-score.js";
import { LINKED_OBJECTIVES, measureOf } from "../src/trees/objectives.js";

export const SEARCHES = ["adaptive", "guided"] as const;
export type Search = (typeof SEARCHES)[number];

export interface Case extends Sample {
  name: string;
  limit: "tight cap" | "loose cap" | "delta 0.2";
  options: { alpha?: number; delta?: number; objective: "value" | "revenue"; seed: number };
}

/** A search's audited score, in percent of plain average linkage's, and the number of its fairlets. */
export type Quality = [score: number, fairlets: number];

const SIZES = [400, 1_600];
/** At this size only the standardised points and revenue, which tell searches apart best, and no rare colours. */
const LARGE = 6_400;
const RARE = "CensusFiveRaces";

async function loadDatasets(): Promise<Map<string, Dataset>> {
  const [catalog, loader] = [readCatalog(), new DatasetLoader()];
  const definitions = catalog.datasets.filter(({ name }) => /^(Census|Bank)/.test(name));
  const used = catalog.files.filter(({ name }) => definitions.some(({ file }) => file === name));
  const files = await obtainUciFiles(used, console.error);
  definitions.push({ ...definitions[0], name: RARE, protected: [{ column: "race" }], balance: undefined });
  for (const name of ["two-towns", "segregated"]) {
    const file = `data/${name}.csv`;
    files.set(file, readDataFile(file));
    definitions.push(definitionSchema.parse({ name, file, protected: "group" }));
  }
  const datasets = new Map<string, Dataset>();
  for (const each of definitions) datasets.set(each.name, await loader.load(files.get(each.file) as DataFile, each));
  return datasets;
}

/** Datasets × sizes × scalings × constraints × objectives. Each case of each round has a sample and a seed of its own. */
export async function casesOf(round: number): Promise<Case[]> {
  const cases: Case[] = [];
  for (const [dataset, { points, coloring }] of await loadDatasets()) {
    for (const [scale, scaled] of Object.entries({ raw: points, standardised: standardize(points) })) {
      for (const size of [...SIZES, LARGE].filter((each) => each <= points.count)) {
        for (const limit of ["tight cap", "loose cap", "delta 0.2"] as const) {
          for (const objective of LINKED_OBJECTIVES) {
            if (size === LARGE && (scale === "raw" || objective === "value" || dataset === RARE)) continue;
            const seed = 1_000 * round + cases.length;
            const sample = drawSample({ points: scaled, coloring }, size, "stratified", seed);
            const name = [dataset, scale, size, limit, objective, seed].join(", ");
            cases.push({ ...sample, name, limit, options: { ...constraintFor(limit, sample), objective, seed } });
          }
        }
      }
    }
  }
  return cases;
}

/** The tight cap is the default one, and the loose cap is halfway from there to none. */
function constraintFor(limit: Case["limit"], { coloring }: Sample): { alpha: number } | { delta: number } {
  if (limit === "delta 0.2") return { delta: 0.2 };
  const { numerator, denominator } = defaultConstraint(countLabels(coloring.colors, coloring.names.length)).cap;
  return { alpha: limit === "tight cap" ? numerator / denominator : (numerator + denominator) / (2 * denominator) };
}

/** `cluster` may be another build's. Only its fairlets are taken, and today's code scores them. */
export function qualityOf({ points, coloring, options }: Case, search: Search, cluster: typeof fairCluster): Quality {
  const { count, dimensions, coordinates } = points;
  const rows = Array.from({ length: count }, (_, at) => [
    ...coordinates.subarray(at * dimensions, (at + 1) * dimensions),
  ]);
  // Ward's is the quickest tree to throw away.
  const { fairlets } = cluster(rows, Array.from(coloring.colors), { ...options, search, tree: "ward" });
  const labels = new Int32Array(count);
  for (const [fairlet, members] of fairlets.entries()) for (const point of members) labels[point] = fairlet;
  const measure = measureOf(options.objective);
  const scoreOf = (tree: SummedTree): number => auditedScoreOf(points, tree, options.objective);
  const fair = linkedTree(points, groupByLabel(labels, fairlets.length), measure, "flat");
  return [Number(((100 * scoreOf(fair)) / scoreOf(plainTree(points, measure))).toFixed(3)), fairlets.length];
}
