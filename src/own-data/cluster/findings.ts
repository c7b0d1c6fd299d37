// What `fairhc cluster` says of its result, on the terminal and on the page.

import { type Message, warning } from "../../base/messages.js";
import { formatCount, formatPercent, plural, quote } from "../../base/words.js";
import type { Dataset } from "../../datasets/dataset.js";
import { Bounds } from "../../fairlets/bounds.js";
import { type Constraint, formatConstraint } from "../../fairlets/constraint.js";
import { toNumber } from "../../fairlets/fraction.js";
import { ratioOf } from "../../trees/objectives.js";
import { attributeWarnings } from "../attribute-shares.js";
import type { Cut } from "../cuts.js";
import type { Clustering } from "./clustering.js";

/** A cluster is sizeable from this share of the rows, and a group's absence telling from this many expected rows. */
const SIZEABLE = 0.02;
const FEWEST_EXPECTED = 5;
const FAR_FACTOR = 2;
const MOST_NAMED = 3;
const MOST_SIZES = 30;

export function plainTitleOf({ methods }: Clustering): string {
  return methods.tree.plainTitle ?? "the plain tree";
}

export function scoreFinding(clustering: Clustering): string {
  const { fair, plain, standardErrors } = clustering.scores;
  const estimate = standardErrors
    ? ` (estimated from sampled pairs, with a standard error of ${(100 * standardErrors.ratio).toFixed(2)} points)`
    : "";
  return `The fair tree has ${formatPercent(ratioOf(fair, plain), 2)} of the ${clustering.options.objective} of ${plainTitleOf(clustering)}${estimate}.`;
}

export function varianceFinding(
  clustering: Clustering,
  { clusters, explained, plainExplained }: Pick<Cut, "clusters" | "explained" | "plainExplained">,
): string {
  const against =
    clustering.isFair && plainExplained !== undefined
      ? `, against ${formatPercent(plainExplained)} for ${plainTitleOf(clustering)}`
      : "";
  return `${plural(clusters, "cluster")} explain${clusters === 1 ? "s" : ""} ${formatPercent(explained)} of the variance${against}.`;
}

/** What the page's headline says of fairness. */
export function fairnessFinding(clustering: Clustering): string {
  const { isFair, audited, dataset } = clustering;
  const demand = demandOf(audited, dataset);
  if (isFair) return `Every cluster meets the constraint${dataset.crossed ? " on the crossed groups" : ""}: ${demand}.`;
  const bounds = dataset.counts.length > 1 ? ` The bounds below are only for comparison: ${demand}.` : "";
  return `This is ${plainTitleOf(clustering)}, under no constraint.${bounds}`;
}

/** Each kind of warning is given once, for the first cut that earns it. */
export function cutWarnings(clustering: Clustering): Message[] {
  const { cuts } = clustering;
  const ofAttributes = cuts[0].attributes.flatMap((_, at) =>
    attributeWarnings(cuts.map(({ attributes }) => attributes[at])).slice(0, 1),
  );
  return [
    ...ofAttributes,
    ...cuts
      .flatMap((cut) => proportionWarning(clustering, cut) ?? [])
      .slice(0, 1)
      .map(warning),
  ];
}

/** A cap bounds only the commonest group. */
function proportionWarning(
  { dataset, options, isFair, points }: Clustering,
  { clusters, sizes, groupCounts }: Cut,
): string | undefined {
  if (!isFair || options.constraint.kind === "delta") return undefined;
  const gaps = groupCounts.flatMap((counts, cluster) =>
    counts.flatMap((count, group) => {
      const [size, share] = [sizes[cluster], dataset.counts[group] / points.count];
      const expected = share * size;
      const isFar = count * FAR_FACTOR < expected || count > expected * FAR_FACTOR;
      const isTelling = size >= SIZEABLE * points.count && Math.abs(count - expected) >= FEWEST_EXPECTED;
      if (!isFar || !isTelling || group === options.constraint.unbounded) return [];
      const has = count === 0 ? "no" : formatPercent(count / size);
      const words = `cluster ${cluster} (${plural(size, "row")}) has ${has} ${quote(dataset.grouping.names[group])}, against ${formatPercent(share)} overall`;
      return [{ words, isAbsent: count === 0, rows: Math.abs(count - expected) }];
    }),
  );
  if (gaps.length === 0) return undefined;
  gaps.sort((first, second) => +second.isAbsent - +first.isAbsent || second.rows - first.rows);
  const more = gaps.length > MOST_NAMED ? `; and ${formatCount(gaps.length - MOST_NAMED)} more such` : "";
  return (
    `the cap is met, but it bounds only the commonest group. Of ${clusters} clusters, ` +
    `${gaps
      .slice(0, MOST_NAMED)
      .map(({ words }) => words)
      .join("; ")}${more}. To keep every group in proportion, use --delta 0.2.`
  );
}

/** Counts have commas of their own, so commas cannot part them. */
export function sizesOf({ sizes }: Pick<Cut, "sizes">): string {
  const more = sizes.length > MOST_SIZES ? ` and ${formatCount(sizes.length - MOST_SIZES)} more` : "";
  return sizes.slice(0, MOST_SIZES).map(formatCount).join(" + ") + more;
}

/** The constraint, as what it asks of a cluster. */
export function demandOf(constraint: Constraint, { counts, grouping }: Dataset): string {
  const name = formatConstraint(constraint);
  const but = constraint.unbounded === undefined ? "" : ` but ${quote(grouping.names[constraint.unbounded])}`;
  if (constraint.kind !== "delta")
    return `no group${but} above ${formatPercent(new Bounds(constraint, counts).cap)} (${name})`;
  const kept = 1 - toNumber(constraint.delta);
  return `each group${but} at ${kept.toFixed(2)} to ${(1 / kept).toFixed(2)} times its overall share (${name})`;
}
