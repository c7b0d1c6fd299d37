// A cut has two tables: the groups in each cluster, and its features' means. The page shows the tables of its first
// cut, and holds those of every other cut on the slider ready for the explorer to put in their place.
import type { JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import { totalOf } from "../../../base/arrays.js";
import type { Clustering } from "../../../own-data/cluster/clustering.js";
import { type ExplorerData, FEWEST_PROFILED } from "../../../own-data/explorer/data.js";
import type { FeatureProfile } from "../../../own-data/explorer/profile.js";
import { CUT_TABLES_ID, type CutTables } from "../../browser/explorer/follow-cut.js";
import { type Assets, AssetsContext } from "../../parts/assets.js";
import { ReportTable } from "../../parts/table.js";
import { clustersTable, type ProfileRow, profileTable } from "./tables.js";

/** Returns these clusters of the first cut, with their exact means. */
export function profileRowsOf({ cuts: [cut] }: Clustering, profiles: FeatureProfile[], shown: number[]): ProfileRow[] {
  return shown.map((cluster) => ({
    cluster,
    size: cut.sizes[cluster],
    means: profiles.map(({ means }) => means[cluster]),
  }));
}

interface FirstCutTablesProps {
  clustering: Clustering;
  profiles: FeatureProfile[];
  /** Only these clusters have their means shown. */
  profiled: number[];
  /** The table of groups lists at most this many clusters. */
  budget: number;
}

export function FirstCutTables({ clustering, profiles, profiled, budget }: FirstCutTablesProps): JSX.Element {
  const { dataset, points } = clustering;
  const [{ clusters, sizes, groupCounts }] = clustering.cuts;
  const { names } = dataset.grouping;
  const rows = groupCounts.slice(0, budget).map((counts, cluster) => ({ cluster, size: sizes[cluster], counts }));
  const small = sizes.some((size) => size < FEWEST_PROFILED)
    ? ` Clusters of fewer than ${FEWEST_PROFILED} rows are only in report-files/profiles.csv.`
    : "";
  const remark = `The features that tell the clusters apart most come first.${small}`;
  return (
    <div id={CUT_TABLES_ID}>
      {profiles.length > 0 && (
        <ReportTable
          table={profileTable(profiles, profileRowsOf(clustering, profiles, profiled), points.count, remark)}
        />
      )}
      {names.length > 1 && <ReportTable table={clustersTable(names, rows, clusters)} />}
    </div>
  );
}

/**
 * These tables come from the explorer's data alone, so they tell a reader no more about any row than the explorer does.
 */
export function tablesOfEachCut({ outlines: [{ cuts, branches }], features, groups }: ExplorerData): CutTables[] {
  return cuts.map(({ clusters, listed }) => {
    const rows = listed
      .map(({ name, branch }) => ({ cluster: Number(name), ...branches[branch] }))
      .sort((first, second) => first.cluster - second.cluster);
    const profiled = rows.flatMap(({ cluster, size, means }) => (means ? { cluster, size, means } : []));
    const omitted =
      profiled.length < clusters ? ` The page has the means of only ${profiled.length} of the clusters.` : "";
    const remark = `For this cut, the CSV is rounded as the table is.${omitted}`;
    const assets: Assets = { charts: {}, files: {}, folder: "", drawn: [] };
    const html = renderToString(
      <AssetsContext.Provider value={assets}>
        {features.length > 0 && (
          <ReportTable table={profileTable(features, profiled, totalOf(groups.counts), remark)} />
        )}
        {groups.names.length > 1 && <ReportTable table={clustersTable(groups.names, rows, clusters)} />}
      </AssetsContext.Provider>,
    );
    return { html, files: assets.files };
  });
}
