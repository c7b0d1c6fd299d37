// The charts that say what the clusters of one cut are.
import { quantile } from "simple-statistics";
import { formatCount, formatPercent } from "../../../base/words.js";
import type { Clustering } from "../../../clustering/clustering.js";
import type { FeatureProfile, Picture } from "../../../clustering/profile.js";
import { totalOf } from "../../../geometry/groups.js";
import { quantitative } from "../../charts/scales.js";
import { type Chart, chartOf, foldColors, GROUP_COLORS, INK, legendFor, MUTED } from "../../charts/theme.js";
import { significant } from "../../format.js";

const ROW_PIXELS = 18;
const CLUSTER = { field: "cluster", type: "ordinal", title: "Cluster" };

function groupsOf(
  { dataset, cuts: [{ colorCounts, sizes }] }: Clustering,
  shown: number[],
): { color: object; values: object[]; overall: object[] } {
  const { names, fold } = foldColors(dataset.coloring.names);
  const shares = fold(dataset.counts).map((count) => count / totalOf(dataset.counts));
  return {
    color: {
      field: "color",
      type: "nominal",
      scale: { domain: names, range: GROUP_COLORS },
      legend: names.length > 1 ? legendFor(names) : null,
    },
    values: shown.flatMap((cluster) =>
      fold(colorCounts[cluster]).map((rows, rank) => ({
        cluster,
        color: names[rank],
        rank,
        rows,
        share: significant(rows / sizes[cluster], 4),
        overall: significant(shares[rank], 4),
      })),
    ),
    overall: shares.map((share, rank) => ({ color: names[rank], share })),
  };
}

const GROUP_TOOLTIP = [
  CLUSTER,
  { field: "color", title: "Group" },
  { field: "rows", title: "Rows", format: "," },
  { field: "share", title: "Share of the cluster", format: ".1%" },
  { field: "overall", title: "Share overall", format: ".1%" },
];

export function sizesChart(clustering: Clustering, shown: number[]): Chart {
  const { color, values } = groupsOf(clustering, shown);
  const x = quantitative("rows", { title: "Rows", unit: "count", fromZero: true }, []);
  return chartOf("sizes", "Sizes", {
    height: Math.max(90, ROW_PIXELS * shown.length),
    data: { values },
    mark: "bar",
    encoding: { y: CLUSTER, x, color, order: { field: "rank" }, tooltip: GROUP_TOOLTIP },
  });
}

export function sharesChart(clustering: Clustering, shown: number[]): Chart {
  const { color, values, overall } = groupsOf(clustering, shown);
  const x = quantitative(
    "share",
    { title: "Share of the cluster; dashed: overall", unit: "percent", fromZero: true },
    [],
  );
  return chartOf("shares", "Each group's share", {
    height: Math.max(90, ROW_PIXELS * shown.length),
    encoding: { x, color },
    layer: [
      { data: { values: overall }, mark: { type: "rule", strokeDash: [4, 3], strokeWidth: 1.5 } },
      {
        data: { values },
        mark: { type: "point", filled: true, size: 55, opacity: 1 },
        encoding: { y: { ...CLUSTER, axis: { grid: true } }, tooltip: GROUP_TOOLTIP },
      },
    ],
  });
}

export function profileChart(profiles: FeatureProfile[], shown: number[]): Chart {
  const values = profiles.flatMap(({ name, means, departures }) =>
    shown.map((cluster) => ({
      cluster,
      feature: name,
      mean: significant(means[cluster], 4),
      departure: significant(departures[cluster], 3),
    })),
  );
  const legend = {
    title: "Deviations from the mean",
    titleColor: INK,
    titleFontWeight: "normal",
    gradientLength: 160,
  };
  return chartOf("profile", "What sets each cluster apart", {
    height: Math.max(90, ROW_PIXELS * profiles.length),
    data: { values },
    mark: "rect",
    encoding: {
      x: { ...CLUSTER, axis: { labelAngle: 0 } },
      y: { field: "feature", type: "nominal", title: null, sort: null, axis: { labelLimit: 150 } },
      color: {
        field: "departure",
        type: "quantitative",
        scale: { scheme: "blueorange", domain: [-2, 2], clamp: true },
        legend,
      },
      tooltip: [
        CLUSTER,
        { field: "feature", title: "Feature" },
        { field: "mean", title: "Mean", format: "," },
        { field: "departure", title: "Deviations" },
      ],
    },
  });
}

