// This file lists the measures that a page's "Show" menu offers, with the words that define them.

import { joined, plural } from "../base/words.js";
import type { Objective } from "../trees/objectives.js";
import type { Axis } from "./axes.js";
import type { Design } from "./design.js";
import { capitalized, formatPercentRange } from "./format.js";
import { type MetricName, metricNamed, needsConstraint, ownMetricsIn, ownNameOf, type Unit } from "./metrics.js";
import { type Condition, conditionMeansOf, groupBy, isJudged } from "./results.js";
import { extentOf, type SeedSpread } from "./statistics.js";

export interface PageMeasure {
  /** The measure's files are named after its id. */
  id: string;
  metric: MetricName;
  /** This is a short name, for an axis or a column. */
  title: string;
  /** This name is used in the Show menu and above a chart. */
  menuTitle: string;
  meaning: string;
  unit: Unit;
  spreadOf(condition: Condition): SeedSpread | undefined;
  /** This is set for a share of plain linkage's score. */
  isScore?: boolean;
  /** This is set for a measure of a cut, which a tree with too few fairlets lacks. */
  isOfCut?: boolean;
  /** This metric is the same measure of plain average linkage, which is shown beside it. */
  baseline?: MetricName;
  /** The trade-off shows its measure against this one. */
  against?: PageMeasure;
  /** This is unset for a measure that only describes a tree, so that no value of it is best. */
  better?: "higher" | "lower";
  isFromZero?: boolean;
  isLog?: boolean;
  isOwn?: boolean;
}

const OBJECTIVE_MEANINGS: Record<Objective, string> = {
  value: "value rewards parting distant points near the top of the tree",
  revenue: "revenue rewards joining similar points near the bottom",
  cost: "cost counts against parting similar points near the top, so less is better",
};

export const FAIRNESS_MEANING =
  "A cluster is fair if each group has a share of it that the constraint allows; fairlets are a tree's smallest fair clusters.";

function pageMeasure(
  metric: MetricName,
  given: Pick<PageMeasure, "title" | "meaning"> & Partial<PageMeasure>,
): PageMeasure {
  const { unit } = metricNamed(metric);
  const spreadOf: PageMeasure["spreadOf"] = (condition) =>
    !needsConstraint(metric) || isJudged(condition) ? condition.spreads?.[metric] : undefined;
  return { id: metric, metric, menuTitle: given.title, unit, spreadOf, ...given };
}

export const SECONDS = pageMeasure("fair_seconds", {
  title: "Seconds",
  menuTitle: "Time to build the tree",
  meaning: "The time is that of the search for fairlets and the tree together.",
  isLog: true,
  better: "lower",
});
export const UNFAIR = pageMeasure("unfair_share", {
  title: "Unfair clusters",
  menuTitle: "Unfair clusters in the whole tree",
  meaning: "This is the share of all the tree's clusters, from the fairlets up, that break the constraint.",
  isFromZero: true,
});
export const FAIRLETS = pageMeasure("fairlets", {
  title: "Fairlets",
  menuTitle: "Number of fairlets",
  meaning: "The number of fairlets is the most clusters that a cut can have.",
  isLog: true,
});
export const LARGEST = pageMeasure("max_fairlet_size", {
  title: "Largest fairlet",
  menuTitle: "Size of the largest fairlet",
  meaning: "This is the number of points in the largest fairlet.",
  isLog: true,
});
const SHARE_ERROR = pageMeasure("largest_share_error", {
  title: "Share error",
  menuTitle: "Largest distortion of a group's share",
  meaning: "The share error is the largest gap between a group's share of a cluster and its share of the sample.",
  isFromZero: true,
  better: "lower",
});
const PHI = pageMeasure("phi_ratio_final", {
  title: "φ/d(V)",
  menuTitle: "Distances inside the fairlets",
  meaning: "φ sums the distances inside the fairlets, and d(V) sums all distances.",
  isLog: true,
  better: "lower",
});
const PLAIN_UNFAIR = pageMeasure("baseline_unfair_share", {
  title: "Unfair in the plain tree",
  menuTitle: "Unfair clusters in the plain tree",
  meaning: "This is the share of plain average linkage's clusters that break the constraint.",
  isFromZero: true,
});
const PURITY = pageMeasure("purity", {
  title: "Dendrogram purity",
  menuTitle: "Agreement with the true classes, of the whole tree",
  meaning: "Dendrogram purity is 1 if each true class is one branch of the tree.",
  better: "higher",
});
const PAPER_SCORE = pageMeasure("ratio_final", {
  title: "The paper's score",
  menuTitle: "Score as the paper counts it",
  meaning: "The paper's score also credits the unfair clusters inside fairlets, so larger fairlets win it for free.",
  isScore: true,
});

