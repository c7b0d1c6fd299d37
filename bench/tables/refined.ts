// The refined tree's score and time, beside those of average linkage over the same adaptive fairlets.
import { cross, range } from "d3-array";
import { mean, median } from "simple-statistics";
import { formatCount, plural } from "../../src/base/words.js";
import type { Sample } from "../../src/datasets/sample.js";
import type { FairClusterOptions } from "../../src/index.js";
import { plainTree } from "../../src/trees/assemble.js";
import { auditedScoreOf } from "../../src/trees/audited-score.js";
import { LINKED_OBJECTIVES, type Objective, proximityOf, scoreOf, sumMerges } from "../../src/trees/objectives.js";
import { library } from "../harness.js";
import { builtIn, sampleOf, standardized } from "../inputs.js";
import { heading, row, shown } from "../print.js";

type Options = FairClusterOptions & { objective: Objective };

/** Scores are means over the seeds, and the ratio of times is a median. */
function cellsOf(dataset: Sample, size: number, seeds: number, options: Options): string[] {
  const measure = proximityOf(options.objective);
  const runs = range(seeds).map((seed) => {
    const sample = sampleOf(dataset, size, seed);
    const plain = scoreOf(plainTree(sample.points, measure), options.objective);
    return (["average-linkage", "refined"] as const).map((tree) => {
      const result = library(sample, { name: "fair", options: { ...options, search: "adaptive", tree, seed } })();
      const audited = auditedScoreOf(sample.points, sumMerges(sample.points, result.tree, measure), options.objective);
      return { ...result, score: (100 * audited) / plain };
    });
  });
  const scores = [0, 1].map((tree) => mean(runs.map((run) => run[tree].score)).toFixed(2));
  const slowdown = median(runs.map(([unrefined, refined]) => refined.cpuSeconds / unrefined.cpuSeconds));
  return [...scores, shown(runs[0][1]), `${slowdown.toFixed(2)}×`];
}

async function tableAt(size: number, seeds: number): Promise<void> {
  const columns = ["unrefined, % of plain", "refined (target: above 100)", "refined, with its search"];
  heading(plural(seeds, "seed"), "objective", ...columns, "of unrefined's CPU time (target: at most 2×)");
  for (const [name, balance] of Object.entries({ CensusGender: "1:3", BankMarriage: "1:2" })) {
    const raw = await builtIn(name);
    for (const [dataset, objective] of cross([raw, standardized(raw)], LINKED_OBJECTIVES)) {
      const title = `${name} ${formatCount(Math.min(size, raw.points.count))}${dataset === raw ? "" : ", standardised"}`;
      row(title, objective, ...cellsOf(dataset, size, seeds, { objective, balance }));
    }
  }
}

export const refined = (runs: number): Promise<void> => tableAt(12_800, runs);
export const refinedWholeFiles = (runs: number): Promise<void> => tableAt(Infinity, runs);
