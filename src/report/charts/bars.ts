import { significant } from "../../results/format.js";
import { type Quantity, quantitative, tooltipFor } from "./scales.js";
import { type Chart, chartOf, INK } from "./theme.js";

/** One bar for each dataset, and a tick across it at its value in `marks`. */
export function barChart(
  id: string,
  title: string,
  x: Quantity,
  values: Map<string, number>,
  colors: Map<string, string>,
  marks: Map<string, number> = new Map(),
): Chart {
  const domain = [...values.keys()];
  const rowsOf = (each: Map<string, number>): object => ({
    values: [...each].map(([dataset, value]) => ({ dataset, value: significant(value, 6) })),
  });
  const color = {
    field: "dataset",
    type: "nominal",
    scale: { domain, range: domain.map((name) => colors.get(name)) },
    legend: null,
  };
  return chartOf(id, title, {
    height: 130,
    encoding: {
      y: {
        field: "dataset",
        type: "nominal",
        title: null,
        scale: { domain, paddingInner: 0.3 },
        axis: { labelLimit: 120 },
      },
      x: quantitative("value", { ...x, fromZero: true }, [...values.values()]),
      tooltip: [{ field: "dataset", title: "Dataset" }, tooltipFor("value", x.title, x)],
    },
    layer: [
      { data: rowsOf(values), mark: "bar", encoding: { color } },
      ...(marks.size > 0
        ? [{ data: rowsOf(marks), mark: { type: "tick", color: INK, thickness: 2, opacity: 1 } }]
        : []),
    ],
  });
}
