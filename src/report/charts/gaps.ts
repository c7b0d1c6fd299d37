// This chart shows the effects on one measure: a row for each change, a dot for each case, and a tick at their mean.
import { shorten } from "../../own-data/explorer/shorten.js";
import type { Effect } from "../../results/effects.js";
import { significant } from "../../results/format.js";
import type { PageMeasure } from "../../results/measures.js";
import { meanOf } from "../../results/statistics.js";
import type { PositionChannel } from "./spec.js";
import { type Chart, chartOf, INK, LINE_COLORS } from "./theme.js";

interface GapRow {
  label: string;
  setting: string;
  effects: Effect[];
}

export function gapsChart(id: string, title: string, rows: GapRow[], measure: PageMeasure): Chart {
  const shown = (value: number): number => significant(measure.unit === "percent" ? 100 * value : value, 4);
  const dots = rows.flatMap(({ label, effects }, rank) =>
    effects.map(({ pair, difference }) => ({
      label,
      rank,
      dataset: pair[1].dataset.name,
      gap: shown(difference),
    })),
  );
  const means = rows.flatMap(({ label }, rank) => {
    const gaps = dots.filter((dot) => dot.rank === rank).map(({ gap }) => gap);
    return gaps.length > 0 ? { label, rank, dataset: "the mean", gap: significant(meanOf(gaps), 4) } : [];
  });
  // Methods that all stand against one reference go by their own names, and the axis names that reference.
  const ofMethods = rows.filter(({ setting }) => setting === "method").map(({ label }) => label.split(" in place of "));
  const against = ofMethods.length > 0 ? `; methods against ${shorten(ofMethods[0].at(-1) ?? "", 22)}` : "";
  const labels = rows.map(({ label, setting }) =>
    shorten(setting === "method" ? label.split(" in place of ")[0] : label, 30),
  );
  const x: PositionChannel = {
    ...{
      field: "gap",
      type: "quantitative",
      title: [`Difference${measure.unit === "percent" ? " in points" : ""}`, against.slice(2)].filter(Boolean),
    },
    scale: { zero: true, nice: false, padding: 8 },
    axis: { format: ",~r", tickCount: 5, titleFontSize: 11 },
  };
  const y: PositionChannel = {
    ...{ field: "rank", type: "ordinal", title: null },
    axis: {
      labelColor: INK,
      labelLimit: 0,
      labelExpr: "labels[datum.value]",
      labelOverlap: false,
      ticks: false,
      domain: false,
      grid: true,
    },
  };
  const tooltip = [
    { field: "label", title: "Change" },
    { field: "dataset", title: "Dataset" },
    { field: "gap", title: "Difference" },
  ];
  return chartOf(id, title, {
    height: Math.max(60, 16 * rows.length),
    params: [{ name: "labels", value: labels }],
    layer: [
      { data: { values: [{ gap: 0 }] }, mark: { type: "rule", stroke: INK, strokeDash: [1, 3] }, encoding: { x } },
      {
        data: { values: dots },
        mark: { type: "point", filled: true, fill: LINE_COLORS[0], opacity: 0.4, size: 45 },
        encoding: { x, y, tooltip },
      },
      {
        data: { values: means },
        mark: { type: "tick", fill: INK, opacity: 1, thickness: 2.5, size: 13 },
        encoding: { x, y, tooltip },
      },
    ],
  });
}
