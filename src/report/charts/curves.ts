// The chart of a sweep has a panel for each dataset, a row for each quantity, and a labelled line for each method.

import { least, range } from "d3-array";
import { distinct } from "../../base/arrays.js";
import { shorten } from "../../own-data/explorer/shorten.js";
import { extentOf, meanOf } from "../../results/statistics.js";
import { dodged, pixelsFor } from "./labels.js";
import { type Quantity, quantitative, tooltipFor } from "./scales.js";
import type { ChartBody, Layer, Panel, PositionChannel, Transform } from "./spec.js";
import { type Chart, chartOf, INK, MUTED, PAGE_CHART_WIDTH } from "./theme.js";

export interface CurvePoint {
  dataset: string;
  line: number;
  x: number;
  /** These are the mean over the seeds, and the least and greatest seed's value. A point without a result has none. */
  y?: number;
  low?: number;
  high?: number;
  /** The line's method has no such parameter, so it has this one result all along. */
  isLevel?: true;
  state?: "infeasible" | "failed";
  /** For an infeasible point, this is the value of x at which infeasibility ends, if that is known. */
  limit?: number;
}

export interface CurveRow {
  y: Quantity;
  points: CurvePoint[];
  /** A dotted line is drawn at this value. */
  reference?: number;
}

export interface Curves {
  id: string;
  title: string;
  x: Quantity;
  datasets: string[];
  /** A line that stands apart is dashed, and may leave the scale. */
  lines: { label: string; color: string; isApart: boolean }[];
  rows: CurveRow[];
}

/** With more lines than this, the bands that span the seeds would hide each other. */
export const MOST_BANDED_LINES = 6;
const MOST_COLUMNS = 7;
const WIDEST_PANEL = 620;
const HEIGHT = 540;
const LEAST_ROW_HEIGHT = 85;
const SPACING = 14;
const AXIS_PIXELS = 62;
const LONGEST_LABEL = 26;
const NARROW_PANEL = { width: 285, height: 170 };

/** A row of panels shows one quantity for some of the datasets. */
interface PanelRow {
  row: CurveRow;
  /** This names the Vega dataset that has the row's marks. */
  data: string;
  width: number;
  height: number;
  /** The first row names the datasets, and the last one names the x axis. */
  isFirst: boolean;
  isLast: boolean;
  /** On a phone the panels stack, each with its own axes, and a legend takes the place of the labels. */
  isStacked?: boolean;
}

export function curvesChart(curves: Curves): Chart {
  const { id, title, datasets, lines, rows } = curves;
  const bands = Math.ceil(datasets.length / MOST_COLUMNS);
  const columns = Math.ceil(datasets.length / bands);
  const margin =
    lines.length > 1 ? 14 + 7.2 * Math.min(LONGEST_LABEL, Math.max(...lines.map(({ label }) => label.length))) : 8;
  const width = Math.min(WIDEST_PANEL, Math.floor((PAGE_CHART_WIDTH - AXIS_PIXELS - margin) / columns) - SPACING);
  const height = Math.max(
    LEAST_ROW_HEIGHT,
    Math.min(400, Math.floor((HEIGHT - 40 * bands) / (rows.length * bands)) - 22),
  );
  const panelRows = range(bands).flatMap((band) =>
    rows.map((row, at) => ({
      ...{ row, width, height, isFirst: at === 0, isLast: at === rows.length - 1 },
      data: `row${band * rows.length + at}`,
      shown: datasets.slice(band * columns, (band + 1) * columns),
    })),
  );
  const stacked = panelRows.map((each) => ({ ...each, ...NARROW_PANEL, isFirst: true, isLast: true, isStacked: true }));
  const bodyOf = (panels: PanelRow[], spacing: number): ChartBody => ({
    vconcat: panels.map((each) => facetOf(curves, each)),
    spacing,
    resolve: { scale: { color: "shared", strokeDash: "shared" } },
  });
  const marks = Object.fromEntries(panelRows.map((each) => [each.data, marksOf(curves, each, each.shown)]));
  return {
    ...chartOf(id, title, { ...bodyOf(panelRows, 8), datasets: marks }),
    narrow: chartOf(id, title, bodyOf(stacked, 24)).spec,
  };
}

/** Returns the data of a row of panels. Each datum has a `kind`, by which the layers pick theirs. */
function marksOf({ lines }: Curves, { row, height }: PanelRow, datasets: string[]): object[] {
  const points = row.points.filter(({ dataset }) => datasets.includes(dataset));
  return [
    ...datasets.flatMap((dataset) => [{ kind: "frame", dataset }, ...infeasibleBandsOf(points, dataset)]),
    ...points.map(({ y = null, limit: _limit, ...point }) => ({
      ...point,
      y,
      kind: "point",
      method: lines[point.line].label,
    })),
    ...(lines.length > 1 ? lineLabelsOf(points, datasets, lines, verticalOf(row, lines, height).pixelOf, height) : []),
  ].map((value) => ({ ...value, panel: datasets.indexOf(value.dataset) }));
}

