import { type CsvValue, toCsv } from "../csv.js";
import type { Parameters } from "../experiment/parameters.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { toNumber } from "../fairlets/fraction.js";
import { METRIC_NAMES, METRICS } from "./metrics.js";
import { type Experiment, STATUSES } from "./results.js";

type Columns = Record<string, (parameters: Parameters) => CsvValue>;

const MAIN_SETTINGS: Columns = {
  alpha: ({ constraint }) => (constraint.kind === "delta" ? undefined : toNumber(constraint.cap)),
  epsilon: ({ epsilon }) => epsilon,
  stop: ({ stop }) => stop,
  search: ({ search }) => search,
  tree: ({ tree }) => tree,
  objective: ({ objective }) => objective,
};

const OTHER_SETTINGS: Columns = {
  constraint: ({ constraint }) => formatConstraint(constraint),
  inside: ({ inside }) => inside,
  scale: ({ scale }) => scale,
  sampling: ({ sampling }) => sampling,
  cost_t: ({ costT }) => costT,
  cost_l: ({ costL }) => costL,
};

function valuesOf(columns: Columns, parameters: Parameters): CsvValue[] {
  return Object.values(columns).map((read) => read(parameters));
}

export function trialsCsv({ trials }: Experiment): string {
  const header = [
    "dataset",
    "size",
    "seed",
    ...Object.keys(MAIN_SETTINGS),
    "status",
    ...METRIC_NAMES,
    ...Object.keys(OTHER_SETTINGS),
    "reason",
  ];
  const rows = trials.map(({ dataset, parameters, status, measurements, reason }) => [
    dataset.name,
    parameters.size,
    parameters.seed,
    ...valuesOf(MAIN_SETTINGS, parameters),
    status,
    ...METRIC_NAMES.map((name) => measurements && METRICS[name].of(measurements)),
    ...valuesOf(OTHER_SETTINGS, parameters),
    reason,
  ]);
  return toCsv([header, ...rows]);
}

export function summaryCsv({ cells }: Experiment): string {
  const settings = { ...MAIN_SETTINGS, ...OTHER_SETTINGS };
  // As in trials.csv, the columns that vary between runs end in _seconds.
  const spreadColumns = METRIC_NAMES.flatMap((name) =>
    ["mean", "std"].map((part) => name.replace(/(_seconds)?$/, `_${part}$1`)),
  );
  const header = [
    "dataset",
    "size",
    ...Object.keys(settings),
    ...STATUSES.map((status) => `seeds_${status}`),
    ...spreadColumns,
  ];
  const rows = cells.map(({ dataset, parameters, trials, spreads }) => [
    dataset.name,
    parameters.size,
    ...valuesOf(settings, parameters),
    ...STATUSES.map((status) => trials.filter((trial) => trial.status === status).length),
    ...METRIC_NAMES.flatMap((name) => [spreads?.[name].mean, spreads?.[name].std]),
  ]);
  return toCsv([header, ...rows]);
}
