import type { Parameters } from "../experiment/parameters.js";
import { measureAt, scoredCutOf } from "../experiment/recorded-cuts.js";
import { type FlatMeasurements, isFlat, type Measurements } from "../experiment/trial.js";
import { randomScoreOf } from "../trees/audited-score.js";
import type { CutMeasures } from "../trees/cut-measures.js";
import { ratioOf, upperBoundOf } from "../trees/objectives.js";

export type Unit = "percent" | "scientific" | "count" | "seconds" | "number";

export interface Metric<Of = Measurements | FlatMeasurements> {
  unit: Unit;
  of(measurements: Of, parameters: Parameters): number | undefined;
}

/** These are the numbers of a tree, by their columns in trials.csv. One that an old record lacks stays empty. */
const TREE_METRICS = {
  // The scores of the whole tree.
  ratio_audited: {
    unit: "percent",
    of: ({ auditedScore, baselineScore }) =>
      auditedScore === undefined ? undefined : ratioOf(auditedScore, baselineScore),
  },
  ratio_initial: { unit: "percent", of: ({ initial, baselineScore }) => ratioOf(initial.score, baselineScore) },
  ratio_final: { unit: "percent", of: ({ final, baselineScore }) => ratioOf(final.score, baselineScore) },
  ratio_flat: {
    unit: "percent",
    of: ({ flatScore, baselineScore }) => (flatScore === undefined ? undefined : ratioOf(flatScore, baselineScore)),
  },
  ratio_random: {
    unit: "percent",
    of({ upperBound, baselineScore }, { size, objective }) {
      const total = upperBound / (upperBoundOf(size, 1, objective) || 1);
      return ratioOf(randomScoreOf(size, total, objective), baselineScore);
    },
  },
  ratio_ceiling: {
    unit: "percent",
    of: ({ ceiling, baselineScore }) => ceiling && ratioOf(ceiling.score, baselineScore),
  },
  ratio_ceiling_error: {
    unit: "percent",
    of: ({ ceiling, baselineScore }) => ceiling && ceiling.standardError / (baselineScore || 1),
  },
  score: { unit: "scientific", of: ({ final }) => final.score },
  baseline_score: { unit: "scientific", of: ({ baselineScore }) => baselineScore },
  bound_ratio: { unit: "percent", of: ({ final, upperBound }) => ratioOf(final.score, upperBound) },
  // The fairlets, and the search for them.
  fairlets: { unit: "count", of: ({ fairlets }) => fairlets },
  max_fairlet_size: { unit: "count", of: ({ largestFairlet }) => largestFairlet },
  phi_ratio_initial: { unit: "scientific", of: ({ initial }) => initial.phiRatio },
  phi_ratio_final: { unit: "scientific", of: ({ final }) => final.phiRatio },
  swaps: { unit: "count", of: ({ swaps }) => swaps },
  // The fairness of both trees' clusters.
  clusters: { unit: "count", of: ({ audits }) => audits.fair.clusters },
  unfair_share: { unit: "percent", of: ({ audits }) => audits.fair.unfairShare },
  largest_color_share: { unit: "percent", of: ({ audits }) => audits.fair.largestColorShare },
  largest_share_error: { unit: "percent", of: ({ audits }): number | undefined => audits.fair.largestShareError },
  baseline_unfair_share: { unit: "percent", of: ({ audits }) => audits.plain.unfairShare },
  baseline_single_color_share: { unit: "percent", of: ({ audits }) => audits.plain.singleColorShare },
} satisfies Record<string, Metric<Measurements>>;

const TIMES = {
  baseline_seconds: { unit: "seconds", of: ({ seconds }) => seconds.baseline },
  search_seconds: { unit: "seconds", of: ({ seconds }) => seconds.search },
  fair_seconds: { unit: "seconds", of: ({ seconds }) => seconds.search + seconds.tree },
} satisfies Record<string, Metric>;

function cutMetric(unit: Unit, tree: "fair" | "plain", name: keyof CutMeasures): Metric {
  return {
    unit,
    of: ({ cuts }, parameters) => cuts && measureAt(cuts[tree], name, scoredCutOf(cuts.fair, parameters)),
  };
}

/** These measure the cut that a trial scores, and the purity of its tree. */
const CUT_METRICS = {
  explained_variance: cutMetric("percent", "fair", "explainedVariance"),
  baseline_explained_variance: cutMetric("percent", "plain", "explainedVariance"),
  sum_of_squares: cutMetric("number", "fair", "sumOfSquares"),
  cut_balance: cutMetric("number", "fair", "balance"),
  additive_violation: cutMetric("number", "fair", "additiveViolation"),
  largest_cluster_share: cutMetric("percent", "fair", "largestClusterShare"),
  unfair_points_share: cutMetric("percent", "fair", "unfairPointsShare"),
  group_cost_ratio: cutMetric("number", "fair", "groupCostRatio"),
  ari: cutMetric("number", "fair", "ari"),
  purity: { unit: "number", of: (result) => (isFlat(result) ? undefined : result.purity?.fair) },
  clusters_made: { unit: "count", of: (result) => (isFlat(result) ? result.clustersMade : undefined) },
} satisfies Record<string, Metric>;

const BUILT_IN: Record<string, Metric> = {
  ...Object.fromEntries(
    Object.entries<Metric<Measurements>>(TREE_METRICS).map(([name, { unit, of }]): [string, Metric] => [
      name,
      { unit, of: (result, parameters) => (isFlat(result) ? undefined : of(result, parameters)) },
    ]),
  ),
  ...TIMES,
  ...CUT_METRICS,
};

/** This names a number that a user's own method reported. */
export type OwnMetricName = `metric_${string}`;
export type MetricName = keyof typeof TREE_METRICS | keyof typeof TIMES | keyof typeof CUT_METRICS | OwnMetricName;
/** Every record of a tree has these metrics, whichever release stored it. */
export type RequiredMetricName = Exclude<
  keyof typeof TREE_METRICS | keyof typeof TIMES,
  "ratio_flat" | "largest_share_error" | "ratio_audited" | "ratio_ceiling" | "ratio_ceiling_error"
>;
export const CUT_METRIC_NAMES = Object.keys(CUT_METRICS) as MetricName[];

/**
 * A trial has few metrics of its own, but a method could name them differently in each trial, so their number is
 * limited.
 */
const MOST_OWN_METRICS = 100;

export function ownMetricsIn(trials: { result?: Pick<Measurements, "metrics"> }[]): OwnMetricName[] {
  const names = new Set(trials.flatMap(({ result }) => Object.keys(result?.metrics ?? {})));
  return Array.from(names, (name) => `metric_${name}` as const).slice(0, MOST_OWN_METRICS);
}

/** Lists every metric that these trials could have. */
export function metricsIn(trials: { result?: Pick<Measurements, "metrics"> }[]): MetricName[] {
  return [...(Object.keys(BUILT_IN) as MetricName[]), ...ownMetricsIn(trials)];
}

/** Says whether the metric measures a breach. With no constraint it is 0, which is no praise. */
export function needsConstraint(metric: MetricName): boolean {
  return Object.hasOwn(BUILT_IN, metric) && /unfair|violation/.test(metric);
}

export function ownNameOf(metric: OwnMetricName): string {
  return metric.slice("metric_".length);
}

export function metricNamed(name: MetricName): Metric {
  if (Object.hasOwn(BUILT_IN, name)) return BUILT_IN[name];
  const own = ownNameOf(name as OwnMetricName);
  return { unit: "number", of: ({ metrics = {} }) => (Object.hasOwn(metrics, own) ? metrics[own] : undefined) };
}
