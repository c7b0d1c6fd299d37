import { type CsvValue, toCsv } from "../base/csv.js";
import type { Content } from "../base/files.js";
import { formatWarnings } from "../base/messages.js";
import type { Dataset } from "../datasets/dataset.js";
import { Bounds } from "../fairlets/bounds.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { toNumber } from "../fairlets/fraction.js";
import { groupSizes, labelsOf, largestOf } from "../geometry/groups.js";
import type { Audit } from "../trees/audit.js";
import { newickOf, nodeListOf } from "../trees/export.js";
import { rootOf, type Tree } from "../trees/tree.js";
import type { Clustering, ScorePair } from "./clustering.js";
import { cutWarnings } from "./findings.js";

const FORMAT_VERSION = 1;
const ROWS_AT_ONCE = 4_096;

/** What `fairhc cluster` writes beside its page, by file name. None of it varies between runs. */
export function clusteringFiles(clustering: Clustering): Record<string, Content> {
  const { dataset, fair } = clustering;
  const { keptRows, ids } = dataset;
  return {
    "assignments.csv": assignmentsCsv(clustering),
    "linkage.csv": linkageCsv(fair.tree),
    "summary.json": `${JSON.stringify(summaryOf(clustering), null, 2)}\n`,
    "tree.json": treeJson(clustering),
    "tree.nwk": newickOf(fair.tree, (leaf) => ids?.[keptRows[leaf]] ?? String(keptRows[leaf])),
  };
}

function* linkageCsv({ left, right, height, size }: Tree): Generator<string> {
  for (let merge = 0; merge < left.length; merge++)
    yield `${left[merge]},${right[merge]},${height[merge]},${size[merge]}\n`;
}

function* assignmentsCsv({ dataset: { keptRows, rowsDropped, ids }, fairlets, cuts }: Clustering): Generator<string> {
  const fairletOf = labelsOf(fairlets);
  const listed = cuts.length > 1 ? cuts : [];
  let rows: CsvValue[][] = [
    ["row", "fairlet", "cluster", ...(ids ? ["id"] : []), ...listed.map(({ clusters }) => `cluster_${clusters}`)],
  ];
  for (let row = 0, next = 0; row < keptRows.length + rowsDropped; row++) {
    // A dropped row is no point, and gets no labels.
    const point = keptRows[next] === row ? next++ : keptRows.length;
    rows.push([
      row,
      fairletOf[point],
      cuts[0].labels[point],
      ...(ids ? [ids[row]] : []),
      ...listed.map(({ labels }) => labels[point]),
    ]);
    if (rows.length < ROWS_AT_ONCE) continue;
    yield toCsv(rows);
    rows = [];
  }
  yield toCsv(rows);
}

function scoreFields(name: string, { fair, plain, standardErrors }: ScorePair): object {
  return {
    [name]: fair,
    [`baseline_${name}`]: plain,
    [`${name}_standard_error`]: standardErrors?.fair,
    [`baseline_${name}_standard_error`]: standardErrors?.plain,
  };
}

/** What every summary.json opens with. */
export function datasetFields(dataset: Dataset): object {
  const { pool } = dataset;
  return {
    format_version: FORMAT_VERSION,
    rows_used: dataset.points.count,
    rows_dropped: dataset.rowsDropped,
    features: dataset.features,
    protected: dataset.protectedColumns,
    colors: dataset.coloring.names.map((name, color) => ({ name, count: dataset.counts[color] })),
    pool: pool && { min_group: pool.minGroup, name: pool.name, groups: pool.groups, unprotected: pool.isUnprotected },
  };
}

export function auditFields(audit: Audit, bounds: Bounds): object {
  return {
    alpha: bounds.cap,
    worst_balance: audit.worstBalance,
    largest_color_share: audit.largestColorShare,
    unfair_share: audit.unfairShare,
    single_color_share: audit.singleColorShare,
    largest_share_error: audit.largestShareError,
  };
}

function summaryOf(clustering: Clustering): object {
  const { dataset, options, isFair, audited, fair, plain, value, scores, fairlets, cuts } = clustering;
  const bounds = new Bounds(audited, dataset.counts);
  return {
    ...datasetFields(dataset),
    constraint: isFair ? formatConstraint(options.constraint) : "none",
    alpha: new Bounds(options.constraint, dataset.counts).cap,
    delta: options.constraint.kind === "delta" ? toNumber(options.constraint.delta) : undefined,
    scale: options.scale,
    objective: options.objective,
    search: options.search,
    tree: options.tree,
    seed: options.seed,
    fairlets: fairlets.count,
    max_fairlet_size: largestOf(groupSizes(fairlets)),
    clusters: cuts[0].clusters,
    min_size: options.minSize,
    cuts: cuts.map(({ clusters, sizes, explained, plainExplained }) => ({
      clusters,
      sizes,
      explained_variance: explained,
      baseline_explained_variance: plainExplained,
    })),
    scores_estimated: value.standardErrors !== undefined,
    ...scoreFields("value", value),
    ...scoreFields(options.objective, scores),
    audit: auditFields(fair.audit, bounds),
    baseline_audit: auditFields(plain.audit, bounds),
    warnings: formatWarnings([...dataset.notes, ...cutWarnings(clustering)]),
  };
}

function* treeJson({ dataset: { keptRows, coloring, ids }, fair: { tree } }: Clustering): Generator<string> {
  yield `{"format_version":${FORMAT_VERSION},"root":${rootOf(tree)},"nodes":[\n`;
  const colors = coloring.names.map((name) => JSON.stringify(name));
  const leafFields = (leaf: number): string => {
    const row = keptRows[leaf];
    return `"row":${row},"color":${colors[coloring.colors[leaf]]}${ids ? `,"name":${JSON.stringify(ids[row])}` : ""}`;
  };
  let left = rootOf(tree);
  for (const node of nodeListOf(tree, leafFields)) yield node + (left-- > 0 ? ",\n" : "\n]}\n");
}
