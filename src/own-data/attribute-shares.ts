// A constraint on crossed attributes, such as sex × race, bounds the crossed groups. This measures each attribute on
// its own, because pooling can leave any attribute but the first out of bounds in clusters that meet the constraint.
//
// The bounds of one value, such as "F", are the sums of the bounds that its crossed groups would have without pooling.
// Under delta, that is the same delta around the value's own share. Under a cap, it is the cap times the number of the
// value's groups, and there is no lower bound: a cap of 30% on six groups cannot ask for at most 30% women.

import { countLabels, largestOf } from "../base/arrays.js";
import { type Message, warning } from "../base/messages.js";
import { membersOf, partitionByLabel } from "../base/partition.js";
import { formatCount, formatPercent, plural, quote } from "../base/words.js";
import type { Dataset } from "../datasets/dataset.js";
import { Bounds } from "../fairlets/bounds.js";
import type { Constraint } from "../fairlets/constraint.js";
import { fraction } from "../fairlets/fraction.js";
import { digitsApart } from "./breaches.js";

/** One value's share of one cluster. */
export interface ValueShare {
  value: string;
  /** The cluster's label, and its number of rows. */
  cluster: number;
  size: number;
  share: number;
  overallShare: number;
  /** The least and the greatest share that the value's bounds allow. */
  least: number;
  most: number;
  breaksBounds: boolean;
}

/** How one protected attribute is spread over the clusters of one cut. */
export interface AttributeShares {
  attribute: string;
  clusters: number;
  /** The number of clusters in which some value of the attribute is out of bounds. */
  unfairClusters: number;
  /** The share that is furthest, as a ratio, from the value's overall share. One that breaks its bounds comes first. */
  worst: ValueShare;
  /** The number of values that were left out because they have fewer rows than `min_group`. */
  smallValues: number;
}

/** Has an entry for each crossed attribute, and none if there is only one. Every label below `clusters` must occur. */
export function attributeShares(
  { crossed = [], pool }: Pick<Dataset, "crossed" | "pool">,
  constraint: Constraint,
  { labels, clusters }: { labels: Int32Array; clusters: number },
): AttributeShares[] {
  if (crossed.length === 0) return [];
  const members = partitionByLabel(labels, clusters);
  return crossed.map(({ column, groupOf, names, crossedGroups }) => {
    const totals = countLabels(groupOf, names.length);
    const least = Math.min(pool?.minGroup ?? 0, largestOf(totals));
    const values = [...names.keys()].filter((value) => totals[value] >= least);
    const bounds = values.map((value) => new Bounds(summedOver(crossedGroups[value], constraint), totals));
    const worstOfEach = Array.from({ length: clusters }, (_, cluster) => {
      const own = membersOf(members, cluster).map((point) => groupOf[point]);
      const [size, counts] = [own.length, countLabels(own, names.length)];
      const shares = values.map((value, at): ValueShare => {
        const [least, most] = bounds[at].sharesOf(value);
        const [share, overallShare] = [counts[value] / size, totals[value] / labels.length];
        const breaksBounds = !bounds[at].allows(value, counts[value], size);
        return { value: names[value], cluster, size, share, overallShare, least, most, breaksBounds };
      });
      return shares.reduce(worseOf);
    });
    return {
      attribute: column,
      clusters,
      unfairClusters: worstOfEach.filter(({ breaksBounds }) => breaksBounds).length,
      worst: worstOfEach.reduce(worseOf),
      smallValues: names.length - values.length,
    };
  });
}

/** The constraint that holds for a union of this many groups, if each of them meets the given one. */
function summedOver(groups: number, constraint: Constraint): Constraint {
  if (constraint.kind === "delta") return { kind: "delta", delta: constraint.delta };
  const { numerator, denominator } = constraint.cap;
  return { kind: "alpha", cap: fraction(Math.min(groups * numerator, denominator), denominator) };
}

function worseOf(first: ValueShare, second: ValueShare): ValueShare {
  const balanceOf = ({ share, overallShare }: ValueShare): number =>
    Math.min(share / overallShare, overallShare / share);
  const order =
    +first.breaksBounds - +second.breaksBounds || balanceOf(second) - balanceOf(first) || first.size - second.size;
  return order >= 0 ? first : second;
}

/** Gives a cluster's name as a sentence should print it. By default the name is the label. */
type ClusterNamer = (cluster: number) => string;

function describeWorst(worst: ValueShare, nameOf: ClusterNamer): string {
  const { value, cluster, size, share, overallShare, least, most, breaksBounds } = worst;
  const percent = (each: number): string => formatPercent(each, breaksBounds ? digitsApart(share, [least, most]) : 1);
  const allowed =
    least > 0
      ? `its bounds are ${percent(least)} to ${percent(most)}`
      : most < 1
        ? `the caps on its groups add up to ${percent(most)}`
        : "the cap does not limit it";
  return `${quote(value)} is ${percent(share)} of cluster ${nameOf(cluster)} (${plural(size, "row")}), against ${formatPercent(overallShare)} overall, and ${allowed}`;
}

/** A sentence for each attribute, which gives its worst share. */
export function attributeFindings(attributes: AttributeShares[], nameOf: ClusterNamer = String): string[] {
  return attributes.map(({ attribute, worst, smallValues }) => {
    const leftOut = smallValues > 0 ? ` This leaves out ${plural(smallValues, "value")} smaller than --min-group.` : "";
    return `The worst share of ${quote(attribute)} on its own: ${describeWorst(worst, nameOf)}.${leftOut}`;
  });
}

/** A warning for each attribute that is out of bounds in some cluster. */
export function attributeWarnings(attributes: AttributeShares[], nameOf: ClusterNamer = String): Message[] {
  return attributes
    .filter(({ unfairClusters }) => unfairClusters > 0)
    .map(({ attribute, clusters, unfairClusters, worst }) =>
      warning(
        `${quote(attribute)} on its own is out of bounds in ${formatCount(unfairClusters)} of the ${plural(clusters, "cluster")}: ` +
          `${describeWorst(worst, nameOf)}.`,
      ),
    );
}

/** The `attributes` field of summary.json, which is absent unless attributes are crossed. `names` are the clusters'. */
export function attributeFields(attributes: AttributeShares[], names?: readonly string[]): object {
  if (attributes.length === 0) return {};
  return {
    attributes: attributes.map(({ attribute, unfairClusters, worst, smallValues }) => ({
      attribute,
      unfair_clusters: unfairClusters,
      small_values: smallValues,
      worst: {
        value: worst.value,
        cluster: names?.[worst.cluster] ?? worst.cluster,
        share: worst.share,
        overall_share: worst.overallShare,
        least_share: worst.least,
        most_share: worst.most,
        breaks_bounds: worst.breaksBounds,
      },
    })),
  };
}