function auditedMeasureOf({ objectives }: Design): PageMeasure {
  const meanings = objectives.map((objective) => OBJECTIVE_MEANINGS[objective]).join("; ");
  const meaning = `100% is the score of plain average linkage, which ignores fairness: ${meanings}. Scores are audited: they give no credit for clusters inside a fairlet.`;
  return pageMeasure("ratio_audited", { title: "Score of the whole tree", meaning, isScore: true });
}

const VARIANCE_MEANING =
  "The explained variance is the share of the features' variance that lies between the clusters, so more is better.";

const CUT_MEASURES = [
  pageMeasure("explained_variance", {
    title: "Variance explained",
    meaning: VARIANCE_MEANING,
    baseline: "baseline_explained_variance",
    better: "higher",
  }),
  pageMeasure("ari", {
    title: "Adjusted Rand index",
    menuTitle: "Agreement with the true classes",
    meaning: "The adjusted Rand index is 1 if the clusters are the true classes, and about 0 for random clusters.",
    better: "higher",
  }),
  pageMeasure("cut_balance", {
    title: "Balance",
    meaning:
      "The balance is 1 if every cluster mirrors the sample, 0.5 if some group has half or twice its share somewhere, and 0 if a cluster lacks a group.",
    better: "higher",
    isFromZero: true,
  }),
  pageMeasure("additive_violation", {
    title: "Additive violation",
    meaning: "The additive violation is the most points by which a group lies outside its bounds in any cluster.",
    better: "lower",
    isFromZero: true,
  }),
  pageMeasure("sum_of_squares", {
    title: "Sum of squares",
    meaning: "This is the k-means cost: the squared distances of the points to their clusters' centres, summed.",
    better: "lower",
  }),
  pageMeasure("largest_cluster_share", {
    title: "Largest cluster",
    menuTitle: "Size of the largest cluster",
    meaning: "This is the largest cluster's share of the points.",
    isFromZero: true,
  }),
  pageMeasure("unfair_points_share", {
    title: "Points in unfair clusters",
    meaning: "This is the share of the points whose cluster breaks the constraint.",
    isFromZero: true,
  }),
  pageMeasure("group_cost_ratio", {
    title: "Group cost ratio",
    menuTitle: "How unequally the groups are fitted",
    meaning:
      "Each group has a mean squared distance to its clusters' centres. The ratio is the greatest of those over the least, so 1 is equal.",
    better: "lower",
  }),
];

/** A sweep of `clusters` has no single cut to name in the titles. */
function cutMeasuresOf({ cut }: Design): PageMeasure[] {
  const atCut = cut ? `, at ${plural(cut, "cluster")}` : "";
  return CUT_MEASURES.map((measure) => ({ ...measure, menuTitle: measure.menuTitle + atCut, isOfCut: true }));
}

/** Defines the terms of the paper's tables and figures. */
export function paperTerms({ objectives }: Design): string {
  const meanings = objectives.map((objective) => OBJECTIVE_MEANINGS[objective]).join("; ");
  return (
    `Plain linkage is average linkage, which ignores fairness: ${meanings}. ${FAIRNESS_MEANING} The cap is the largest ` +
    "share allowed. Initial fairlets are random, and final ones come from the paper's search."
  );
}

/** A measure differs in an experiment if, on some dataset, its least mean is below this share of its greatest. */
const ALIKE = 0.9;
/** The paper's score is offered if it is further than this from the audited one. */
const SAME_SCORE = 0.001;

/**
 * Picks the measures for the Show menu. The two that rank methods come first, and time is always there. Any other is
 * offered only if it differs between conditions.
 */
