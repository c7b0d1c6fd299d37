// From a clustering, ours or an audited one, to what the page's explorer shows of it.

import { indexKeys } from "../../base/arrays.js";
import { labelsOf, partitionByLabel } from "../../base/partition.js";
import type { Dataset } from "../../datasets/dataset.js";
import { Bounds } from "../../fairlets/bounds.js";
import type { Constraint } from "../../fairlets/constraint.js";
import type { ClusteringAudit } from "../audit/audit.js";
import { auditFindings } from "../audit/findings.js";
import type { Clustering } from "../cluster/clustering.js";
import { fairnessFinding, plainTitleOf, varianceFinding } from "../cluster/findings.js";
import { type Cutter, offeredCuts } from "../cuts.js";
import { Describer } from "./branches.js";
import type { ExplorerData, Outline, RowLabels } from "./data.js";
import { outlineOfLabels, TreeOutliner } from "./outline.js";
import type { FeatureProfile } from "./profile.js";

const MOST_FEATURES = 16;
/** Of JSON, before it is packed. */
const BYTES = { own: 900_000, other: 150_000 };
/** The labels of more rows than this would not fit a page. */
const MOST_LABELLED_ROWS = 300_000;

export function explorerDataOfClustering(clustering: Clustering, profiles: FeatureProfile[]): ExplorerData {
  const { dataset, points, isFair, audited, fair, plain, fairlets, cuts } = clustering;
  const describer = new Describer(dataset, points, profiles.slice(0, MOST_FEATURES));
  const bounds = new Bounds(audited, dataset.counts);
  const offered = offeredCuts(cuts.map(({ clusters }) => clusters));
  const outlineOf = (title: string, cutter: Cutter, bytes: number): Outline =>
    new TreeOutliner(cutter, describer, bounds).outline(title, offered, bytes);
  const own = outlineOf(isFair ? "the fair tree" : plainTitleOf(clustering), fair.cutter, BYTES.own);
  const other = isFair ? outlineOf(plainTitleOf(clustering), plain.cutter, BYTES.other) : undefined;
  return {
    ...settingOf(dataset, audited, profiles),
    outlines: other ? [own, other] : [own],
    headlines: own.cuts.map(({ clusters, explained }) => {
      const plainExplained = other?.cuts.find((each) => each.clusters === clusters)?.explained;
      return [varianceFinding(clustering, { clusters, explained, plainExplained }), fairnessFinding(clustering)];
    }),
    start: cuts[0].clusters,
    rows: rowLabelsOf(dataset, own, fair.cutter, labelsOf(fairlets)),
  };
}

export function explorerDataOfAudit(audit: ClusteringAudit, profiles: FeatureProfile[]): ExplorerData {
  const { dataset, points, constraint, cutter, cut, ours, chanceAt } = audit;
  const describer = new Describer(dataset, points, profiles.slice(0, MOST_FEATURES));
  const bounds = new Bounds(constraint, dataset.counts);
  const offered = cutter ? offeredCuts([cut.clusters]) : [cut.clusters];
  const own = cutter
    ? new TreeOutliner(cutter, describer, bounds).outline("your tree", offered, BYTES.own)
    : outlineOfLabels("your clustering", partitionByLabel(cut.labels, cut.clusters), cut.names, describer, bounds);
  const other = ours && new TreeOutliner(ours.cutter, describer, bounds).outline("our fair tree", offered, BYTES.other);
  return {
    ...settingOf(dataset, constraint, profiles),
    outlines: other?.cuts.length ? [own, other] : [own],
    start: cut.clusters,
    headlines: own.cuts.map(({ clusters }) => auditHeadline(audit, clusters)),
    shuffled: own.cuts.map(({ clusters }) => chanceAt.get(clusters)?.shuffled.unfair as number),
    rows: cutter && rowLabelsOf(dataset, own, cutter),
  };
}

/** These three findings read nothing of the cut but its number of clusters. */
function auditHeadline(audit: ClusteringAudit, clusters: number): string[] {
  const { cut, chance, firstUnfair } = auditFindings({ ...audit, cut: { ...audit.cut, clusters } });
  return [cut, firstUnfair ? `${chance} ${firstUnfair}` : chance];
}

function settingOf(
  { points, grouping, counts, ids, protectedColumns }: Dataset,
  constraint: Constraint,
  profiles: FeatureProfile[],
): Pick<ExplorerData, "groups" | "constraint" | "features" | "hasDistances" | "hasIds"> {
  // An exact mean of the whole file, less those of the other clusters, would give away a lone row.
  const features = profiles.slice(0, MOST_FEATURES).map(({ name, isCategory, mean, deviation, decimals }) => ({
    name,
    isCategory,
    mean: Number(mean.toFixed(decimals)),
    deviation: Number(deviation.toPrecision(3)),
    decimals,
  }));
  return {
    groups: { attribute: protectedColumns.join(" × "), names: grouping.names, counts },
    constraint,
    features,
    hasDistances: points.dimensions > 0,
    hasIds: ids !== undefined,
  };
}

function rowLabelsOf(
  { keptRows, rowsDropped, ids }: Dataset,
  { cuts }: Outline,
  cutter: Cutter,
  fairlets?: Int32Array,
): RowLabels | undefined {
  if (keptRows.length + rowsDropped > MOST_LABELLED_ROWS) return undefined;
  const labels = cuts.map(({ clusters }) => cutter.labels(clusters));
  let blockOf: Int32Array = new Int32Array(keptRows.length);
  // A cut refines those before it, unless small branches have moved between clusters.
  for (const cut of cutter.minSize > 1 ? labels : labels.slice(-1))
    blockOf = indexKeys(Array.from(cut, (label, point) => blockOf[point] * keptRows.length + label)).indices;
  const blocks = new Array<number>(keptRows.length + rowsDropped).fill(-1);
  const examples: number[] = [];
  keptRows.forEach((row, point) => {
    blocks[row] = blockOf[point];
    examples[blockOf[point]] = point;
  });
  return {
    blocks,
    labels: labels.map((cut) => examples.map((point) => cut[point])),
    fairletSteps: fairlets && Array.from(fairlets, (fairlet, point) => fairlet - (fairlets[point - 1] ?? 0)),
    ids,
  };
}
