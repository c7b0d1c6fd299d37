import type { JSX } from "preact";
import { formatWarnings } from "../../../base/messages.js";
import { formatCount, formatPercent, plural } from "../../../base/words.js";
import type { Clustering } from "../../../clustering/clustering.js";
import { cutWarnings, plainTitleOf, scoreFinding, varianceFinding } from "../../../clustering/findings.js";
import { pictureOf, profilesOf } from "../../../clustering/profile.js";
import type { DataFile } from "../../../datasets/loader.js";
import { summarizeDataset } from "../../../experiment/store/manifest.js";
import { provenanceOf } from "../../../experiment/store/provenance.js";
import { Bounds } from "../../../fairlets/bounds.js";
import { formatConstraint } from "../../../fairlets/constraint.js";
import { toNumber } from "../../../fairlets/fraction.js";
import { groupSizes, largestOf } from "../../../geometry/groups.js";
import { capitalized } from "../../format.js";
import { DatasetNotes, DatasetTable } from "../../parts/datasets.js";
import { renderPage } from "../../parts/document.js";
import { Figure } from "../../parts/figure.js";
import { Origin } from "../../parts/provenance.js";
import { Table } from "../../parts/table.js";
import { TreeViews } from "../../parts/trees.js";
import { choiceChart, pictureChart, profileChart, sharesChart, sizesChart } from "./charts.js";
import { auditTable, clustersTable, cutsTable, profileTable } from "./tables.js";

const MOST_CLUSTERS_DRAWN = 30;
const MOST_FEATURES_DRAWN = 12;
const TABLES = ["audit", "clusters", "profiles", "cuts", "dataset"];
const CHARTS = ["sizes", "shares", "profile", "picture", "choice", "tree-plain", "tree-fair", "worst-share"];

/** Every take-away file that the page may have, in any release. A rerun removes those that it does not write. */
export const TAKEAWAY_FILES: string[] = [
  ...TABLES.flatMap((id) => [`${id}.csv`, `${id}.tex`]),
  ...CHARTS.flatMap((id) => [`${id}.svg`, `${id}.vl.json`]),
].map((name) => `report-files/${name}`);

/** The report of `fairhc cluster` and its take-away files, by path. */
export function clusteringPage(
  clustering: Clustering,
  file: Omit<DataFile, "bytes">,
  command: string,
): Promise<Record<string, string>> {
  const { dataset, options, isFair, audited, fair, plain, fairlets, cuts } = clustering;
  const summary = summarizeDataset(dataset, { name: file.name, file: file.name, checksum: file.checksum });
  const title = `${isFair ? "A fair tree" : "A plain tree"} of ${file.name}`;
  const hasGroups = summary.colors.length > 1;
  const { sizes } = cuts[0];
  const shown = [...sizes.keys()]
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, MOST_CLUSTERS_DRAWN)
    .sort((a, b) => a - b);
  const [profiles, picture] = [profilesOf(clustering), pictureOf(clustering)];
  const warnings = formatWarnings([...dataset.notes, ...cutWarnings(clustering)]);
  const body = (budget: number): JSX.Element => (
    <>
      <h1>{title}</h1>
      <p class="lead glance-lead">
        {fairnessFinding(clustering)} {varianceFinding(clustering, cuts[0])}
      </p>
      <p class="aside">
        {plural(summary.rows, "row")} used and {formatCount(summary.rowsDropped)} dropped
        {isFair &&
          `; ${plural(fairlets.count, "fairlet")} of at most ${formatCount(largestOf(groupSizes(fairlets)))} rows`}
        . Tree: {options.tree}. Scaling: {options.scale}.{isFair && ` Search: ${options.search}, seed ${options.seed}.`}
        {options.minSize && ` Clusters have at least ${plural(options.minSize, "row")}.`}
      </p>
      {warnings.slice(0, budget).map((note) => (
        <p key={note} class="banner">
          {note}
        </p>
      ))}
      <h2>The clusters</h2>
      <Figure
        charts={[
          sizesChart(clustering, shown),
          ...(hasGroups ? [sharesChart(clustering, shown)] : []),
          profileChart(profiles.slice(0, MOST_FEATURES_DRAWN), shown),
        ]}
        caption={
          shown.length < sizes.length
            ? `Only the ${shown.length} largest of the ${formatCount(sizes.length)} clusters are drawn and profiled.`
            : undefined
        }
      />
      <Table table={profileTable(clustering, profiles, shown)} />
      <Figure
        charts={[pictureChart(picture, summary.colors, shown), choiceChart(clustering)]}
        caption={`Left: a random sample on its two principal components, with the farthest rows drawn at the edge. Clusters that overlap here may differ in other directions. Right: more clusters add little where the curve flattens${isFair ? ", and the gap between the lines is what fairness costs" : ""}.`}
      />
      {cuts.length > 1 && <Table table={cutsTable(clustering, budget)} />}
      {hasGroups && <Table table={clustersTable(clustering, budget)} />}
      <h2>{isFair ? "What fairness does" : "The tree"}</h2>
      {isFair && (
        <p>
          {scoreFinding(clustering)} In the plain tree, {formatPercent(plain.audit.unfairShare, 0)} of the clusters
          break the constraint.
        </p>
      )}
      {options.minSize && <p class="aside">These are the tree's own cuts, before small branches are set aside.</p>}
      <TreeViews
        plain={plain.dendrogram}
        fair={isFair ? fair.dendrogram : undefined}
        colors={summary.colors}
        constraint={audited}
        clusters={cuts[0].clusters}
        titles={{ plain: capitalized(plainTitleOf(clustering)), fair: "The fair tree" }}
      />
      {hasGroups && <Table table={auditTable(clustering)} />}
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

function fairnessFinding(clustering: Clustering): string {
  const { isFair, audited, dataset, plain } = clustering;
  if (audited.kind === "delta") {
    const kept = 1 - toNumber(audited.delta);
    return `In every cluster, each group has from ${kept.toFixed(2)} to ${(1 / kept).toFixed(2)} times its share overall (${formatConstraint(audited)}).`;
  }
  const cap = `${formatPercent(new Bounds(audited, dataset.counts).cap)} (${formatConstraint(audited)})`;
  if (isFair) return `No colour holds more than ${cap} of any cluster, from the fairlets up.`;
  const unfair = ` In ${formatPercent(plain.audit.unfairShare, 0)} of its clusters, one colour holds more than ${cap}.`;
  return `This is ${plainTitleOf(clustering)}, under no constraint.${dataset.counts.length > 1 ? unfair : ""}`;
}
