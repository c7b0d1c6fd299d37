// Says whether chance explains the unfairness of a cut.
//
// The rule is a permutation test. Its statistic is the number of rows by which the clusters miss their bounds, summed
// over all clusters and groups. The number of unfair clusters would not do: tiny clusters are unfair under any
// shuffle, and would hide a large one that is segregated.

import { mean } from "d3-array";
import { totalOf } from "../../base/arrays.js";
import { createRandom } from "../../base/random.js";
import { formatCount, plural } from "../../base/words.js";
import type { Bounds } from "../../fairlets/bounds.js";
import { type CutFairness, fairnessOfCut } from "../../trees/cut-fairness.js";
import type { Dealer } from "./shuffles.js";

export const SHUFFLES = 999;
const SIGNIFICANCE = 0.05;

/** One cut, beside the same clusters with the groups shuffled. */
export interface Chance extends CutFairness {
  clusters: number;
  /** These are means over the shuffles. */
  shuffled: Pick<CutFairness, "unfair" | "balance">;
  /** The number of shuffles that miss the bounds by at least as many rows as the real groups do. */
  shufflesAsUnfair: number;
  /** The real groups count as one more shuffle, so this is never 0 (Phipson and Smyth, 2010). */
  pValue: number;
}

export function chanceOf(groupCounts: number[][], bounds: Bounds, dealer: Dealer, seed: number): Chance {
  const real = fairnessOfCut(groupCounts, bounds);
  // In order of size, the clusters get the same draws however they are numbered.
  const sizes = groupCounts.map(totalOf).sort((first, second) => first - second);
  const random = createRandom("shuffled counts", seed);
  const shuffles = Array.from({ length: SHUFFLES }, () => fairnessOfCut(dealer.deal(sizes, random), bounds));
  const shufflesAsUnfair = shuffles.filter(({ rowsOff }) => rowsOff >= real.rowsOff).length;
  const meanOf = (field: keyof CutFairness): number => mean(shuffles, (each) => each[field]) as number;
  return {
    ...{ ...real, clusters: sizes.length, shufflesAsUnfair },
    shuffled: { unfair: meanOf("unfair"), balance: meanOf("balance") },
    pValue: (1 + shufflesAsUnfair) / (1 + SHUFFLES),
  };
}

/** Undefined for a fair cut, where there is nothing to explain. */
export function couldBeChance({ unfair, pValue }: Chance): boolean | undefined {
  return unfair === 0 ? undefined : pValue >= SIGNIFICANCE;
}

export function chanceFinding(chance: Chance): string {
  const { clusters, unfair, shuffled, shufflesAsUnfair, pValue } = chance;
  const mean = formatCount(Number(shuffled.unfair.toFixed(1)));
  const average = `the groups shuffled, ${mean} of the ${plural(clusters, "cluster")} break${mean === "1" ? "s" : ""} the constraint on average`;
  if (unfair === 0) return `With ${average}.`;
  const verdict = couldBeChance(chance) ? "Chance could explain this" : "Chance does not explain this";
  const shuffles = `${shufflesAsUnfair || "none"} of the ${SHUFFLES} shuffles miss${shufflesAsUnfair > 1 ? "" : "es"}`;
  return `${verdict} (p = ${pValue.toFixed(3)}): with ${average}, and ${shuffles} the bounds by as many rows.`;
}
