import { group } from "d3-array";
import { distinct } from "../base/arrays.js";
import { canonicalJson } from "../base/canonical-json.js";
import { showsTimes } from "../experiment/config/schema.js";
import { askedCutOf, defaultMethodName, type Parameters } from "../experiment/parameters.js";
import type { DatasetSummary, Manifest } from "../experiment/store/manifest.js";
import type { Provenance } from "../experiment/store/provenance.js";
import { hasReusedWork, type TrialRecord } from "../experiment/store/store.js";
import type { Measurements } from "../experiment/trial.js";
import { DEFAULT_CLUSTERS } from "../methods/defaults.js";
import { type MetricName, metricNamed, metricsIn, type RequiredMetricName } from "./metrics.js";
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
  measurements?: Measurements;
  provenance?: Provenance;
}

export type FinishedTrial = Trial & { measurements: Measurements };

/** A cell of a sweep holds the trials that differ only in their seed. */
export interface SweepCell {
  method: string;
  dataset: DatasetSummary;
  parameters: Parameters;
  trials: Trial[];
  finished: FinishedTrial[];
  /** The cell's method ignores these swept settings. Only the cells of a `Design` have this. */
  ignored?: string[];
  /** These summarise each metric over the seeds. They are absent if no trial finished. */
  spreads?: Record<RequiredMetricName, SeedSpread> & Partial<Record<MetricName, SeedSpread>>;
}

export type MeasuredCell = SweepCell & Required<Pick<SweepCell, "spreads">>;

export interface Experiment {
  manifest: Manifest;
  trials: Trial[];
  cells: SweepCell[];
}

export function isFinished(trial: Trial): trial is FinishedTrial {
  return trial.measurements !== undefined;
}

/** A cell's means are all taken at this cut, so a cell has none if one of its trees lacks the cut. */
export function clusterCountOf({ parameters }: Pick<SweepCell, "parameters">): number {
  return askedCutOf(parameters) ?? DEFAULT_CLUSTERS;
}

export function isMeasured(cell: SweepCell): cell is MeasuredCell {
  return cell.spreads !== undefined;
}

/** Returns the metric's mean in each of these cells that has it. */
export function cellMeansOf(cells: SweepCell[], metric: MetricName): number[] {
  return cells.flatMap(({ spreads }) => spreads?.[metric]?.mean ?? []);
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
      return {
        ...planned,
        method: planned.method ?? defaultMethodName(planned.parameters),
        dataset: manifest.datasets[planned.dataset],
        ...(record ? { ...record.outcome, provenance: record.provenance } : { status: "missing" }),
      };
    });
    experiments.push({ manifest, trials, cells: await sweepCellsOf(trials) });
  }
  return experiments;
}

async function sweepCellsOf(all: Trial[]): Promise<SweepCell[]> {
  const cells = groupBy(all, ({ dataset, method, parameters }) =>
    canonicalJson([dataset.name, method, { ...parameters, seed: 0 }]),
  ).map(
    (trials): SweepCell => ({
      method: trials[0].method,
      dataset: trials[0].dataset,
      parameters: trials[0].parameters,
      trials,
      finished: trials.filter(isFinished),
    }),
  );
  const measured = cells.filter(({ finished }) => finished.length > 0);
  const names = metricsIn(all);
  const metrics = names.map(metricNamed);
  const rows = measured.map(({ finished }) =>
    finished.map(({ measurements, parameters }) =>
      metrics.map((metric) => metric.of(measurements, { ...parameters, cut: clusterCountOf({ parameters }) })),
    ),
  );
  (await spreadsOf(rows, names)).forEach((spreads, at) => {
    measured[at].spreads = spreads as SweepCell["spreads"];
  });
  return cells;
}

/** Returns the names of the config's `methods`, or none if it has no such list. */
export function armNamesOf({ manifest }: Experiment): string[] {
  return distinct(manifest.trials.flatMap(({ method }) => method ?? []));
}
