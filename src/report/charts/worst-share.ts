import { significant, thinned } from "../../results/format.js";
import type { Dendrogram } from "../../trees/dendrogram.js";
import { quantitative } from "./scales.js";
import type { Encoding } from "./spec.js";
import { type Chart, chartOf, INK, MUTED } from "./theme.js";

const MOST_STEPS = 150;

/** The most lopsided cluster of each cut, for each tree, against the cap. */
export function worstShareChart(id: string, trees: [string, Dendrogram][], cap: number): Chart {
  const steps = trees.flatMap(([tree, { worstShares }]) =>
    thinned(worstShares, MOST_STEPS).map(([clusters, share]) => ({ tree, clusters, share: significant(share, 5) })),
  );
  const y = quantitative("share", { title: "Largest share of one colour", unit: "percent" }, []);
  const domain = trees.map(([tree]) => tree);
  const encoding: Encoding = {
    x: quantitative(
      "clusters",
      { title: "Clusters in the cut", unit: "count", isLog: true },
      steps.map(({ clusters }) => clusters),
    ),
    y,
    color: { field: "tree", type: "nominal", scale: { domain, range: ["#d1495b", INK] }, legend: { title: null } },
  };
  const tooltip = [
    { field: "tree", title: "Tree" },
    { field: "clusters", title: "Clusters", format: "," },
    { field: "share", title: "Largest share", format: ".1%" },
  ];
  const atCap = { data: { values: [{ share: cap }] }, encoding: { y } };
  return chartOf(id, "The worst cluster of each cut", {
    height: 232,
    data: { values: steps },
    layer: [
      { ...atCap, mark: { type: "rule", stroke: MUTED, strokeDash: [5, 3], strokeWidth: 1.5 } },
      { ...atCap, mark: { type: "text", text: "cap", x: 2, dy: -7, align: "left", fill: MUTED } },
      { mark: { type: "line", interpolate: "step-after", strokeWidth: 1.6 }, encoding },
      { mark: { type: "point", filled: true, size: 24, opacity: 1 }, encoding: { ...encoding, tooltip } },
    ],
  });
}
