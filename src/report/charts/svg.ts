// Drawing is most of a report's time, so a chart is drawn only if no drawing of the same spec is at hand.

import type { TopLevelSpec } from "vega-lite";
import { stampOf } from "../../base/stamp.js";

const STAMP = /^<svg data-stamp="(\w+)"/;
const MOST_REMEMBERED = 200;
/** Pages of one run share charts, such as the trees of one sample. */
const remembered = new Map<string, string>();

/** `earlier` is the chart's file from the last run. Its stamp covers the drawing too, so a damaged file is drawn again. */
export async function svgOf(spec: TopLevelSpec, earlier = ""): Promise<string> {
  const key = stampOf(spec);
  if (STAMP.exec(earlier)?.[1] === stampOf(key, earlier.replace(STAMP, "<svg"))) return earlier;
  const bare = remembered.get(key) ?? (await draw(spec));
  if (remembered.size === MOST_REMEMBERED) remembered.clear();
  remembered.set(key, bare);
  return bare.replace("<svg", `<svg data-stamp="${stampOf(key, bare)}"`);
}

async function draw(spec: TopLevelSpec): Promise<string> {
  const view = (await import("./view.js")).viewOf(spec, { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // Hundredths of a pixel are plenty, and halve the file. Text between the tags stays as it is.
  return svg.replace(/ (?:d|transform|x2|y2)="[^"<>]*"(?=[^<>]*>)/g, (attribute) =>
    attribute.replace(/(\.\d\d)\d+(?![\de])/g, "$1"),
  );
}
