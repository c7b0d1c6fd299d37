// This file compares cells on the same seeds. The datasets are fixed and the seeds are drawn, so a seed is one
// observation.
import { deviation } from "d3-array";
import jStat from "jstat";
import type { MetricName } from "./metrics.js";
import { groupBy, type SweepCell } from "./results.js";
import { extentOf, meanOf } from "./statistics.js";

/** Methods are compared by one of these metrics. */
export type ScoreName = "ratio_audited" | "ratio_final" | "explained_variance";

export interface Difference {
  mean: number;
  /** This is half the width of the 95% confidence interval. One seed gives no interval. */
  margin?: number;
  /**
   * It is a `tie` if the whole interval lies within the score's tie margin. Otherwise it is `clear` if the interval
   * excludes zero, or if every seed of one cell beats every seed of the other. Any other gap is `unsure`.
   */
  verdict: "tie" | "clear" | "unsure";
}

/** Methods differ about ten times as much at a cut as they do in the whole tree's score. */
export function tieMarginOf(score: ScoreName): number {
  return score === "explained_variance" ? 0.01 : 0.001;
}

/** With fewer seeds than this, all those of one cell often beat all those of another by chance. */
const FEWEST_APART = 3;

const criticalValues: number[] = [];

function criticalValue(degreesOfFreedom: number): number {
  criticalValues[degreesOfFreedom] ??= jStat.studentt.inv(0.975, degreesOfFreedom);
  return criticalValues[degreesOfFreedom];
}

function valuesBySeed({ finished, spreads }: SweepCell, metric: MetricName): Map<number, number> {
  return new Map(spreads?.[metric]?.values.map((value, at) => [finished[at].parameters.seed, value]));
}

/** Returns by how much the first of each pair is better than the second, on average. For cost, less is better. */
export function gainOf(pairs: [SweepCell, SweepCell][], score: ScoreName): Difference | undefined {
  const gains = pairs.flatMap(([first, second]) => {
    const theirs = valuesBySeed(second, score);
    return [...valuesBySeed(first, score)].flatMap(([seed, value]) =>
      theirs.has(seed) ? [{ seed, gain: signOf(first, score) * (value - (theirs.get(seed) as number)) }] : [],
    );
  });
  const bySeed = groupBy(gains, ({ seed }) => String(seed)).map((same) => meanOf(same.map(({ gain }) => gain)));
  if (bySeed.length === 0) return undefined;
  const spread = deviation(bySeed);
  const margin = spread && (criticalValue(bySeed.length - 1) * spread) / Math.sqrt(bySeed.length);
  const mean = meanOf(bySeed);
  const isApart = pairs.every(([first, second]) => {
    const [own, theirs] = [first, second].map(({ spreads }) => spreads?.[score]?.values ?? []);
    const [higher, lower] = signOf(first, score) * mean > 0 ? [own, theirs] : [theirs, own];
    return Math.min(own.length, theirs.length) >= FEWEST_APART && extentOf(higher)[0] > extentOf(lower)[1];
  });
  // One seed has no interval, so only equal scores are a tie there.
  const isTie = margin === undefined ? mean === 0 : Math.abs(mean) + margin <= tieMarginOf(score);
  const isClear = isApart || Math.abs(mean) > (margin ?? Infinity);
  return { mean, margin, verdict: isTie ? "tie" : isClear ? "clear" : "unsure" };
}

export function signOf({ parameters }: SweepCell, score: ScoreName): 1 | -1 {
  return parameters.objective === "cost" && score !== "explained_variance" ? -1 : 1;
}

/** Returns 1 or −1 for a clear difference, and 0 for any other. */
export function directionOf(gain: Difference | undefined): number {
  return gain?.verdict === "clear" ? Math.sign(gain.mean) : 0;
}
