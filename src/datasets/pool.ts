import { groups, maxIndex, sort } from "d3-array";
import { countLabels, indexKeys, largestOf, totalOf } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { type Message, note, warning } from "../base/messages.js";
import { formatCount, listOf, plural, quote } from "../base/words.js";
import { automaticCap, type Constraint, DEFAULT_DELTA, type Grouping } from "../fairlets/constraint.js";

/** The groups that are not bounded one by one, because they or their partners are smaller than `min_group`. */
export interface Pool {
  minGroup: number;
  /** The pool's name. One small group alone keeps its own. Of the pools of crossed groups, it names any without bounds. */
  name: string;
  /** Largest first. If attributes are crossed there may be several pools, and `into` then names each group's. */
  groups: { name: string; count: number; into?: string }[];
  /** Set if the pool of that name is still too small, so that it has no bounds. */
  isUnprotected: boolean;
}

/** Says which groups are pooled: those under `minGroup` rows, or else the rare ones that cannot be in so many clusters. */
export interface PoolingRule {
  minGroup?: number;
  clusters?: number;
}

/** A group with at least this share of the rows is pooled only on request, even if it then limits the clusters. */
const RARE_SHARE = 0.05;

const SMALL = "small groups";

export function crossing(attributes: Grouping[]): Grouping {
  return attributes.reduce((first, second) => {
    const width = second.names.length;
    const pairs = indexKeys(Array.from(first.groupOf, (group, at) => group * width + second.groupOf[at]));
    const names = pairs.distinct.map(
      (pair) => `${first.names[Math.floor(pair / width)]} × ${second.names[pair % width]}`,
    );
    return { groupOf: pairs.indices, names };
  });
}

function sizesOf({ groupOf, names }: Grouping): number[] {
  return countLabels(groupOf, names.length);
}

/** Groups that get the same name become one. */
function renamed({ groupOf }: Grouping, names: string[]): Grouping {
  const { indices, distinct } = indexKeys(names);
  return { groupOf: groupOf.map((group) => indices[group]), names: distinct };
}

function poolValues(attribute: Grouping, minGroup: number): Grouping {
  const [{ names }, isSmall] = [attribute, sizesOf(attribute).map((count) => count < minGroup)];
  if (isSmall.filter(Boolean).length < 2) return attribute;
  let name = SMALL;
  while (names.includes(name)) name += " (pooled)";
  return renamed(
    attribute,
    names.map((own, value) => (isSmall[value] ? name : own)),
  );
}

/**
 * Pools small crossed groups only with others of the same first attribute. A pool that is still too small joins the
 * smallest of those. A union of groups within their bounds is within its own, so the first attribute stays fair.
 */
function poolCrossed(attributes: Grouping[], minGroup: number): Grouping {
  const [crossed, [first]] = [crossing(attributes), attributes];
  const [counts, names, firstOf] = [sizesOf(crossed), [...crossed.names], crossed.names.map(() => 0)];
  for (const [point, group] of crossed.groupOf.entries()) firstOf[group] = first.groupOf[point];
  for (const [value, own] of groups(names.keys(), (group) => firstOf[group])) {
    const small = own.filter((group) => counts[group] < minGroup);
    const others = own.filter((group) => counts[group] >= minGroup);
    if (small.length === 0) continue;
    const [partner] =
      totalOf(small.map((group) => counts[group])) < minGroup
        ? sort(
            others,
            (group) => counts[group],
            (group) => names[group],
          )
        : [];
    let name = partner === undefined ? `${first.names[value]} × ${SMALL}` : `${names[partner]} and ${SMALL}`;
    while (others.some((group) => names[group] === name)) name += " (pooled)";
    for (const group of partner === undefined ? small : [partner, ...small]) names[group] = name;
  }
  return renamed(crossed, names);
}

