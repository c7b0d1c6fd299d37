// What a page's "Show" menu offers, and the words that define it.

import type { Objective } from "../trees/objectives.js";
import type { Design } from "./design.js";
import { joined } from "./findings/phrases.js";
import { formatPercentRange } from "./format.js";
import { type MetricName, metricNamed, ownMetricsIn, ownNameOf, type Unit } from "./metrics.js";
import type { Cell } from "./results.js";
import { meanOf, type Spread } from "./statistics.js";

export interface Measure {
  /** Names its files. */
  id: string;
  title: string;
  meaning: string;
  unit: Unit;
  spreadOf(cell: Cell): Spread | undefined;
  /** Set for a share of plain linkage's score. */
  isScore?: boolean;
  isLog?: boolean;
  isOwn?: boolean;
}

const OBJECTIVE_MEANINGS: Record<Objective, string> = {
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
    meaning,
    unit: metricNamed(metric).unit,
    spreadOf: ({ spreads }) => spreads?.[metric],
    ...more,
  };
}

export const SECONDS = measureOf(
  "fair_seconds",
  "Seconds",
  "Seconds are for the search for fairlets and the tree together.",
  { isLog: true },
);
export const UNFAIR = measureOf(
  "unfair_share",
  "Unfair clusters",
  "The share of the clusters, from the fairlets up, that break the constraint.",
);
export const FAIRLETS = measureOf(
  "fairlets",
  "Fairlets",
  "The number of fairlets, which is the most clusters that a cut can have.",
  { isLog: true },
);
export const LARGEST = measureOf(
  "max_fairlet_size",
  "Largest fairlet",
  "The number of points in the largest fairlet.",
  { isLog: true },
);

const HEADROOM: Measure = {
  id: "headroom",
  title: "From random to the ceiling",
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
};

export function qualityOf({ score, objectives }: Design): Measure {
  const meanings = objectives.map((objective) => OBJECTIVE_MEANINGS[objective]).join("; ");
  const which =
    score === "ratio_audited"
      ? "Scores are audited: they give no credit for clusters inside a fairlet."
      : "An earlier release stored some trials, so this is the paper's score, which also credits the unfair clusters inside fairlets; --force computes the audited one.";
  return measureOf(score, "Quality", `100% is plain average linkage, which ignores fairness: ${meanings}. ${which}`, {
    isScore: true,
  });
}

/** The words of the paper's tables and figures. */
export function paperTerms({ objectives }: Design): string {
  const meanings = objectives.map((objective) => OBJECTIVE_MEANINGS[objective]).join("; ");
  return (
    `Plain linkage is average linkage, which ignores fairness: ${meanings}. ${FAIRNESS_MEANING} The cap is the largest ` +
    "share allowed. Initial fairlets are random, and final ones come from the paper's search."
  );
}

/** Quality first. A measure that no cell has is left out. */
export function measuresOf(design: Design): Measure[] {
  const own = ownMetricsIn(design.cells.flatMap(({ finished }) => finished)).map((metric, at) =>
    measureOf(metric, ownNameOf(metric), "The method reported this number itself.", {
      id: `metric-${at + 1}`,
      isOwn: true,
    }),
  );
  const others = [
    ...own,
    HEADROOM,
    SECONDS,
    UNFAIR,
    measureOf(
      "largest_share_error",
      "Share error",
      "The largest gap between a colour's share of a cluster and its share of the sample.",
    ),
    FAIRLETS,
    LARGEST,
    measureOf("phi_ratio_final", "φ/d(V)", "φ sums the distances inside the fairlets, and d(V) all distances.", {
      isLog: true,
    }),
    measureOf(
      "ratio_final",
      "The paper's score",
      "The paper's score also credits the unfair clusters inside fairlets, so larger fairlets win it for free.",
      { isScore: true },
    ),
    measureOf(
      "baseline_unfair_share",
      "Unfair in the plain tree",
      "The share of plain average linkage's clusters that break the constraint.",
    ),
  ];
  const quality = qualityOf(design);
  return [quality, ...others.filter(({ id, spreadOf }) => id !== quality.id && design.cells.some(spreadOf))];
}

/** Where these cells' scores could lie. */
export function scaleNote(cells: Cell[], objectives: Objective[]): string {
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
