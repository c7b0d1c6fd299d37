import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { toCsv } from "../base/csv.js";
import { writeOutput } from "../base/files.js";
import type { Message } from "../base/messages.js";
import { readManifests } from "../experiment/store/manifest.js";
import { Store } from "../experiment/store/store.js";
import { compareWithPaper, comparisonRows } from "../results/comparison.js";
import { summaryCsv, trialsCsv } from "../results/experiment-csv.js";
import { verdictOf } from "../results/findings/claims.js";
import { loadExperiments } from "../results/results.js";
import { experimentPage } from "./pages/experiment.js";
import { overviewPage } from "./pages/overview.js";
import { type Page, renderPage } from "./parts/document.js";

export interface ReportOptions {
  results: string;
  reports: string;
  /** The experiments whose tables and pages to write; by default, all. The overview always covers all. */
  names?: string[];
  warn(warning: Message): void;
  /** Awaited between pages, so that the caller can stop. */
  pause(): Promise<void>;
}

/** From stored records to tables and pages. Returns the pages of the experiments, and the verdict if they have one. */
export async function writeReports({
  results,
  reports,
  names,
  warn,
  pause,
}: ReportOptions): Promise<{ pages: string[]; verdict?: string }> {
  const experiments = await loadExperiments(readManifests(results, warn), new Store(results, warn));
  const pathOf = (name: string): string => join(reports, `${name}.html`);
  // The overview links to every experiment, so one that came with a copied results folder gets its page too.
  const wanted = experiments.filter(
    ({ manifest: { name } }) => !names || names.includes(name) || !existsSync(pathOf(name)),
  );
  for (const experiment of wanted) {
    writeOutput(join(results, experiment.manifest.name, "trials.csv"), trialsCsv(experiment));
    writeOutput(join(results, experiment.manifest.name, "summary.csv"), summaryCsv(experiment));
  }
  const synthetic = experiments.some(({ manifest }) => manifest.synthetic);
  const reproductions = experiments.filter(({ manifest }) => manifest.reproduces.length > 0);
  const comparisons = compareWithPaper(reproductions);
  const isJudged = !synthetic && reproductions.some((each) => wanted.includes(each));
  if (isJudged) writeOutput(join(results, "comparison.csv"), toCsv(comparisonRows(comparisons)));

  for (const page of [
    ...wanted.map(experimentPage),
    overviewPage({ experiments, reproductions, comparisons, synthetic }),
  ]) {
    await pause();
    await writePage(reports, page);
  }
  return {
    pages: wanted.map(({ manifest }) => pathOf(manifest.name)),
    verdict: isJudged ? verdictOf(comparisons) : undefined,
  };
}

/** Where no real overview stands, a page that leads to the synthetic one. */
export async function writeSyntheticSignpost(reports: string): Promise<void> {
  if (existsSync(join(reports, "index.html"))) return;
  const title = "No real results yet";
  const body = (
    <>
      <h1>{title}</h1>
      <a href="synthetic/index.html">Open the report on synthetic data</a>
    </>
  );
  await writePage(reports, { name: "index", title, synthetic: true, body: () => body });
}

async function writePage(folder: string, page: Page): Promise<void> {
  const earlier = (path: string): string | undefined => {
    try {
      return readFileSync(join(folder, path), "utf8");
    } catch {
      // It is written anew, and a fault of the folder is reported then.
      return undefined;
    }
  };
  for (const [path, content] of Object.entries(await renderPage(page, earlier)))
    if (content !== earlier(path)) writeOutput(join(folder, path), content);
}
