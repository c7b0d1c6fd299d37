import { extentOf } from "../../results/statistics.js";
import type { Objective } from "../../trees/objectives.js";
import { significant } from "../format.js";
import { type Quantity, quantitative, tooltipFor } from "./scales.js";
import { type Chart, chartOf, INK } from "./theme.js";

export interface TradeOffPoint {
  method: string;
  quality: number;
  error: number;
  unfair: number;
  clusters: number;
  seconds: number;
}

const HEIGHT = 150;
const LINE_PIXELS = 11;
const KINDS = ["all clusters fair", "some unfair"];

/** Quality against fairness as measured, with a labelled point for each method. */
export function tradeOffChart(objective: Objective, name: string, points: TradeOffPoint[]): Chart {
  const x: Quantity = { title: "Largest share error (less is fairer)", unit: "percent", fromZero: true };
  const y: Quantity = { title: `${name} (${objective === "cost" ? "less" : "more"} is better)`, unit: "percent" };
  const values = withLabels(points);
  const heights = values.flatMap(({ quality, labelAt }) => [quality, labelAt]);
  const tooltip = [
    { field: "method", title: "Method" },
    tooltipFor("quality", name, y),
    tooltipFor("error", "Largest share error", x),
    tooltipFor("unfair", "Unfair clusters", x),
    tooltipFor("clusters", "Clusters", { title: "", unit: "count" }),
    tooltipFor("seconds", "Seconds", { title: "", unit: "seconds" }),
  ];
  const color = { field: "kind", type: "nominal", scale: { domain: KINDS, range: ["#0072b2", "#d55e00"] } };
  const [align, dx] = ["'right' : 'left'", "-7 : 7"].map((sides) => ({ expr: `datum.isLeft ? ${sides}` }));
  const labels = {
    mark: { type: "text", align, dx, fontSize: 10, fill: INK, limit: 110 },
    encoding: { y: quantitative("labelAt", y, heights), text: { field: "method" } },
  };
  return chartOf(`trade-off-${objective}`, `${name} against fairness`, {
    height: HEIGHT,
    data: { values },
    encoding: { x: quantitative("error", x, []) },
    layer: [
      {
        mark: { type: "point", filled: true, size: 50, opacity: 0.9 },
        encoding: {
          y: quantitative("quality", y, heights),
          color,
          shape: { field: "kind", scale: { domain: KINDS } },
          tooltip,
        },
      },
      labels,
    ],
  });
}

/** A label stands beside its point, and lower where that would cover another. */
function withLabels(points: TradeOffPoint[]): (TradeOffPoint & { labelAt: number })[] {
  const [low, high] = extentOf(points.map(({ quality }) => quality));
  const widest = extentOf(points.map(({ error }) => error))[1];
  const line = ((high - low || 0.01) * LINE_PIXELS) / (HEIGHT - 2 * LINE_PIXELS);
  const taken: { from: number; to: number; at: number }[] = [];
  return points
    .toSorted((first, second) => second.quality - first.quality)
    .map((point) => {
      const width = widest * 0.022 * (point.method.length + 2);
      const covers = (side: number): boolean =>
        points.some(
          (other) =>
            Math.abs(other.quality - point.quality) < line &&
            other !== point &&
            Math.abs(other.error - point.error - (side * width) / 2) < width / 2,
        );
      const isLeft = point.error > 0.8 * widest || (covers(1) && !covers(-1) && point.error > width);
      const [from, to] = isLeft ? [point.error - width, point.error] : [point.error, point.error + width];
      const at = taken
        .filter((other) => other.from <= to && from <= other.to)
        .reduce((lowest, other) => Math.min(lowest, other.at - line), point.quality);
      taken.push({ from, to, at });
      return { ...point, isLeft, kind: KINDS[+(point.unfair > 0)], labelAt: significant(at, 6) };
    });
}
