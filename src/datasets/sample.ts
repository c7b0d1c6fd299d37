import { totalOf } from "../base/arrays.js";
import { InfeasibleError } from "../base/errors.js";
import { membersOf, type Partition, partitionByLabel, setSizes } from "../base/partition.js";
import { createRandom, shuffle } from "../base/random.js";
import { formatCount, quote } from "../base/words.js";
import type { Grouping } from "../fairlets/constraint.js";
import { withOwnMatrix } from "../geometry/distances.js";
import { type Points, selectPoints } from "../geometry/points.js";

export const SAMPLINGS = ["stratified", "equal"] as const;
export type Sampling = (typeof SAMPLINGS)[number];

export interface Sample {
  points: Points;
  grouping: Grouping;
  /** The true classes, which only score a tree. No method reads them. */
  classes?: Int32Array;
}

export function largestSample(counts: readonly number[], sampling: Sampling): number {
  return sampling === "equal" ? counts.length * Math.min(...counts) : totalOf(counts);
}

/** How many points of each group a sample takes. Infeasible sizes are refused with the nearest that works. */
export function quotasFor(
  counts: readonly number[],
  names: readonly string[],
  size: number,
  sampling: Sampling,
): number[] {
  const refuse = (reason: string, nearest: number): never => {
    throw new InfeasibleError(
      `A sample of ${formatCount(size)} ${reason}. The nearest size that works is ${formatCount(nearest)}.`,
    );
  };
  const largest = largestSample(counts, sampling);
  if (size > largest)
    refuse(`is more than the dataset can give${sampling === "equal" ? " in equal numbers" : ""}`, largest);
  if (sampling === "equal") {
    const each = Math.max(1, Math.round(size / counts.length));
    if (each * counts.length !== size)
      refuse(`does not divide equally among ${counts.length} groups`, each * counts.length);
    return counts.map(() => each);
  }
  const quotas = stratifiedQuotas(counts, size);
  if (quotas.includes(0)) {
    let nearest = size;
    while (stratifiedQuotas(counts, nearest).includes(0)) nearest++;
    refuse(`has no point of the group ${quote(names[quotas.indexOf(0)])}`, nearest);
  }
  return quotas;
}

/** The paper's rule. Of two groups the minority, which comes first, is rounded up; of more, all are rounded down. */
function stratifiedQuotas(counts: readonly number[], size: number): number[] {
  const total = totalOf(counts);
  const quotas = counts.map((count, group) =>
    (counts.length === 2 && group === 0 ? Math.ceil : Math.floor)((size * count) / total),
  );
  // The remainder goes to the last group, and to earlier ones only if that runs out of points.
  for (let group = counts.length - 1; group >= 0; group--) {
    quotas[group] = Math.min(counts[group], quotas[group] + size - totalOf(quotas));
  }
  return quotas;
}

/** A run draws hundreds of samples from one dataset, so each group's rows are listed only once. */
const rowsByGroup = new WeakMap<Int32Array, Partition>();

/** Which points a sample takes: without replacement, and in order. It depends on the groups, the size and the seed alone. */
export function drawRows({ groupOf, names }: Grouping, size: number, sampling: Sampling, seed: number): Int32Array {
  const byGroup = rowsByGroup.get(groupOf) ?? partitionByLabel(groupOf, names.length);
  rowsByGroup.set(groupOf, byGroup);
  const quotas = quotasFor([...setSizes(byGroup)], names, size, sampling);
  const random = createRandom(`sample of ${size}`, seed);
  const drawn = new Int32Array(size);
  for (let group = 0, filled = 0; group < quotas.length; filled += quotas[group++])
    drawn.set(shuffle(membersOf(byGroup, group).slice(), random, quotas[group]), filled);
  return drawn.sort();
}

export function drawSample(
  { points, grouping, classes }: Sample,
  size: number,
  sampling: Sampling,
  seed: number,
): Sample {
  const { groupOf, names } = grouping;
  const drawn = drawRows(grouping, size, sampling, seed);
  return {
    points: withOwnMatrix(selectPoints(points, drawn)),
    grouping: { names, groupOf: drawn.map((point) => groupOf[point]) },
    classes: classes && drawn.map((point) => classes[point]),
  };
}

/** The same points and the same number of each group, with the groups no longer tied to position. */
export function withShuffledGroups({ points, grouping, classes }: Sample, seed: number): Sample {
  return {
    points,
    classes,
    grouping: { ...grouping, groupOf: shuffle(grouping.groupOf.slice(), createRandom("shuffled colours", seed)) },
  };
}
