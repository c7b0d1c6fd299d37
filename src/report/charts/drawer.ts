import type { TopLevelSpec } from "vega-lite";
import { Child } from "../../base/child.js";

/**
 * This process turns charts into SVG. Drawing is over half the work of a run's pages, and the main process does the
 * rest meanwhile, on another core. Vega is slow to load, so a caller may start it well before it draws.
 */
export const drawer: Child<TopLevelSpec, string> = new Child(
  "chart-process.js",
  (how) =>
    `The process that draws the charts died (${how}). The finished trials and the tables are stored. If memory ran out, ` +
    "free some, and then run the same command again.",
);
