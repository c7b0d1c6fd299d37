// What `fairhc cluster` says of its result, on the terminal and on the page.

import { largestOf } from "../../base/arrays.js";
import { type Message, note, warning } from "../../base/messages.js";
import { setSizes } from "../../base/partition.js";
import { formatCount, formatFixed, formatPercent, joined, plural, quote } from "../../base/words.js";
import type { Dataset } from "../../datasets/dataset.js";
import { Bounds } from "../../fairlets/bounds.js";
import { type Constraint, formatConstraint } from "../../fairlets/constraint.js";
import { toNumber } from "../../fairlets/fraction.js";
import type { Fidelity } from "../../geometry/coordinates.js";
import { distanceNameOf } from "../../geometry/distances.js";
import { kMeans } from "../../methods/trees/k-means.js";
import { ratioOf } from "../../trees/objectives.js";
import { attributeWarnings } from "../attribute-shares.js";
import { purityFinding } from "../class-scores.js";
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

/** `other` is another tree's cut into as many clusters. */
export function varianceFinding(
  { clusters, explained }: Pick<Cut, "clusters" | "explained">,
  other?: { title: string; explained: number },
  title?: string,
): string {
  const subject = `${title ? `In ${title}, ` : ""}${plural(clusters, "cluster")} explain${clusters === 1 ? "s" : ""}`;
  const against = other ? `, against ${formatPercent(other.explained)} for ${other.title}` : "";
  return `${subject} ${formatPercent(explained)} of the variance${against}.`;
}

/** Says what was checked in a cut, and what holds. `isFair` is set if the tree was built under the constraint. */
export function fairnessFinding(
  dataset: Dataset,
  constraint: Constraint,
  { clusters, unfair, attributes }: Pick<Cut, "clusters" | "attributes"> & { unfair: number },
  isFair: boolean,
): string {
  const [what, demand] = [
    `the constraint${dataset.crossed ? " on the crossed groups" : ""}`,
    demandOf(constraint, dataset),
  ];
  const count = `${unfair === 0 ? "None" : formatCount(unfair)} of the ${plural(clusters, "cluster")}`;
  const subject =
    clusters > 1 ? `${count} break${unfair > 1 ? "" : "s"}` : `The one cluster ${unfair ? "breaks" : "meets"}`;
  const verdict =
    isFair && unfair === 0
      ? `Every cluster meets ${what}: ${demand}.`
      : `${subject} ${what}, which asks for ${demand}.`;
  const broken = attributes.filter(({ unfairClusters }) => unfairClusters > 0).map(({ attribute }) => quote(attribute));
  return broken.length === 0 ? verdict : `${verdict} The clusters are not fair by ${joined(broken)} alone.`;
}

function coordinatesFinding({ isGraph, correlation }: Fidelity): string {
  const source = isGraph
    ? "Most pairs of rows are at or near the greatest distance, as in a graph, so coordinates from the shortest paths along the strongest links guided it."
    : "Coordinates from landmark MDS guided it.";
  const quality = Number.isNaN(correlation)
    ? "They cannot be compared with distances that are all equal."
    : `Their distances have a correlation of ${formatFixed(correlation, 2)} with the matrix's, where 1 is perfect.`;
  const caveat = isGraph
    ? " If a graph's links are few, both that correlation and the explained variance are low even for good clusters."
    : "";
  return `${source} ${quality} Every figure here is measured on the matrix.${caveat}`;
}

