// Several findings share these phrases.

import { joined } from "../../base/words.js";
import { promisesFairness } from "../../experiment/parameters.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import { shorten } from "../../own-data/explorer/shorten.js";
import type { Design } from "../design.js";
import { formatPercentRange } from "../format.js";
import type { MetricName } from "../metrics.js";
import { type Condition, conditionMeansOf, groupBy, isMeasured } from "../results.js";

const LONGEST_NAME = 64;

export function shortName(name: string): string {
  return shorten(name, LONGEST_NAME);
}

/** Joins sentences into a paragraph, and leaves out those that do not apply. */
export function paragraphOf(...sentences: (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join(" ");
}

/** Returns words such as "99.4–99.9% of plain linkage's value and 98% of its revenue". */
export function rangesOf(conditions: Condition[], metric: MetricName, digits = 1, isFirstMention = true): string {
  const ranges = groupBy(conditions.filter(isMeasured), ({ parameters }) => parameters.objective).map((same, at) => {
    const range = formatPercentRange(conditionMeansOf(same, metric), digits);
    const whose = !isFirstMention ? "the" : at === 0 ? "plain linkage's" : "its";
    return `${range} of ${whose} ${same[0].parameters.objective}`;
  });
  return joined(ranges);
}

export function scoreSentence({ conditions, leading }: Design): string {
  const isFair =
    conditions.every(({ parameters }) => promisesFairness(parameters)) &&
    conditions.some(({ parameters }) => !isUnconstrained(parameters.constraint));
  if (leading === "explained_variance")
    return `The clusters explain ${formatPercentRange(conditionMeansOf(conditions, leading))} of the variance.`;
  return `The ${isFair ? "fair " : ""}tree has ${rangesOf(conditions, leading)}.`;
}
