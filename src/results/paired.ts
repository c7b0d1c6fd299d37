// The one test that the pages use: the two-sided paired t-test, with Holm's correction. The datasets are fixed and the
// seeds are drawn, so a seed is one observation.
import { deviation, sort } from "d3-array";
import jStat from "jstat";
import { meanOf } from "./statistics.js";

/** One seed gives no interval and no p-value. */
export interface PairedTest {
  seeds: number;
  difference: number;
  /** These bound the 95% interval. */
  low?: number;
  high?: number;
  pValue?: number;
}

const criticalValues: number[] = [];

export function pairedTest(differences: number[]): PairedTest {
  const [seeds, difference, spread] = [differences.length, meanOf(differences), deviation(differences)];
  if (spread === undefined) return { seeds, difference };
  const [error, freedom] = [spread / Math.sqrt(seeds), seeds - 1];
  criticalValues[freedom] ??= jStat.studentt.inv(0.975, freedom);
  const pValue = difference === 0 ? 1 : jStat.ibeta(freedom / (freedom + (difference / error) ** 2), freedom / 2, 0.5);
  const margin = criticalValues[freedom] * error;
  return { seeds, difference, low: difference - margin, high: difference + margin, pValue };
}

/** Adjusts the p-values so that the chance of any false claim among them stays at the level that they are read at (Holm, 1979). */
export function withHolm<Test extends PairedTest>(tests: Test[]): (Test & { pHolm?: number })[] {
  const ranked = sort(
    tests.filter(({ pValue }) => pValue !== undefined),
    ({ pValue }) => pValue,
  );
  const adjusted = new Map<Test, number>();
  let highest = 0;
  for (const [rank, test] of ranked.entries()) {
    highest = Math.max(highest, Math.min(1, (ranked.length - rank) * (test.pValue as number)));
    adjusted.set(test, highest);
  }
  return tests.map((test) => ({ ...test, pHolm: adjusted.get(test) }));
}
