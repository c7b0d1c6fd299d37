// Names the files beside a page. This loads nothing, so a command can check its folder before it does any work.
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename } from "node:path";

export const ROWS_FILE = "report-files/rows.js";

/** These are all the files that the page of a clustering or of an audit may write. */
export const EXPLORER_FILES: string[] = [
  "report.html",
  ROWS_FILE,
  ...["profiles.csv", "clusters.csv", "clusters.tex", "choice.svg"].map((name) => `report-files/${name}`),
];

/** A page links to each table and figure that was written with it, so a page that is being replaced tells which are ours. */
export function filesLinkedFrom(path: string): string[] {
  const page = existsSync(path) && statSync(path).isFile() ? readFileSync(path, "utf8") : "";
  const links = page.matchAll(/<a href="[^"#]+" download="([\w-]+\.(?:csv|tex|svg|vl\.json))"/g);
  return Array.from(links, ([, name]) => `${basename(path, ".html")}-files/${name}`);
}
