// Drawing is most of a report's time, so a chart is drawn only if no drawing of the same spec is at hand.

import type { TopLevelSpec } from "vega-lite";
import { stampOf } from "../../base/stamp.js";

export type Draw = (spec: TopLevelSpec) => Promise<string>;

const STAMP = /^<svg data-stamp="(\w+)"/;
const MOST_REMEMBERED = 200;
/** Pages of one run share charts, such as the trees of one sample. */
const remembered = new Map<string, Promise<string>>();

/** `earlier` is the chart's file from the last run. Its stamp covers the drawing too, so a damaged file is drawn again. */
export async function svgOf(spec: TopLevelSpec, earlier = "", draw: Draw = drawHere): Promise<string> {
  const key = stampOf(spec);
  if (STAMP.exec(earlier)?.[1] === stampOf(key, earlier.replace(STAMP, "<svg"))) return earlier;
  const drawing = remembered.get(key) ?? draw(spec);
  if (remembered.size === MOST_REMEMBERED) remembered.clear();
  remembered.set(key, drawing);
  const bare = await drawing;
  return bare.replace("<svg", `<svg data-stamp="${stampOf(key, bare)}"`);
}

/** Vega is loaded only once there is a chart to draw. */
async function drawHere(spec: TopLevelSpec): Promise<string> {
  return (await import("./draw.js")).drawChart(spec);
}