/** Pools each attribute's rare values, and then crosses the attributes. */
export function poolSmallGroups(attributes: Grouping[], rule: PoolingRule): { grouping: Grouping; pool?: Pool } {
  const whole = crossing(attributes);
  const [counts, unpooled] = [sizesOf(whole), { grouping: { groupOf: whole.groupOf, names: whole.names } }];
  const minGroup = rule.minGroup ?? Math.min(rule.clusters ?? 0, Math.ceil(RARE_SHARE * whole.groupOf.length - 1e-9));
  if (counts.every((count) => count >= minGroup)) return unpooled;
  const values = sizesOf(attributes[0]);
  if (values.every((count) => count < minGroup)) {
    if (!rule.minGroup) return unpooled;
    throw new InputError(
      `Every group has fewer than ${plural(minGroup, "row")}, so none would be protected: the largest, ` +
        `${quote(attributes[0].names[maxIndex(values)])}, has ${formatCount(largestOf(values))}. Lower --min-group (in a config, min_group:).`,
    );
  }
  const pooled = attributes.map((attribute) => poolValues(attribute, minGroup));
  const grouping = pooled.length > 1 ? poolCrossed(pooled, minGroup) : pooled[0];

  const [sizes, poolOf] = [sizesOf(grouping), counts.map(() => 0)];
  for (const [point, group] of whole.groupOf.entries()) poolOf[group] = grouping.groupOf[point];
  const members = [...counts.keys()]
    .filter((group) => counts[group] < Math.max(minGroup, sizes[poolOf[group]]))
    .sort((first, second) => counts[second] - counts[first]);
  const unprotected = sizes.findIndex((size) => size < minGroup);
  const pool = {
    minGroup,
    name: grouping.names[unprotected < 0 ? poolOf[members[0]] : unprotected],
    groups: members.map((group) => ({
      name: whole.names[group],
      count: counts[group],
      ...(pooled.length > 1 && { into: grouping.names[poolOf[group]] }),
    })),
    isUnprotected: unprotected >= 0,
  };
  return { grouping, pool };
}

/** The constraint as it holds for this dataset: without bounds on a pool that is too small. */
export function constraintFor<Kind extends Constraint>(
  dataset: { grouping: Pick<Grouping, "names">; pool?: Pool },
  constraint: Kind,
): Kind {
  const unbounded = unboundedGroup(dataset);
  return unbounded === undefined ? constraint : { ...constraint, unbounded };
}

/** The default is delta, or for a method that takes only a cap, a tight cap. */
export function constraintOrDefault(
  dataset: { grouping: Pick<Grouping, "names">; counts: number[]; pool?: Pool },
  given: Constraint | undefined,
  takesOnlyCap = false,
): Constraint {
  return constraintFor(
    dataset,
    given ?? (takesOnlyCap ? automaticCap(dataset.counts, unboundedGroup(dataset)) : DEFAULT_DELTA),
  );
}

function unboundedGroup({ grouping, pool }: { grouping: Pick<Grouping, "names">; pool?: Pool }): number | undefined {
  return pool?.isUnprotected ? grouping.names.indexOf(pool.name) : undefined;
}

/** A page does not list the pooled groups, since one of them may be a single row. */
export function poolMessage({ minGroup, name, groups: pooled, isUnprotected }: Pool): Message {
  const least = formatCount(minGroup);
  const unprotected = "has no bounds: a cluster may hold any share of it, or none";
  if (pooled.length === 1)
    return warning(
      `${quote(name)} has only ${plural(pooled[0].count, "row")}, fewer than ${least}, so it ${unprotected}.`,
    );
  const pools = groups(pooled, ({ into }) => into ?? name);
  const rows = totalOf(pooled.map(({ count, into = name }) => (into === name ? count : 0)));
  const consequence = isUnprotected
    ? `With ${plural(rows, "row")} ${quote(name)} is still too small, so it ${unprotected}.`
    : "The bounds hold for a pool, and not for each group in it.";
  const partners = pooled.some(({ count }) => count >= minGroup) ? ", and the larger ones that they joined," : "";
  const [text, forPage] = [true, false].map((namesGroups) => {
    const lists = pools.map(([into, members]) => {
      const named = members.map((group) => `${quote(group.name)} (${formatCount(group.count)})`);
      return `${quote(into)}: ${namesGroups ? listOf(named, LIMITS.colors.most) : plural(named.length, "group")}`;
    });
    return `${isUnprotected ? "the" : "The"} groups of fewer than ${least} rows${partners} were pooled as ${lists.join("; and as ")}. ${consequence}`;
  });
  return (isUnprotected ? warning : note)(text, forPage);
}
