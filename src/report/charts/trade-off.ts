// Methods take different parameters, so papers on fair clustering plot quality against the balance that was reached.
// This chart has a panel for each dataset, and a line for each method through its swept values.
import { distinct } from "../../base/arrays.js";
import { isNumberAxis, placeOn } from "../../results/axes.js";
import { settingAxesOf } from "../../results/changes.js";
import type { Design } from "../../results/design.js";
import { significant } from "../../results/format.js";
import { isTradedOff, TRADE_OFF } from "../../results/measures.js";
import { groupBy } from "../../results/results.js";
import { quantitative, tooltipFor } from "./scales.js";
import type { ChartBody } from "./spec.js";
import { type Chart, chartOf, INK, LINE_COLORS, PAGE_CHART_WIDTH } from "./theme.js";

const MOST_COLUMNS = 4;

export function tradeOffChart(design: Design, budget: number): Chart {
  const axes = settingAxesOf(design);
  const methods = groupBy(design.conditions.slice(0, 10 * budget), ({ method }) => method);
  const values = methods.flatMap((own) => {
    const varied = axes.filter((axis) => distinct(own.map(axis.labelOf)).length > 1);
    // A line follows one setting: the method's own option, or else the constraint.
    const along = varied.find(isTradedOff);
    const others = varied.filter((axis) => axis !== along);
    return own.flatMap((condition, at) => {
      const { dataset, method, parameters, spreads } = condition;
      if (parameters.objective !== design.objectives[0] || !spreads?.cut_balance || !spreads.explained_variance)
        return [];
      return {
        ...{ dataset: dataset.name, setting: placeOn(axes.filter(isTradedOff), condition) },
        order: along && isNumberAxis(along) ? along.numberOf(condition) : at,
        line: [method, placeOn(others, condition)].filter(Boolean).join(", "),
        balance: significant(spreads.cut_balance.mean, 4),
        explained: significant(spreads.explained_variance.mean, 4),
      };
    });
  });
  const [datasets, lines] = [distinct(values.map(({ dataset }) => dataset)), distinct(values.map(({ line }) => line))];
  const balance = {
    title: `Balance of the ${design.cut ?? ""} clusters (1 is best)`.replace("  ", " "),
    unit: "number",
  } as const;
  const explained = { title: "Variance explained", unit: "percent" } as const;
  const bodyOf = (columns: number, width: number): ChartBody => {
    const legend = { orient: "top", title: null, columns: Math.max(2, 2 * columns), labelLimit: 170 } as const;
    const byLine = { field: "line", type: "nominal", legend } as const;
    const encoding = {
      x: { ...quantitative("balance", balance), scale: { domain: [0, 1], padding: 6, nice: false } },
      y: quantitative("explained", explained),
      color: { ...byLine, scale: { domain: lines, range: LINE_COLORS } },
    };
    const tooltip = [
      ...[
        { field: "line", title: "Method" },
        { field: "setting", title: "Setting" },
      ],
      ...[tooltipFor("balance", "Balance", balance), tooltipFor("explained", explained.title, explained)],
    ];
    const header = {
      title: null,
      labelAnchor: "start",
      labelFontSize: 13,
      labelFontWeight: "bold",
      labelColor: INK,
      labelLimit: width,
    } as const;
    return {
      data: { values },
      facet: { field: "dataset", type: "nominal", sort: datasets, header },
      columns,
      resolve: { scale: { x: "independent", y: "independent" } },
      spec: {
        width,
        height: 240,
        layer: [
          {
            mark: { type: "line", strokeWidth: 2 },
            encoding: { ...encoding, order: { field: "order", type: "quantitative" } },
          },
          {
            mark: { type: "point", filled: true, size: 55, opacity: 1 },
            encoding: { ...encoding, shape: { ...byLine, scale: { domain: lines } }, tooltip },
          },
        ],
      },
    };
  };
  const columns = Math.min(MOST_COLUMNS, datasets.length);
  const title = "Variance explained against balance";
  const chart = chartOf(TRADE_OFF, title, bodyOf(columns, Math.min(520, Math.floor(PAGE_CHART_WIDTH / columns) - 75)));
  return { ...chart, narrow: chartOf(TRADE_OFF, title, bodyOf(1, 285)).spec };
}
