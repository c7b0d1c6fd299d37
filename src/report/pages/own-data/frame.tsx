// The pages of `fairhc cluster` and `fairhc audit` share these parts: the explorer near the top, and the data at the
// end.

import { deflateRawSync } from "node:zlib";
import type { JSX } from "preact";
import { formatMessage, formatWarnings, type Message } from "../../../base/messages.js";
import { plural } from "../../../base/words.js";
import type { ArrayKind } from "../../../datasets/arrays/array.js";
import type { Dataset } from "../../../datasets/dataset.js";
import { poolMessage } from "../../../datasets/pool.js";
import { summarizeDataset } from "../../../experiment/store/manifest.js";
import { provenanceOf } from "../../../experiment/store/provenance.js";
import type { Constraint } from "../../../fairlets/constraint.js";
import type { TreeMethod } from "../../../methods/method.js";
import { kMeans } from "../../../methods/trees/k-means.js";
import { type ExplorerData, FEWEST_PROFILED } from "../../../own-data/explorer/data.js";
import { Explorer, type ExplorerProps } from "../../browser/explorer/explorer.js";
import { GROUP_COLORS } from "../../charts/theme.js";
import { DatasetNotes, DatasetTable } from "../../parts/datasets.js";
import { bundled } from "../../parts/document.js";
import { Origin } from "../../parts/provenance.js";

/** A source is the file that a page is about, with the command that wrote the page. */
export interface Source {
  name: string;
  checksum: string;
  command: string;
  /** This is the command without its `--clusters` flag. */
  uncutCommand: string;
  /** This is the file of vectors, distances or similarities, if there is one. */
  array?: { kind: ArrayKind; name: string };
}

/** Names the files that a page is about, for its title. */
export function titleOf({ name, array }: Source): string {
  return array ? `${name}, by the ${array.kind} in ${array.name}` : name;
}

export interface PackedExplorer {
  props: ExplorerProps;
  /** These are the props as deflated JSON in base 64, in which no user's text can pass for markup. */
  packed: string;
}

/**
 * The packed props may take this many bytes, which is what a page's 3 MB leave beside its scripts, charts and markup.
 */
const MOST_PACKED = 1_200_000;
const MOST_WARNINGS_SHOWN = 2;

/** The rows' labels are left out if they would make the page too heavy to mail. */
export function packExplorer(data: ExplorerData, tables?: ExplorerProps["tables"]): PackedExplorer {
  const props = { data, palette: GROUP_COLORS, tables };
  const packed = deflateRawSync(JSON.stringify(props)).toString("base64");
  return packed.length > MOST_PACKED && data.rows
    ? packExplorer({ ...data, rows: undefined }, tables)
    : { props, packed };
}

export function ExplorerStyle(): JSX.Element {
  return <style dangerouslySetInnerHTML={{ __html: bundled("explorer.css") }} />;
}

interface ExplorerSectionProps {
  explorer: PackedExplorer;
  dataset: Dataset;
  /** This is the method of the trees that fairhc built. */
  tree?: TreeMethod;
}

export function ExplorerSection({ explorer: { props, packed }, dataset, tree }: ExplorerSectionProps): JSX.Element {
  const { features, hasIds, rows, start, outlines } = props.data;
  const isTuned = outlines[0].cuts.length > 1 && tree === kMeans;
  const ids = `the id of ${rows ? "every row, with its cluster" : "each typical member"}`;
  return (
    <>
      <div id="explorer">
        <Explorer {...props} />
      </div>
      <script type="text/plain" id="explorer-data">
        {packed}
      </script>
      <script dangerouslySetInnerHTML={{ __html: bundled("explorer.js") }} />
      <p class="aside x-wide">
        {dataset.counts.length > 1 &&
          "A group's bounds stand under its name. They are the band under each share, where the tick is its share of the whole file. "}
        {dataset.isMatrix &&
          `The variance of a cluster is measured by the squared distances between its rows${dataset.points.matrix?.greatestSimilarity === undefined ? "" : ", and a distance is the greatest similarity less the pair's own"}. `}
        {isTuned &&
          `The k-means tree is tuned for ${plural(start, "cluster")}, so its curve bends there whatever the data. To compare numbers of clusters, use --tree nested. `}
        {features.length < dataset.features.length &&
          `The ${features.length} features shown, of ${dataset.features.length}, tell the clusters apart most. `}
      </p>
      <p class="aside x-wide">
        If you mail this page: it holds {hasIds ? <strong>{ids}</strong> : "no ids"}.
        {features.length > 0 &&
          ` It lists features only as means over ${FEWEST_PROFILED} rows or more, but a reader can estimate a single row's values by subtracting one branch's means from its parent's.`}
        {dataset.counts.length > 1 && " A very small cluster gives away its members' groups."}
      </p>
    </>
  );
}

/**
 * The note on pooled groups comes first, then the warnings about the clusters, and then those about the file. Many
 * warnings would push the clusters off the first screen, so the later ones are folded.
 */
export function Warnings({ dataset: { pool, notes }, more = [] }: { dataset: Dataset; more?: Message[] }): JSX.Element {
  const pooled = pool ? [formatMessage(poolMessage(pool))] : [];
  const warnings = [...new Set([...pooled, ...formatWarnings([...more, ...notes])])];
  const banners = warnings.slice(0, 100).map((text) => (
    <p key={text} class="banner x-warning">
      {text}
    </p>
  ));
  const folded = banners.length > MOST_WARNINGS_SHOWN + 1 ? banners.splice(MOST_WARNINGS_SHOWN) : [];
  return (
    <>
      {banners}
      {folded.length > 0 && (
        <details>
          <summary>{folded.length} more warnings</summary>
          {folded}
        </details>
      )}
    </>
  );
}

export function DataSection({
  dataset,
  constraint,
  source,
}: {
  dataset: Dataset;
  constraint: Constraint;
  source: Source;
}): JSX.Element {
  const { name, checksum, command } = source;
  const summary = summarizeDataset(dataset, { name, file: name, checksum });
  return (
    <>
      <h2>Data</h2>
      <DatasetTable id="dataset" title="The file, as read" datasets={[{ ...summary, constraint }]} />
      <DatasetNotes datasets={[summary]} />
      <Origin commands={[command]} provenances={[provenanceOf(1)]} />
    </>
  );
}
