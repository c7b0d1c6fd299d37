import { largestOf } from "../../base/arrays.js";
import { formatWarnings } from "../../base/messages.js";
import { setSizes } from "../../base/partition.js";
import type { Dataset } from "../../datasets/dataset.js";
import { Bounds } from "../../fairlets/bounds.js";
import { formatConstraint } from "../../fairlets/constraint.js";
import { toNumber } from "../../fairlets/fraction.js";
import { distanceNameOf } from "../../geometry/distances.js";
import type { Audit } from "../../trees/audit.js";
import { attributeFields } from "../attribute-shares.js";
import type { Clustering, ScorePair } from "./clustering.js";
import { cutWarnings } from "./findings.js";

const FORMAT_VERSION = 1;

/** The summary.json of `fairhc cluster`, which does not vary between runs. */
export function summaryJson(clustering: Clustering): string {
  return `${JSON.stringify(summaryOf(clustering), null, 2)}\n`;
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
    columns: dataset.columns,
    protected: dataset.protectedColumns,
    colors: dataset.grouping.names.map((name, group) => ({ name, count: dataset.counts[group] })),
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
  const { dataset, options, methods, isFair, audited, fair, plain, value, scores, fairlets, cuts } = clustering;
  const bounds = new Bounds(audited, dataset.counts);
  return {
    ...datasetFields(dataset),
    constraint: isFair ? formatConstraint(options.constraint) : "none",
    alpha: new Bounds(options.constraint, dataset.counts).cap,
    delta: options.constraint.kind === "delta" ? toNumber(options.constraint.delta) : undefined,
    scale: dataset.scale,
    distance: distanceNameOf(clustering.points),
    objective: options.objective,
    search: methods.tree.ownSearch ? null : methods.search.name,
    tree: methods.tree.name,
    seed: options.seed,
    fairlets: fairlets.count,
    max_fairlet_size: largestOf(setSizes(fairlets)),
    clusters: cuts[0].clusters,
    min_size: options.minSize,
    cuts: cuts.map(({ clusters, sizes, explained, plainExplained, ari, attributes }) => ({
      clusters,
      sizes,
      explained_variance: explained,
      baseline_explained_variance: plainExplained,
      ari,
      ...attributeFields(attributes),
    })),
    ...attributeFields(cuts[0].attributes),
    purity: clustering.purity,
    coordinates_correlation: clustering.fidelity?.correlation,
    scores_estimated: value.standardErrors !== undefined,
    ...scoreFields("value", value),
    ...scoreFields(options.objective, scores),
    audit: auditFields(fair.audit, bounds),
    baseline_audit: auditFields(plain.audit, bounds),
    warnings: formatWarnings([...dataset.notes, ...cutWarnings(clustering)]),
  };
}
