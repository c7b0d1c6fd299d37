// The page of `fairhc cluster` and of `fairhc audit`, and the files beside it.
import { deflateRawSync } from "node:zlib";
import { renderToString } from "preact-render-to-string";
import { toCsv } from "../../base/csv.js";
import { sha256 } from "../../base/files.js";
import { formatCount, plural } from "../../base/words.js";
import type { ArrayKind } from "../../datasets/arrays/array.js";
import type { Dataset } from "../../datasets/dataset.js";
import { summarizeDataset } from "../../experiment/store/manifest.js";
import { provenanceOf } from "../../experiment/store/provenance.js";
import type { Exploration } from "../../own-data/explorer/build.js";
import { csvRowsOf } from "../../results/tables/model.js";
import { VarianceCurve } from "../browser/explorer/curves.js";
import { Explorer, hasVarianceCurve } from "../browser/explorer/explorer.js";
import { clustersTable, profilesCsv } from "../browser/explorer/files.js";
import { viewOf } from "../browser/explorer/state.js";
import { ROWS_FILE } from "../page-files.js";
import { DatasetNotes } from "../parts/datasets.js";
import { bundled, documentOf, type PageFiles } from "../parts/document.js";
import { latexOf } from "../parts/latex.js";
import { Origin } from "../parts/provenance.js";

/** A source is the file that a page is about, with the command that wrote the page. No name in it has a folder. */
export interface Source {
  name: string;
  checksum: string;
  command: string;
  /** This is the file of vectors, distances or similarities, if there is one. */
  array?: { kind: ArrayKind; name: string };
}

/** The title goes on from `subject` with the file's name. */
export function explorerPage(
  subject: string,
  { data, rows }: Exploration,
  dataset: Dataset,
  source: Source,
): PageFiles {
  const { name, checksum, command, array } = source;
  const title = `${subject} ${name}${array ? `, by the ${array.kind} in ${array.name}` : ""}`;
  const rowsJson = JSON.stringify(rows);
  const rowsChecksum = sha256(rowsJson);
  // In deflated JSON, written in base 64, no user's text can pass for markup.
  const packed = deflateRawSync(JSON.stringify(data)).toString("base64");
  const isSimilarities = dataset.points.matrix?.greatestSimilarity !== undefined;
  const body = renderToString(
    <main>
      <style dangerouslySetInnerHTML={{ __html: bundled("explorer.css") }} />
      <h1>{title}</h1>
      <div id="explorer">
        <Explorer data={data} state={{}} />
      </div>
      <h2>Data</h2>
      <p>
        The clusters hold {plural(dataset.points.count, "row")} of the file's{" "}
        {formatCount(dataset.points.count + dataset.rowsDropped)}.
        {dataset.isMatrix && " The variance of a cluster is measured by the squared distances between its rows."}
        {isSimilarities && " A distance is the greatest similarity less the pair's own."}
      </p>
      <DatasetNotes datasets={[summarizeDataset(dataset, { name, file: name, checksum })]} />
      <Origin commands={[command]} provenances={[provenanceOf(1)]} />
      <script type="text/plain" id="explorer-data" data-rows={ROWS_FILE} data-checksum={rowsChecksum}>
        {packed}
      </script>
      <script dangerouslySetInnerHTML={{ __html: bundled("explorer.js") }} />
    </main>,
  );
  const view = viewOf(data, {}, rows);
  return {
    [ROWS_FILE]: `window.fairhcRows = {"checksum":"${rowsChecksum}",${rowsJson.slice(1)};\n`,
    "report-files/clusters.csv": toCsv(csvRowsOf(clustersTable(view))),
    "report-files/clusters.tex": latexOf(clustersTable(view)),
    ...(data.hasFeatures && { "report-files/profiles.csv": profilesCsv(rows.outlines[0], view.step, rows) }),
    ...(hasVarianceCurve(view) && { "report-files/choice.svg": renderToString(<VarianceCurve view={view} />) }),
    "report.html": documentOf(title, body),
  };
}
