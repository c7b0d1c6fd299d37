// This file finds what happens to the score along a swept number.
import { greatest, least } from "d3-array";
import { isUnconstrained } from "../../fairlets/constraint.js";
import { DEFAULTS } from "../../methods/defaults.js";
import { methodsNamed } from "../../methods/list.js";
import { type NumberAxis, placeOn } from "../axes.js";
import type { ComparedArm, Design } from "../design.js";
import { directionOf, gainOf, signOf } from "../paired.js";
import { groupBy, isMeasured, type MeasuredCell } from "../results.js";

/** A trend is the curve of one arm on one dataset and objective, with every other parameter fixed. */
export interface Trend {
  cells: MeasuredCell[];
  /** This names the curve's values on the other axes. */
  place: string;
  /**
   * At a `peak`, a value in the middle is clearly better than both ends. A `level` curve ties with its start all along.
   * A curve that has none of the other shapes is `unsure`.
   */
  shape: "rises" | "falls" | "peak" | "level" | "unsure";
  /**
   * These two cells show the shape. They are the ends, or the worse end and the peak, or else the lowest and the
   * highest.
   */
  from: MeasuredCell;
  to: MeasuredCell;
  change: number;
}

/** A curve is flat if it moves by less than this share of its gap to plain linkage. */
const FLAT_SHARE = 0.1;

export function trendsOf(arm: ComparedArm, axis: NumberAxis, design: Design): Trend[] {
  const others = [...design.numbers.filter((other) => other !== axis), ...design.settings];
  const cells = arm.cells
    .filter(isMeasured)
    .filter((cell) => axis.numberOf(cell) !== undefined && cell.spreads[design.score]);
  return groupBy(cells, (cell) => JSON.stringify([cell.dataset.name, cell.parameters.objective, placeOn(others, cell)]))
    .filter((curve) => curve.length > 1)
    .map((curve) => {
      const sorted = curve.toSorted((first, second) => (axis.numberOf(first) ?? 0) - (axis.numberOf(second) ?? 0));
      // With no constraint every method is plain linkage, which says nothing of how it uses a looser one.
      const constrained = sorted.filter(({ parameters }) => !isUnconstrained(parameters.constraint));
      return {
        place: placeOn(others, curve[0]),
        ...trendShapeOf(constrained.length > 1 ? constrained : sorted, design),
      };
    });
}

function trendShapeOf(cells: MeasuredCell[], { score }: Design): Omit<Trend, "place"> {
  const heightOf = (cell: MeasuredCell): number => signOf(cell, score) * (cell.spreads[score]?.mean ?? 0);
  const [first, last] = [cells[0], cells[cells.length - 1]];
  const peak = greatest(cells, heightOf) as MeasuredCell;
  const shown = (shape: Trend["shape"], from: MeasuredCell, to: MeasuredCell): Omit<Trend, "place"> => ({
    ...{ cells, shape, from, to },
    change: Math.abs(heightOf(to) - heightOf(from)),
  });
  if ([first, last].every((end) => directionOf(gainOf([[peak, end]], score)) > 0))
    return shown("peak", heightOf(first) < heightOf(last) ? first : last, peak);
  const direction = directionOf(gainOf([[last, first]], score));
  if (direction !== 0) return shown(direction > 0 ? "rises" : "falls", first, last);
  const isLevel = cells.every((cell) => gainOf([[cell, first]], score)?.verdict === "tie");
  const extremes = cells.filter((cell) => cell === peak || cell === least(cells, heightOf));
  return shown(isLevel ? "level" : "unsure", extremes[0], extremes[extremes.length - 1]);
}

/**
 * Returns the shape that most of these curves have. One curve among many may rise or fall by chance, so a tenth are
 * needed.
 */
export function commonShapeOf(trends: Trend[]): Trend["shape"] {
  const countOf = (shape: Trend["shape"]): number => trends.filter((trend) => trend.shape === shape).length;
  const commonest = greatest(["rises", "falls", "peak"] as const, countOf) as Trend["shape"];
  if (countOf(commonest) > trends.length / 10) return commonest;
  return countOf("level") === trends.length ? "level" : "unsure";
}

/**
 * Finds the stretch, up to the loosest constraint, over which a built-in search keeps the same sizes of fairlets and so
 * the same score. It returns nothing unless most curves have such a stretch.
 */
export function unusedSlackOf(trends: Trend[], axis: NumberAxis, { score }: Design): Stretch | undefined {
  const stretches = trends.flatMap(({ cells }): Stretch[] => {
    const last = cells[cells.length - 1];
    const { parameters } = last;
    const isSearched =
      !parameters.code && !methodsNamed(parameters).tree.ownSearch && !isUnconstrained(parameters.constraint);
    if (axis.key !== "constraint" || !isSearched || parameters.search === DEFAULTS.cluster.search) return [];
    const price = Math.abs(1 - (last.spreads[score]?.mean ?? 1));
    const differs = (cell: MeasuredCell): boolean => {
      const gain = gainOf([[last, cell]], score);
      const hasMoved = gain?.verdict !== "tie" && Math.abs(gain?.mean ?? 0) > FLAT_SHARE * price;
      return hasMoved || cell.spreads.fairlets.mean !== last.spreads.fairlets.mean;
    };
    const first = cells[cells.findLastIndex(differs) + 1];
    return first === last ? [] : [[first, last]];
  });
  return 2 * stretches.length > trends.length ? sharedStretchOf(stretches, axis) : undefined;
}

/** A stretch is the part of a curve between these two cells. */
export type Stretch = [MeasuredCell, MeasuredCell];

/** Of stretches that end together, the one that starts last lies within all the others. */
export function sharedStretchOf(stretches: Stretch[], axis: NumberAxis): Stretch | undefined {
  return greatest(stretches, ([first]) => axis.numberOf(first) ?? 0);
}
