import { type CsvValue, toCsv } from "../base/csv.js";
import { askedCutOf, ownValueOf, type Parameters } from "../experiment/parameters.js";
import { MOST_CLUSTERS_MEASURED, scoredCutOf } from "../experiment/recorded-cuts.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { toNumber } from "../fairlets/fraction.js";
import { OWN_PARAMETERS } from "../methods/list.js";
import { sweptOptionsIn, sweptValueOf } from "./axes.js";
import { CUT_METRIC_NAMES, metricsIn } from "./metrics.js";
import { type Condition, clusterCountOf, type Experiment, STATUSES, type Trial, valueIn } from "./results.js";

type CsvColumns<Row> = Record<string, (row: Row) => CsvValue>;

type SettingColumns = CsvColumns<Trial | Condition>;

function parameterColumns(...keys: (keyof Parameters)[]): SettingColumns {
  return Object.fromEntries(
    keys.map((key) => [key, ({ parameters }: Trial | Condition) => parameters[key] as CsvValue]),
  );
}

/** Every table opens with these columns: the sample, then the constraint, and then the method with its own options. */
export function settingColumns(trials: Trial[]): SettingColumns {
  const columns: SettingColumns = {
    dataset: ({ dataset }) => dataset.name,
    ...parameterColumns("size", "sampling", "scale"),
    distance: ({ parameters }) => parameters.distance ?? "euclidean",
    colors: ({ parameters }) => parameters.colors ?? "real",
    constraint: ({ parameters }) => formatConstraint(parameters.constraint),
    alpha: ({ parameters: { constraint } }) => (constraint.kind === "delta" ? undefined : toNumber(constraint.cap)),
    delta: ({ parameters: { constraint } }) => (constraint.kind === "delta" ? toNumber(constraint.delta) : undefined),
    method: ({ method }) => method,
    ...parameterColumns("objective", "search", "tree", "epsilon", "stop", "inside"),
  };
  for (const own of OWN_PARAMETERS) columns[own.column ?? own.key] = ({ parameters }) => ownValueOf(parameters, own);
  for (const name of sweptOptionsIn(trials))
    columns[`option_${name}`] = ({ parameters }) => sweptValueOf(parameters, name);
  return columns;
}

function csvTextOf<Row>(rows: Row[], columns: CsvColumns<Row>): string {
  return toCsv([Object.keys(columns), ...rows.map((row) => Object.values(columns).map((read) => read(row)))]);
}

export function cutOf({ result, parameters }: Trial): number | undefined {
  return result?.cuts ? scoredCutOf(result.cuts.fair, parameters) : askedCutOf(parameters);
}

export function trialsCsv({ trials }: Experiment): string {
  const columns: CsvColumns<Trial> = {
    ...settingColumns(trials),
    cut: cutOf,
    ...parameterColumns("seed"),
    status: ({ status }) => status,
    reason: ({ reason }) => reason,
  };
  for (const name of metricsIn(trials)) columns[name] = (trial) => valueIn(trial, name, trial.parameters);
  return csvTextOf(trials, columns);
}

/**
 * Writes a row for each tree and each of its cuts. A large sweep's text is too long for one string, so this gives
 * bytes.
 */
export function cutsCsv({ trials }: Experiment): Buffer {
  const settings = { ...settingColumns(trials), ...parameterColumns("seed") };
  // The rows of trials.csv that score one tree at several cuts have the same settings here, and give it once.
  const bySettings = new Map(
    trials
      .filter(({ result }) => result)
      .map((trial) => [toCsv([Object.values(settings).map((read) => read(trial))]), trial]),
  );
  const blocks = Array.from(bySettings, ([line, trial]) => {
    const { result, parameters } = trial;
    const cuts = result?.cuts?.fair.clusters.filter((cut) => cut >= 2 && cut <= MOST_CLUSTERS_MEASURED) ?? [];
    const rows = cuts.map((cut) => {
      const atCut = { ...parameters, clusters: cut };
      return `${[line.slice(0, -1), cut, ...CUT_METRIC_NAMES.map((name) => valueIn(trial, name, atCut))].join()}\n`;
    });
    return Buffer.from(rows.join(""));
  });
  return Buffer.concat([Buffer.from(toCsv([[...Object.keys(settings), "cut", ...CUT_METRIC_NAMES]])), ...blocks]);
}

export function summaryCsv({ conditions, trials }: Experiment): string {
  const columns: CsvColumns<Condition> = { ...settingColumns(trials), cut: clusterCountOf };
  for (const status of STATUSES)
    columns[`seeds_${status}`] = (condition) => condition.trials.filter((trial) => trial.status === status).length;
  // As in trials.csv, the columns that vary between runs end in _seconds.
  for (const name of metricsIn(trials))
    for (const part of ["mean", "std"] as const)
      columns[name.replace(/(_seconds)?$/, `_${part}$1`)] = ({ spreads }) => spreads?.[name]?.[part];
  return csvTextOf(conditions, columns);
}
