// Several findings share these phrases.

import { formatPercent, joined } from "../../base/words.js";
import { promisesFairness } from "../../experiment/parameters.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import { shorten } from "../../own-data/explorer/shorten.js";
import type { Objective } from "../../trees/objectives.js";
import { SCALE_WORDS } from "../axes.js";
import type { ComparedArm, Design } from "../design.js";
import { formatPercentRange } from "../format.js";
import type { MetricName } from "../metrics.js";
import { tieMarginOf } from "../paired.js";
import { cellMeansOf, groupBy, isMeasured, type SweepCell } from "../results.js";

const LONGEST_NAME = 64;

export function shortName(name: string): string {
  return shorten(name, LONGEST_NAME);
}

/** Joins sentences into a paragraph, and leaves out those that do not apply. */
export function paragraphOf(...sentences: (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join(" ");
}

export function quoted({ name }: ComparedArm): string {
  return `“${shortName(name)}”`;
}

/** Formats two scores with as many digits as tell them apart. */
export function formatBoth(first: number, second: number): string[] {
  return [first, second].map((score) => formatPercent(score, Math.abs(first - second) < 0.003 ? 2 : 1));
}

export function formatPoints(gap: number): string {
  const points = Math.abs(100 * gap);
  return `${points.toFixed(points < 0.095 ? 2 : points < 9.95 ? 1 : 0)} percentage points`;
}

/** Returns words such as " with raw features" or " (α = 0.6)", which say at which setting a sentence holds. */
export function atPlace(place: string): string {
  return Object.values(SCALE_WORDS).includes(place) ? ` with ${place} features` : place && ` (${place})`;
}

/** Returns words such as " on BankAge with raw features". It leaves out the dataset if there is only one. */
export function placePhrase({ datasets }: Design, dataset: string, place: string): string {
  return `${datasets.length > 1 ? ` on ${shortName(dataset)}` : ""}${atPlace(place)}`;
}

/** Returns words such as "99.4–99.9% of plain linkage's value and 98% of its revenue". */
export function rangesOf(cells: SweepCell[], metric: MetricName, digits = 1, isFirstMention = true): string {
  const ranges = groupBy(cells.filter(isMeasured), ({ parameters }) => parameters.objective).map((same, at) => {
    const range = formatPercentRange(cellMeansOf(same, metric), digits);
    const whose = !isFirstMention ? "the" : at === 0 ? "plain linkage's" : "its";
    return `${range} of ${whose} ${same[0].parameters.objective}`;
  });
  return joined(ranges);
}

export function scoreSentence({ cells, score }: Design): string {
  const isFair =
    cells.every(({ parameters }) => promisesFairness(parameters)) &&
    cells.some(({ parameters }) => !isUnconstrained(parameters.constraint));
  return `The ${isFair ? "fair " : ""}tree has ${rangesOf(cells, score)}.`;
}

/** Names what the design's score measures: the objective, or the explained variance. */
export function quantityOf({ score }: Design, objective: Objective): string {
  return score === "explained_variance" ? "explained variance" : objective;
}

/** Returns the words that follow a percentage of the design's score. */
export function shareWords({ score }: Design, objective: Objective): string {
  return score === "explained_variance" ? "of the variance explained" : `of plain linkage's ${objective}`;
}

export function tooFewSeeds({ seeds }: Design): string {
  return `${seeds === 1 ? "one seed is" : `${seeds} seeds are`} too few to be sure`;
}

export function withinMargin({ score }: Design): string {
  const points = 100 * tieMarginOf(score);
  return `within ${points} percentage point${points === 1 ? "" : "s"}`;
}

export function tieRuleOf(design: Design): string {
  return `A tie needs the whole 95% interval of the difference to lie ${withinMargin(design)} of zero.`;
}

/** Says at which setting a mean was taken, and over how many of the page's datasets if it has several. */
export function scopeOf(place: string, covered: number, { datasets }: Design): string {
  if (datasets.length === 1) return atPlace(place);
  const which =
    covered === datasets.length
      ? `the ${covered} datasets`
      : `the ${covered} of the ${datasets.length} datasets where both have a result`;
  return `${atPlace(place)}, ${covered > 1 ? "on average over" : "on"} ${which}`;
}
