import { median } from "d3-array";
import { type Experiment, groupBy, isMeasured, type MeasuredCondition } from "./results.js";
import { fittedExponent } from "./statistics.js";

/** A slope is fitted to the largest sizes alone, because at small sizes the fixed costs flatten the curve. */
export const SIZES_FITTED = 3;

export function slopeOf(
  conditions: MeasuredCondition[],
  metric: "baseline_seconds" | "fair_seconds",
  sizes = SIZES_FITTED,
): number {
  return fittedExponent(
    conditions.slice(-sizes).map(({ parameters, spreads }) => ({ x: parameters.size, y: spreads[metric].mean })),
  );
}

/** Returns the conditions of the first dataset, by rising size, or nothing unless at least two sizes have finished. */
export function timedConditionsOf({ conditions: all }: Experiment): MeasuredCondition[] | undefined {
  const measured = all.filter(isMeasured);
  const conditions = groupBy(
    measured.filter(({ dataset }) => dataset === measured[0].dataset),
    ({ parameters }) => String(parameters.size),
  )
    .map(([first]) => first)
    .sort((first, second) => first.parameters.size - second.parameters.size);
  return conditions.length < 2 ? undefined : conditions;
}

/** Each ratio is the fair tree's time over the plain tree's, in one trial of this size. */
export interface Slowdown {
  size: number;
  ratios: number[];
  median: number;
}

/** Both times of a ratio come from one trial, so a busy machine slows both alike. The median ignores an unlucky trial. */
export function slowdownsOf(conditions: MeasuredCondition[]): Slowdown[] {
  return conditions.map(({ parameters, finished }) => {
    const ratios = finished.map(({ measurements: { seconds } }) => (seconds.search + seconds.tree) / seconds.baseline);
    return { size: parameters.size, ratios, median: median(ratios) as number };
  });
}
