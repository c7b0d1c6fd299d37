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