export function pageMeasuresOf(design: Design): PageMeasure[] {
  const { conditions, axes, experiment } = design;
  const own = ownMetricsIn(experiment.trials).map((metric, at) =>
    pageMeasure(metric, {
      title: ownNameOf(metric),
      meaning: "The method reported this number itself.",
      id: `metric-${at + 1}`,
      isOwn: true,
    }),
  );
  const isOfCuts = design.leading === "explained_variance";
  const [variance, ari, balance, ...ofCut] = design.cut || isOfCuts ? cutMeasuresOf(design) : [];
  const leading = isOfCuts ? [variance, auditedMeasureOf(design)] : [auditedMeasureOf(design), variance];
  const opensWithTradeOff = experiment.manifest.opensWith === "trade-off";
  const tradeOff =
    variance && (opensWithTradeOff || axes.some(isTradedOff)) && conditions.some(balance.spreadOf)
      ? [
          {
            ...variance,
            id: TRADE_OFF,
            menuTitle: "The trade-off: variance explained against balance",
            against: balance,
          },
        ]
      : [];
  const always = [
    ...(opensWithTradeOff ? [...tradeOff, ...leading] : [...leading, ...tradeOff]),
    balance,
    ari,
    PURITY,
    ...own,
    SECONDS,
  ];
  const others = [...ofCut, UNFAIR, SHARE_ERROR, FAIRLETS, LARGEST, PHI, PLAIN_UNFAIR];
  const panels = groupBy(conditions, ({ dataset, parameters }) => `${parameters.objective} ${dataset.name}`);
  const differs = ({ spreadOf }: PageMeasure): boolean =>
    panels.some((panel) => {
      const [least, most] = extentOf(panel.flatMap((condition) => spreadOf(condition)?.mean ?? []).map(Math.abs));
      return least < ALIKE * most;
    });
  const partsFromAudited = ({ spreads }: Condition): boolean =>
    Math.abs((spreads?.ratio_final?.mean ?? 0) - (spreads?.ratio_audited?.mean ?? 0)) > SAME_SCORE;
  const offered = [...always, ...others.filter(differs)].filter(
    (measure) => measure && conditions.some(measure.spreadOf),
  );
  if (conditions.some(partsFromAudited))
    offered.splice(design.leading === "ratio_final" ? 0 : offered.length, 0, PAPER_SCORE);
  return offered.length > 0 ? offered : leading.slice(0, 1);
}

export const TRADE_OFF = "trade-off";

/** A method trades quality for fairness by its constraint, or by an option of its own. */
export function isTradedOff({ key }: Axis): boolean {
  return key === "constraint" || key.startsWith("option-");
}

/** Says which way is better, if either is. */
export function betterOf({ isScore, better }: PageMeasure, objective: Objective): PageMeasure["better"] {
  return isScore ? (objective === "cost" ? "lower" : "higher") : better;
}

/** Names a measure under one objective, as the heading of a column. */
export function headingOf(
  { metric, title, isScore, isOfCut }: PageMeasure,
  objective: Objective,
  design: Design,
): string {
  if (isScore) return `${capitalized(objective)}${metric === "ratio_final" ? ", as the paper counts it" : ""}`;
  const atCut =
    isOfCut && design.cut ? ` ${metric === "explained_variance" ? "by" : "at"} ${plural(design.cut, "cluster")}` : "";
  return `${title}${atCut}${design.objectives.length > 1 ? `, of the ${objective} tree` : ""}`;
}

/** Says between which bounds these conditions' scores could lie. */
export function scaleNote(conditions: Condition[], objectives: Objective[]): string {
  const rangesOf = (metric: MetricName): string[] =>
    objectives.flatMap((objective) => {
      const own = conditions.filter(({ parameters }) => parameters.objective === objective);
      const means = conditionMeansOf(own, metric).filter(Boolean);
      return means.length > 0
        ? [`${formatPercentRange(means, 0)}${objectives.length > 1 ? ` in ${objective}` : ""}`]
        : [];
    });
  const [random, ceiling] = [rangesOf("ratio_random"), rangesOf("ratio_ceiling")];
  return random.length === 0
    ? ""
    : `A random tree has ${joined(random)}${ceiling.length > 0 ? `; no tree can do better than an estimated ${joined(ceiling)}` : ""}.`;
}
