import { significant } from "../format.js";
import { type Quantity, quantitative, tooltipFor } from "./scales.js";
import { type Chart, chartOf } from "./theme.js";

/** One bar for each dataset. */
export function barChart(
  id: string,
  title: string,
  x: Quantity,
  values: Map<string, number>,
  colors: Map<string, string>,
): Chart {
  const domain = [...values.keys()];
  return chartOf(id, title, {
    height: 150,
    data: { values: [...values].map(([dataset, value]) => ({ dataset, value: significant(value, 6) })) },
    mark: "bar",
    encoding: {
      y: {
        field: "dataset",
        type: "nominal",
        title: null,
        scale: { domain, paddingInner: 0.3 },
        axis: { labelLimit: 120 },
      },
      x: quantitative("value", { ...x, fromZero: true }, [...values.values()]),
      color: {
        field: "dataset",
        type: "nominal",
        scale: { domain, range: domain.map((name) => colors.get(name)) },
        legend: null,
      },
      tooltip: [{ field: "dataset", title: "Dataset" }, tooltipFor("value", x.title, x)],
    },
  });
}
