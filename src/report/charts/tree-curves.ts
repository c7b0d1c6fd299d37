// These charts follow a share over the number of clusters in the cut, with a line for each tree.
import { distinct } from "../../base/arrays.js";
import { significant, thinned } from "../../results/format.js";
import type { Dendrogram } from "../../trees/dendrogram.js";
import { quantitative } from "./scales.js";
import type { Encoding, Layer, PositionChannel } from "./spec.js";
import { type Chart, chartOf, INK, MUTED, RED } from "./theme.js";

const MOST_STEPS = 150;

export interface TreeCurvePoint {
  tree: string;
  clusters: number;
  share: number;
}

interface TreeCurveStyle {
  /** The trees take these colours in the order in which the points have them. */
  colors?: string[];
  legend?: { orient: "top" };
  interpolate?: "step-after";
  /** The area of a point's mark, in square pixels. At 1 the line hides the points, which still have tooltips. */
  size?: number;
}

export function treeCurveLayers(
  values: TreeCurvePoint[],
  { x, y }: Record<"x" | "y", PositionChannel>,
  { colors = [RED, INK], legend, interpolate, size = 20 }: TreeCurveStyle = {},
): Layer[] {
  const scale = { domain: distinct(values.map(({ tree }) => tree)), range: colors };
  const encoding: Encoding = { x, y, color: { field: "tree", type: "nominal", title: null, scale, legend } };
  const tooltip = [
    { field: "tree", title: "Tree" },
    { field: "clusters", title: "Clusters", format: "," },
    { field: "share", title: y.title, format: ".1%" },
  ];
  return [
    { mark: { type: "line", interpolate, strokeWidth: 1.8 }, encoding },
    { mark: { type: "point", filled: true, size, opacity: 1 }, encoding: { ...encoding, tooltip } },
  ];
}

export function cutRule(clusters: number, x: PositionChannel): Layer {
  return {
    data: { values: [{ clusters }] },
    mark: { type: "rule", stroke: MUTED, strokeDash: [4, 3] },
    encoding: { x },
  };
}

/** For each tree and each cut, this shows the largest share that one group has of any cluster, against the cap. */
export function worstShareChart(trees: [string, Dendrogram][], cap: number): Chart {
  const values = trees.flatMap(([tree, { worstShares }]) =>
    thinned(worstShares, MOST_STEPS).map(([clusters, share]) => ({ tree, clusters, share: significant(share, 5) })),
  );
  const cuts = values.map(({ clusters }) => clusters);
  const x = quantitative("clusters", { title: "Clusters in the cut", unit: "count", isLog: true }, cuts);
  const y = quantitative("share", { title: "Largest share of one group", unit: "percent" });
  const atCap = { data: { values: [{ share: cap }] }, encoding: { y } };
  return chartOf("worst-share", "The worst cluster of each cut", {
    height: 232,
    data: { values },
    layer: [
      { ...atCap, mark: { type: "rule", stroke: MUTED, strokeDash: [5, 3], strokeWidth: 1.5 } },
      { ...atCap, mark: { type: "text", text: "cap", x: 2, dy: -7, align: "left", fill: MUTED } },
      ...treeCurveLayers(values, { x, y }, { interpolate: "step-after" }),
    ],
  });
}
