// A mailed page has no folder beside it, and a chart that only a menu shows has no file. Such links get their content
// from the page itself.
import type { PageData } from "../parts/assets.js";

/** These types make a browser show the file in a tab, where it would otherwise only offer to save it. */
const TYPES: Record<string, string> = { svg: "image/svg+xml", "vl.json": "application/json" };

export function fillDownload(link: HTMLAnchorElement, { charts, files }: PageData): void {
  const [, id, ending] = /^([^.]*)\.(.*)$/.exec(link.download) ?? [];
  const ofChart: Record<string, () => string> = {
    svg: () => new XMLSerializer().serializeToString(document.querySelector(`[data-chart="${id}"] svg`) as Element),
    "vl.json": () => JSON.stringify(charts[id].spec),
  };
  const content = files[link.download] ?? ofChart[ending]();
  link.href = URL.createObjectURL(new Blob([content], { type: TYPES[ending] ?? "text/plain;charset=utf-8" }));
}
