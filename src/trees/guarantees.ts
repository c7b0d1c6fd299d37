import type { Coloring } from "../fairlets/constraint.js";
import { countLabels, countLabelsByGroup, type Groups, largestOf } from "../geometry/groups.js";

export type GuaranteeName = "phi" | "value" | "revenue" | "densest-cut";

/** One of the paper's theorems on one run. Both numbers are shares: of d(V) for φ, else of the objective's bound. */
export interface Guarantee {
  name: GuaranteeName;
  promised: number;
  measured: number;
}

const ROUNDING = 1e-9;

/** φ is promised a ceiling, and the objectives a floor. */
export function holds({ name, promised, measured }: Guarantee): boolean {
  return name === "phi" ? measured <= promised + ROUNDING : measured >= promised - ROUNDING;
}

/** After an exhaustive search, φ ≤ (1 + ε)·max(r_ik/n_i)·d(V), where fairlet k has r_ik of colour i's n_i points. */
export function phiCeiling(fairlets: Groups, { colors, names }: Coloring, epsilon: number): number {
  const totals = countLabels(colors, names.length);
  const shares = countLabelsByGroup(fairlets, colors, names.length).flatMap((counts) =>
    counts.map((count, color) => count / totals[color]),
  );
  return (1 + epsilon) * largestOf(shares);
}

export function valueFloor(phiRatio: number): number {
  return (2 / 3) * (1 - phiRatio);
}

export function densestCutFloor(phiRatio: number, epsilon: number): number {
  return (2 / 3 - epsilon) * (1 - phiRatio);
}

export function revenueFloor(largestFairlet: number, count: number): number {
  return (1 / 3) * (1 - (2 * largestFairlet) / count);
}
