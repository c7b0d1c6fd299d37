// Each of the overview's three cards has one of these small charts.
import { formatCount } from "../../base/words.js";
import { DEFAULT_CLUSTERS } from "../../methods/defaults.js";
import { CUT_CURVES, type CutCurves, type ShuffleControl } from "../../results/findings/controls.js";
import { significant } from "../../results/format.js";
import type { Slowdown } from "../../results/runtime.js";
import { namedRows, quantitative, tooltipFor } from "./scales.js";
import type { ColorChannel, PositionChannel } from "./spec.js";
import { type Chart, chartOf, INK, LINE_COLORS, MUTED } from "./theme.js";
import { cutRule, treeCurveLayers } from "./tree-curves.js";

const HEIGHT = 135;
const [BLUE, ORANGE] = LINE_COLORS;
const PERCENT = { title: "", unit: "percent" } as const;
const LEGEND = { orient: "top", title: null, offset: 4, labelFontSize: 12 } as const;

/** Shows each dataset's share of unfair clusters in the plain tree, beside the share with the groups shuffled. */
export function shuffleChart(chances: ShuffleControl[], sizes: number[]): Chart {
  const kinds = ["real groups", "shuffled groups"];
  const values = chances.flatMap(({ dataset, isFeature, real, shuffled }) =>
    [real, shuffled].map((share, at) => ({
      dataset: dataset + (isFeature ? "*" : ""),
      kind: kinds[at],
      share: significant(share, 4),
    })),
  );
  const title = `Unfair clusters (raw features, ${sizes.map(formatCount).join(" and ")} points)`;
  const x = quantitative("share", { ...PERCENT, title, fromZero: true });
  const byKind = { field: "kind", type: "nominal", legend: LEGEND } as const;
  return chartOf("claim-unfair", "Unfair clusters in the plain tree, with real and with shuffled groups", {
    height: HEIGHT,
    data: { values },
    mark: { type: "point", filled: true, opacity: 1, size: 90 },
    encoding: {
      y: namedRows("dataset", { labelColor: INK, labelLimit: 130, grid: true }),
      x: { ...x, scale: { domain: [0, 1] }, axis: { ...x.axis, grid: false } },
      color: { ...byKind, scale: { domain: kinds, range: [ORANGE, INK] } },
      shape: { ...byKind, scale: { domain: kinds, range: ["circle", "M-.2,-1.6H.2V1.6H-.2Z"] } },
      tooltip: [
        { field: "dataset", title: "Dataset" },
        { field: "kind", title: "With" },
        tooltipFor("share", "Unfair clusters", PERCENT),
      ],
    },
  });
}

export function varianceChart({ datasets, size, points }: CutCurves): Chart {
  const names = { plain: "plain", paper: "fair, the paper's", adaptive: "fair, adaptive" };
  const values = points.flatMap((point) =>
    CUT_CURVES.map((curve) => ({ clusters: point.clusters, tree: names[curve], share: significant(point[curve], 4) })),
  );
  const scope = datasets.length > 1 ? `mean of ${datasets.length} datasets` : datasets[0];
  const x: PositionChannel = {
    field: "clusters",
    type: "quantitative",
    title: `Clusters (${scope}, ${formatCount(size)} points)`,
    scale: { type: "log", nice: false },
    axis: { values: [2, 5, 10, 20, 50], tickCount: 20, grid: false },
  };
  const y = { ...quantitative("share", { ...PERCENT, title: "Variance explained" }), scale: { domain: [0, 1] } };
  const curves = treeCurveLayers(values, { x, y }, { colors: [INK, ORANGE, BLUE], legend: LEGEND, size: 1 });
  return chartOf("claim-price", "The variance that each cut of the plain and the fair trees explains", {
    height: HEIGHT,
    data: { values },
    layer: [cutRule(DEFAULT_CLUSTERS, x), ...curves],
  });
}

export function slowdownChart(slowdowns: Slowdown[]): Chart {
  const kinds = ["one trial", "median"];
  const values = slowdowns.flatMap(({ size, ratios, median }) =>
    [...ratios, median].map((ratio, at) => ({
      size,
      ratio: significant(ratio, 3),
      kind: kinds[Number(at === ratios.length)],
    })),
  );
  const x = quantitative(
    "size",
    { title: "Points", isLog: true, ticksAtValues: true },
    slowdowns.map(({ size }) => size),
  );
  const y = quantitative("ratio", { title: "Fair time ÷ plain time", fromZero: true });
  const color: ColorChannel = {
    field: "kind",
    type: "nominal",
    scale: { domain: kinds, range: [MUTED, BLUE] },
    legend: LEGEND,
  };
  const tooltip = [
    { field: "size", title: "Points", format: "," },
    { field: "kind", title: "Of" },
    { field: "ratio", title: "Fair time ÷ plain time" },
  ];
  return chartOf("claim-time", "The fair tree's time over the plain tree's, in each trial", {
    height: HEIGHT,
    data: { values },
    encoding: { x: { ...x, axis: { ...x.axis, grid: false } }, y, color },
    layer: [
      { transform: [{ filter: "datum.kind === 'median'" }], mark: { type: "line", strokeWidth: 2 } },
      {
        mark: { type: "point", filled: true, opacity: 0.9 },
        encoding: { tooltip, size: { condition: { test: "datum.kind === 'median'", value: 50 }, value: 16 } },
      },
    ],
  });
}
