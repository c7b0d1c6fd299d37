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
import { metricNamed, type RequiredMetricName } from "./metrics.js";
import { type Condition, type Experiment, isMeasured } from "./results.js";
import { type SeedSpread, scaled } from "./statistics.js";

export type Verdict = "matches" | "differs" | "timing" | "missing";
type FairletStage = "initial" | "final";

/** This is one cell of the paper's tables. Its figures are text, because their last digit gives their precision. */
export interface PublishedResult {
  table: string;
  metric: keyof typeof OURS;
  dataset: string;
  stage: FairletStage;
  size: string;
  mean: string;
  std: string;
}

export interface PaperComparison {
  published: PublishedResult;
  metric: RequiredMetricName;
  cell?: Condition;
  verdict: Verdict;
  /** If no cell was run as the paper's were, this is the one that an edited config has in its place. */
  unjudged?: Condition;
}

/** Each of the paper's metrics maps to an objective, and to our metrics for the initial and the final fairlets. */
const OURS = {
  value_ratio_percent: ["value", "ratio_initial", "ratio_final"],
  revenue_ratio_percent: ["revenue", "ratio_initial", "ratio_final"],
  phi_ratio: ["value", "phi_ratio_initial", "phi_ratio_final"],
  value_bound_percent: ["value", "bound_ratio", "bound_ratio"],
  revenue_bound_percent: ["revenue", "bound_ratio", "bound_ratio"],
  search_seconds: ["value", "search_seconds", "search_seconds"],
} satisfies Record<string, [Objective, RequiredMetricName, RequiredMetricName]>;

const PAPER_SEEDS = 5;
export const FALSE_ALARM_RATE = 0.01;
/** This is the two-sided critical value of Student's t for that rate, with 8 degrees of freedom. */
export const LARGEST_Z = 3.36;
const { objective: _anyObjective, seed: _anySeed, ...PAPER_SETTINGS } = DEFAULTS.config;
const PROTOCOL = {
  ...PAPER_SETTINGS,
  scale: "none",
  sampling: "stratified",
  colors: undefined,
  code: undefined,
};

export function readPublished(): PublishedResult[] {
  return parse(readFileSync(packagePath("data", "published.csv")), { columns: true });
}

/** One row of the paper's Table 3 repeats another. */
export function isMisprinted({ table, dataset, stage }: PublishedResult): boolean {
  return table === "3" && dataset === "CensusRace" && stage === "final";
}

/** A page marks a misprinted result apart, because its difference from ours says nothing of our run. */
export type ShownVerdict = Verdict | "misprint";

export function shownVerdictOf({ published, verdict }: PaperComparison): ShownVerdict {
  return verdict === "differs" && isMisprinted(published) ? "misprint" : verdict;
}

/** Lists how a cell was run differently from the paper's, such as "3 seeds" or "search: guided". */
export function protocolChangesOf({ dataset, parameters, trials }: Condition): string[] {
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
export function followsProtocol(cell: Condition): boolean {
  return protocolChangesOf(cell).length === 0;
}

/** Returns how many standard errors lie between our mean and a printed one, beyond its rounding. */
export function errorsApart(mean: number, printed: string, standardError: number): number {
  const [, decimals = "", exponent = "0"] = /^\d+(?:\.(\d+))?(?:e(-?\d+))?$/.exec(printed) ?? [];
  const gap = Math.abs(mean - Number(printed)) - 0.5 * 10 ** (Number(exponent) - decimals.length);
  return gap <= 0 ? 0 : gap / standardError;
}

export function zScore({ mean, std = 0, values }: SeedSpread, printed: Pick<PublishedResult, "mean" | "std">): number {
  // The paper prints population deviations.
  const theirs = printed.std === "" ? std : Number(printed.std) * Math.sqrt(PAPER_SEEDS / (PAPER_SEEDS - 1));
  return errorsApart(mean, printed.mean, Math.sqrt(std ** 2 / values.length + theirs ** 2 / PAPER_SEEDS));
}

export function printedScaleOf(metric: RequiredMetricName): number {
  return metricNamed(metric).unit === "percent" ? 100 : 1;
}

/** Sets every published result beside ours. The verdict is `missing` unless all five of our seeds have finished. */
export function compareWithPaper(experiments: Experiment[]): PaperComparison[] {
  const candidates = experiments
    .flatMap(({ conditions }) => conditions.filter(followsProtocol))
    .sort((first, second) => second.finished.length - first.finished.length);
  return readPublished().map((published) => {
    const [objective, initial, final] = OURS[published.metric];
    const metric = published.stage === "initial" ? initial : final;
    const isAt = ({ dataset, parameters }: Condition): boolean =>
      dataset.name === published.dataset &&
      parameters.size === Number(published.size) &&
      parameters.objective === objective;
    const cell = candidates.find(isAt);
    if (!cell) {
      const edited = experiments.filter(({ manifest }) =>
        manifest.reproduces.includes(`table-${published.table}` as PaperPart),
      );
      const unjudged = least(
        edited.flatMap(({ conditions }) => conditions.filter(isAt)),
        (each) => protocolChangesOf(each).length + (each.spreads ? 0 : 100),
      );
      return { published, metric, verdict: "missing", unjudged };
    }
    if (!isMeasured(cell) || cell.finished.length < PAPER_SEEDS) return { published, metric, cell, verdict: "missing" };
    if (metricNamed(metric).unit === "seconds") return { published, metric, cell, verdict: "timing" };
    const z = zScore(scaled(cell.spreads[metric], printedScaleOf(metric)), published);
    return { published, metric, cell, verdict: z <= LARGEST_Z ? "matches" : "differs" };
  });
}

export function comparisonRows(comparisons: PaperComparison[]): CsvValue[][] {
  const rows = comparisons.map(({ published, metric, cell, verdict }) => {
    const ours = cell && isMeasured(cell) ? scaled(cell.spreads[metric], printedScaleOf(metric)) : undefined;
    const { table, dataset, stage, size, mean, std } = published;
    return [table, published.metric, dataset, stage, size, mean, std, ours?.mean, ours?.std, verdict];
  });
  return [
    ["table", "metric", "dataset", "stage", "size", "paper_mean", "paper_std", "mean", "std", "verdict"],
    ...rows,
  ];
}