function facetOf(curves: Curves, panels: PanelRow): Panel {
  const { data, width, height, isFirst, isStacked } = panels;
  const byDataset = {
    field: "dataset",
    type: "nominal",
    sort: { field: "panel", op: "min" },
    header: {
      title: null,
      labels: isFirst,
      labelAnchor: "start",
      labelFontSize: 13,
      labelFontWeight: "bold",
      labelColor: INK,
      labelLimit: width,
      labelPadding: 4,
    },
  } as const;
  const shared = { data: { name: data }, spacing: SPACING, spec: { width, height, layer: layersOf(curves, panels) } };
  return isStacked
    ? { ...shared, facet: byDataset, columns: 1, resolve: { scale: { x: "independent", y: "independent" } } }
    : { ...shared, facet: { column: byDataset }, align: "none", bounds: "flush" };
}

function layersOf(
  { x: quantity, lines, rows }: Curves,
  { row, width, height, isFirst, isLast, isStacked }: PanelRow,
): Layer[] {
  const xs = distinct(rows.flatMap(({ points }) => points.map((point) => point.x)));
  const across = quantitative("x", { ticksAtValues: true, ...quantity }, xs);
  const x: PositionChannel = {
    ...across,
    title: isLast ? across.title.split(/, (?=log scale)/) : null,
    scale: { ...across.scale, domain: extentOf(xs), nice: false, padding: 10, clamp: true },
    axis: {
      ...across.axis,
      grid: false,
      titleFontSize: 11,
      titleLimit: width + SPACING,
      labelFlush: false,
      tickCount: across.axis.values ? across.axis.tickCount : Math.max(3, width / 60),
    },
  };
  const { up: y } = verticalOf(row, lines, height);
  const hasLegend = isStacked && lines.length > 1;
  const labels = JSON.stringify(lines.map(({ label }) => shorten(label, LONGEST_LABEL)));
  const legend = hasLegend
    ? { orient: "top" as const, columns: 2, labelExpr: `${labels}[datum.value]`, symbolType: "stroke" }
    : null;
  const byLine = { field: "line", type: "nominal", title: null, legend } as const;
  const color = { ...byLine, scale: { domain: [...lines.keys()], range: lines.map((line) => line.color) } };
  const dashes = lines.map(({ isApart }, at) =>
    isApart || row.points.some(({ line, isLevel }) => line === at && isLevel) ? [5, 3] : [1, 0],
  );
  const strokeDash = { ...byLine, scale: { domain: [...lines.keys()], range: dashes } };
  const tooltip = [
    { field: "dataset", title: "Dataset" },
    ...(lines.length > 1 ? [{ field: "method", title: "Line" }] : []),
    tooltipFor("x", quantity.title, quantity),
    ...Object.entries({ y: "Mean", low: "Lowest seed", high: "Highest seed" }).map(([field, name]) =>
      tooltipFor(field, name, row.y),
    ),
  ];
  const only = (kind: string, test = "true"): Transform[] => [{ filter: `datum.kind === '${kind}' && ${test}` }];
  const layers: (Layer | false)[] = [
    {
      transform: only("infeasible"),
      // The outline keeps a band of one value in sight.
      mark: {
        type: "rect",
        fill: MUTED,
        stroke: MUTED,
        strokeWidth: { expr: "datum.x === datum.to ? 6 : 0" },
        opacity: 0.14,
      },
      encoding: { x, x2: { field: "to" } },
    },
    isFirst && {
      transform: only("infeasible", "datum.isWide"),
      mark: { type: "text", text: "infeasible", align: "left", dx: 6, y: height - 10, fill: MUTED },
      encoding: { x },
    },
    row.reference !== undefined && {
      transform: only("frame"),
      mark: { type: "rule", stroke: INK, strokeDash: [1, 3] },
      encoding: { y: { datum: row.reference, type: "quantitative" } },
    },
    lines.length <= MOST_BANDED_LINES && {
      transform: only("point"),
      mark: { type: "area", opacity: 0.15, clip: true },
      encoding: { x, y: { ...y, field: "low" }, y2: { field: "high" }, color },
    },
    {
      transform: only("point"),
      mark: { type: "line", strokeWidth: 2, clip: true },
      encoding: { x, y, color, strokeDash },
    },
    {
      transform: only("point"),
      mark: { type: "point", filled: true, size: xs.length > 15 ? 12 : 32, clip: true },
      encoding: { x, y, color, tooltip, opacity: { condition: { test: "datum.isLevel", value: 0 }, value: 1 } },
    },
    row.points.some(({ state }) => state === "failed") && {
      transform: only("point", "datum.state === 'failed'"),
      mark: { type: "text", text: "×", fontSize: 17, fontWeight: "bold", y: height - 8 },
      encoding: { x, color },
    },
    lines.length > 1 &&
      !isStacked && {
        transform: only("label"),
        mark: { type: "text", align: "left", x: width + 6, fontSize: 12, fontWeight: "bold" },
        encoding: { y: { field: "pixel", type: "quantitative", scale: null }, text: { field: "text" }, color },
      },
  ];
  return layers.filter((layer) => layer !== false);
}

