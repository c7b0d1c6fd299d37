// A sweep: a panel for each dataset, a row for each quantity, and a labelled line for each method.
import { shortened } from "../../results/findings/phrases.js";
import { significant } from "../../results/format.js";
import { distinct } from "../../results/results.js";
import { extentOf, meanOf } from "../../results/statistics.js";
import { dodged, pixelsFor } from "./labels.js";
import { type Quantity, quantitative, tooltipFor } from "./scales.js";
import { type Chart, chartOf, INK, MUTED, PAGE_CHART_WIDTH } from "./theme.js";

export interface CurvePoint {
  dataset: string;
  line: number;
  x: number;
  /** The mean, and the least and greatest seed. Absent where there is no result. */
  y?: number;
  low?: number;
  high?: number;
  /** The line's method has no such parameter, so it has this one result all along. */
  isLevel?: true;
  state?: "infeasible" | "failed";
}

export interface CurveRow {
  y: Quantity;
  points: CurvePoint[];
  /** Drawn as a dotted line. */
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

const MOST_COLUMNS = 7;
const WIDEST_PANEL = 620;
const HEIGHT = 590;
const LEAST_ROW_HEIGHT = 85;
const SPACING = 14;
const AXIS_PIXELS = 62;
const LONGEST_LABEL = 26;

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
  const vconcat = Array.from({ length: bands }, (_, band) =>
    datasets.slice(band * columns, (band + 1) * columns),
  ).flatMap((shown) =>
    rows.map((row, at) =>
      rowSpec(curves, row, shown, { width, height, isFirst: at === 0, isLast: at === rows.length - 1 }),
    ),
  );
  return chartOf(id, title, { vconcat, spacing: 8, resolve: { scale: { color: "shared" } } });
}

function rowSpec(
  { x, lines, rows }: Curves,
  row: CurveRow,
  datasets: string[],
  { width, height, isFirst, isLast }: { width: number; height: number; isFirst: boolean; isLast: boolean },
): object {
  const xs = distinct(rows.flatMap(({ points }) => points.map((point) => point.x))).sort(
    (first, second) => first - second,
  );
  const across = quantitative("x", { ticksAtValues: true, ...x }, xs);
  const { up, pixelOf } = verticalOf(row, lines, height);
  const points = row.points.filter(({ dataset }) => datasets.includes(dataset));
  const labels = lines.length > 1 ? labelsOf(points, datasets, lines, pixelOf, height) : [];
  const values = [
    ...datasets.flatMap((dataset) => [
      { kind: "frame", dataset },
      ...blanksOf(points, dataset, across.scale.type !== undefined),
    ]),
    ...points.map(({ y = null, ...point }) => ({
      ...point,
      y,
      kind: "point",
      method: lines[point.line].label,
      isDashed: point.isLevel || lines[point.line].isApart,
    })),
    ...labels,
  ].map((value) => ({ ...value, panel: datasets.indexOf(value.dataset) }));

  const horizontal = {
    ...across,
    title: isLast ? across.title : null,
    scale: { ...across.scale, domain: extentOf(xs), nice: false, padding: 10, clamp: true },
    axis: {
      ...across.axis,
      grid: false,
      titleFontSize: 11,
      titleLimit: width + SPACING,
      labelFlush: false,
      tickCount: Math.max(3, width / 60),
    },
  };
  const color = {
    field: "line",
    type: "nominal",
    scale: { domain: [...lines.keys()], range: lines.map((line) => line.color) },
    legend: null,
  };
  const only = (test: string): object[] => [{ filter: test }];
  const isPoint = "datum.kind === 'point'";
  const tooltip = [
    { field: "dataset", title: "Dataset" },
    ...(lines.length > 1 ? [{ field: "method", title: "Line" }] : []),
    tooltipFor("x", "At", x),
    ...Object.entries({ y: "Mean", low: "Lowest seed", high: "Highest seed" }).map(([field, name]) =>
      tooltipFor(field, name, row.y),
    ),
  ];
  const layer = [
    {
      transform: only("datum.kind === 'blank'"),
      mark: { type: "rect", fill: MUTED, opacity: 0.14 },
      encoding: { x: horizontal, x2: { field: "to" } },
    },
    isFirst && {
      transform: only("datum.isWide"),
      mark: { type: "text", text: "infeasible", align: "left", dx: 6, y: height - 10, fill: MUTED },
      encoding: { x: horizontal },
    },
    row.reference !== undefined && {
      transform: only("datum.kind === 'frame'"),
      mark: { type: "rule", stroke: INK, strokeDash: [1, 3] },
      encoding: { y: { datum: row.reference, type: "quantitative" } },
    },
    lines.length <= 6 && {
      transform: only(isPoint),
      mark: { type: "area", opacity: 0.15, clip: true },
      encoding: { x: horizontal, y: { ...up, field: "low" }, y2: { field: "high" }, color },
    },
    {
      transform: only(isPoint),
      mark: { type: "line", strokeWidth: 2, clip: true },
      encoding: {
        x: horizontal,
        y: up,
        color,
        strokeDash: { condition: { test: "datum.isDashed", value: [5, 3] }, value: [1, 0] },
      },
    },
    {
      transform: only(`${isPoint} && !datum.isLevel`),
      mark: { type: "point", filled: true, opacity: 1, size: xs.length > 15 ? 12 : 32, clip: true },
      encoding: { x: horizontal, y: up, color, tooltip },
    },
    points.some(({ state }) => state === "failed") && {
      transform: only("datum.state === 'failed'"),
      mark: { type: "text", text: "×", fontSize: 17, fontWeight: "bold", y: height - 8 },
      encoding: { x: horizontal, color },
    },
    labels.length > 0 && {
      transform: only("datum.kind === 'label'"),
      mark: { type: "text", align: "left", x: width + 6, fontSize: 12, fontWeight: "bold" },
      encoding: { y: { field: "pixel", type: "quantitative", scale: null }, text: { field: "text" }, color },
    },
  ].filter(Boolean);
  const header = {
    title: null,
    labels: isFirst,
    labelAnchor: "start",
    labelFontSize: 13,
    labelFontWeight: "bold",
    labelColor: INK,
    labelLimit: width,
    labelPadding: 4,
  };
  return {
    data: { values },
    facet: { column: { field: "dataset", type: "nominal", sort: { field: "panel", op: "min" }, header } },
    spacing: SPACING,
    align: "none",
    bounds: "flush",
    spec: { width, height, layer },
  };
}

