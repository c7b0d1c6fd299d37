import { extent, mean } from "d3-array";
import { linearRegression } from "simple-statistics";

export interface SeedSpread {
  mean: number;
  /** This is the sample standard deviation. A single value has none. */
  std?: number;
  values: number[];
}

export function scaled({ mean, std, values }: SeedSpread, factor: number): SeedSpread {
  return { mean: mean * factor, std: std && std * factor, values: values.map((value) => value * factor) };
}

/** The mean of no values is NaN. */
export function meanOf(values: number[]): number {
  return mean(values) ?? Number.NaN;
}

export function extentOf(values: number[]): [number, number] {
  const [low = Infinity, high = -Infinity] = extent(values);
  return [low, high];
}

/** Returns the least-squares slope on log–log axes, which is the exponent of the power law that fits best. */
export function fittedExponent(points: { x: number; y: number }[]): number {
  return linearRegression(points.map(({ x, y }) => [Math.log(x), Math.log(y)])).m;
}
