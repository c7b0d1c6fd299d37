// These charts show how far the fair methods are from the best one, or from the reference, and how long each takes.
import { shorten } from "../../own-data/explorer/shorten.js";
import { extentOf } from "../../results/statistics.js";
import type { MethodGap } from "../../results/tables/grid.js";
import { dodged, pixelsFor } from "./labels.js";
import { type Position, quantitative, tooltipFor } from "./scales.js";
import type { PositionChannel, TooltipField } from "./spec.js";
import { type Chart, chartOf, INK, LINE_COLORS, MUTED } from "./theme.js";

const SCATTER_WIDTH = 325;
const LABEL_LETTERS = 18;
const LETTER_PIXELS = 5.8;
const [BLUE] = LINE_COLORS;
/** Past so many percentage points, one far method would crowd the others into one spot on a linear scale. */
const WIDEST_LINEAR = 3;
const TICKS = [-100, -50, -20, -10, -5, -2, -1, 0, 1, 2, 5, 10, 20, 50];
const METHOD_TOOLTIP = { field: "method", title: "Method" };

function heightFor(gaps: MethodGap[]): number {
  return Math.max(130, 15 * gaps.length);
}

function gapChannel(field: string, values: number[], title: string): { channel: Position; domain: number[] } {
  const [low, high] = extentOf([-0.01, 0, ...values]);
  const isLog = high - low > WIDEST_LINEAR;
  const ticks = isLog ? { values: TICKS.filter((tick) => tick >= low && tick <= high) } : { tickCount: 5 };
  const channel: Position = {
    field,
    type: "quantitative",
    title,
    scale: { type: isLog ? "symlog" : "linear", domain: [low, high], nice: false, padding: 8 },
    axis: { ...ticks, format: ".2~f", title: isLog ? [title, "(log scale)"] : title, titleFontSize: 11 },
  };
  return { channel, domain: [low, high] };
}

function gapTooltip(field: string): TooltipField {
  return { field, type: "quantitative", title: "Percentage points", format: "+.2f" };
}

/**
 * Draws a row for each method, in the order of `gaps`, with a dot for each dataset and their mean with its interval.
 */
export function gapsChart(id: string, title: string, gaps: MethodGap[], reference: string): Chart {
  const dots = gaps.flatMap(({ method, byDataset }, rank) => byDataset.map((dot) => ({ method, rank, ...dot })));
  const means = gaps.map(({ method, mean, margin = 0 }, rank) => ({
    method,
    rank,
    gap: mean,
    low: mean - margin,
    high: mean + margin,
  }));
  const values = [...dots.map(({ gap }) => gap), ...means.flatMap(({ low, high }) => [low, high])];
  const { channel: x } = gapChannel("gap", values, `Percentage points against “${shorten(reference, LABEL_LETTERS)}”`);
  const y: PositionChannel = {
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
  return chartOf(id, title, {
    height: heightFor(gaps),
    params: [{ name: "labels", value: gaps.map((gap) => shorten(gap.method, 22)) }],
    layer: [
      { data: { values: [{ gap: 0 }] }, mark: { type: "rule", stroke: INK, strokeDash: [1, 3] }, encoding: { x } },
      {
        data: { values: dots },
        mark: { type: "point", filled: true, fill: BLUE, opacity: 0.35, size: 45 },
        encoding: { x, y, tooltip: [METHOD_TOOLTIP, { field: "dataset", title: "Dataset" }, gapTooltip("gap")] },
      },
      {
        data: { values: means },
        mark: { type: "rule", stroke: INK, strokeWidth: 1.5 },
        encoding: { x: { ...x, field: "low" }, x2: { field: "high" }, y },
      },
      {
        data: { values: means },
        mark: { type: "tick", fill: INK, opacity: 1, thickness: 2.5, size: 13 },
        encoding: { x, y, tooltip: [METHOD_TOOLTIP, gapTooltip("gap")] },
      },
    ],
  });
}

export function timeChart(id: string, gaps: MethodGap[]): Chart {
  const height = heightFor(gaps);
  const seconds = { title: "Seconds for a tree", unit: "seconds", isLog: true, fromZero: true } as const;
  const times = gaps.map((gap) => gap.seconds);
  const x = quantitative("seconds", seconds, times);
  const xDomain = [x.scale.type ? extentOf(times)[0] : 0, extentOf(times)[1]];
  const { channel: y, domain } = gapChannel(
    "mean",
    gaps.map(({ mean }) => mean),
    "Percentage points",
  );
  const texts = gaps.map(({ method }) => shorten(method, LABEL_LETTERS));
  // The scale stops short of the right edge, to leave room for the slowest method's label.
  const xRange = [8, SCATTER_WIDTH - 12 - LETTER_PIXELS * Math.max(...texts.map(({ length }) => length))];
  const left = pixelsFor(x.scale, xDomain, xRange);
  const top = pixelsFor(y.scale, domain, [height - 8, 8]);
  const places = dodged(
    gaps.map(({ mean, seconds: time }, at) => ({
      at: top(mean),
      span: [left(time) - 5, left(time) + 12 + LETTER_PIXELS * texts[at].length],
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
  const pixels = (field: string): PositionChannel => ({ field, type: "quantitative", scale: null });
  const position = { x: { ...x, scale: { ...x.scale, domain: xDomain, range: xRange, nice: false, padding: 0 } }, y };
  const tooltip = [METHOD_TOOLTIP, gapTooltip("mean"), tooltipFor("seconds", "Seconds", seconds)];
  return chartOf(id, "The whole tree's score against time", {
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
