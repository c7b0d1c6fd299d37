import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { least } from "d3-array";
import { canonicalJson } from "../base/canonical-json.js";
import type { CsvValue } from "../base/csv.js";
import { packagePath } from "../base/files.js";
import { plural } from "../base/words.js";
import type { PaperPart } from "../experiment/config/schema.js";
import type { Parameters } from "../experiment/parameters.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { DEFAULTS } from "../methods/defaults.js";
import type { Objective } from "../trees/objectives.js";
import { METRICS, type SureMetricName } from "./metrics.js";
import type { Experiment, SweepCell } from "./results.js";
import { type Spread, scaled } from "./statistics.js";

export type Verdict = "matches" | "differs" | "timing" | "missing";
type Stage = "initial" | "final";

/** A cell of the paper's tables. Its figures are text, because their last digit gives their precision. */
export interface Published {
  table: string;
  metric: keyof typeof OURS;
  dataset: string;
  stage: Stage;
  size: string;
  mean: string;
  std: string;
}

export interface Comparison {
  published: Published;
  metric: SureMetricName;
  cell?: SweepCell;
  verdict: Verdict;
  /** Where no cell was run as the paper's were: the one that an edited config has in its place. */
  unjudged?: SweepCell;
}

/** For each of the paper's metrics, the trials and the metric of ours that measure it. */
const OURS = {
  value_ratio_percent: ["value", "ratio_initial", "ratio_final"],
  revenue_ratio_percent: ["revenue", "ratio_initial", "ratio_final"],
  phi_ratio: ["value", "phi_ratio_initial", "phi_ratio_final"],
  value_bound_percent: ["value", "bound_ratio", "bound_ratio"],
  revenue_bound_percent: ["revenue", "bound_ratio", "bound_ratio"],
  search_seconds: ["value", "search_seconds", "search_seconds"],
} satisfies Record<string, [Objective, SureMetricName, SureMetricName]>;

const PAPER_SEEDS = 5;
export const FALSE_ALARM_RATE = 0.01;
/** The two-sided point of Student's t for that rate, with 8 degrees of freedom. */
export const LARGEST_Z = 3.36;
const { objective: _anyObjective, seed: _anySeed, ...PAPER_SETTINGS } = DEFAULTS.config;
const PROTOCOL = {
  ...PAPER_SETTINGS,
  scale: "none",
  sampling: "stratified",
  colors: undefined,
  code: undefined,
};

export function readPublished(): Published[] {
  return parse(readFileSync(packagePath("data", "published.csv")), { columns: true });
}

/** The one row of the paper that repeats another. */
export function isMisprinted({ table, dataset, stage }: Published): boolean {
  return table === "3" && dataset === "CensusRace" && stage === "final";
}

/** What a page marks a cell with. A misprinted cell differs, but that says nothing of our run. */
export type Mark = Verdict | "misprint";

export function markOf({ published, verdict }: Comparison): Mark {
  return verdict === "differs" && isMisprinted(published) ? "misprint" : verdict;
}

/** How a cell was run otherwise than the paper's were, such as "3 seeds" or "search: guided". */
export function departuresOf({ dataset, parameters, trials }: SweepCell): string[] {
  const seeds = trials.map((trial) => trial.parameters.seed);
  const isPaperSeeds = seeds.length === PAPER_SEEDS && seeds.every((seed) => seed < PAPER_SEEDS);
  const changed = Object.entries({ ...PROTOCOL, constraint: dataset.constraint }).flatMap(([key, value]) => {
    const own = parameters[key as keyof Parameters];
    if (canonicalJson(own) === canonicalJson(value)) return [];
    if (key === "constraint") return formatConstraint(parameters.constraint);
    return key === "code" ? "a method of your own" : `${key}: ${own}`;
  });
  return [
    ...(dataset.credit === undefined ? ["a dataset of your own"] : []),
    ...(isPaperSeeds ? [] : [seeds.length === PAPER_SEEDS ? "other seeds" : plural(seeds.length, "seed")]),
    ...changed,
  ];
}

/** No other cell is judged against the paper, so that no seed or setting can be chosen. */
export function followsProtocol(cell: SweepCell): boolean {
  return departuresOf(cell).length === 0;
}

/** How many standard errors lie between our mean and a printed one, beyond its rounding. */
export function errorsApart(mean: number, printed: string, standardError: number): number {
  const [, decimals = "", exponent = "0"] = /^\d+(?:\.(\d+))?(?:e(-?\d+))?$/.exec(printed) ?? [];
  const gap = Math.abs(mean - Number(printed)) - 0.5 * 10 ** (Number(exponent) - decimals.length);
  return gap <= 0 ? 0 : gap / standardError;
}

export function zScore({ mean, std = 0, values }: Spread, printed: Pick<Published, "mean" | "std">): number {
  // The paper prints population deviations.
  const theirs = printed.std === "" ? std : Number(printed.std) * Math.sqrt(PAPER_SEEDS / (PAPER_SEEDS - 1));
  return errorsApart(mean, printed.mean, Math.sqrt(std ** 2 / values.length + theirs ** 2 / PAPER_SEEDS));
}

export function factorOf(metric: SureMetricName): number {
  return METRICS[metric].unit === "percent" ? 100 : 1;
}

/** Every published cell beside ours. One whose five seeds have not all finished is `missing`. */
export function compareWithPaper(experiments: Experiment[]): Comparison[] {
  const candidates = experiments
    .flatMap(({ cells }) => cells.filter(followsProtocol))
    .sort((first, second) => second.finished.length - first.finished.length);
  return readPublished().map((published) => {
    const [objective, initial, final] = OURS[published.metric];
    const metric = published.stage === "initial" ? initial : final;
    const isAt = ({ dataset, parameters }: SweepCell): boolean =>
      dataset.name === published.dataset &&
      parameters.size === Number(published.size) &&
      parameters.objective === objective;
    const cell = candidates.find(isAt);
    if (!cell) {
      const edited = experiments.filter(({ manifest }) =>
        manifest.reproduces.includes(`table-${published.table}` as PaperPart),
      );
      const unjudged = least(
        edited.flatMap(({ cells }) => cells.filter(isAt)),
        (each) => departuresOf(each).length + (each.spreads ? 0 : 100),
      );
      return { published, metric, verdict: "missing", unjudged };
    }
    if (!cell.spreads || cell.finished.length < PAPER_SEEDS) return { published, metric, cell, verdict: "missing" };
    if (METRICS[metric].unit === "seconds") return { published, metric, cell, verdict: "timing" };
    const z = zScore(scaled(cell.spreads[metric], factorOf(metric)), published);
    return { published, metric, cell, verdict: z <= LARGEST_Z ? "matches" : "differs" };
  });
}

export function comparisonRows(comparisons: Comparison[]): CsvValue[][] {
  const rows = comparisons.map(({ published, metric, cell, verdict }) => {
    const ours = cell?.spreads && scaled(cell.spreads[metric], factorOf(metric));
    const { table, dataset, stage, size, mean, std } = published;
    return [table, published.metric, dataset, stage, size, mean, std, ours?.mean, ours?.std, verdict];
  });
  return [
    ["table", "metric", "dataset", "stage", "size", "paper_mean", "paper_std", "mean", "std", "verdict"],
    ...rows,
  ];
}
