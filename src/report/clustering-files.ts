import type { Clustering } from "../clustering/clustering.js";
import { toCsv } from "../csv.js";
import { Bounds } from "../fairlets/bounds.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { countLabelsByGroup, groupByLabel, groupSizes, labelsOf, largestOf } from "../geometry/groups.js";
import type { Audit } from "../trees/audit.js";
import { linkageMatrixOf, newickOf, nodeListOf } from "../trees/export.js";
import { rootOf } from "../trees/tree.js";

const FORMAT_VERSION = 1;

/** What `fairhc cluster` writes beside its page, by file name. None of it varies between runs. */
export function clusteringFiles(clustering: Clustering): Record<string, string> {
  const { dataset, fair } = clustering;
  return {
    "assignments.csv": assignmentsCsv(clustering),
    "linkage.csv": toCsv(linkageMatrixOf(fair.tree)),
    "summary.json": `${JSON.stringify(summaryOf(clustering), null, 2)}\n`,
    "tree.json": treeJson(clustering),
    "tree.nwk": newickOf(fair.tree, (leaf) => String(dataset.keptRows[leaf])),
  };
}

/** For each cluster of the cut, how many points it has of each colour. */
export function clusterColorCounts({ dataset: { coloring }, labels, clusters }: Clustering): number[][] {
  return countLabelsByGroup(groupByLabel(labels, clusters), coloring.colors, coloring.names.length);
}

function assignmentsCsv({ dataset: { keptRows, rowsDropped }, fairlets, labels }: Clustering): string {
  const rows = Array.from(
    { length: keptRows.length + rowsDropped },
    (_, row) => [row, undefined, undefined] as (number | undefined)[],
  );
  labelsOf(fairlets).forEach((fairlet, point) => {
    rows[keptRows[point]] = [keptRows[point], fairlet, labels[point]];
  });
  return toCsv([["row", "fairlet", "cluster"], ...rows]);
}

function summaryOf({ dataset, options, isFair, audited, fair, plain, fairlets, clusters }: Clustering): object {
  const auditFields = (audit: Audit): object => ({
    alpha: new Bounds(audited, dataset.counts).cap,
    worst_balance: audit.worstBalance,
    largest_color_share: audit.largestColorShare,
    unfair_share: audit.unfairShare,
    single_color_share: audit.singleColorShare,
  });
  return {
    format_version: FORMAT_VERSION,
    rows_used: dataset.points.count,
    rows_dropped: dataset.rowsDropped,
    features: dataset.features,
    protected: dataset.protectedColumns,
    colors: dataset.coloring.names.map((name, color) => ({ name, count: dataset.counts[color] })),
    constraint: isFair ? formatConstraint(options.constraint) : "none",
    alpha: new Bounds(options.constraint, dataset.counts).cap,
    scale: options.scale,
    objective: options.objective,
    search: options.search,
    seed: options.seed,
    fairlets: fairlets.count,
    max_fairlet_size: largestOf(groupSizes(fairlets)),
    clusters,
    value: fair.value,
    baseline_value: plain.value,
    [options.objective]: fair.score,
    [`baseline_${options.objective}`]: plain.score,
    audit: auditFields(fair.audit),
    baseline_audit: auditFields(plain.audit),
  };
}

function treeJson({ dataset: { keptRows, coloring }, fair: { tree } }: Clustering): string {
  const nodes = nodeListOf(tree).map((node) =>
    JSON.stringify(
      node.children ? node : { ...node, row: keptRows[node.id], color: coloring.names[coloring.colors[node.id]] },
    ),
  );
  return `{"format_version":${FORMAT_VERSION},"root":${rootOf(tree)},"nodes":[\n${nodes.join(",\n")}\n]}\n`;
}
