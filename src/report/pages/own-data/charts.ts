// These charts describe the clusters of a user's own file.
import { median } from "d3-array";
import { totalOf } from "../../../base/arrays.js";
import { formatCount, formatPercent } from "../../../base/words.js";
import type { Clustering } from "../../../own-data/cluster/clustering.js";
import type { ExplorerData } from "../../../own-data/explorer/data.js";
import { type FeatureProfile, PICTURE_CELLS, type Picture } from "../../../own-data/explorer/profile.js";
import { significant } from "../../../results/format.js";
import { namedRows, quantitative } from "../../charts/scales.js";
import type { ColorChannel, PositionChannel } from "../../charts/spec.js";
import { type Chart, chartOf, foldGroups, groupColorChannel, INK } from "../../charts/theme.js";
import { cutRule, type TreeCurvePoint, treeCurveLayers } from "../../charts/tree-curves.js";

const ROW_PIXELS = 18;
const CLUSTER = { field: "cluster", type: "ordinal", title: "Cluster" } as const;

function groupSharesOf(
  { dataset, cuts: [{ groupCounts, sizes }] }: Clustering,
  shown: number[],
): { color: ColorChannel; values: object[]; overall: object[] } {
  const { names, fold } = foldGroups(dataset.grouping.names);
  const shares = fold(dataset.counts).map((count) => count / totalOf(dataset.counts));
  return {
    color: groupColorChannel(names),
    values: shown.flatMap((cluster) =>
      fold(groupCounts[cluster]).map((rows, rank) => ({
        cluster,
        group: names[rank],
        rank,
        rows,
        share: significant(rows / sizes[cluster], 4),
        overall: significant(shares[rank], 4),
      })),
    ),
    overall: shares.map((share, rank) => ({ group: names[rank], share })),
  };
}

const GROUP_TOOLTIP = [
  CLUSTER,
  { field: "group", title: "Group" },
  { field: "rows", title: "Rows", format: "," },
  { field: "share", title: "Share of the cluster", format: ".1%" },
  { field: "overall", title: "Share overall", format: ".1%" },
];

export function sizesChart(clustering: Clustering, shown: number[]): Chart {
  const { color, values } = groupSharesOf(clustering, shown);
  const x = quantitative("rows", { title: "Rows", unit: "count", fromZero: true });
  return chartOf("sizes", "Sizes", {
    height: Math.max(90, ROW_PIXELS * shown.length),
    data: { values },
    mark: "bar",
    encoding: { y: CLUSTER, x, color, order: { field: "rank" }, tooltip: GROUP_TOOLTIP },
  });
}

export function sharesChart(clustering: Clustering, shown: number[]): Chart {
  const { color, values, overall } = groupSharesOf(clustering, shown);
  const x = quantitative("share", { title: "Share of the cluster; dashed: overall", unit: "percent", fromZero: true });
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
  return chartOf("profile", "What sets each cluster apart", {
    height: Math.max(90, ROW_PIXELS * profiles.length),
    data: { values },
    mark: "rect",
    encoding: {
      x: { ...CLUSTER, axis: { labelAngle: 0 } },
      y: namedRows("feature", { labelLimit: 150 }),
      color: {
        field: "departure",
        type: "quantitative",
        scale: { scheme: "blueorange", domain: [-2, 2], clamp: true },
        legend: { title: "Deviations from the mean", titleColor: INK, titleFontWeight: "normal", gradientLength: 160 },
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

/** The map shows the cells of a grid, and not single rows, so that the page holds no row's coordinates. */
export function pictureChart({ cells, rows, shown }: Picture, labelled: number[]): Chart {
  const position = (field: "x" | "y", at: number): PositionChannel => ({
    field,
    type: "quantitative",
    title: `Component ${at + 1} (${formatPercent(shown[at], 0)} of the variance)`,
    scale: { domain: [0, PICTURE_CELLS[at]], nice: false },
    axis: { labels: false, ticks: false, grid: false },
  });
  const labels = labelled.flatMap((cluster) => {
    const own = cells.filter((cell) => cell.cluster === cluster);
    const middle = (field: "x" | "y"): number =>
      0.5 + (median(own.flatMap((cell) => Array(cell.rows).fill(cell[field]))) as number);
    return own.length > 0 ? [{ x: middle("x"), y: middle("y"), cluster }] : [];
  });
  const color: ColorChannel = {
    ...CLUSTER,
    type: "nominal",
    scale: { scheme: labelled.length > 10 ? "tableau20" : "tableau10" },
    legend: labelled.length > 20 ? null : { columns: 10, title: null },
  };
  return chartOf("picture", `A map of ${formatCount(rows)} of the rows`, {
    height: 240,
    encoding: { x: position("x", 0), y: position("y", 1) },
    layer: [
      {
        data: { values: cells },
        transform: ["x", "y"].map((field) => ({ calculate: `datum.${field} + 1`, as: `${field}2` })),
        mark: "rect",
        encoding: {
          x2: { field: "x2" },
          y2: { field: "y2" },
          color,
          opacity: {
            field: "rows",
            type: "quantitative",
            scale: { type: "sqrt", zero: false, range: [0.35, 1] },
            legend: null,
          },
          tooltip: [CLUSTER, { field: "rows", title: "Rows" }],
        },
      },
      {
        data: { values: labels },
        mark: { type: "text", fontSize: 13, fontWeight: "bold", fill: INK },
        encoding: { text: { field: "cluster" } },
      },
    ],
  });
}

function cutsChart(id: string, title: string, start: number, values: TreeCurvePoint[], shareTitle: string): Chart {
  const cuts = values.map(({ clusters }) => clusters);
  const isLog = cuts.some((clusters) => clusters > 60);
  const x = quantitative(
    "clusters",
    { title: "Clusters; dashed: your cut", unit: "count", fromZero: true, isLog },
    cuts,
  );
  const y = quantitative("share", { title: shareTitle, unit: "percent", fromZero: true });
  const layer = [cutRule(start, x), ...treeCurveLayers(values, { x, y })];
  return chartOf(id, title, { height: 240, data: { values }, layer });
}

export function choiceChart({ outlines, start }: ExplorerData): Chart {
  const values = outlines.flatMap(({ title, cuts }) =>
    cuts.map(({ clusters, explained }) => ({ tree: title, clusters, share: significant(explained, 4) })),
  );
  return cutsChart("choice", "How many clusters?", start, values, "Variance explained");
}

export function chanceChart({ outlines: [{ title, cuts }], shuffled = [], start }: ExplorerData): Chart {
  const values = cuts.flatMap(({ clusters, unfair }, at) => [
    { tree: title, clusters, share: significant(unfair / clusters, 4) },
    { tree: "with the groups shuffled", clusters, share: significant(shuffled[at] / clusters, 4) },
  ]);
  return cutsChart("chance", "More unfair than chance?", start, values, "Unfair clusters");
}
