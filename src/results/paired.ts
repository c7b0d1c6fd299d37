// Differences between cells on the same seeds. The datasets are fixed and the seeds drawn, so a seed is one observation.
import { deviation } from "d3-array";
import jStat from "jstat";
import type { MetricName } from "./metrics.js";
import { type Cell, groupBy } from "./results.js";
import { extentOf, meanOf } from "./statistics.js";

export interface Difference {
  mean: number;
  /** Half the width of the 95% interval. One seed has none. */
  margin?: number;
  /** Whether, in every pair, all seeds of one cell lie beyond all of the other. One wild seed then cannot make a tie. */
  isApart?: boolean;
}

/** A score that differs by less than this is printed alike. */
const LEAST_SHOWN = 5e-5;
/** Fewer seeds than this often lie apart by chance. */
const FEWEST_APART = 3;

const criticalValues: number[] = [];

function criticalValue(degreesOfFreedom: number): number {
  criticalValues[degreesOfFreedom] ??= jStat.studentt.inv(0.975, degreesOfFreedom);
  return criticalValues[degreesOfFreedom];
}

function valuesBySeed({ finished, spreads }: Cell, metric: MetricName): Map<number, number> {
  return new Map(spreads?.[metric]?.values.map((value, at) => [finished[at].parameters.seed, value]));
}

/** By how much the first of each pair is better than the second, on average. For cost, less is better. */
export function gainOf(pairs: [Cell, Cell][], score: MetricName): Difference | undefined {
  const gains = pairs.flatMap(([first, second]) => {
    const theirs = valuesBySeed(second, score);
    return [...valuesBySeed(first, score)].flatMap(([seed, value]) =>
      theirs.has(seed) ? [{ seed, gain: signOf(first) * (value - (theirs.get(seed) as number)) }] : [],
    );
  });
  const bySeed = groupBy(gains, ({ seed }) => String(seed)).map((same) => meanOf(same.map(({ gain }) => gain)));
  if (bySeed.length === 0) return undefined;
  const spread = deviation(bySeed);
  const margin = spread && (criticalValue(bySeed.length - 1) * spread) / Math.sqrt(bySeed.length);
  const mean = meanOf(bySeed);
  const isApart = pairs.every(([first, second]) => {
    const [own, theirs] = [first, second].map(({ spreads }) => spreads?.[score]?.values ?? []);
    const [higher, lower] = signOf(first) * mean > 0 ? [own, theirs] : [theirs, own];
    return Math.min(own.length, theirs.length) >= FEWEST_APART && extentOf(higher)[0] > extentOf(lower)[1];
  });
  return { mean, margin, isApart };
}

export function signOf({ parameters }: Cell): 1 | -1 {
  return parameters.objective === "cost" ? -1 : 1;
}

/** 1 or −1 for a clear difference, and 0 for a tie. One seed goes by its mean, and the page says so. */
export function directionOf(gain: Difference | undefined): number {
  return gain && Math.abs(gain.mean) > Math.max(gain.isApart ? 0 : (gain.margin ?? 0), LEAST_SHOWN)
    ? Math.sign(gain.mean)
    : 0;
}
