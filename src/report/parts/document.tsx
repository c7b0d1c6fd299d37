import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import type { ComponentChildren, JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import type { TopLevelSpec } from "vega-lite";
import { packagePath } from "../../base/files.js";
import { HOW_TO_GET_DATA } from "../../datasets/uci/obtain.js";
import type { Experiment } from "../../results/results.js";
import { type Assets, AssetsContext } from "./assets.js";

export interface Page {
  /** The page is NAME.html, and the files that it offers for download go in NAME-files/. */
  name: string;
  title: string;
  synthetic?: boolean;
  /** `budget` is the most rows that a table or a chart may have. It shrinks until the page is light enough to mail. */
  body(budget: number): ComponentChildren;
}

/** The parts of a page that show one experiment take these props. */
export interface ExperimentProps {
  experiment: Experiment;
  budget: number;
  children?: ComponentChildren;
}

const MOST_BYTES = 2_900_000;
const FIRST_BUDGET = 400;
const LAST_BUDGET = 6;
/** Vega compiles its expressions with eval. Nothing may be fetched but a script from the page's own folder. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' 'self' file:; style-src 'unsafe-inline'; img-src data:";

/** A page and its files for download, by their paths. */
export type PageFiles = Record<string, string>;

/** Builds a page and its files. `draw` turns a chart into SVG, by default in this process. */
export async function renderPage(
  page: Page,
  draw = async (spec: TopLevelSpec): Promise<string> => (await import("../charts/draw.js")).drawChart(spec),
): Promise<PageFiles> {
  for (let budget = FIRST_BUDGET; ; budget = Math.floor(budget / 2)) {
    const assets: Assets = { charts: {}, tables: {}, files: {}, name: page.name, drawn: [] };
    const markup = renderToString(
      <AssetsContext.Provider value={assets}>
        <main>
          {page.synthetic && <SyntheticBanner />}
          {page.body(budget)}
        </main>
      </AssetsContext.Provider>,
    );
    const { charts, tables, files, name } = assets;
    // The page embeds the specs and the tables. In base 64, no user's text can pass for markup.
    const data = deflateRawSync(JSON.stringify({ charts, tables, name }), { level: 3 }).toString("base64");
    if (data.length + markup.length > MOST_BYTES && budget > LAST_BUDGET) continue;
    const drawn = assets.drawn.map((each) => charts[each]);
    const svgs = await Promise.all(drawn.map(({ spec }) => draw(spec)));
    for (const [at, { id, spec }] of drawn.entries()) {
      files[`${id}.svg`] = svgs[at];
      files[`${id}.vl.json`] = `${JSON.stringify(spec)}\n`;
    }
    // Users' text has its quotation marks and angle brackets escaped, so it cannot pass for a chart's place.
    const withCharts = markup.replace(
      /(<div [^<]* data-chart="([\w-]+)">)/g,
      (_, tag, id) => tag + (files[`${id}.svg`] ?? ""),
    );
    const html = documentOf(page.title, withCharts, Object.keys(files).length > 0 ? data : undefined);
    if (Buffer.byteLength(html) <= MOST_BYTES || budget <= LAST_BUDGET) {
      const takeaways = Object.entries(files).map(([file, content]) => [`${name}-files/${file}`, content]);
      return { ...Object.fromEntries(takeaways), [`${page.name}.html`]: html };
    }
  }
}

/** Reads a script or a style sheet that the build has bundled for the browser. */
export function bundled(name: string): string {
  return readFileSync(packagePath("dist", name), "utf8");
}

/** The command knows its own pages by how this starts. */
export function documentOf(title: string, body: string, data?: string): string {
  const scripts = data
    ? `<script type="text/plain" id="page-data">${data}</script>\n<script>${bundled("page.js")}</script>\n`
    : "";
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
${renderToString(<title>{title}</title>)}
<style>${bundled("page.css")}</style>
</head>
<body>
${body}
${scripts}</body>
</html>
`;
}

function SyntheticBanner(): JSX.Element {
  return (
    <p class="banner">
      <strong>Synthetic data: this is no reproduction.</strong> The built-in datasets were replaced by generated
      stand-ins, so nothing here says anything about the paper. {HOW_TO_GET_DATA.replaceAll("`", "")}
    </p>
  );
}
