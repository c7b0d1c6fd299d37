import type { CsvValue } from "../../../base/csv.js";
import { formatCount, formatPercent, plural } from "../../../base/words.js";
import type { AuditedTree, Clustering } from "../../../clustering/clustering.js";
import { FEWEST_PROFILED } from "../../../clustering/exploration.js";
import { sizesOf } from "../../../clustering/findings.js";
import type { FeatureProfile } from "../../../clustering/profile.js";
import { largestOf, totalOf } from "../../../geometry/groups.js";
import { capitalized, formatValue, significant } from "../../../results/format.js";
import { type Entry, type TableModel, texts } from "../../../results/tables/model.js";
import { ratioOf } from "../../../trees/objectives.js";
import { formatMean } from "../../browser/explorer/view.js";

const MOST_COLOR_COLUMNS = 8;
const MOST_FEATURE_COLUMNS = 12;
const MOST_CSV_CELLS = 20_000;

export function auditTable({ isFair, fair, plain, scores, options }: Clustering): TableModel {
  const rowOf = (name: string, { audit }: AuditedTree, score: number): Entry[] => {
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
    note: "Over clusters of two or more points, and in the fair tree from the fairlets up. Balance is a cluster's rarest colour over its commonest, and share error a colour's gap from its share overall.",
    columns: [
      "Tree",
      `${capitalized(options.objective)}${scores.standardErrors ? ", estimated" : ""} (%)`,
      options.constraint.kind === "delta" ? "Out of proportion (%)" : "Over the cap (%)",
      "Of one colour (%)",
      "Worst share (%)",
      "Worst balance",
      "Largest share error (%)",
    ],
    textColumns: 1,
    rows: [rowOf("plain", plain, scores.plain), ...(isFair ? [rowOf("fair", fair, scores.fair)] : [])],
  };
}

export function clustersTable({ dataset, cuts: [{ colorCounts }] }: Clustering, budget: number): TableModel {
  const { names } = dataset.coloring;
  const isCut = colorCounts.length > budget || names.length > MOST_COLOR_COLUMNS;
  return {
    id: "clusters",
    title: `The groups in the ${plural(colorCounts.length, "cluster")} of assignments.csv`,
    note: isCut ? `Only the first ${budget} clusters and ${MOST_COLOR_COLUMNS} colours are listed.` : undefined,
    columns: ["Cluster", "Rows", ...names.slice(0, MOST_COLOR_COLUMNS), "Largest share (%)"],
    textColumns: 1,
    rows: colorCounts
      .slice(0, budget)
      .map((counts, cluster) => [
        ...texts(cluster, formatCount(totalOf(counts))),
        ...counts
          .slice(0, MOST_COLOR_COLUMNS)
          .map((count) => ({ text: formatCount(count), below: formatPercent(count / totalOf(counts)) })),
        ...texts(formatValue(largestOf(counts) / totalOf(counts), "percent")),
      ]),
  };
}

export function profileCsv(sizes: number[], profiles: FeatureProfile[], shown: number[]): CsvValue[][] {
  const listed = profiles.slice(0, MOST_CSV_CELLS / shown.length);
  return [
    ["cluster", "rows", ...listed.map(({ name }) => name)],
    ...shown.map((cluster) => [cluster, sizes[cluster], ...listed.map(({ means }) => significant(means[cluster], 10))]),
  ];
}

export function profileTable(
  { cuts: [{ sizes }], points }: Clustering,
  profiles: FeatureProfile[],
  shown: number[],
): TableModel {
  const listed = profiles.slice(0, MOST_FEATURE_COLUMNS);
  const csv = profileCsv(sizes, profiles, shown);
  const small = sizes.some((size) => size < FEWEST_PROFILED)
    ? ` Clusters of fewer than ${FEWEST_PROFILED} rows are only in report-files/profiles.csv.`
    : "";
  return {
    id: "profiles",
    title: "Each cluster's features, in their own units",
    note: `Means, and for a category its share. The features that tell the clusters apart most come first${listed.length < profiles.length ? `; the CSV has ${csv[0].length - 2}` : ""}.${small}`,
    columns: ["Cluster", "Rows", ...listed.map(({ name }) => name)],
    textColumns: 1,
    rows: [
      ...shown.map((cluster) =>
        texts(cluster, formatCount(sizes[cluster]), ...listed.map((each) => formatMean(each.means[cluster], each))),
      ),
      texts("all", formatCount(points.count), ...listed.map((each) => formatMean(each.mean, each))),
    ],
    csv,
  };
}

export function cutsTable({ cuts }: Clustering, budget: number): TableModel {
  const percent = (share?: number): string => (share === undefined ? "–" : formatValue(share, "percent"));
  return {
    id: "cuts",
    title: "Your cuts",
    note: "The charts and the other tables are of the first.",
    columns: ["Clusters", "Sizes", "Variance explained (%)", "By the plain tree (%)"],
    textColumns: 2,
    rows: cuts
      .slice(0, budget)
      .map((cut) => texts(cut.clusters, sizesOf(cut), percent(cut.explained), percent(cut.plainExplained))),
  };
}
