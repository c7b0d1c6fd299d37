import { group } from "d3-array";
import { distinct } from "../base/arrays.js";
import { canonicalJson } from "../base/canonical-json.js";
import { showsTimes } from "../experiment/config/schema.js";
import { askedCutOf, defaultMethodName, type Parameters } from "../experiment/parameters.js";
import type { DatasetSummary, Manifest } from "../experiment/store/manifest.js";
import type { Provenance } from "../experiment/store/provenance.js";
import { hasReusedWork, type TrialRecord } from "../experiment/store/store.js";
import { type FlatMeasurements, isFlat, type Measurements } from "../experiment/trial.js";
import { isUnconstrained } from "../fairlets/constraint.js";
import { DEFAULT_CLUSTERS } from "../methods/defaults.js";
import { type MetricName, metricNamed, metricsIn, needsConstraint, type RequiredMetricName } from "./metrics.js";
import { spreadsOf } from "./spreads.js";
import type { SeedSpread } from "./statistics.js";

export const STATUSES = ["ok", "infeasible", "failed", "missing"] as const;
export type Status = (typeof STATUSES)[number];

/** This is a planned trial with what is stored of it. Its status is `missing` if it has not run yet. */
export interface Trial {
  key: string;
  method: string;
  dataset: DatasetSummary;
  parameters: Parameters;
  status: Status;
  reason?: string;
  /** This is what the trial measured, if it finished. */
  result?: Measurements | FlatMeasurements;
  /** This is the same, unless the method is flat. */
  measurements?: Measurements;
  provenance?: Provenance;
  /** This is set if the trial's method has no constraint, and the methods beside it have no single one to judge it by. */
  isUnjudged?: boolean;
}

export type FinishedTrial = Trial & { measurements: Measurements };

/** A *condition* holds the trials that differ only in their seed. */
export interface Condition {
  method: string;
  dataset: DatasetSummary;
  parameters: Parameters;
  trials: Trial[];
  finished: Trial[];
  /** The condition's method ignores these swept settings. Only the conditions of a `Design` have this. */
  ignored?: string[];
  /** These summarise each metric over the seeds. They are absent if no trial finished. */
  spreads?: Partial<Record<MetricName, SeedSpread>>;
}

/** The trials of such a condition built trees. */
export interface MeasuredCondition extends Condition {
  finished: FinishedTrial[];
  spreads: Record<RequiredMetricName, SeedSpread> & Partial<Record<MetricName, SeedSpread>>;
}

export interface Experiment {
  manifest: Manifest;
  trials: Trial[];
  conditions: Condition[];
}

export function isFinished(trial: Trial): trial is FinishedTrial {
  return trial.measurements !== undefined;
}

/** A condition's means are all taken at this cut, so a condition has none if one of its trees lacks the cut. */
export function clusterCountOf({ parameters }: Pick<Condition, "parameters">): number {
  return askedCutOf(parameters) ?? DEFAULT_CLUSTERS;
}

export function isMeasured(condition: Condition): condition is MeasuredCondition {
  return condition.spreads?.ratio_final !== undefined;
}

/** Reads a metric under these parameters, which say at which cut. By default that is the cut of the trial's condition. */
export function valueIn(
  trial: Trial,
  metric: MetricName,
  parameters: Parameters = { ...trial.parameters, cut: clusterCountOf(trial) },
): number | undefined {
  if (trial.isUnjudged && needsConstraint(metric)) return undefined;
  return trial.result && metricNamed(metric).of(trial.result, parameters);
}

/** Returns the metric's mean in each of these conditions that has it. */
export function conditionMeansOf(conditions: Condition[], metric: MetricName): number[] {
  return conditions.flatMap(({ spreads }) => spreads?.[metric]?.mean ?? []);
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  return [...group(items, keyOf).values()];
}

export async function loadExperiments(
  manifests: Manifest[],
  records: Map<string, TrialRecord | undefined>,
): Promise<Experiment[]> {
  const experiments: Experiment[] = [];
  for (const manifest of manifests) {
    const trials = manifest.trials.map((planned): Trial => {
      // A figure of running times waits for a trial that did all its own work, which its next run will store.
      const stored = records.get(planned.key);
      const record = stored && showsTimes(manifest.reproduces) && hasReusedWork(stored) ? undefined : stored;
      const result = record?.outcome.status === "ok" ? record.outcome.measurements : undefined;
      return {
        ...planned,
        method: planned.method ?? defaultMethodName(planned.parameters),
        dataset: manifest.datasets[planned.dataset],
        ...(record ? { ...record.outcome, provenance: record.provenance } : { status: "missing" }),
        result,
        measurements: result && !isFlat(result) ? result : undefined,
      };
    });
    markUnjudged(trials);
    experiments.push({ manifest, trials, conditions: await conditionsOf(trials) });
  }
  return experiments;
}

/** A trial or a condition is *judged* if its clusters are audited against a constraint, be it its own or another's. */
export function isJudged({ parameters }: Pick<Trial, "parameters">): boolean {
  return !isUnconstrained(parameters.judgedBy ?? parameters.constraint);
}

function markUnjudged(trials: Trial[]): void {
  const judged = new Set(trials.filter(isJudged).map(({ method }) => method));
  for (const trial of trials) trial.isUnjudged = judged.size > 0 && !judged.has(trial.method);
}

async function conditionsOf(all: Trial[]): Promise<Condition[]> {
  const conditions = groupBy(all, ({ dataset, method, parameters }) =>
    canonicalJson([dataset.name, method, { ...parameters, seed: 0 }]),
  ).map(
    (trials): Condition => ({
      method: trials[0].method,
      dataset: trials[0].dataset,
      parameters: trials[0].parameters,
      trials,
      finished: trials.filter(({ result }) => result),
    }),
  );
  const measured = conditions.filter(({ finished }) => finished.length > 0);
  const names = metricsIn(all);
  const rows = measured.map(({ finished }) => finished.map((trial) => names.map((name) => valueIn(trial, name))));
  (await spreadsOf(rows, names)).forEach((spreads, at) => {
    measured[at].spreads = spreads as Condition["spreads"];
  });
  return conditions;
}

/** Returns the names of the config's `methods`, or none if it has no such list. */
export function methodNamesOf({ manifest }: Experiment): string[] {
  return distinct(manifest.trials.flatMap(({ method }) => method ?? []));
}
