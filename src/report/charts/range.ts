import { significant } from "../../results/format.js";
import { namedRows, quantitative, tooltipFor } from "./scales.js";
import { type Chart, chartOf, INK, LINE_COLORS, MUTED } from "./theme.js";

/** Each number is a share of plain linkage's score. A record of an earlier release has no ceiling. */
export interface ScoreRange {
  dataset: string;
  random: number;
  score: number;
  ceiling?: number;
}

/** Marks each dataset's score on a bar that runs from a random tree's score to the best that any tree could have. */
export function rangeChart(id: string, title: string, ranges: ScoreRange[]): Chart {
  const values = ranges.map(({ dataset, random, score, ceiling = score }) => ({
    dataset,
    random: significant(random, 5),
    score: significant(score, 5),
    ceiling: significant(ceiling, 5),
  }));
  const quantity = { title: "% of plain linkage's", unit: "percent" } as const;
  const x = quantitative("score", quantity);
  const y = namedRows("dataset", { labelColor: INK, labelLimit: 130, ticks: false, domain: false });
  const tooltip = Object.entries({ random: "A random tree", score: "This tree", ceiling: "The ceiling" }).map(
    ([field, name]) => tooltipFor(field, name, quantity),
  );
  return chartOf(id, title, {
    height: 28 * ranges.length,
    data: { values },
    layer: [
      {
        mark: { type: "bar", fill: MUTED, opacity: 0.22, size: 12 },
        encoding: { x: { ...x, field: "random" }, x2: { field: "ceiling" }, y, tooltip },
      },
      { data: { values: [{ score: 1 }] }, mark: { type: "rule", stroke: INK, strokeDash: [1, 3] }, encoding: { x } },
      {
        mark: { type: "point", filled: true, fill: LINE_COLORS[0], opacity: 1, size: 90 },
        encoding: { x, y, tooltip },
      },
    ],
  });
}
