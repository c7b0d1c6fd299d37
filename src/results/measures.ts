// What a page's "Show" menu offers, and the words that define it.

import { joined, plural } from "../base/words.js";
import type { Objective } from "../trees/objectives.js";
import type { Design } from "./design.js";
import { formatPercentRange } from "./format.js";
import { type MetricName, metricNamed, ownMetricsIn, ownNameOf, type Unit } from "./metrics.js";
import { tieMarginOf } from "./paired.js";
import type { SweepCell } from "./results.js";
import { groupBy } from "./results.js";
import { extentOf, meanOf, type Spread } from "./statistics.js";

export interface Measure {
  /** Names its files. */
  id: string;
  /** A short name, for an axis or a column. */
  title: string;
  /** The name in the Show menu and above a chart. */
  menuTitle: string;
  meaning: string;
  unit: Unit;
  spreadOf(cell: SweepCell): Spread | undefined;
  /** Set for a share of plain linkage's score. */
  isScore?: boolean;
  /** Set for a measure of a cut, which a tree with too few fairlets lacks. */
  isOfCut?: boolean;
  /** The same measure of plain average linkage, to show beside it. */
  baseline?: MetricName;
  /** The number that must differ between cells for the menu to offer this measure. By default it is the mean. */
  offeredFor?(cell: SweepCell): number | undefined;
  isFromZero?: boolean;
  isLog?: boolean;
  isOwn?: boolean;
}

export const OBJECTIVE_MEANINGS: Record<Objective, string> = {
  value: "value rewards parting distant points near the top of the tree",
  revenue: "revenue rewards joining similar points near the bottom",
  cost: "cost counts against parting similar points near the top, so less is better",
};

export const FAIRNESS_MEANING =
  "A cluster is fair if each colour, or group, has a share of it that the constraint allows; fairlets are a tree's smallest fair clusters.";

function measureOf(metric: MetricName, title: string, meaning: string, more: Partial<Measure> = {}): Measure {
  return {
    id: metric,
    title,
    menuTitle: title,
    meaning,
    unit: metricNamed(metric).unit,
    spreadOf: ({ spreads }) => spreads?.[metric],
    ...more,
  };
}

export const SECONDS = measureOf(
  "fair_seconds",
  "Seconds",
  "The time is that of the search for fairlets and the tree together.",
  {
    menuTitle: "Time to build the tree",
    isLog: true,
  },
);
export const UNFAIR = measureOf(
  "unfair_share",
  "Unfair clusters",
  "This is the share of all the tree's clusters, from the fairlets up, that break the constraint.",
  { menuTitle: "Unfair clusters in the whole tree", isFromZero: true },
);
export const FAIRLETS = measureOf(
  "fairlets",
  "Fairlets",
  "The number of fairlets is the most clusters that a cut can have.",
  {
    menuTitle: "Number of fairlets",
    isLog: true,
  },
);
export const LARGEST = measureOf(
  "max_fairlet_size",
  "Largest fairlet",
  "This is the number of points in the largest fairlet.",
  {
    menuTitle: "Size of the largest fairlet",
    isLog: true,
  },
);

const HEADROOM: Measure = {
  id: "headroom",
  title: "From random to the ceiling",
  menuTitle: "Score, from a random tree's to the best possible",
  meaning:
    "0% is a random tree's score, and 100% the ceiling: an estimate of the best that any tree could do, fair or not.",
  unit: "percent",
  spreadOf({ spreads }) {
    const { ratio_audited: score, ratio_ceiling: ceiling, ratio_random: random } = spreads ?? {};
    const values =
      ceiling &&
      score?.values.map((value, at) => {
        const floor = random?.values[at] ?? 0;
        return ceiling.values[at] === floor ? 1 : (value - floor) / (ceiling.values[at] - floor);
      });
    return values && { mean: meanOf(values), values };
  },
  // It only rescales the score, so it adds something only where the scale differs.
  offeredFor: ({ spreads }) => spreads && 1 - spreads.ratio_random.mean,
};

export function treeScoreOf({ treeScore, objectives }: Design): Measure {
  const meanings = objectives.map((objective) => OBJECTIVE_MEANINGS[objective]).join("; ");
  const which =
    treeScore === "ratio_audited"
      ? "Scores are audited: they give no credit for clusters inside a fairlet."
      : "An earlier release stored some trials, so this is the paper's score, which also credits the unfair clusters inside fairlets.";
  const meaning = `100% is the score of plain average linkage, which ignores fairness: ${meanings}. ${which}`;
  return measureOf(treeScore, "Score of the whole tree", meaning, { isScore: true });
}

export const VARIANCE_MEANING =
  "The explained variance is the share of the features' variance that lies between the clusters, so more is better.";

