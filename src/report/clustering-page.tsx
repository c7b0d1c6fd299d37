import type { JSX } from "preact";
import type { Clustering, ScoredTree } from "../clustering/clustering.js";
import type { DataFile } from "../datasets/loader.js";
import { summarizeDataset } from "../experiment/manifest.js";
import { provenanceOf } from "../experiment/provenance.js";
import { Bounds } from "../fairlets/bounds.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { groupSizes, largestOf, totalOf } from "../geometry/groups.js";
import { ratioOf } from "../trees/objectives.js";
import { formatCount, formatPercent, plural } from "../words.js";
import { clusterColorCounts } from "./clustering-files.js";
import { capitalized, formatValue } from "./format.js";
import { renderPage } from "./page/document.js";
import { Table } from "./page/table.js";
import { type TableModel, texts } from "./page/table-model.js";
import { DatasetNotes, DatasetTable } from "./sections/datasets.js";
import { TreeViews } from "./sections/fairness.js";
import { Origin } from "./sections/provenance.js";

const MOST_COLOR_COLUMNS = 8;

/** The report of `fairhc cluster` and its take-away files, by path. */
export function clusteringPage(
  clustering: Clustering,
  file: DataFile,
  command: string,
): Promise<Record<string, string>> {
  const { dataset, options, isFair, audited, fair, plain, fairlets, clusters } = clustering;
  const summary = summarizeDataset(dataset, { name: file.name, file: file.name, checksum: file.checksum });
  const title = `${isFair ? "A fair tree" : "A plain tree"} of ${file.name}`;
  const cap = `${formatPercent(new Bounds(audited, dataset.counts).cap)} (${formatConstraint(audited)})`;
  const unfair = formatPercent(plain.audit.unfairShare, 0);
  const finding = isFair
    ? `No colour holds more than ${cap} of any cluster, from the fairlets up. The tree keeps ${formatPercent(ratioOf(fair.score, plain.score), 2)} of the ${options.objective} of plain average linkage, in which ${unfair} of the clusters break that cap.`
    : `This is plain average linkage, under no constraint. In ${unfair} of its clusters, one colour holds more than ${cap}.`;
  const body = (budget: number): JSX.Element => (
    <>
      <h1>{title}</h1>
      <p class="lead">{finding}</p>
      <p class="aside">
        {plural(summary.rows, "row")} used and {formatCount(summary.rowsDropped)} dropped
        {isFair && `; ${plural(fairlets.count, "fairlet")} of at most ${largestOf(groupSizes(fairlets))} points`}.
        Scaling: {options.scale}. Search: {options.search}, seed {options.seed}.
      </p>
      {dataset.notes
        .filter((note) => note.startsWith("Warning"))
        .slice(0, budget)
        .map((note) => (
          <p key={note} class="banner">
            {note}
          </p>
        ))}
      <h2>{isFair ? "What fairness does" : "The tree"}</h2>
      <TreeViews
        plain={plain.portrait}
        fair={isFair ? fair.portrait : undefined}
        colors={summary.colors}
        constraint={audited}
        clusters={clusters}
      />
      <h2>The numbers</h2>
      <Table table={auditTable(clustering)} />
      <Table table={clustersTable(clustering, budget)} />
      <h2>Data</h2>
      <DatasetTable
        id="dataset"
        title="The file, as read"
        datasets={[{ ...summary, constraint: options.constraint }]}
      />
      <DatasetNotes datasets={[summary]} />
      <Origin commands={[command]} provenances={[provenanceOf(1)]} />
    </>
  );
  return renderPage({ name: "report", title, body });
}

function auditTable({ isFair, fair, plain, options }: Clustering): TableModel {
  const rowOf = (name: string, { score, audit }: ScoredTree): TableModel["rows"][number] => {
    const shares = [ratioOf(score, plain.score), audit.unfairShare, audit.singleColorShare, audit.largestColorShare];
    return texts(name, ...shares.map((share) => formatValue(share, "percent")), audit.worstBalance.toFixed(2));
  };
  return {
    id: "audit",
    title: "Quality and fairness",
    note: "Over clusters of two or more points, and in the fair tree from the fairlets up. Balance is a cluster's rarest colour over its commonest.",
    columns: [
      "Tree",
      `${capitalized(options.objective)} (%)`,
      "Over the cap (%)",
      "Of one colour (%)",
      "Worst share (%)",
      "Worst balance",
    ],
    textColumns: 1,
    rows: [rowOf("plain", plain), ...(isFair ? [rowOf("fair", fair)] : [])],
  };
}

function clustersTable(clustering: Clustering, budget: number): TableModel {
  const { names } = clustering.dataset.coloring;
  const counts = clusterColorCounts(clustering);
  const isCut = counts.length > budget || names.length > MOST_COLOR_COLUMNS;
  return {
    id: "clusters",
    title: `The ${plural(counts.length, "cluster")} of assignments.csv`,
    note: isCut ? `Only the first ${budget} clusters and ${MOST_COLOR_COLUMNS} colours are listed.` : undefined,
    columns: ["Cluster", "Rows", ...names.slice(0, MOST_COLOR_COLUMNS), "Largest share (%)"],
    textColumns: 1,
    rows: counts
      .slice(0, budget)
      .map((each, cluster) =>
        texts(
          cluster,
          ...[totalOf(each), ...each.slice(0, MOST_COLOR_COLUMNS)].map(formatCount),
          formatValue(largestOf(each) / totalOf(each), "percent"),
        ),
      ),
  };
}
