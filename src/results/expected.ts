import jStat from "jstat";
import type { Expected } from "../experiment/config/schema.js";
import type { MetricName } from "./metrics.js";
import { errorsApart, type Verdict } from "./paper-comparison.js";
import type { Experiment } from "./results.js";

export interface ExpectedCheck {
  figure: Expected["figures"][number];
  ours?: { mean: number; error: number; z: number };
  verdict: Verdict;
}

/** Returns the critical value of Student's t, two-sided at 1%, for two means of this many seeds each. */
export function largestZFor(seeds: number): number {
  return jStat.studentt.inv(0.995, 2 * seeds - 2);
}

/**
 * Applies the rule for the paper's results to a config's `expected`. A figure needs one condition, with seeds 0 to n − 1
 * finished.
 */
export function checkExpected({ manifest: { expected, synthetic }, conditions }: Experiment): ExpectedCheck[] {
  // Stand-ins are never compared with published figures.
  return ((!synthetic && expected?.figures) || []).map((figure) => {
    const { size, seeds } = expected as Expected;
    const found = conditions.filter(
      ({ dataset, parameters }) => dataset.name === figure.dataset && parameters.size === size,
    );
    const isWhole = found.length === 1 && found[0].finished.every(({ parameters }) => parameters.seed < seeds);
    const spread = isWhole ? found[0].spreads?.[figure.metric as MetricName] : undefined;
    if (spread?.values?.length !== seeds) return { figure, verdict: "missing" };
    const error = (spread.std ?? 0) / Math.sqrt(seeds);
    const z = errorsApart(spread.mean, figure.mean, Math.hypot(error, figure.error));
    return { figure, ours: { mean: spread.mean, error, z }, verdict: z <= largestZFor(seeds) ? "matches" : "differs" };
  });
}
