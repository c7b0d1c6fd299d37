import type { JSX } from "preact";
import { largestOf } from "../../../base/arrays.js";
import { toCsv } from "../../../base/csv.js";
import { setSizes } from "../../../base/partition.js";
import { formatCount, formatPercent, plural } from "../../../base/words.js";
import { distanceNameOf } from "../../../geometry/distances.js";
import { attributeFindings } from "../../../own-data/attribute-shares.js";
import { classesFinding } from "../../../own-data/class-scores.js";
import type { Clustering } from "../../../own-data/cluster/clustering.js";
import { cutWarnings, fairnessFinding, scoreFinding, varianceFinding } from "../../../own-data/cluster/findings.js";
import { explorerDataOfClustering } from "../../../own-data/explorer/build.js";
import { FEWEST_PROFILED } from "../../../own-data/explorer/data.js";
import { pictureOf, profilesOf } from "../../../own-data/explorer/profile.js";
import { renderPage } from "../../parts/document.js";
import { Figure } from "../../parts/figure.js";
import { ReportTable } from "../../parts/table.js";
import { choiceChart, pictureChart, profileChart, sharesChart, sizesChart } from "./charts.js";
import { FirstCutTables, profileRowsOf, tablesOfEachCut } from "./cut-tables.js";
import { DataSection, ExplorerSection, ExplorerStyle, packExplorer, type Source, titleOf, Warnings } from "./frame.js";
import { auditTable, cutsTable, profileCsv } from "./tables.js";

const MOST_CLUSTERS_DRAWN = 30;
const MOST_FEATURES_DRAWN = 12;

/** Returns the page of `fairhc cluster` and the files that it offers for download, by path. */
export async function clusteringPage(clustering: Clustering, source: Source): Promise<Record<string, string>> {
  const { dataset, options, isFair, cuts } = clustering;
  const title = `${isFair ? "A fair tree" : "A plain tree"} of ${titleOf(source)}`;
  const hasGroups = dataset.counts.length > 1;
  const { sizes, clusters } = cuts[0];
  const shown = [...sizes.keys()]
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, MOST_CLUSTERS_DRAWN)
    .sort((a, b) => a - b);
  const profiled = shown.filter((cluster) => sizes[cluster] >= FEWEST_PROFILED);
  const profiles = profilesOf(dataset, cuts[0]);
  const picture = dataset.isMatrix ? undefined : pictureOf(clustering);
  const exploration = explorerDataOfClustering(clustering, profiles);
  const explorer = packExplorer({ ...exploration, command: source.uncutCommand }, tablesOfEachCut(exploration));
  const classes = classesFinding(cuts, clustering.purity);
  const body = (budget: number): JSX.Element => (
    <>
      <ExplorerStyle />
      <h1>{title}</h1>
      <p class="lead x-wide">
        {varianceFinding(clustering, cuts[0])}
        <br />
        {fairnessFinding(clustering)}
      </p>
      <Warnings dataset={dataset} more={cutWarnings(clustering)} />
      <ExplorerSection explorer={explorer} dataset={dataset} tree={clustering.methods.tree} />
      <h2>The cut into {plural(clusters, "cluster")}</h2>
      {attributeFindings(cuts[0].attributes).map((line) => (
        <p key={line}>{line}</p>
      ))}
      {classes && <p>{classes}</p>}
      {picture && (
        <Figure
          charts={[pictureChart(picture, shown)]}
          caption="The map is of a random sample, on its two principal components. Each cell has the colour of its commonest cluster, and is stronger for more rows. Clusters that overlap there may differ in other directions."
        />
      )}
      {cuts.length > 1 && <ReportTable table={cutsTable(clustering, budget)} />}
      <details>
        <summary>Charts of this cut, and tables that follow the slider, to take away</summary>
        <Figure
          charts={[
            choiceChart(exploration),
            sizesChart(clustering, shown),
            ...(hasGroups ? [sharesChart(clustering, shown)] : []),
            ...(profiles.length > 0 ? [profileChart(profiles.slice(0, MOST_FEATURES_DRAWN), profiled)] : []),
          ]}
          caption={
            shown.length < clusters
              ? `Only the ${shown.length} largest of the ${formatCount(clusters)} clusters are drawn and profiled.`
              : undefined
          }
        />
        <FirstCutTables clustering={clustering} profiles={profiles} profiled={profiled} budget={budget} />
      </details>
      <h2>The whole tree</h2>
      <WholeTree {...clustering} />
      {hasGroups && <ReportTable table={auditTable(clustering)} />}
      <DataSection dataset={dataset} constraint={options.constraint} source={source} />
    </>
  );
  const files = await renderPage({ name: "report", title, body });
  if (profiles.length === 0) return files;
  // The folder is not mailed, so its copy has the smallest clusters too.
  return {
    ...files,
    "report-files/profiles.csv": toCsv(profileCsv(profiles, profileRowsOf(clustering, profiles, shown))),
  };
}

function WholeTree(clustering: Clustering): JSX.Element {
  const { dataset, options, isFair, plain, fairlets, scores } = clustering;
  const meaning =
    options.objective === "value"
      ? "Value scores all the levels at once, and is high if distant rows are parted near the root."
      : "Revenue scores all the levels at once, and is high if similar rows stay together far down.";
  return (
    <>
      <p class="aside">
        {plural(dataset.points.count, "row")} used and {formatCount(dataset.rowsDropped)} dropped. Tree:{" "}
        {clustering.methods.tree.name}.{" "}
        {dataset.isMatrix
          ? "Distance: from the matrix."
          : `Scaling: ${dataset.scale}. Distance: ${distanceNameOf(clustering.points)}.`}
        {isFair &&
          !clustering.methods.tree.ownSearch &&
          ` Search: ${clustering.methods.search.name}. Seed: ${options.seed}.`}
        {options.minSize && ` Clusters have at least ${plural(options.minSize, "row")}.`}
      </p>
      {isFair && (
        <>
          <p>
            The tree is built over {plural(fairlets.count, "fairlet")}, small fair clusters of at most{" "}
            {plural(largestOf(setSizes(fairlets)), "row")}, and is fair from them up. In the plain tree,{" "}
            {formatPercent(plain.audit.unfairShare, 0)} of all the clusters break the constraint.
          </p>
          <p>
            {scoreFinding(clustering)} {meaning}
            {scores.fair > scores.plain &&
              " The plain tree is not the best possible by this score, so a fair one can pass 100%."}
          </p>
        </>
      )}
    </>
  );
}
