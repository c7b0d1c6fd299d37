import { countLabels, indexKeys, totalOf } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { type Message, note, warning } from "../base/messages.js";
import { formatCount, listOf, plural, quote } from "../base/words.js";
import { automaticCap, type Constraint, DEFAULT_DELTA, type Grouping } from "../fairlets/constraint.js";

/** The groups that are smaller than `min_group`, which are treated as one. */
export interface Pool {
  minGroup: number;
  /** The pool's name. One small group alone keeps its own. */
  name: string;
  /** Largest first. */
  groups: { name: string; count: number }[];
  /** Set if together they are still too few, so that the pool has no bounds. */
  isUnprotected: boolean;
}

/** Says which groups are pooled: those under `minGroup` rows, or else the rare ones that cannot be in so many clusters. */
export interface PoolingRule {
  minGroup?: number;
  clusters?: number;
}

/** A group with at least this share of the rows is pooled only on request, even if it then limits the clusters. */
const RARE_SHARE = 0.05;

export function poolSmallGroups(grouping: Grouping, rule: PoolingRule): { grouping: Grouping; pool?: Pool } {
  const { groupOf, names } = grouping;
  const counts = countLabels(groupOf, names.length);
  const minGroup = rule.minGroup ?? Math.min(rule.clusters ?? 0, Math.ceil(RARE_SHARE * groupOf.length - 1e-9));
  const groups = names
    .map((name, group) => ({ name, count: counts[group] }))
    .filter(({ count }) => count < minGroup)
    .sort((first, second) => second.count - first.count);
  if (groups.length === 0 || (groups.length === names.length && !rule.minGroup))
    return { grouping: { groupOf, names } };
  if (groups.length === names.length) {
    throw new InputError(
      `Every group has fewer than ${plural(minGroup, "row")}, so none would be protected: the largest, ` +
        `${quote(groups[0].name)}, has ${formatCount(groups[0].count)}. Lower --min-group (in a config, min_group:).`,
    );
  }
  let name = groups.length === 1 ? groups[0].name : "small groups";
  while (groups.length > 1 && names.includes(name)) name += " (pooled)";
  const { indices, distinct } = indexKeys(names.map((own, group) => (counts[group] < minGroup ? name : own)));
  return {
    grouping: { groupOf: groupOf.map((group) => indices[group]), names: distinct },
    pool: { minGroup, name, groups, isUnprotected: totalOf(groups.map(({ count }) => count)) < minGroup },
  };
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

export function poolMessage({ minGroup, name, groups, isUnprotected }: Pool): Message {
  const [rows, least] = [plural(totalOf(groups.map(({ count }) => count)), "row"), formatCount(minGroup)];
  const unprotected = "has no bounds: a cluster may hold any share of it, or none";
  if (groups.length === 1)
    return warning(`${quote(name)} has only ${rows}, fewer than ${least}, so it ${unprotected}.`);
  const members = listOf(
    groups.map((group) => `${quote(group.name)} (${formatCount(group.count)})`),
    LIMITS.colors.most,
  );
  const pooled = `groups of fewer than ${least} rows were pooled as ${quote(name)}: ${members}.`;
  return isUnprotected
    ? warning(`the ${pooled} With ${rows} the pool is still too small, so it ${unprotected}.`)
    : note(`The ${pooled} The bounds hold for the pool of ${rows}, and not for each group in it.`);
}