/** The scale fits the lines that are ranked, since a random tree's would flatten them. */
function verticalOf(
  { y, points, reference }: CurveRow,
  lines: Curves["lines"],
  height: number,
): { up: PositionChannel; pixelOf(value: number): number } {
  const measured = points.filter((point) => point.y !== undefined);
  const ranked = measured.filter(({ line }) => !lines[line].isApart);
  const fitted = reference !== undefined && ranked.length > 0 ? ranked : measured;
  const heights = [
    ...fitted.flatMap(({ low = 0, high = 0 }) => [low, high]),
    ...(reference === undefined ? [] : [reference]),
    ...(y.fromZero ? [0] : []),
  ];
  const channel = quantitative("y", y, heights);
  const [low, high] = heights.length > 0 ? extentOf(heights) : [0, 1];
  const domain = low < high ? [low, high] : [low - (Math.abs(low) || 1) / 100, high + (Math.abs(high) || 1) / 100];
  const [title, unit] = channel.title.split(/, (?=% of|log scale|linked for)/);
  return {
    up: {
      ...channel,
      title: unit && (height < 260 || unit === "log scale") ? [title, unit] : channel.title,
      scale: { ...channel.scale, domain, nice: false, padding: 8 },
      axis: {
        ...channel.axis,
        minExtent: 40,
        maxExtent: 52,
        titleLimit: height + 20,
        tickCount: Math.max(3, height / 45),
      },
    },
    pixelOf: pixelsFor(channel.scale, domain, [height - 8, 8]),
  };
}

/**
 * Puts each line's name to the right of the last panel, at the height where the line ends in the last panel that has
 * it.
 */
function lineLabelsOf(
  points: CurvePoint[],
  datasets: string[],
  lines: Curves["lines"],
  pixelOf: (value: number) => number,
  height: number,
): { dataset: string }[] {
  const wanted = lines.map((_, line) => {
    const own = points.filter((point) => point.line === line && point.y !== undefined);
    const last = datasets.findLast((dataset) => own.some((point) => point.dataset === dataset));
    const curve = own.filter(({ dataset }) => dataset === last).sort((first, second) => first.x - second.x);
    const pixels = curve.map(({ y = 0 }) => pixelOf(y));
    // Lines that end in one point, as all do without a constraint, keep the order that they had on the way.
    return { at: 0.95 * (pixels.at(-1) ?? height) + 0.05 * (meanOf(pixels) || height), isAbsent: last === undefined };
  });
  return dodged(wanted, height).flatMap((pixel, line) => {
    const { at, isAbsent } = wanted[line];
    const arrow = at > height ? " ↓" : at < 0 ? " ↑" : "";
    return isAbsent
      ? []
      : [
          {
            kind: "label",
            dataset: datasets[datasets.length - 1],
            line,
            pixel,
            text: shorten(lines[line].label, LONGEST_LABEL) + arrow,
          },
        ];
  });
}

/**
 * Finds the stretches of x where no line is feasible. A band reaches to the exact limit where that is known, and to the
 * panel's edge where the sweep ends inside it. Otherwise it ends at the last value that was found to be infeasible.
 */
function infeasibleBandsOf(points: CurvePoint[], dataset: string): { dataset: string }[] {
  const own = points.filter((point) => point.dataset === dataset && !point.isLevel);
  const xs = distinct(own.map(({ x }) => x)).sort((first, second) => first - second);
  const isInfeasible = xs.map((x) => own.every((point) => point.x !== x || point.state === "infeasible"));
  const edgeOf = (inside: number, outside: number): number => {
    // The scale clamps, so any far value stands for the panel's edge.
    if (outside < 0) return xs[0] > 0 ? xs[0] / 1e3 : xs[0] - 1e9;
    if (outside === xs.length) return Math.abs(xs[inside]) + 1e9;
    const limits = own.filter(({ x }) => x === xs[inside]).map(({ limit }) => limit ?? xs[inside]);
    const between = limits.filter((limit) => (limit - xs[inside]) * (limit - xs[outside]) <= 0);
    return between.length < limits.length
      ? xs[inside]
      : (least(between, (limit) => Math.abs(limit - xs[inside])) as number);
  };
  return isInfeasible.flatMap((isInside, start) => {
    if (!isInside || isInfeasible[start - 1]) return [];
    const end = [...isInfeasible, false].indexOf(false, start);
    const isWide = end - start >= Math.max(2, xs.length / 2);
    return [{ kind: "infeasible", dataset, x: edgeOf(start, start - 1), to: edgeOf(end - 1, end), isWide }];
  });
}
