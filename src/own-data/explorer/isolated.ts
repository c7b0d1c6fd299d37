// A mean of five rows still gives one of them away if that row dwarfs the others, as one vast salary does. The *span* of a
// column runs from its fifth least number to its fifth greatest, and the m numbers of a cluster blur their sum by up to
// about √m spans. A number that lies further than this outside the span is *isolated*, and a description takes it for a gap.
import { quickselect } from "d3-array";
import { countLabels, largestOf } from "../../base/arrays.js";
import type { Dataset } from "../../datasets/dataset.js";
import { FEWEST_DESCRIBED } from "./data.js";

/** A dataset as it would be read if its isolated numbers were gaps. Without any, it is the very same dataset. */
export interface Masked {
  dataset: Dataset;
  /** These columns had isolated numbers. */
  columns: string[];
}

/** `clusterOf` has each point's cluster in the finest cut. */
export function withoutIsolated(dataset: Dataset, clusterOf: Int32Array): Masked {
  const { points, keptRows, rowsDropped } = dataset;
  const { count, dimensions, coordinates: given } = points;
  const sizes = countLabels(clusterOf, largestOf(clusterOf) + 1);
  const blurs = Float64Array.from(clusterOf, (label) => Math.sqrt(Math.max(FEWEST_DESCRIBED, sizes[label])));
  const [column, columns] = [new Float64Array(count), [] as string[]];
  let coordinates = given;
  const variables = dataset.variables.map((variable) => {
    const { name, firstAxis, values } = variable;
    if (values) return variable;
    for (let point = 0; point < count; point++)
      column[point] = variable.gaps?.[keptRows[point]] ? NaN : given[point * dimensions + firstAxis];
    if (!blankIsolated(column, blurs)) return variable;

    if (columns.length === 0) coordinates = given.slice();
    columns.push(name);
    const [gaps, known] = [new Uint8Array(count + rowsDropped), column.filter((value) => !Number.isNaN(value))];
    // This mean is exact if the numbers are equal, so that a constant column has no deviation.
    const mean = known[0] + known.reduce((sum, value) => sum + (value - known[0]), 0) / known.length;
    for (let point = 0; point < count; point++) {
      if (!Number.isNaN(column[point])) continue;
      gaps[keptRows[point]] = 1;
      coordinates[point * dimensions + firstAxis] = mean;
    }
    return { ...variable, gaps };
  });
  return {
    dataset: columns.length > 0 ? { ...dataset, variables, points: { ...points, coordinates } } : dataset,
    columns,
  };
}

/** Turns the isolated numbers into NaN, which marks a gap, and says whether there were any. */
function blankIsolated(column: Float64Array, blurs: Float64Array): boolean {
  const known = new Float64Array(column.length);
  let count = 0;
  for (let point = 0; point < column.length; point++) if (!Number.isNaN(column[point])) known[count++] = column[point];
  // In a short column the span runs between the quartiles, since the fifth numbers are too near to each other.
  const rank = Math.min(FEWEST_DESCRIBED, Math.ceil(count / 4));
  const [low, high] = [rank - 1, count - rank].map((at) => quickselect(known, at, 0, count - 1)[at]);
  let isFound = false;
  for (let point = 0; point < column.length; point++) {
    const reach = blurs[point] * (high - low);
    if (!(column[point] < low - reach || column[point] > high + reach)) continue;
    column[point] = NaN;
    isFound = true;
  }
  // The greatest numbers can hide lesser ones, which are isolated once those are gone.
  if (isFound) blankIsolated(column, blurs);
  return isFound;
}