/** These sentences are about all the levels of the fair tree, or of the plain one. */
export function wholeTreeFindings(clustering: Clustering, isFair: boolean): string[] {
  const { dataset, options, methods, plain, fairlets, scores, points, purity, fidelity } = clustering;
  const settings = [
    `It was built with --tree ${methods.tree.name}${dataset.isMatrix ? "" : `, --distance ${distanceNameOf(points)} and --scale ${dataset.scale}`}.`,
    isFair && !methods.tree.ownSearch && `Its search is ${methods.search.name}, with the seed ${options.seed}.`,
    fidelity && coordinatesFinding(fidelity),
    options.minSize && `Clusters have at least ${plural(options.minSize, "row")}.`,
    methods.tree === kMeans &&
      `It is tuned for ${plural(clustering.cuts[0].clusters, "cluster")}, so its curve bends there whatever the data. To compare numbers of clusters, use --tree nested.`,
    isFair === clustering.isFair && purity !== undefined && purityFinding(purity),
  ];
  const meaning =
    options.objective === "value"
      ? "Value scores all the levels at once, and is high if distant rows are parted near the root."
      : "Revenue scores all the levels at once, and is high if similar rows stay together far down.";
  const passing =
    scores.fair > scores.plain ? " The plain tree is not the best by this score, so a fair one can pass 100%." : "";
  const ofFair = [
    `It is built over ${plural(fairlets.count, "fairlet")}, small fair clusters of at most ${plural(largestOf(setSizes(fairlets)), "row")}, and is fair from them up.`,
    `${scoreFinding(clustering)} ${meaning}${passing}`,
  ];
  const unfair = `It was built without a constraint, and ${formatPercent(plain.audit.unfairShare, 0)} of all its clusters of two or more rows break the bounds.`;
  return [settings.filter(Boolean).join(" "), ...(isFair ? ofFair : dataset.counts.length > 1 ? [unfair] : [])];
}

/** Each kind of warning is given once, for the first cut that earns it. */
export function cutWarnings(clustering: Clustering): Message[] {
  const { cuts } = clustering;
  const ofAttributes = cuts[0].attributes.flatMap((_, at) =>
    attributeWarnings(cuts.map(({ attributes }) => attributes[at])).slice(0, 1),
  );
  const advice = note(
    "The constraint bounds only the crossed groups, after any pooling. To bound an attribute itself, name it first or pool fewer groups.",
  );
  if (clustering.isFair && ofAttributes.length > 0) ofAttributes.push(advice);
  return [...ofAttributes, ...cuts.flatMap((cut) => proportionWarnings(clustering, cut)).slice(0, 1)];
}

/** A cap bounds only the commonest group. */
export function proportionWarnings(
  { dataset, options, isFair, points }: Clustering,
  { clusters, sizes, groupCounts }: Pick<Cut, "clusters" | "sizes" | "groupCounts">,
): Message[] {
  if (!isFair || options.constraint.kind === "delta") return [];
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
  if (gaps.length === 0) return [];
  gaps.sort((first, second) => +second.isAbsent - +first.isAbsent || second.rows - first.rows);
  const more = gaps.length > MOST_NAMED ? `; and ${formatCount(gaps.length - MOST_NAMED)} more such` : "";
  const named = gaps.slice(0, MOST_NAMED).map(({ words }) => words);
  const advice = "To keep every group in proportion, use --delta 0.2.";
  return [
    warning(
      `the cap is met, but it bounds only the commonest group. Of ${clusters} clusters, ${named.join("; ")}${more}. ${advice}`,
    ),
  ];
}

/** Counts have commas of their own, so commas cannot part them. */
export function sizesOf({ sizes }: Pick<Cut, "sizes">): string {
  const more = sizes.length > MOST_SIZES ? ` and ${formatCount(sizes.length - MOST_SIZES)} more` : "";
  return sizes.slice(0, MOST_SIZES).map(formatCount).join(" + ") + more;
}

/** The constraint, as what it asks of a cluster. */
export function demandOf(constraint: Constraint, { counts, grouping, pool }: Dataset): string {
  const name = formatConstraint(constraint);
  const pooled = pool && !pool.isUnprotected ? ", with the smallest pooled," : "";
  const but = constraint.unbounded === undefined ? pooled : ` but ${quote(grouping.names[constraint.unbounded])}`;
  if (constraint.kind !== "delta")
    return `no group${but} above ${formatPercent(new Bounds(constraint, counts).cap)} (${name})`;
  const kept = 1 - toNumber(constraint.delta);
  return `each group${but} at ${kept.toFixed(2)} to ${(1 / kept).toFixed(2)} times its overall share (${name})`;
}
