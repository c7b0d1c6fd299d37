import { InputError } from "../../base/errors.js";
import { formatWarnings } from "../../base/messages.js";
import { plural } from "../../base/words.js";
import { Bounds } from "../../fairlets/bounds.js";
import { formatConstraint } from "../../fairlets/constraint.js";
import { distanceNameOf } from "../../geometry/distances.js";
import { attributeFields } from "../attribute-shares.js";
import { breachesOf } from "../breaches.js";
import { auditFields, datasetFields } from "../cluster/summary.js";
import type { ClusteringAudit } from "./audit.js";
import { type Chance, couldBeChance, SHUFFLES } from "./chance.js";
import { auditWarnings } from "./findings.js";

/** The summary.json of `fairhc audit`. */
export function auditSummary(audited: ClusteringAudit): string {
  const { dataset, options, constraint, audit, cutter, cut, shuffled, ours, aboveZero } = audited;
  const bounds = new Bounds(constraint, dataset.counts);
  const chance = audited.chanceAt.get(cut.clusters) as Chance;
  const summary = {
    ...datasetFields(dataset),
    constraint: formatConstraint(constraint),
    scale: dataset.scale,
    distance: distanceNameOf(audited.points),
    seed: options.seed,
    audited: cutter ? "linkage" : "labels",
    ...auditFields(audit, bounds),
    unfair_share_above_height_0: aboveZero?.unfairShare,
    clusters: cut.clusters,
    unfair_clusters: chance.unfair,
    balance: chance.balance,
    first_unfair_cut: cutter && (audited.firstUnfair ?? null),
    explained_variance: cut.explained,
    ari: cut.ari,
    purity: audited.purity,
    ...attributeFields(audited.attributes, cut.names),
    p_value: chance.pValue,
    could_be_chance: couldBeChance(chance) ?? null,
    shuffled: {
      shuffles: SHUFFLES,
      unfair_share: shuffled.unfairShare,
      unfair_clusters: chance.shuffled.unfair,
      balance: chance.shuffled.balance,
      first_unfair_cut: cutter && (shuffled.firstUnfair ?? null),
      as_unfair: chance.shufflesAsUnfair,
    },
    fair_tree: ours && { tree: ours.method.name, fairlets: ours.cutter.most, explained_variance: ours.explained },
    cut: cut.groupCounts.map((counts, cluster) => ({
      cluster: cut.names[cluster],
      size: cut.sizes[cluster],
      counts,
      breaches: breachesOf(counts, bounds).map(({ group, count, bound }) => ({
        color: dataset.grouping.names[group],
        count,
        [count < bound ? "least" : "most"]: bound,
      })),
    })),
    warnings: formatWarnings([...dataset.notes, ...auditWarnings(audited)]),
  };
  try {
    return `${JSON.stringify(summary, null, 2)}\n`;
  } catch (error) {
    // A string holds at most 512 MB, and the summary repeats a group's name for each cluster that breaks its bounds.
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      `The summary of ${plural(cut.clusters, "cluster")} is too long to write. Audit fewer clusters, and check that the labels are not ids.`,
    );
  }
}
