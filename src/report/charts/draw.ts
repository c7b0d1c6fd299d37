import type { TopLevelSpec } from "vega-lite";
import { sha256 } from "../../base/files.js";
import { viewOf } from "./view.js";

/** Draws a chart as SVG. */
export async function drawChart(spec: TopLevelSpec): Promise<string> {
  const view = viewOf(spec, { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  return withOwnIds(withFewDigits(svg), `chart-${sha256(JSON.stringify(spec)).slice(0, 8)}-`);
}

/** Hundredths of a pixel are plenty, and halve the file. Text between the tags stays as it is. */
function withFewDigits(svg: string): string {
  return svg.replace(/ (?:d|transform|x2|y2)="[^"<>]*"(?=[^<>]*>)/g, (attribute) =>
    attribute.replace(/(\.\d\d)\d+(?![\de])/g, "$1"),
  );
}

/** Vega numbers its clipping paths and gradients. A page may hold several drawings, whose numbers would clash. */
function withOwnIds(svg: string, prefix: string): string {
  return svg.replace(/(?<= id="|="url\(#)(?=(?:clip|gradient_)\d+[^<>]*>)/g, prefix);
}
