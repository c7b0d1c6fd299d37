// What `fairhc cluster` says of its result, on the terminal and on the page.

import { type Message, warning } from "../base/messages.js";
import { formatCount, formatPercent, listOf, plural, quote } from "../base/words.js";
import { largestOf } from "../geometry/groups.js";
import { DEFAULTS } from "../methods/defaults.js";
import { ratioOf } from "../trees/objectives.js";
import type { Clustering } from "./clustering.js";
import type { Cut } from "./cuts.js";

/** A cluster dwarfs the rest if it is this many times as large as they all are together; of two, twice that. */
const DWARFING = 4;
/** A cluster is sizeable from this share of the rows, and a group's absence telling from this many expected rows. */
const SIZEABLE = 0.02;
const FEWEST_EXPECTED = 5;
const FAR_FACTOR = 2;
const MOST_NAMED = 3;

export function plainTitleOf({ methods }: Clustering): string {
  return methods.tree.plainTitle ?? "the plain tree";
}

export function scoreFinding(clustering: Clustering): string {
  const { fair, plain, standardErrors } = clustering.scores;
  const estimate = standardErrors
    ? ` (estimated from sampled pairs, with a standard error of ${(100 * standardErrors.ratio).toFixed(2)} points)`
    : "";
  return `The fair tree has ${formatPercent(ratioOf(fair, plain), 2)} of ${plainTitleOf(clustering)}'s ${clustering.options.objective}${estimate}.`;
}

export function varianceFinding(clustering: Clustering, { clusters, explained, plainExplained }: Cut): string {
  const against =
    clustering.isFair && plainExplained !== undefined
      ? `, against ${formatPercent(plainExplained)} for ${plainTitleOf(clustering)}`
      : "";
  return `${plural(clusters, "cluster")} explain${clusters === 1 ? "s" : ""} ${formatPercent(explained)} of the variance${against}.`;
}

export function cutWarnings(clustering: Clustering): Message[] {
  const firstOf = (warn: (clustering: Clustering, cut: Cut) => string | undefined): string[] =>
    clustering.cuts.flatMap((cut) => warn(clustering, cut) ?? []).slice(0, 1);
  return [...firstOf(giantWarning), ...firstOf(proportionWarning)].map(warning);
}

function giantWarning({ points, options }: Clustering, { clusters, sizes }: Cut): string | undefined {
  const largest = largestOf(sizes);
  if (clusters === 1 || largest < (clusters === 2 ? 2 : 1) * DWARFING * (points.count - largest)) return undefined;
  return (
    `one of the ${clusters} clusters has ${formatPercent(largest / points.count)} of the rows. The tree parts ` +
    `a few outlying rows from the rest before it splits the bulk. For clusters of a useful size, use ` +
    `${options.tree === DEFAULTS.cluster.tree ? "--tree ward, or " : ""}${options.minSize ? "a larger " : ""}--min-size.`
  );
}

/** A cap bounds only the commonest colour. */
function proportionWarning(
  { dataset, options, isFair, points }: Clustering,
  { clusters, sizes, colorCounts }: Cut,
): string | undefined {
  if (!isFair || options.constraint.kind === "delta") return undefined;
  const gaps = colorCounts.flatMap((counts, cluster) =>
    counts.flatMap((count, color) => {
      const [size, share] = [sizes[cluster], dataset.counts[color] / points.count];
      const expected = share * size;
      const isFar = count * FAR_FACTOR < expected || count > expected * FAR_FACTOR;
      const isTelling = size >= SIZEABLE * points.count && Math.abs(count - expected) >= FEWEST_EXPECTED;
      if (!isFar || !isTelling) return [];
      const has = count === 0 ? "no" : formatPercent(count / size);
      const words = `cluster ${cluster} (${plural(size, "row")}) has ${has} ${quote(dataset.coloring.names[color])}, against ${formatPercent(share)} overall`;
      return [{ words, isAbsent: count === 0, rows: Math.abs(count - expected) }];
    }),
  );
  if (gaps.length === 0) return undefined;
  gaps.sort((first, second) => +second.isAbsent - +first.isAbsent || second.rows - first.rows);
  const more = gaps.length > MOST_NAMED ? `; and ${formatCount(gaps.length - MOST_NAMED)} more such` : "";
  return (
    `the cap is met, but it bounds only the commonest colour. Of ${clusters} clusters, ` +
    `${gaps
      .slice(0, MOST_NAMED)
      .map(({ words }) => words)
      .join("; ")}${more}. To keep every group in proportion, use --delta 0.2.`
  );
}

export function sizesOf({ sizes }: Cut): string {
  return listOf(sizes.map(formatCount), 30);
}
