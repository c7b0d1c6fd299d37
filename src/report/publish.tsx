import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { TopLevelSpec } from "vega-lite";
import { toCsv } from "../base/csv.js";
import { writeOutput } from "../base/files.js";
import { designOf } from "../results/design.js";
import { effectsCsvRows, effectsOf, everyColumnOf } from "../results/effects.js";
import { cutsCsv, summaryCsv, trialsCsv } from "../results/experiment-csv.js";
import { terminalVerdictOf } from "../results/findings/reproduction.js";
import { compareWithPaper, comparisonRows } from "../results/paper-comparison.js";
import { loadExperiments } from "../results/results.js";
import { drawer } from "./charts/drawer.js";
import type { Sources, WrittenReports } from "./current.js";
import { filesLinkedFrom } from "./page-files.js";
import { experimentPage } from "./pages/experiment.js";
import { overviewPage } from "./pages/overview.js";
import { type Page, type PageFiles, renderPage } from "./parts/document.js";

/** Turns the stored records into CSV files and pages. */
export async function writeReports(sources: Sources): Promise<WrittenReports> {
  const { results, reports, names, manifests, records, write, pause } = sources;
  const experiments = await loadExperiments(manifests, records);
  const pathOf = (name: string): string => join(reports, `${name}.html`);
  // The overview links to every experiment, so one that came with a copied results folder gets its page too.
  const wanted = experiments.filter(
    ({ manifest: { name } }) => !names || names.includes(name) || !existsSync(pathOf(name)),
  );

  // 1. Start every page, which sends its charts off to be drawn.
  // Pages share charts, such as the trees of one sample, and drawing is most of their time.
  const drawings: Record<string, Promise<string>> = {};
  const draw = (spec: TopLevelSpec): Promise<string> => (drawings[JSON.stringify(spec)] ??= drawer.ask(spec));
  const rendering = new Map<string, Promise<PageFiles>>();
  const start = async (page: Page): Promise<void> => {
    const files = renderPage(page, draw);
    // Step 3 reports a page's failure. Until then, Node must not take it for an unhandled one.
    files.catch(() => {});
    rendering.set(page.name, files);
    await pause();
  };
  const effects = wanted.map((experiment) => effectsOf(designOf(experiment)));
  for (const each of effects) await start(experimentPage(each));
  const synthetic = experiments.some(({ manifest }) => manifest.synthetic);
  const reproductions = experiments.filter(({ manifest }) => manifest.reproduces.length > 0);
  const comparisons = compareWithPaper(reproductions);
  await start(overviewPage({ experiments, reproductions, comparisons, synthetic }));

  // 2. Write the tables meanwhile. The charts that wait to be sent go out only in the pauses.
  for (const [at, experiment] of wanted.entries()) {
    const tables = {
      effects: () => toCsv(effectsCsvRows(effects[at], everyColumnOf(effects[at]))),
      ...{ trials: trialsCsv, summary: summaryCsv, cuts: cutsCsv },
    };
    for (const [name, csvOf] of Object.entries(tables)) {
      write(join(results, experiment.manifest.name, `${name}.csv`), csvOf(experiment));
      await pause();
    }
  }
  const reproduced = reproductions.filter((each) => wanted.includes(each));
  const isJudged = !synthetic && reproduced.length > 0;
  if (isJudged) write(join(results, "comparison.csv"), toCsv(comparisonRows(comparisons)));

  // 3. Write each page once its charts are back.
  for (const [name, files] of rendering) {
    await pause();
    writePage(reports, name, await files, write);
  }
  return {
    written: wanted.map(({ manifest }) => manifest.name),
    verdict: isJudged ? terminalVerdictOf(reproduced, reproductions, comparisons) : undefined,
  };
}

/** Writes a page that leads to the synthetic overview, unless there is a real overview already. */
export async function writeSyntheticSignpost(reports: string): Promise<void> {
  if (existsSync(join(reports, "index.html"))) return;
  const title = "No real results yet";
  const body = (
    <>
      <h1>{title}</h1>
      <a href="synthetic/index.html">Open the report on synthetic data</a>
    </>
  );
  const files = await renderPage({ name: "index", title, synthetic: true, body: () => body });
  writePage(reports, "index", files, writeOutput);
}

function writePage(folder: string, page: string, files: PageFiles, write: Sources["write"]): void {
  for (const path of filesLinkedFrom(join(folder, `${page}.html`)))
    if (!(path in files)) rmSync(join(folder, path), { force: true });
  for (const [path, content] of Object.entries(files)) write(join(folder, path), content);
}
