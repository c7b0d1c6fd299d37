import { distinct } from "../../base/arrays.js";
import { significant } from "../../results/format.js";
import { extentOf, type SeedSpread } from "../../results/statistics.js";
import { type Quantity, quantitative, tooltipFor } from "./scales.js";
import type { Layer, PositionChannel, ShapeChannel, Transform } from "./spec.js";
import { byDataset, type Chart, chartOf, legendFor } from "./theme.js";

export interface TrendPoint {
  dataset: string;
  /** The series tells the lines of one dataset apart. It is empty if there is only one line. */
  series: string;
  x: number;
  y: number;
  /** These are the least and the greatest value of any seed. */
  low?: number;
  high?: number;
  seed?: number;
}

export interface TrendChartData {
  id: string;
  title: string;
  x: Quantity;
  y: Quantity;
  points: TrendPoint[];
  colors: Map<string, string>;
}

/** The published figures are in this series, which gets marks of its own and no line. */
export const PAPER_SERIES = "as published";
const PAPER_SHAPE = "M-1,-.8L-.8,-1L0,-.2L.8,-1L1,-.8L.2,0L1,.8L.8,1L0,.2L-.8,1L-1,.8L-.2,0Z";
const SHAPES = ["circle", "square", "triangle-up", "triangle-down"];
const DASHES = [
  [1, 0],
  [5, 3],
  [2, 2],
  [8, 3, 2, 3],
];

export function meanAndRangeOf({ mean, values }: SeedSpread): Pick<TrendPoint, "y" | "low" | "high"> {
  const [y, low, high] = [mean, ...extentOf(values)].map((value) => significant(value, 6));
  return { y, low, high };
}

/** Draws a line of means for each dataset, in a band that spans the seeds. */
export function trendChart({ id, title, x, y, points, colors }: TrendChartData): Chart {
  const datasets = distinct(points.map(({ dataset }) => dataset));
  const { color, params, transform } = byDataset(datasets, colors);
  const allSeries = distinct(points.map(({ series }) => series));
  const ours = allSeries.filter((series) => series !== PAPER_SERIES);
  const hasRange = points.some(({ low }) => low !== undefined);
  const hasSeeds = points.some(({ seed }) => seed !== undefined);
  const heights = points.flatMap((point) => [point.y, point.low ?? point.y, point.high ?? point.y]);
  const vertical = (field: string): PositionChannel => quantitative(field, y, heights);
  const only = (isPaper: boolean): Transform[] => [
    { filter: `datum.series ${isPaper ? "===" : "!=="} '${PAPER_SERIES}'` },
  ];

  const shape: ShapeChannel = {
    field: "series",
    type: "nominal",
    scale: { domain: allSeries, range: allSeries.map((series) => SHAPES[ours.indexOf(series)] ?? PAPER_SHAPE) },
    legend: allSeries.length > 1 ? legendFor(allSeries) : null,
  };
  const tooltip = [
    { field: "dataset", title: "Dataset" },
    ...(allSeries.length > 1 ? [{ field: "series", title: "Series" }] : []),
    ...(hasSeeds ? [{ field: "seed", title: "Seed" }] : []),
    tooltipFor("x", x.title, x),
    tooltipFor("y", y.title, y),
  ];
  const detail = [{ field: "series" }, ...(hasSeeds ? [{ field: "seed" }] : [])];
  const range: Layer = {
    transform: only(false),
    mark: { type: "area", opacity: 0.16 },
    encoding: { y: vertical("low"), y2: { field: "high" }, detail },
  };
  const line: Layer = {
    // A field of its own keeps the dashes out of the shapes' legend.
    transform: [...only(false), { calculate: "datum.series", as: "dash" }],
    mark: { type: "line", strokeWidth: hasSeeds ? 1 : 1.6 },
    encoding: {
      y: vertical("y"),
      detail,
      strokeDash: { field: "dash", scale: { domain: ours, range: DASHES }, legend: null },
    },
  };
  const means: Layer = {
    transform: only(false),
    mark: { type: "point", filled: true, opacity: 1, size: hasSeeds ? 9 : 38 },
    encoding: {
      y: vertical("y"),
      shape,
      tooltip: [
        ...tooltip,
        ...(hasRange ? [tooltipFor("low", "Lowest seed", y), tooltipFor("high", "Highest seed", y)] : []),
      ],
    },
  };
  const published: Layer = {
    transform: only(true),
    mark: { type: "point", filled: true, opacity: 1, size: 110 },
    encoding: { y: vertical("y"), shape, tooltip },
  };
  const position = quantitative(
    "x",
    { ticksAtValues: true, ...x },
    points.map((point) => point.x),
  );
  const layer = [hasRange && range, line, allSeries.includes(PAPER_SERIES) && published, means].filter(
    (each) => each !== false,
  );
  const body = { height: 185, data: { values: points }, params, transform, encoding: { x: position, color }, layer };
  return chartOf(id, title, body, datasets);
}
