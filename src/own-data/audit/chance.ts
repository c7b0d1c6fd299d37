// Says whether chance explains the unfairness of a cut. The explorer bundles this file, so it must not import Node.
//
// The rule is a permutation test. Its statistic is the number of rows by which the clusters miss their bounds, summed
// over all clusters and groups. The number of unfair clusters would not do: tiny clusters are unfair under any
// shuffle, and would hide a large one that is segregated.

import { formatCount, plural } from "../../base/words.js";

/** Groups that ignore the clusters do worse than all of 20 shuffles at most once in 21 times, which is under 5%. */
export const SHUFFLES = 20;

/** One cut, beside the same clusters with the groups shuffled. */
export interface Chance {
  clusters: number;
  /** The number of clusters that break the constraint, and its mean over the shuffles. */
  unfair: number;
  shuffledUnfair: number;
  /** The number of shuffles that miss the bounds by at least as many rows as the real groups do. */
  shufflesAsUnfair: number;
}

/** Undefined for a fair cut, where there is nothing to explain. */
export function couldBeChance({ unfair, shufflesAsUnfair }: Chance): boolean | undefined {
  return unfair === 0 ? undefined : shufflesAsUnfair > 0;
}

export function chanceFinding(chance: Chance): string {
  const { clusters, unfair, shuffledUnfair, shufflesAsUnfair } = chance;
  const mean = formatCount(Number(shuffledUnfair.toFixed(1)));
  const average = `the groups shuffled, ${mean} of the ${plural(clusters, "cluster")} break${mean === "1" ? "s" : ""} the constraint on average`;
  if (unfair === 0) return `With ${average}.`;
  const verdict = couldBeChance(chance) ? "Chance could explain this" : "Chance does not explain this";
  const shuffles = `${shufflesAsUnfair || "none"} of the ${SHUFFLES} shuffles miss${shufflesAsUnfair > 1 ? "" : "es"}`;
  return `${verdict}: with ${average}, and ${shuffles} the bounds by as many rows.`;
}
