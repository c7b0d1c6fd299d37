import type { TopLevelSpec } from "vega-lite";
import { viewOf } from "./view.js";

/** Draws a chart as SVG. */
export async function drawChart(spec: TopLevelSpec): Promise<string> {
  const view = viewOf(spec, { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // Hundredths of a pixel are plenty, and halve the file. Text between the tags stays as it is.
  return svg.replace(/ (?:d|transform|x2|y2)="[^"<>]*"(?=[^<>]*>)/g, (attribute) =>
    attribute.replace(/(\.\d\d)\d+(?![\de])/g, "$1"),
  );
}
