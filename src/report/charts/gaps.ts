// How far the fair methods stand from the best one, and what that costs in time.

import { shortened } from "../../results/findings/phrases.js";
import { extentOf } from "../../results/statistics.js";
import type { Gap } from "../../results/tables/grid.js";
import { dodged, pixelsFor } from "./labels.js";
import { quantitative, tooltipFor } from "./scales.js";
import { type Chart, chartOf, INK, LINE_COLORS, MUTED } from "./theme.js";

const WIDTH = 400;
const SCATTER_WIDTH = 390;
const [BLUE] = LINE_COLORS;
/** Past so many points, a far method would crowd the others into one spot on a linear scale. */
const WIDEST_LINEAR = 3;
const TICKS = [-100, -50, -20, -10, -5, -2, -1, -0.5, 0, 0.5, 1, 2, 5, 10];

function heightFor(gaps: Gap[]): number {
  return Math.max(130, 14 * gaps.length);
}

function gapChannel(
  field: string,
  values: number[],
  title: string,
): { channel: object; type: string; domain: number[] } {
  const [low, high] = extentOf([-0.01, 0, ...values]);
  const type = high - low > WIDEST_LINEAR ? "symlog" : "linear";
  const ticks = type === "symlog" ? { values: TICKS.filter((tick) => tick >= low && tick <= high) } : { tickCount: 5 };
  const channel = {
    field,
    type: "quantitative",
    title: type === "symlog" ? `${title}, log scale` : title,
    scale: { type, domain: [low, high], nice: false, padding: 8 },
    axis: { ...ticks, format: ".2~f" },
  };
  return { channel, type, domain: [low, high] };
}

const GAP_TOOLTIP = { type: "quantitative", title: "Points", format: "+.2f" };

export function gapsChart(id: string, gaps: Gap[], leader: string): Chart {
  const dots = gaps.flatMap(({ method, byDataset }, rank) => byDataset.map((dot) => ({ method, rank, ...dot })));
  const means = gaps.map(({ method, mean, margin = 0 }, rank) => ({
    method,
    rank,
    gap: mean,
    low: mean - margin,
    high: mean + margin,
  }));
  const values = [...dots.map(({ gap }) => gap), ...means.flatMap(({ low, high }) => [low, high])];
  const { channel: x } = gapChannel("gap", values, `Points against “${shortened(leader, 20)}”`);
  const y = {
    field: "rank",
    type: "ordinal",
    title: null,
    axis: {
      labelColor: INK,
      labelLimit: 0,
      labelExpr: "labels[datum.value]",
      labelOverlap: false,
      ticks: false,
      domain: false,
      grid: true,
    },
  };
  const method = { field: "method", title: "Method" };
  return chartOf(id, "How far apart they are", {
    autosize: "pad",
    width: WIDTH,
    height: heightFor(gaps),
    params: [{ name: "labels", value: gaps.map((gap) => shortened(gap.method, 28)) }],
    layer: [
      { data: { values: [{ gap: 0 }] }, mark: { type: "rule", stroke: INK, strokeDash: [1, 3] }, encoding: { x } },
      {
        data: { values: dots },
        mark: { type: "point", filled: true, fill: BLUE, opacity: 0.35, size: 45 },
        encoding: { x, y, tooltip: [method, { field: "dataset", title: "Dataset" }, { field: "gap", ...GAP_TOOLTIP }] },
      },
      {
        data: { values: means },
        mark: { type: "rule", stroke: INK, strokeWidth: 1.5 },
        encoding: { x: { ...x, field: "low" }, x2: { field: "high" }, y },
      },
      {
        data: { values: means },
        mark: { type: "tick", fill: INK, opacity: 1, thickness: 2.5, size: 13 },
        encoding: { x, y, tooltip: [method, { field: "gap", ...GAP_TOOLTIP }] },
      },
    ],
  });
}

export function timeChart(id: string, gaps: Gap[]): Chart {
  const height = heightFor(gaps);
  const seconds = { title: "Seconds for a tree", unit: "seconds", isLog: true, fromZero: true } as const;
  const times = gaps.map((gap) => gap.seconds);
  const x = quantitative("seconds", seconds, times);
  const xDomain = [x.scale.type ? extentOf(times)[0] : 0, extentOf(times)[1]];
  const {
    channel: y,
    type,
    domain,
  } = gapChannel(
    "mean",
    gaps.map(({ mean }) => mean),
    "Points",
  );
  const left = pixelsFor(x.scale, xDomain, [8, SCATTER_WIDTH - 8]);
  const top = pixelsFor({ type }, domain, [height - 8, 8]);
  const texts = gaps.map(({ method }) => shortened(method, 22));
  const places = dodged(
    gaps.map(({ mean, seconds: time }, at) => ({
      at: top(mean),
      span: [left(time) - 5, left(time) + 12 + 6 * texts[at].length],
    })),
    height,
  );
  const values = gaps.map(({ method, mean, seconds: time }, at) => ({
    ...{ method, mean, seconds: time, text: texts[at] },
    ...{
      left: Math.round(left(time)),
      top: Math.round(top(mean)),
      labelLeft: Math.round(left(time)) + 9,
      labelTop: places[at],
    },
  }));
  const pixels = (field: string): object => ({ field, type: "quantitative", scale: null });
  const position = { x: { ...x, scale: { ...x.scale, domain: xDomain, nice: false, padding: 8 } }, y };
  const tooltip = [
    { field: "method", title: "Method" },
    { field: "mean", ...GAP_TOOLTIP },
    tooltipFor("seconds", "Seconds", seconds),
  ];
  return chartOf(id, "Quality against time: up and left is better", {
    width: SCATTER_WIDTH,
    autosize: "pad",
    height,
    data: { values },
    layer: [
      {
        mark: { type: "rule", stroke: MUTED, strokeWidth: 0.6 },
        encoding: { x: pixels("left"), y: pixels("top"), x2: { field: "labelLeft" }, y2: { field: "labelTop" } },
      },
      { mark: { type: "point", filled: true, fill: BLUE, opacity: 1, size: 55 }, encoding: { ...position, tooltip } },
      {
        mark: { type: "text", align: "left", dx: 1, fill: INK },
        encoding: { x: pixels("labelLeft"), y: pixels("labelTop"), text: { field: "text" } },
      },
    ],
  });
}
