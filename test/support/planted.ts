// The tables of test/fixtures/planted are generated. Each has three planted clusters, which truth.csv gives under its name.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { adjustedRandIndex, countClasses } from "../../src/trees/classes.js";
import { Folder, ROOT } from "./command.js";

export const planted = (name) => join(ROOT, "test/fixtures/planted", name);

const TRUTH = parse(readFileSync(planted("truth.csv")), { columns: true });

/** Clusters a table into three, unless `flags` says otherwise. `ari` compares the clusters with the planted ones. */
export async function clusterPlanted(name, flags = ["--clusters", "3"]) {
  const folder = new Folder();
  const said = await folder.succeeds(["cluster", planted(`${name}.csv`), "--protected", "sex", ...flags]);
  const summary = JSON.parse(folder.read(`${name}-clusters/summary.json`));
  const labels = Int32Array.from(folder.csv(`${name}-clusters/assignments.csv`), ({ cluster }) => Number(cluster));
  const truth = Int32Array.from(labels, (_, row) => Number(TRUTH[row][name]));
  const unused = summary.columns.filter(({ use }) => use === "unused").map((column) => column.name);
  return {
    ...said,
    folder,
    summary,
    labels,
    unused,
    ari: adjustedRandIndex(countClasses(labels, summary.clusters, truth)),
  };
}
