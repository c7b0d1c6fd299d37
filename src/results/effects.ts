// An *effect* is what one change does to one measure in one case, paired by seed. `changes.ts` defines those terms.

import { sort } from "d3-array";
import { distinct } from "../base/arrays.js";
import type { CsvValue } from "../base/csv.js";
import { remembered } from "../base/remembered.js";
import { formatCount } from "../base/words.js";
import type { Objective } from "../trees/objectives.js";
import { isNumberAxis } from "./axes.js";
import { type Case, type Change, changesOf } from "./changes.js";
import { type Design, ROLE_MARKS } from "./design.js";
import { cutOf, settingColumns } from "./experiment-csv.js";
import { shortName } from "./findings/phrases.js";
import { type PageMeasure, pageMeasuresOf } from "./measures.js";
import { type PairedTest, pairedTest, withHolm } from "./paired.js";
import { type Condition, clusterCountOf, groupBy, valueIn } from "./results.js";
import { meanOf } from "./statistics.js";

export interface Effect extends PairedTest {
  pair: Case;
  /** The correction runs over the cases of one change, measure and objective. */
  pHolm?: number;
}

/** A row of the table of effects. */
export interface EffectRow extends Change {
  label: string;
  /** The mean over the cases, by the leading measure under the first objective. It is NaN if that has no result. */
  mean: number;
  effectsOn(measure: PageMeasure, objective: Objective): Effect[];
}

export interface Effects {
  design: Design;
  measures: PageMeasure[];
  /** The rows are in the order that `inOrder` gives for the leading measure. */
  rows: EffectRow[];
}

export function effectsOf(design: Design): Effects {
  const measures = pageMeasuresOf(design);
  const rows = changesOf(design, measures[0]).flatMap((change): EffectRow[] => {
    const effectsOn: EffectRow["effectsOn"] = remembered(
      (measure, objective) => measureEffects(change, measure, objective),
      (measure, objective) => `${objective} ${measure.metric}`,
    );
    const all = measures
      .slice(0, 3)
      .flatMap((measure) => design.objectives.flatMap((each) => effectsOn(measure, each)));
    const mean = meanOf(effectsOn(measures[0], design.objectives[0]).map(({ difference }) => difference));
    return all.length > 0 ? [{ ...change, effectsOn, mean, label: labelOf(change, all) }] : [];
  });
  return {
    design,
    measures,
    rows: inOrder(rows, measures[0]),
  };
}

/** The largest come first, but those of methods that this measure does not rank come last. */
export function inOrder(rows: EffectRow[], measure: PageMeasure): EffectRow[] {
  return sort(
    rows,
    ({ roleOn }) => roleOn(measure) !== "ranked",
    ({ mean }) => (Number.isNaN(mean) ? 1 : -Math.abs(mean)),
  );
}

function measureEffects(
  { casesWhere }: Change,
  { metric, spreadOf, isOfCut }: PageMeasure,
  objective: Objective,
): Effect[] {
  const valuesOf = (condition: Condition): Map<number, number | undefined> =>
    new Map(condition.finished.map((trial) => [trial.parameters.seed, valueIn(trial, metric)]));
  const isJudged = (condition: Condition): boolean => !condition.spreads?.[metric] || spreadOf(condition) !== undefined;
  const hasResult = (condition: Condition): boolean =>
    condition.parameters.objective === objective &&
    isJudged(condition) &&
    condition.finished.some((trial) => valueIn(trial, metric) !== undefined);
  const cases = casesWhere(hasResult).filter((pair) => pair.every(hasResult));
  // A case whose trials are another's, because its methods ignore a setting, counts once. So does one tree at several cuts.
  const unrepeated = groupBy(cases, (pair) =>
    pair.map((each) => [each.dataset.name, each.trials[0].key, isOfCut && clusterCountOf(each)]).join(),
  );
  return withHolm(
    unrepeated.flatMap(([pair]) => {
      const [from, to] = pair.map(valuesOf);
      const differences = Array.from(to, ([seed, value]) => (value ?? Number.NaN) - (from.get(seed) ?? Number.NaN));
      const paired = differences.filter((difference) => !Number.isNaN(difference));
      return paired.length > 0 ? { ...pairedTest(paired), pair } : [];
    }),
  );
}

const SYMBOLS: Record<string, string> = {
  alpha: "α",
  delta: "δ",
  epsilon: "ε",
  size: "the sample size",
  cut: "the number of clusters",
};

function labelOf({ axis, column, method, roleOn }: Change, effects: Effect[]): string {
  const [ofTree, ofCut] = [roleOn({}), roleOn({ isOfCut: true })];
  const mark = ofTree === "unfair" && ofCut === "ranked" ? " (fair only at the cut)" : ROLE_MARKS[ofTree];
  const quoted = (name: string): string => `“${shortName(name)}”`;
  const whose = method === undefined ? "" : `, with ${quoted(method)}${mark}`;
  if (!isNumberAxis(axis)) {
    const [from, to] = effects[0].pair.map(axis.labelOf).map(axis.kind === "method" ? quoted : String);
    const name = column === "scale" ? " features" : "";
    return `${column.startsWith("option_") ? `${axis.title}: ` : ""}${to}${name}${method === undefined ? mark : ""} in place of ${from}${whose}`;
  }
  const format = (value = 0): string =>
    Number.isInteger(value) ? formatCount(value) : String(Number(value.toPrecision(4)));
  const ends = distinct(
    effects.map(({ pair }) => pair.map((condition) => format(axis.numberOf(condition))).join(" to ")),
  );
  return `${SYMBOLS[column] ?? column.replace(/^option_/, "")} from ${ends.length === 1 ? ends[0] : "its least to its greatest"}${whose}`;
}

/** The rows of effects.csv, for these measures and objectives. A case has the settings of its `to`, less the one that changes. */
export function effectsCsvRows({ design, rows }: Effects, columns: [PageMeasure, Objective][]): CsvValue[][] {
  const { dataset, method, ...others } = settingColumns(design.experiment.trials);
  const settings: Record<string, (condition: Condition) => CsvValue> = {
    dataset,
    method,
    ...others,
    cut: ({ finished }) => (distinct(finished.map(cutOf)).length === 1 ? cutOf(finished[0]) : undefined),
  };
  const lines = rows.flatMap(({ column, effectsOn }) =>
    columns.flatMap(([measure, objective]) =>
      effectsOn(measure, objective).map(({ pair, seeds, difference, low, high, pValue, pHolm }) => [
        ...[column, ...pair.map(settings[column]), measure.metric],
        ...Object.entries(settings).map(([name, read]) =>
          name === column || ((column !== "method" || name === "cut") && read(pair[0]) !== read(pair[1]))
            ? undefined
            : read(pair[1]),
        ),
        ...[seeds, difference, low, high, pValue, pHolm],
      ]),
    ),
  );
  const header = [
    "setting",
    "from",
    "to",
    "measure",
    ...Object.keys(settings),
    "seeds",
    "difference",
    "low",
    "high",
    "p_value",
    "p_holm",
  ];
  return [header, ...lines];
}

export function everyColumnOf({ design, measures }: Effects): [PageMeasure, Objective][] {
  const own = measures.filter(({ against }) => !against);
  return own.flatMap((measure) => design.objectives.map((objective): [PageMeasure, Objective] => [measure, objective]));
}
