import type { Config, TopLevelSpec } from "vega-lite";
import { totalOf } from "../../base/arrays.js";
import { readCatalog } from "../../datasets/uci/catalog.js";
import type { TableModel } from "../../results/tables/model.js";
import type { ChartBody, ColorChannel, Transform } from "./spec.js";

export interface Chart {
  /** The chart's files are named after its id. */
  id: string;
  title: string;
  spec: TopLevelSpec;
  /** This is another layout, for a phone's screen. It shares the data tables of `spec`, which Vega calls datasets. */
  narrow?: TopLevelSpec;
  /** If the chart has a `dataset` parameter, these are the values that it can take. */
  menuChoices?: string[];
  /** These are the chart's numbers, if no other table on the page has them. */
  table?: TableModel;
}

export const CHART_WIDTH = 380;
/** A legend shows a colour as a flat bar, which is unlike any of the shapes that tell series apart. */
const SWATCH = "M-1.2,-0.45H1.2V0.45H-1.2Z";

/** The page's style sheet finds these three by value, and replaces them in dark mode. */
export const INK = "#1f2328";
export const MUTED = "#59636e";
const GRID = "#e1e4e8";
export const RED = "#d1495b";

/** Datasets and methods take Okabe and Ito's colour-blind-safe set, and then some colours that stay apart from it. */
export const LINE_COLORS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#aa4499",
  "#999933",
  "#7b5fc4",
  "#a6761d",
  "#44aa99",
  "#e7298a",
];
/** The values of a swept number take these colours, from low to high. All can be read on white and on black. */
export const RAMP_COLORS =
  "#e69f00 #e28e12 #de7d24 #d96b37 #d55a49 #d1495b #c04d70 #af5285 #9d569a #8c5baf #7b5fc4 #6263c0 #4a67bd #316ab9 #196eb6 #0072b2".split(
    " ",
  );
/** Groups have a palette of their own, so that a reader does not take them for datasets. */
export const GROUP_COLORS = [
  "#7b5fc4",
  "#ddb944",
  "#44aa99",
  "#cc6677",
  "#88ccee",
  "#117733",
  "#aa4499",
  "#ee8866",
  "#999999",
];

/** The groups beyond the palette are drawn as one. `fold` turns the counts of all groups into counts of `names`. */
export function foldGroups(groupNames: readonly string[]): { names: string[]; fold(counts: number[]): number[] } {
  if (groupNames.length <= GROUP_COLORS.length) return { names: [...groupNames], fold: (counts) => counts };
  const apart = GROUP_COLORS.length - 1;
  return {
    names: [...groupNames.slice(0, apart), `${groupNames.length - apart} other groups`],
    fold: (counts) => [...counts.slice(0, apart), totalOf(counts.slice(apart))],
  };
}

export function groupColorChannel(names: string[]): ColorChannel {
  const legend = names.length > 1 ? legendFor(names) : null;
  return { field: "group", type: "nominal", scale: { domain: names, range: GROUP_COLORS }, legend };
}

export const PAGE_CHART_WIDTH = 1_168;

/** A built-in dataset has one colour everywhere; the user's own take those that are left. */
export function datasetColors(names: string[]): Map<string, string> {
  const builtIn = readCatalog().datasets.map(({ name }) => name);
  const free = LINE_COLORS.filter((_, at) => !names.includes(builtIn[at]));
  const own = names.filter((name) => !builtIn.includes(name));
  return new Map(
    names.map((name) => [name, LINE_COLORS[builtIn.indexOf(name)] ?? free[own.indexOf(name) % free.length]]),
  );
}

/** Vega-Lite passes the legend's `layout` on to Vega, but its types leave that key out. */
const CONFIG: Config = {
  font: "Helvetica, Arial, sans-serif",
  background: "transparent",
  // The page describes each chart as one image, and has its numbers in a table.
  aria: false,
  view: { stroke: null },
  axis: {
    labelColor: MUTED,
    titleColor: INK,
    domainColor: MUTED,
    tickColor: MUTED,
    gridColor: GRID,
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: "normal",
    labelOverlap: "greedy",
    labelSeparation: 4,
  },
  axisQuantitative: { labelExpr: "replace(datum.label, 'e+0', '')" },
  legend: {
    orient: "bottom",
    direction: "horizontal",
    title: null,
    labelColor: INK,
    labelFontSize: 11,
    labelLimit: 150,
    symbolOpacity: 1,
    symbolBaseFillColor: MUTED,
    offset: 10,
    layout: { bottom: { direction: "vertical", margin: 6 } } as never,
  },
};

/** Completes a spec with the theme. A chart of one panel is as wide as a column of the page, unless it sets a width. */
export function chartOf(id: string, title: string, body: ChartBody, menuChoices?: string[]): Chart {
  const size = { width: CHART_WIDTH, autosize: { type: "fit-x", contains: "padding" } } as const;
  const sized = "mark" in body || "layer" in body ? { ...size, ...body } : body;
  const $schema = "https://vega.github.io/schema/vega-lite/v6.json";
  return { id, title, spec: { $schema, description: title, ...sized, config: CONFIG }, menuChoices };
}

/** Gives the legend as many columns as its longest label leaves room for. */
export function legendFor(labels: string[]): { title: null; columns: number; symbolLimit: number } {
  const longest = Math.min(24, Math.max(...labels.map((label) => label.length)));
  return { title: null, columns: Math.max(2, Math.floor(320 / (30 + 6 * longest))), symbolLimit: 12 };
}

/** Returns the colour channel for datasets, with the parameter and the filter that the page's menu drives. */
export function byDataset(
  shown: string[],
  colors: Map<string, string>,
): { color: ColorChannel; params: ChartBody["params"]; transform: Transform[] } {
  return {
    color: {
      field: "dataset",
      type: "nominal",
      scale: { domain: shown, range: shown.map((name) => colors.get(name) ?? MUTED) },
      legend: { ...legendFor(shown), symbolType: SWATCH },
    },
    params: [{ name: "dataset", value: "" }],
    transform: [{ filter: "dataset === '' || datum.dataset === dataset" }],
  };
}
