// Checks the theorems of Ahmadian et al. (2020) on each finished run. A method lists the rules that apply to it, and a
// broken rule is a bug. In the statements, d(V) and s(V) are the distance and the similarity summed over all pairs, φ
// is the distance summed within the fairlets, and m is the size of the largest fairlet.
import { countLabels, largestOf } from "../base/arrays.js";
import { countLabelsBySet, type Partition, setSizes } from "../base/partition.js";
import type { Grouping } from "../fairlets/constraint.js";
import type { StopRule } from "../fairlets/local-search.js";
import type { Objective } from "./objectives.js";

/** The check of one theorem on one run. The numbers are shares: of d(V) for φ, and else of the score's upper bound. */
export interface Guarantee {
  name: string;
  promised: number;
  measured: number;
  /** The theorem does not cover this method. The check only shows how hard the promise is to keep. */
  isControl?: true;
}

export interface FinishedRun {
  grouping: Grouping;
  fairlets: Partition;
  objective: Objective;
  stop: StopRule;
  epsilon: number;
  /** φ over d(V). */
  phiRatio: number;
  /** The score over the objective's upper bound. */
  boundRatio: number;
}

export interface GuaranteeRule {
  name: string;
  statement: string;
  isControl?: true;
  /** Returns undefined if the run does not meet the theorem's conditions. */
  check(run: FinishedRun): Pick<Guarantee, "promised" | "measured"> | undefined;
}

const ROUNDING = 1e-9;

/** Says whether the promise was kept. It is an upper bound for φ, and a lower bound for the objectives. */
export function holds({ name, promised, measured }: Guarantee): boolean {
  return name === PHI_GUARANTEE.name ? measured <= promised + ROUNDING : measured >= promised - ROUNDING;
}

/** Returns how many times better than promised the run did. */
export function roomOf({ name, promised, measured }: Guarantee): number {
  const [larger, smaller] = name === PHI_GUARANTEE.name ? [promised, measured] : [measured, promised];
  return smaller > 0 ? larger / smaller : Infinity;
}

/** Checks each rule whose conditions the run meets. It throws if one is broken, unless that rule is only a control. */
export function checkGuarantees(rules: GuaranteeRule[], run: FinishedRun): Guarantee[] {
  const guarantees = rules.flatMap(({ name, isControl, check }): Guarantee[] => {
    const numbers = check(run);
    return numbers ? [{ name, ...numbers, ...(isControl && { isControl }) }] : [];
  });
  const broken = guarantees.find((guarantee) => !guarantee.isControl && !holds(guarantee));
  if (!broken) return guarantees;
  throw new Error(
    `The ${broken.name} guarantee is broken: ${broken.promised} was promised, ${broken.measured} measured.`,
  );
}

/** After an exhaustive search, φ ≤ (1 + ε)·max(r_ik/n_i)·d(V), where fairlet k has r_ik of group i's n_i points. */
export function phiCeiling(fairlets: Partition, { groupOf, names }: Grouping, epsilon: number): number {
  const totals = countLabels(groupOf, names.length);
  const shares = countLabelsBySet(fairlets, groupOf, names.length).flatMap((counts) =>
    counts.map((count, group) => count / totals[group]),
  );
  return (1 + epsilon) * largestOf(shares);
}

export function valueFloor(phiRatio: number): number {
  return (2 / 3) * (1 - phiRatio);
}

export function revenueFloor(largestFairlet: number, count: number): number {
  return (1 / 3) * (1 - (2 * largestFairlet) / count);
}

export const PHI_GUARANTEE: GuaranteeRule = {
  name: "phi",
  statement: "φ ≤ (1+ε)·max(rᵢₖ/nᵢ)·d(V)",
  check: ({ stop, fairlets, grouping, epsilon, phiRatio }) =>
    stop === "exhaustive" ? { promised: phiCeiling(fairlets, grouping, epsilon), measured: phiRatio } : undefined,
};

export const VALUE_GUARANTEE: GuaranteeRule = {
  name: "value",
  statement: "Value ≥ ⅔(1−φ/d(V))·n·d(V)",
  check: ({ objective, phiRatio, boundRatio }) =>
    objective === "value" ? { promised: valueFloor(phiRatio), measured: boundRatio } : undefined,
};

export const REVENUE_GUARANTEE: GuaranteeRule = {
  name: "revenue",
  statement: "Revenue ≥ ⅓(1−2m/n)(n−2)·s(V)",
  check: ({ objective, fairlets, grouping, boundRatio }) =>
    objective === "revenue"
      ? { promised: revenueFloor(largestOf(setSizes(fairlets)), grouping.groupOf.length), measured: boundRatio }
      : undefined,
};
