// This file writes the headline of each part of the paper.
import { distinct } from "../../base/arrays.js";
import { formatCount, formatPercent, joined } from "../../base/words.js";
import type { PaperPart } from "../../experiment/config/schema.js";
import type { Design } from "../design.js";
import { formatPercentRange, significant } from "../format.js";
import { compareWithPaper, isMisprinted, type PaperComparison, protocolChangesOf } from "../paper-comparison.js";
import { conditionMeansOf, type Experiment, isMeasured } from "../results.js";
import { meanOf } from "../statistics.js";
import { practicalityClaim, unfairnessClaim } from "./claims.js";
import { randomTreeFinding, shuffleFinding } from "./controls.js";
import { paragraphOf, rangesOf, scoreSentence } from "./phrases.js";

/** These parts vary what the paper does not. Their cells are controls, and never follow its protocol. */
const CONTROLS: Partial<Record<PaperPart, (experiment: Experiment) => string | undefined>> = {
  chance: shuffleFinding,
  "random-tree": (experiment) => {
    const finding = randomTreeFinding(experiment);
    return finding && `${finding} So the scale of the paper's tables starts there, and not at 0%.`;
  },
};

const FIGURES: Partial<Record<PaperPart, (experiment: Experiment) => string | undefined>> = {
  unfairness(experiment) {
    const shares = conditionMeansOf(experiment.conditions, "baseline_unfair_share");
    return `${unfairnessClaim(experiment).finding} Over the datasets and sizes below, ${formatPercentRange(shares, 0)} of their clusters break the cap.`;
  },
  runtime: (experiment) => practicalityClaim(experiment).finding,
  swaps: swapsFinding,
};

export function publishedCellsOf(experiment: Experiment): PaperComparison[] {
  return compareWithPaper([experiment]).filter(({ published }) =>
    experiment.manifest.reproduces.includes(`table-${published.table}` as PaperPart),
  );
}

/**
 * Returns nothing unless the config still asks the question of a part of the paper. An edit may have made it a sweep.
 */
export function paperHeadline(experiment: Experiment, design: Design): string | undefined {
  const [part] = experiment.manifest.reproduces;
  if (!part || part === "cuts" || !design.conditions.some(isMeasured)) return undefined;
  if (CONTROLS[part]) return design.numbers.length === 0 ? CONTROLS[part](experiment) : undefined;
  if (design.series.length > 1 || design.numbers.some(({ key }) => key !== "size")) return undefined;
  if (FIGURES[part]) return FIGURES[part](experiment);
  const cells = publishedCellsOf(experiment).filter(({ cell, unjudged }) => cell ?? unjudged);
  if (cells.length === 0) return undefined;
  const verdict = experiment.manifest.synthetic ? undefined : (whyUnjudged(cells) ?? matchFinding(cells));
  return paragraphOf(verdict, tableFinding(cells, design));
}

export function whyUnjudged(comparisons: PaperComparison[]): string | undefined {
  const departures = distinct(comparisons.flatMap(({ unjudged }) => (unjudged ? protocolChangesOf(unjudged) : [])));
  if (departures.length === 0) return undefined;
  const which = comparisons.some(({ cell }) => cell) ? "Some results have" : "There is";
  return `${which} no verdict, because this run has ${joined(departures.slice(0, 3))}, and the rule is fixed for the paper's settings with seeds 0 to 4.`;
}

function matchFinding(comparisons: PaperComparison[]): string | undefined {
  const judged = comparisons.filter(({ verdict }) => verdict === "matches" || verdict === "differs");
  const differing = judged.filter(({ verdict }) => verdict === "differs");
  if (judged.length === 0) return undefined;
  if (differing.length === 0)
    return `All ${judged.length} published results${judged.length < comparisons.length ? " that have finished" : ""} match.`;
  const misprinted = differing.filter(({ published }) => isMisprinted(published)).length;
  const excuse = misprinted > 0 ? `, and ${misprinted} of the others are in a misprinted row` : "";
  return `${judged.length - differing.length} of the ${judged.length} published results match${excuse}.`;
}

function tableFinding(comparisons: PaperComparison[], design: Design): string {
  const { metric } = comparisons[comparisons.length - 1];
  const cells = design.conditions.filter(isMeasured);
  if (metric === "bound_ratio")
    return `The fair tree reaches ${rangesOf(cells, metric, 0).replace(/plain linkage's|its/g, "the bound on")}.`;
  if (metric === "search_seconds") {
    const slowest = cells.reduce((most, cell) => (cell.spreads[metric].mean > most.spreads[metric].mean ? cell : most));
    return `The search takes at most ${significant(slowest.spreads[metric].mean, 2)} s, at ${formatCount(slowest.parameters.size)} points. The paper's times are from other code and hardware, and are not judged.`;
  }
  if (metric === "ratio_final") return scoreSentence({ ...design, leading: metric });
  const left = cells.map(({ spreads }) => spreads.phi_ratio_final.mean / (spreads.phi_ratio_initial.mean || 1));
  return `The search leaves ${formatPercentRange(left, 0)} of φ, the sum of the distances inside the fairlets.`;
}

function swapsFinding({ conditions: cells }: Experiment): string {
  const [swaps, phiBefore, phiAfter, before, after] = (
    ["swaps", "phi_ratio_initial", "phi_ratio_final", "ratio_initial", "ratio_final"] as const
  ).map((metric) => meanOf(conditionMeansOf(cells, metric)));
  return (
    `In about ${formatCount(significant(swaps, 2))} swaps, the search cuts φ, the sum of the distances inside the fairlets, to ${formatPercent(phiAfter / (phiBefore || 1), 0)} of its start. ` +
    `The tree's ${cells[0].parameters.objective} goes from ${formatPercent(before)} to ${formatPercent(after)} of plain linkage's.`
  );
}
