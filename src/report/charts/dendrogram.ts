import { totalOf } from "../../base/arrays.js";
import { significant } from "../../results/format.js";
import type { Dendrogram } from "../../trees/dendrogram.js";
import { layOutMerges } from "./merges.js";
import type { Encoding, Layer, Panel, PositionChannel, Transform } from "./spec.js";
import { CHART_WIDTH, type Chart, chartOf, foldGroups, groupColorChannel, INK, MUTED, RED } from "./theme.js";

interface DendrogramView {
  id: string;
  title: string;
  dendrogram: Dendrogram;
  groupNames: string[];
  /** With two groups, these are the least and the greatest share that the first may have of a fair cluster. */
  fairRange: number[];
  /** The cut starts at `start` clusters, and the slider can raise it to `most`. */
  cut: { start: number; most: number };
}

const WIDTH = CHART_WIDTH - 62;

/**
 * Draws the tree, a strip of its tips' groups, and each cluster's mix at the cut that the `clusters` parameter sets.
 */
export function dendrogramChart({ id, title, dendrogram, groupNames, fairRange, cut }: DendrogramView): Chart {
  const { names, rows } = tipRows(dendrogram, groupNames);
  const x = (field: string): PositionChannel => ({
    field,
    type: "quantitative",
    axis: null,
    scale: { domain: [0, dendrogram.tips.length], nice: false },
  });
  const height: PositionChannel = {
    field: "height",
    type: "quantitative",
    title: "Merge height, √ scale",
    scale: { type: "sqrt", nice: false },
    axis: {
      format: "~g",
      labelExpr: "format(datum.value, datum.value >= 1000 ? '~s' : '~g')",
      tickCount: 4,
      grid: false,
      minExtent: 34,
    },
  };
  const bars = (key: string, title: string, ticks: number[]): Encoding => ({
    x: x("start"),
    x2: { field: "end" },
    y: {
      field: "below",
      type: "quantitative",
      title,
      scale: { domain: [0, 1] },
      axis: { format: "%", values: ticks, grid: false, minExtent: 34 },
    },
    y2: { field: "above" },
    color: groupColorChannel(names),
    tooltip: [
      { field: "size", title: `Points in the ${key}`, format: "," },
      { field: "group", title: "Group" },
      { field: "share", title: "Its share", format: ".1%" },
    ],
  });
  // Tips are evenly spaced under their branches, but a cluster at the cut is as wide as it is large.
  const stacked = (key: string, [from, to]: string[], gap: number): Transform[] => [
    {
      joinaggregate: [
        { op: "min", field: from, as: "first" },
        { op: "max", field: to, as: "last" },
        { op: "sum", field: "count", as: "size" },
      ],
      groupby: [key],
    },
    {
      aggregate: [{ op: "sum", field: "count", as: "points" }],
      groupby: [key, "group", "rank", "first", "last", "size"],
    },
    { stack: "points", groupby: [key], sort: [{ field: "rank" }], offset: "normalize", as: ["below", "above"] },
    { calculate: "datum.points / datum.size", as: "share" },
    { calculate: `min(${gap}, (datum.last - datum.first) / 4)`, as: "gap" },
    { calculate: "datum.first + datum.gap", as: "start" },
    { calculate: "datum.last - datum.gap", as: "end" },
  ];
  // A tip starts a new cluster if the cut opens the gap to its left.
  const numbered: Transform[] = [
    { calculate: "datum.opensAt <= clusters ? 1 : 0", as: "opens" },
    { window: [{ op: "sum", field: "opens", as: "cluster" }], sort: [{ field: "tip" }] },
  ];
  const tree: Panel = {
    width: WIDTH,
    height: 150,
    layer: [
      {
        data: { values: elbowsOf(dendrogram) },
        transform: [{ flatten: ["x", "height"] }, { window: [{ op: "row_number", as: "step" }] }],
        mark: { type: "line", stroke: INK, strokeWidth: 0.7 },
        encoding: { x: x("x"), y: height, detail: { field: "merge" }, order: { field: "step" } },
      },
      {
        data: { values: cutHeights(dendrogram, cut.most) },
        transform: [{ filter: "datum.clusters === clusters" }],
        mark: { type: "rule", stroke: RED, strokeDash: [5, 3], strokeWidth: 1.5 },
        encoding: { y: height },
      },
    ],
  };
  const strip: Panel = {
    width: WIDTH,
    height: 22,
    data: { name: "tips" },
    transform: [{ calculate: "datum.tip + 1", as: "next" }, ...stacked("tip", ["tip", "next"], 0)],
    mark: "rect",
    encoding: bars("tip", "Tips", []),
  };
  const mix: Panel = {
    width: WIDTH,
    height: 80,
    layer: [
      {
        data: { name: "tips" },
        transform: [...numbered, ...stacked("cluster", ["from", "to"], Math.min(0.25, dendrogram.tips.length / 400))],
        mark: "rect",
        encoding: bars("cluster", "Mix at the cut", [0, 0.5, 1]),
      },
      ...fairRange.map(
        (share): Layer => ({
          data: { values: [{}] },
          mark: { type: "rule", stroke: MUTED, strokeDash: [2, 2] },
          encoding: { y: { datum: share } },
        }),
      ),
    ],
  };
  return chartOf(id, title, {
    params: [{ name: "clusters", value: cut.start }],
    datasets: { tips: rows },
    spacing: 6,
    vconcat: [tree, strip, mix],
  });
}

/** Returns a row of data for each group that each tip has. */
function tipRows({ tips, opensAt }: Dendrogram, groupNames: string[]): { names: string[]; rows: object[] } {
  const { names, fold } = foldGroups(groupNames);
  const edges = [0];
  const perPoint = tips.length / totalOf(tips.map(totalOf));
  for (const counts of tips) edges.push(edges[edges.length - 1] + totalOf(counts) * perPoint);
  const spanOf = (tip: number): object => ({ from: significant(edges[tip], 7), to: significant(edges[tip + 1], 7) });
  const rows = tips.flatMap((counts, tip) =>
    fold(counts).flatMap((count, rank) =>
      count > 0 ? [{ tip, ...spanOf(tip), opensAt: opensAt[tip - 1] ?? 1, group: names[rank], rank, count }] : [],
    ),
  );
  return { names, rows };
}

/** Gives each merge as a line with four corners. A merge stands midway between its children. */
export function elbowsOf({ tips, heights, opensAt }: Dendrogram): { merge: number; x: number[]; height: number[] }[] {
  const leaves = tips.map((_, tip) => ({ x: tip + 0.5, height: 0 }));
  return layOutMerges(leaves, opensAt, (left, right, gap) => ({
    x: Math.round(50 * (left.x + right.x)) / 100,
    height: heights[gap],
  })).map(({ gap, parent: { height }, children: [left, right] }) => ({
    merge: gap,
    x: [left.x, left.x, right.x, right.x],
    height: [left.height, height, height, right.height],
  }));
}

function cutHeights({ heights, opensAt }: Dendrogram, most: number): object[] {
  const openedAt = (clusters: number): number => heights[opensAt.indexOf(Math.max(2, clusters))] ?? 0;
  return Array.from({ length: most }, (_, at) => ({
    clusters: at + 1,
    height: (openedAt(at + 1) + openedAt(at + 2)) / 2,
  }));
}