/** A few far rows would squeeze the rest into a corner, so they are drawn at the edge. */
export function pictureChart({ rows, shown }: Picture, colors: readonly string[], labelled: number[]): Chart {
  const position = (field: "x" | "y", at: number): object => {
    const [low, high] = [0.005, 0.995].map((share) =>
      quantile(
        rows.map((row) => row[field]),
        share,
      ),
    );
    const margin = 0.05 * (high - low) || 1;
    return {
      field,
      type: "quantitative",
      title: `Component ${at + 1} (${formatPercent(shown[at], 0)} of the variance)`,
      scale: { domain: [low - margin, high + margin], clamp: true, nice: false },
      axis: { labels: false, ticks: false, grid: false },
    };
  };
  const values = rows.map(({ x, y, cluster, color }) => ({
    x: significant(x, 4),
    y: significant(y, 4),
    cluster,
    group: colors[color].slice(0, 40),
  }));
  const labels = labelled.flatMap((cluster) => {
    const own = values.filter((row) => row.cluster === cluster);
    if (own.length === 0) return [];
    const [x, y] = (["x", "y"] as const).map((field) =>
      quantile(
        own.map((row) => row[field]),
        0.5,
      ),
    );
    return [{ x, y, cluster }];
  });
  const color = {
    ...CLUSTER,
    type: "nominal",
    scale: { scheme: labelled.length > 10 ? "tableau20" : "tableau10" },
    legend: labelled.length > 20 ? null : { columns: 10, title: null },
  };
  return chartOf("picture", `${formatCount(rows.length)} of the rows, by cluster`, {
    height: 240,
    encoding: { x: position("x", 0), y: position("y", 1) },
    layer: [
      {
        data: { values },
        mark: { type: "point", shape: "square", filled: true, size: 14, opacity: 0.7 },
        encoding: { color, tooltip: [CLUSTER, { field: "group", title: "Group" }] },
      },
      {
        data: { values: labels },
        mark: { type: "text", fontSize: 13, fontWeight: "bold", fill: INK },
        encoding: { text: { field: "cluster" } },
      },
    ],
  });
}

export function choiceChart({ curve, cuts }: Clustering): Chart {
  const values = curve.flatMap((step) =>
    (["plain", "fair"] as const).flatMap((tree) =>
      step[tree] === undefined ? [] : [{ tree, clusters: step.clusters, explained: significant(step[tree], 4) }],
    ),
  );
  const x = quantitative(
    "clusters",
    {
      title: "Clusters; dashed: your cut",
      unit: "count",
      fromZero: true,
      isLog: cuts.some(({ clusters }) => clusters > 60),
    },
    values.map(({ clusters }) => clusters),
  );
  const encoding = {
    x,
    y: quantitative("explained", { title: "Variance explained", unit: "percent", fromZero: true }, []),
    color: {
      field: "tree",
      type: "nominal",
      scale: { domain: [...new Set(values.map(({ tree }) => tree))], range: ["#d1495b", INK] },
      legend: { title: null },
    },
  };
  const tooltip = [
    { field: "tree", title: "Tree" },
    { field: "clusters", title: "Clusters" },
    { field: "explained", title: "Explained", format: ".1%" },
  ];
  return chartOf("choice", "How many clusters?", {
    height: 240,
    data: { values },
    layer: [
      {
        data: { values: cuts.map(({ clusters }) => ({ clusters })) },
        mark: { type: "rule", stroke: MUTED, strokeDash: [4, 3] },
        encoding: { x },
      },
      { mark: { type: "line", strokeWidth: 1.6 }, encoding },
      { mark: { type: "point", filled: true, size: 28, opacity: 1 }, encoding: { ...encoding, tooltip } },
    ],
  });
}
