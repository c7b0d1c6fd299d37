import { median } from "d3-array";
import { type Experiment, groupBy, isMeasured, type MeasuredCell } from "./results.js";
import { fittedExponent } from "./statistics.js";

/** A slope is fitted to the largest sizes alone, because at small sizes the fixed costs flatten the curve. */
export const SIZES_FITTED = 3;

export function slopeOf(
  cells: MeasuredCell[],
  metric: "baseline_seconds" | "fair_seconds",
  sizes = SIZES_FITTED,
): number {
  return fittedExponent(
    cells.slice(-sizes).map(({ parameters, spreads }) => ({ x: parameters.size, y: spreads[metric].mean })),
  );
}

/** Returns the cells of the first dataset, by rising size, or nothing unless at least two sizes have finished. */
export function timedCellsOf({ cells: all }: Experiment): MeasuredCell[] | undefined {
  const measured = all.filter(isMeasured);
  const cells = groupBy(
    measured.filter(({ dataset }) => dataset === measured[0].dataset),
    ({ parameters }) => String(parameters.size),
  )
    .map(([first]) => first)
    .sort((first, second) => first.parameters.size - second.parameters.size);
  return cells.length < 2 ? undefined : cells;
}

/** Each ratio is the fair tree's time over the plain tree's, in one trial of this size. */
export interface Slowdown {
  size: number;
  ratios: number[];
  median: number;
}

/** Both times of a ratio come from one trial, so a busy machine slows both alike. The median ignores an unlucky trial. */
export function slowdownsOf(cells: MeasuredCell[]): Slowdown[] {
  return cells.map(({ parameters, finished }) => {
    const ratios = finished.map(({ measurements: { seconds } }) => (seconds.search + seconds.tree) / seconds.baseline);
    return { size: parameters.size, ratios, median: median(ratios) as number };
  });
}
