import { largestOf } from "../../../base/arrays.js";
import type { CsvValue } from "../../../base/csv.js";
import { formatCount, formatPercent, plural } from "../../../base/words.js";
import type { Clustering } from "../../../own-data/cluster/clustering.js";
import { sizesOf } from "../../../own-data/cluster/findings.js";
import type { Feature } from "../../../own-data/explorer/data.js";
import type { BuiltForFile } from "../../../own-data/tree-builder.js";
import { capitalized, formatValue, significant } from "../../../results/format.js";
import { type Entry, type TableModel, texts } from "../../../results/tables/model.js";
import { ratioOf } from "../../../trees/objectives.js";
import { formatMean } from "../../browser/explorer/view.js";

const MOST_GROUP_COLUMNS = 8;
const MOST_FEATURE_COLUMNS = 12;
const MOST_CSV_CELLS = 20_000;

export function auditTable({ isFair, fair, plain, scores, options }: Clustering): TableModel {
  const rowOf = (name: string, { audit }: BuiltForFile, score: number): Entry[] => {
    const shares = [ratioOf(score, scores.plain), audit.unfairShare, audit.singleColorShare, audit.largestColorShare];
    return texts(
      name,
      ...shares.map((share) => formatValue(share, "percent")),
      audit.worstBalance.toFixed(2),
      formatValue(audit.largestShareError, "percent"),
    );
  };
  return {
    id: "audit",
    title: "Quality and fairness of the whole tree",
    note: "Over clusters of two or more points, and in the fair tree from the fairlets up. Balance is a cluster's rarest group over its commonest, and share error a group's gap from its share overall.",
    columns: [
      "Tree",
      `${capitalized(options.objective)}${scores.standardErrors ? ", estimated" : ""} (%)`,
      options.constraint.kind === "delta" ? "Out of proportion (%)" : "Over the cap (%)",
      "Of one group (%)",
      "Worst share (%)",
      "Worst balance",
      "Largest share error (%)",
    ],
    textColumns: 1,
    rows: [rowOf("plain", plain, scores.plain), ...(isFair ? [rowOf("fair", fair, scores.fair)] : [])],
  };
}

function countEntry(count: number): Entry {
  return { text: formatCount(count), value: count };
}

interface ClusterRow {
  cluster: number;
  size: number;
}

/** `counts` has the cluster's number of rows in each group. */
type GroupsRow = ClusterRow & { counts: number[] };

/** `means` has an entry for each feature of the table. */
export type ProfileRow = ClusterRow & { means: number[] };

/** `rows` are all or some of the cut's `clusters`. */
export function clustersTable(names: readonly string[], rows: GroupsRow[], clusters: number): TableModel {
  const limits = [
    ...(rows.length < clusters ? [`${rows.length} of the clusters`] : []),
    ...(names.length > MOST_GROUP_COLUMNS ? [`the first ${MOST_GROUP_COLUMNS} groups`] : []),
  ];
  return {
    id: "clusters",
    title: `The groups in the ${plural(clusters, "cluster")}`,
    note: limits.length > 0 ? `Only ${limits.join(" and ")} are listed.` : undefined,
    columns: ["Cluster", "Rows", ...names.slice(0, MOST_GROUP_COLUMNS), "Largest share (%)"],
    textColumns: 1,
    rows: rows.map(({ cluster, size, counts }) => [
      ...texts(cluster),
      countEntry(size),
      ...counts
        .slice(0, MOST_GROUP_COLUMNS)
        .map((count) => ({ ...countEntry(count), below: formatPercent(count / size) })),
      ...texts(formatValue(largestOf(counts) / size, "percent")),
    ]),
  };
}

export function profileCsv(features: Feature[], rows: ProfileRow[]): CsvValue[][] {
  const listed = features.slice(0, MOST_CSV_CELLS / rows.length);
  return [
    ["cluster", "rows", ...listed.map(({ name }) => name)],
    ...rows.map(({ cluster, size, means }) => [cluster, size, ...listed.map((_, at) => significant(means[at], 10))]),
  ];
}

/** `total` is the number of rows in the whole file, and `remark` ends the table's note. */
export function profileTable(features: Feature[], rows: ProfileRow[], total: number, remark: string): TableModel {
  const listed = features.slice(0, MOST_FEATURE_COLUMNS);
  const csv = profileCsv(features, rows);
  const more = listed.length < features.length ? ` The CSV has ${csv[0].length - 2} features.` : "";
  return {
    id: "profiles",
    title: "Each cluster's features, in their own units",
    note: `Each number is a mean, or for a category its share.${more} ${remark}`,
    columns: ["Cluster", "Rows", ...listed.map(({ name }) => name)],
    textColumns: 1,
    rows: [
      ...rows.map(({ cluster, size, means }) =>
        texts(cluster, formatCount(size), ...listed.map((each, at) => formatMean(means[at], each))),
      ),
      texts("all", formatCount(total), ...listed.map((each) => formatMean(each.mean, each))),
    ],
    csv,
  };
}

export function cutsTable({ cuts }: Clustering, budget: number): TableModel {
  const percent = (share?: number): string => (share === undefined ? "–" : formatValue(share, "percent"));
  return {
    id: "cuts",
    title: "Your cuts",
    note: "The charts are of the first.",
    columns: ["Clusters", "Sizes", "Variance explained (%)", "By the plain tree (%)"],
    textColumns: 2,
    rows: cuts
      .slice(0, budget)
      .map((cut) => texts(cut.clusters, sizesOf(cut), percent(cut.explained), percent(cut.plainExplained))),
  };
}