/** The measures of a cut. A sweep of `clusters` has no one cut to name in their titles. */
function cutMeasuresOf({ cut }: Design): Measure[] {
  const atCut = (
    metric: MetricName,
    title: string,
    menuTitle: string,
    meaning: string,
    more: Partial<Measure> = {},
  ): Measure =>
    measureOf(metric, title, meaning, {
      menuTitle: cut ? `${menuTitle}, at ${plural(cut, "cluster")}` : menuTitle,
      isOfCut: true,
      ...more,
    });
  return [
    atCut("explained_variance", "Variance explained", "Variance explained", VARIANCE_MEANING, {
      baseline: "baseline_explained_variance",
    }),
    atCut(
      "ari",
      "Adjusted Rand index",
      "Agreement with the true classes",
      "The adjusted Rand index is 1 if the clusters are the true classes, and about 0 for random clusters.",
    ),
    atCut(
      "largest_cluster_share",
      "Largest cluster",
      "Size of the largest cluster",
      "This is the largest cluster's share of the points.",
      { isFromZero: true },
    ),
    atCut(
      "unfair_points_share",
      "Points in unfair clusters",
      "Points in unfair clusters",
      "This is the share of the points whose cluster breaks the constraint.",
      { isFromZero: true },
    ),
    atCut(
      "group_cost_ratio",
      "Group cost ratio",
      "How unequally the groups are fitted",
      "Each group has a mean squared distance to its clusters' centres. The ratio is the greatest of those over the least, so 1 is equal.",
    ),
  ];
}

/** The words of the paper's tables and figures. */
export function paperTerms({ objectives }: Design): string {
  const meanings = objectives.map((objective) => OBJECTIVE_MEANINGS[objective]).join("; ");
  return (
    `Plain linkage is average linkage, which ignores fairness: ${meanings}. ${FAIRNESS_MEANING} The cap is the largest ` +
    "share allowed. Initial fairlets are random, and final ones come from the paper's search."
  );
}

/** A measure differs in an experiment if, on some dataset, its least mean is below this share of its greatest. */
const ALIKE = 0.9;

/** The measures for the Show menu. The two that methods are ranked by lead, and time is always there. The others must differ. */
export function measuresOf(design: Design): Measure[] {
  const own = ownMetricsIn(design.cells.flatMap(({ finished }) => finished)).map((metric, at) =>
    measureOf(metric, ownNameOf(metric), "The method reported this number itself.", {
      id: `metric-${at + 1}`,
      isOwn: true,
    }),
  );
  const isCutSweep = design.score === "explained_variance";
  const [variance, ari, ...ofCut] = design.cut || isCutSweep ? cutMeasuresOf(design) : [];
  const purity = measureOf(
    "purity",
    "Dendrogram purity",
    "Dendrogram purity is 1 if each true class is one branch of the tree.",
    { menuTitle: "Agreement with the true classes, of the whole tree" },
  );
  const always = [
    ...(isCutSweep ? [variance, treeScoreOf(design)] : [treeScoreOf(design), variance]),
    ari,
    purity,
    ...own,
    SECONDS,
  ];
  const others = [
    ...ofCut,
    UNFAIR,
    measureOf(
      "largest_share_error",
      "Share error",
      "The share error is the largest gap between a group's share of a cluster and its share of the sample.",
      { menuTitle: "Largest distortion of a group's share", isFromZero: true },
    ),
    FAIRLETS,
    LARGEST,
    measureOf("phi_ratio_final", "φ/d(V)", "φ sums the distances inside the fairlets, and d(V) sums all distances.", {
      menuTitle: "Distances inside the fairlets",
      isLog: true,
    }),
    measureOf(
      "baseline_unfair_share",
      "Unfair in the plain tree",
      "This is the share of plain average linkage's clusters that break the constraint.",
      {
        menuTitle: "Unfair clusters in the plain tree",
        isFromZero: true,
      },
    ),
    HEADROOM,
  ];
  const panels = groupBy(design.cells, ({ dataset, parameters }) => `${parameters.objective} ${dataset.name}`);
  const differs = ({ spreadOf, offeredFor = (cell) => spreadOf(cell)?.mean }: Measure): boolean =>
    panels.some((cells) => {
      const [least, most] = extentOf(cells.flatMap((cell) => offeredFor(cell) ?? []).map(Math.abs));
      return least < ALIKE * most;
    });
  const paperScore = measureOf(
    "ratio_final",
    "The paper's score",
    "The paper's score also credits the unfair clusters inside fairlets, so larger fairlets win it for free.",
    { menuTitle: "Score as the paper counts it", isScore: true },
  );
  const partsFromAudited = ({ spreads }: SweepCell): boolean =>
    spreads?.ratio_audited !== undefined &&
    Math.abs(spreads.ratio_final.mean - spreads.ratio_audited.mean) > tieMarginOf("ratio_final");
  const offered = [
    ...always,
    ...others.filter(differs),
    ...(design.treeScore === "ratio_audited" && design.cells.some(partsFromAudited) ? [paperScore] : []),
  ];
  return offered.filter((measure, at) => at === 0 || (measure && design.cells.some(measure.spreadOf)));
}

/** Where these cells' scores could lie. */
export function scaleNote(cells: SweepCell[], objectives: Objective[]): string {
  const rangesOf = (metric: MetricName): string[] =>
    objectives.flatMap((objective) => {
      const means = cells.flatMap(
        ({ parameters, spreads }) => (parameters.objective === objective && spreads?.[metric]?.mean) || [],
      );
      return means.length > 0
        ? [`${formatPercentRange(means, 0)}${objectives.length > 1 ? ` in ${objective}` : ""}`]
        : [];
    });
  const [random, ceiling] = [rangesOf("ratio_random"), rangesOf("ratio_ceiling")];
  return random.length === 0
    ? ""
    : `A random tree has ${joined(random)}${ceiling.length > 0 ? `; no tree can do better than an estimated ${joined(ceiling)}` : ""}.`;
}
