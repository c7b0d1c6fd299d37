import { distinct } from "../../base/arrays.js";
import { extentOf } from "../../results/statistics.js";
import type { Guarantee } from "../../trees/guarantees.js";
import { type Quantity, quantitative, tooltipFor } from "./scales.js";
import type { Layer } from "./spec.js";
import { byDataset, type Chart, chartOf, MUTED } from "./theme.js";

export type GuaranteePoint = Guarantee & { dataset: string; size: number };

/** Plots what each trial measured against what the theorem promised, with the line on which the two would be equal. */
export function guaranteeChart(title: string, points: GuaranteePoint[], colors: Map<string, string>): Chart {
  const { name } = points[0];
  const datasets = distinct(points.map(({ dataset }) => dataset));
  const { color, params, transform } = byDataset(datasets, colors);
  const values = points.flatMap(({ promised, measured }) => [promised, measured]);
  const ends = name === "phi" ? extentOf(values) : [Math.min(0, extentOf(values)[0]), 1];
  const quantity = (what: string): Quantity =>
    name === "phi"
      ? { title: `${what} φ/d(V)`, unit: "scientific", isLog: true }
      : { title: `${what} share of the upper bound`, unit: "percent", fromZero: true };
  const position = {
    x: quantitative("promised", quantity("Promised"), [...values, ...ends]),
    y: quantitative("measured", quantity("Measured"), [...values, ...ends]),
  };
  const tooltip = [
    { field: "dataset", title: "Dataset" },
    { field: "size", title: "Size", format: "," },
    tooltipFor("promised", "Promised", quantity("")),
    tooltipFor("measured", "Measured", quantity("")),
  ];
  const layer: Layer[] = [
    {
      data: { values: ends.map((end) => ({ promised: end, measured: end })) },
      mark: { type: "line", stroke: MUTED, strokeDash: [5, 3], strokeWidth: 1 },
      encoding: position,
    },
    {
      transform,
      mark: { type: "point", filled: true, size: 34, opacity: 0.75 },
      encoding: { ...position, color, tooltip },
    },
  ];
  return chartOf(`guarantee-${name}`, title, { height: 200, data: { values: points }, params, layer }, datasets);
}
