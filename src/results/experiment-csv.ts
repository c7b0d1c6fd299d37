import { type CsvValue, toCsv } from "../base/csv.js";
import { ownValueOf } from "../experiment/parameters.js";
import { MOST_CLUSTERS_MEASURED, scoredCutOf } from "../experiment/recorded-cuts.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { toNumber } from "../fairlets/fraction.js";
import { OWN_PARAMETERS } from "../methods/list.js";
import { sweptOptionsIn, sweptValueOf } from "./axes.js";
import { CUT_METRIC_NAMES, METRIC_NAMES, type MetricName, metricNamed, ownMetricsIn } from "./metrics.js";
import {
  clusterCountOf,
  distinct,
  type Experiment,
  isFinished,
  STATUSES,
  type SweepCell,
  type Trial,
} from "./results.js";

type CsvColumns<Row> = Record<string, (row: Row) => CsvValue>;

const SETTINGS: CsvColumns<Trial | SweepCell> = {
  dataset: ({ dataset }) => dataset.name,
  method: ({ method }) => method,
  ...Object.fromEntries(
    (["size", "epsilon", "stop", "search", "tree", "objective", "inside", "scale", "sampling"] as const).map((key) => [
      key,
      ({ parameters }: Trial | SweepCell) => parameters[key],
    ]),
  ),
  alpha: ({ parameters: { constraint } }) => (constraint.kind === "delta" ? undefined : toNumber(constraint.cap)),
  delta: ({ parameters: { constraint } }) => (constraint.kind === "delta" ? toNumber(constraint.delta) : undefined),
  constraint: ({ parameters }) => formatConstraint(parameters.constraint),
  colors: ({ parameters }) => parameters.colors ?? "real",
  ...Object.fromEntries(
    OWN_PARAMETERS.map((own) => [
      own.column ?? own.key,
      ({ parameters }: Trial | SweepCell) => ownValueOf(parameters, own),
    ]),
  ),
};

const DISTANCE: CsvColumns<Trial | SweepCell> = { distance: ({ parameters }) => parameters.distance ?? "euclidean" };

// A released column keeps its place, since scripts may go by position. The others follow, in the order of their making.
const MAIN_SETTINGS = ["alpha", "epsilon", "stop", "search", "tree", "objective"];
const OTHER_SETTINGS = ["constraint", "inside", "scale", "sampling", "cost_t", "cost_l"];
const FIRST_METRICS = METRIC_NAMES.slice(0, METRIC_NAMES.indexOf("fair_seconds") + 1);
const LATER_SETTINGS = ["method", "delta", "colors"];

function optionColumns(trials: Trial[]): CsvColumns<Trial | SweepCell> {
  return Object.fromEntries(
    sweptOptionsIn(trials).map((name) => [
      `option_${name}`,
      ({ parameters }: Trial | SweepCell) => {
        const value = sweptValueOf(parameters, name);
        return typeof value === "boolean" ? String(value) : value;
      },
    ]),
  );
}

function csvTextOf<Row>(rows: Row[], columns: CsvColumns<Row>, first: string[]): string {
  const header = distinct([...first, ...LATER_SETTINGS, ...Object.keys(columns)]);
  return toCsv([header, ...rows.map((row) => header.map((name) => columns[name](row)))]);
}

function valueColumns(names: MetricName[]): CsvColumns<Trial> {
  return Object.fromEntries(
    names.map((name) => [
      name,
      ({ measurements, parameters }: Trial) => measurements && metricNamed(name).of(measurements, parameters),
    ]),
  );
}

export function trialsCsv({ trials }: Experiment): string {
  const columns: CsvColumns<Trial> = {
    seed: ({ parameters }) => parameters.seed,
    status: ({ status }) => status,
    reason: ({ reason }) => reason,
    ...valueColumns(METRIC_NAMES),
    ...SETTINGS,
    ...optionColumns(trials),
    ...valueColumns(ownMetricsIn(trials)),
    cut: ({ measurements, parameters }) =>
      measurements?.cuts ? scoredCutOf(measurements.cuts.fair, parameters) : parameters.cut,
    ...valueColumns(CUT_METRIC_NAMES),
    ...DISTANCE,
  };
  const first = ["dataset", "size", "seed", ...MAIN_SETTINGS, "status", ...FIRST_METRICS, ...OTHER_SETTINGS, "reason"];
  return csvTextOf(trials, columns, first);
}

/**
 * Writes a row for each tree and each of its cuts. A large sweep's text is too long for one string, so this gives
 * bytes.
 */
export function cutsCsv({ trials }: Experiment): Buffer {
  const settings: CsvColumns<Trial> = {
    ...SETTINGS,
    ...DISTANCE,
    ...optionColumns(trials),
    seed: ({ parameters }) => parameters.seed,
  };
  const metrics = CUT_METRIC_NAMES.map(metricNamed);
  // The rows of trials.csv that score one tree at several cuts have the same settings here, and give it once.
  const bySettings = new Map(
    trials.filter(isFinished).map((trial) => [toCsv([Object.values(settings).map((read) => read(trial))]), trial]),
  );
  const blocks = Array.from(bySettings, ([line, { measurements, parameters }]) => {
    const cuts = measurements.cuts?.fair.clusters.filter((cut) => cut >= 2 && cut <= MOST_CLUSTERS_MEASURED) ?? [];
    const rows = cuts.map((cut) => {
      const atCut = { ...parameters, clusters: cut };
      return `${[line.slice(0, -1), cut, ...metrics.map((metric) => metric.of(measurements, atCut))].join()}\n`;
    });
    return Buffer.from(rows.join(""));
  });
  return Buffer.concat([Buffer.from(toCsv([[...Object.keys(settings), "cut", ...CUT_METRIC_NAMES]])), ...blocks]);
}

/** As in trials.csv, the columns that vary between runs end in _seconds. */
function spreadColumns(names: MetricName[]): CsvColumns<SweepCell> {
  return Object.fromEntries(
    names.flatMap((name) =>
      (["mean", "std"] as const).map((part) => [
        name.replace(/(_seconds)?$/, `_${part}$1`),
        ({ spreads }: SweepCell) => spreads?.[name]?.[part],
      ]),
    ),
  );
}

export function summaryCsv({ cells, trials }: Experiment): string {
  const seeds: CsvColumns<SweepCell> = Object.fromEntries(
    STATUSES.map((status) => [
      `seeds_${status}`,
      (cell: SweepCell) => cell.trials.filter((trial) => trial.status === status).length,
    ]),
  );
  const first = [
    "dataset",
    "size",
    ...MAIN_SETTINGS,
    ...OTHER_SETTINGS,
    ...Object.keys({ ...seeds, ...spreadColumns(FIRST_METRICS) }),
  ];
  return csvTextOf(
    cells,
    {
      ...seeds,
      ...spreadColumns(METRIC_NAMES),
      ...SETTINGS,
      ...optionColumns(trials),
      ...spreadColumns(ownMetricsIn(trials)),
      cut: clusterCountOf,
      ...spreadColumns(CUT_METRIC_NAMES),
      ...DISTANCE,
    },
    first,
  );
}
