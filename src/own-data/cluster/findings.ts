// What `fairhc cluster` says of its result, on the terminal and on the page.

import { totalOf } from "../../base/arrays.js";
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

/**
 * The largest clusters are giants if all the others together have less than this share of the smallest giant's rows.
 * The entries are for one other cluster, for two, and for three or more.
 */
const CRUMB_SHARES = [1 / 8, 1 / 4, 1 / 2];
/** These trees give clusters of more even sizes than the others. */
const EVEN_TREES = ["ward", "k-means", "nested"];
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
  const firstOf = (warn: (clustering: Clustering, cut: Cut) => string | undefined): string[] =>
    clustering.cuts.flatMap((cut) => warn(clustering, cut) ?? []).slice(0, 1);
  const ofAttributes = clustering.cuts[0].attributes.flatMap((_, at) =>
    attributeWarnings(clustering.cuts.map(({ attributes }) => attributes[at])).slice(0, 1),
  );
  return [...ofAttributes, ...[...firstOf(giantWarning), ...firstOf(proportionWarning)].map(warning)];
}

/** The sizes of the fewest clusters that dwarf all the others. At most half of the clusters can be giants. */
function giantsOf(sizes: number[]): number[] {
  const sorted = sizes.toSorted((first, second) => second - first);
  let rest = totalOf(sorted);
  for (let giants = 1; 2 * giants <= sorted.length; giants++) {
    rest -= sorted[giants - 1];
    const crumbShare = CRUMB_SHARES[Math.min(sorted.length - giants, CRUMB_SHARES.length) - 1];
    if (rest < crumbShare * sorted[giants - 1]) return sorted.slice(0, giants);
  }
  return [];
}

function giantWarning({ points, options, methods }: Clustering, { clusters, sizes }: Cut): string | undefined {
  const giants = giantsOf(sizes);
  if (giants.length === 0) return undefined;
  const [count, verb] = giants.length === 1 ? ["one", "has"] : [giants.length, "have"];
  const share = totalOf(giants) / points.count;
  const better = points.matrix || ["k-means", "nested"].includes(methods.tree.name) ? "" : "--tree nested, or ";
  const cause = EVEN_TREES.includes(methods.tree.name)
    ? ""
    : " The tree parts a few outlying rows from the rest before it splits the bulk.";
  return (
    `${count} of the ${clusters} clusters ${verb} ${formatPercent(share)} of the rows.${cause} For clusters of a useful size, use ` +
    `${better}${options.minSize ? "a larger " : ""}--min-size.`
  );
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
