import { median } from "d3-array";
import { type Experiment, groupBy, isMeasured, type MeasuredCell } from "./results.js";
import { fittedExponent } from "./statistics.js";

export interface Runtime {
  /** One dataset's cells, by rising size. */
  cells: MeasuredCell[];
  /** Fitted to the largest sizes alone: at small ones, fixed costs flatten the curve. */
  slopes: { plain: number; fair: number };
}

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

/** Absent unless two sizes have finished. */
export function runtimeOf({ cells: all }: Experiment): Runtime | undefined {
  const measured = all.filter(isMeasured);
  const cells = groupBy(
    measured.filter(({ dataset }) => dataset === measured[0].dataset),
    ({ parameters }) => String(parameters.size),
  )
    .map(([first]) => first)
    .sort((first, second) => first.parameters.size - second.parameters.size);
  return cells.length < 2
    ? undefined
    : { cells, slopes: { plain: slopeOf(cells, "baseline_seconds"), fair: slopeOf(cells, "fair_seconds") } };
}

/** How many times as long as the plain tree the fair tree took, in each trial of one size. */
export interface Slowdown {
  size: number;
  ratios: number[];
  median: number;
}

/** Both times of a ratio come from one trial, so a busy machine slows both alike. The median ignores an unlucky trial. */
export function slowdownsOf({ cells }: Runtime): Slowdown[] {
  return cells.map(({ parameters, finished }) => {
    const ratios = finished.map(({ measurements: { seconds } }) => (seconds.search + seconds.tree) / seconds.baseline);
    return { size: parameters.size, ratios, median: median(ratios) as number };
  });
}