/** The scale fits the lines that are ranked, since a random tree's would flatten them. */
function verticalOf(
  { y, points, reference }: CurveRow,
  lines: Curves["lines"],
  height: number,
): { up: object; pixelOf(value: number): number } {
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
  const [title, unit] = channel.title.split(/, (?=% of|log scale)/);
  return {
    up: {
      ...channel,
      title: unit && height < 200 ? [title, unit] : channel.title,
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

/** Each line's name, right of the last panel, at the height where the line ends, there or where it was last seen. */
function labelsOf(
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
            text: shortened(lines[line].label, LONGEST_LABEL) + arrow,
          },
        ];
  });
}

/** The stretches where no line is feasible, each reaching halfway to the next value or to the panel's edge. */
function blanksOf(points: CurvePoint[], dataset: string, isLog: boolean): { dataset: string }[] {
  const own = points.filter((point) => point.dataset === dataset && !point.isLevel);
  const xs = distinct(own.map(({ x }) => x)).sort((first, second) => first - second);
  const isBlank = xs.map((x) => own.every((point) => point.x !== x || point.state === "infeasible"));
  const edges = [
    isLog && xs[0] > 0 ? xs[0] / 1e3 : xs[0] - 1e9,
    ...xs.slice(1).map((x, at) => significant(isLog ? Math.sqrt(x * xs[at]) : (x + xs[at]) / 2, 6)),
    Math.abs(xs[xs.length - 1]) + 1e9,
  ];
  return isBlank.flatMap((blank, at) => {
    const end = [...isBlank, false].indexOf(false, at);
    const isWide = end - at >= Math.max(2, xs.length / 2);
    return blank && !isBlank[at - 1] ? [{ kind: "blank", dataset, x: edges[at], to: edges[end], isWide }] : [];
  });
}
