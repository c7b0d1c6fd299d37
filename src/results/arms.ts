import { deviation } from "d3-array";
import jStat from "jstat";
import type { Objective } from "../trees/objectives.js";
import { METRICS, type MetricName } from "./metrics.js";
import { type Cell, distinct, groupBy } from "./results.js";
import { meanOf } from "./statistics.js";

/** One dataset under one setting: the cells, of every arm and objective, that share their samples. */
export interface Case {
  label: string;
  cells: Cell[];
}

/** The cases on which the same arms have results. Only there can their means stand side by side. */
export interface Block {
  arms: string[];
  cases: Case[];
}

/** A column of the comparison. Without an objective, it is taken over the trials of all. */
export interface Criterion {
  metric: MetricName;
  objective?: Objective;
  isLessBetter: boolean;
}

export interface Difference {
  mean: number;
  /** Half the width of the 95% interval. One seed has none. */
  margin?: number;
}

export function blocksOf(cases: Case[], arms: string[]): Block[] {
  const armsOn = ({ cells }: Case): string[] =>
    arms.filter((arm) => cells.some(({ method, finished }) => method === arm && finished.length > 0));
  return groupBy(cases, (each) => JSON.stringify(armsOn(each)))
    .map((same) => ({ arms: armsOn(same[0]), cases: same }))
    .filter((block) => block.arms.length > 0)
    .sort((first, second) => second.cases.length - first.cases.length);
}

interface Reading {
  /** The same for two arms' trials on one sample. */
  sample: string;
  seed: number;
  value: number;
}

function readingsOf(cases: Case[], arm: string, { metric, objective }: Criterion): Reading[] {
  return cases.flatMap(({ cells }, index) =>
    cells
      .filter(
        ({ method, parameters }) => method === arm && (objective ?? parameters.objective) === parameters.objective,
      )
      .flatMap(({ finished }) => finished)
      .flatMap(({ parameters, measurements }) => {
        const { seed, objective: own } = parameters;
        const value = METRICS[metric].of(measurements, parameters);
        return value === undefined ? [] : [{ sample: `${index} ${own} ${seed}`, seed, value }];
      }),
  );
}

export function meanFor(cases: Case[], arm: string, criterion: Criterion): number | undefined {
  const readings = readingsOf(cases, arm, criterion);
  return readings.length > 0 ? meanOf(readings.map(({ value }) => value)) : undefined;
}

/** An arm less another, sample by sample. The cases are fixed and the seeds are drawn, so a seed is one observation. */
export function differenceOf(cases: Case[], arm: string, other: string, criterion: Criterion): Difference | undefined {
  const theirs = new Map(readingsOf(cases, other, criterion).map(({ sample, value }) => [sample, value]));
  const paired = readingsOf(cases, arm, criterion).filter(({ sample }) => theirs.has(sample));
  const bySeed = groupBy(paired, ({ seed }) => String(seed)).map((same) =>
    meanOf(same.map(({ sample, value }) => value - (theirs.get(sample) as number))),
  );
  return bySeed.length > 0 ? intervalOf(bySeed) : undefined;
}

export function intervalOf(values: number[]): Difference {
  const [mean, count] = [meanOf(values), values.length];
  if (count < 2) return { mean };
  return { mean, margin: (jStat.studentt.inv(0.975, count - 1) * (deviation(values) as number)) / Math.sqrt(count) };
}

const ROUNDING = 1e-9;

/** Whether the whole interval lies on the better side. */
export function isWin(difference: Difference | undefined, { isLessBetter }: Criterion): boolean {
  return (isLessBetter ? -1 : 1) * (difference?.mean ?? 0) > (difference?.margin ?? Infinity) + ROUNDING;
}

export function objectivesIn(cases: Case[]): Objective[] {
  return distinct(cases.flatMap(({ cells }) => cells.map(({ parameters }) => parameters.objective)));
}
