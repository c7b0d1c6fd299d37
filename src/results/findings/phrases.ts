// The phrases that several findings share.
import { formatPercent } from "../../base/words.js";
import { promisesFairness } from "../../experiment/parameters.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import type { Arm, Design } from "../design.js";
import { formatPercentRange } from "../format.js";
import type { MetricName } from "../metrics.js";
import { type Cell, groupBy, isMeasured } from "../results.js";

const LONGEST_NAME = 64;

export function shortened(text: string, most: number = LONGEST_NAME): string {
  const letters = [...text];
  // Long names often differ only at their ends.
  return letters.length > most
    ? `${letters
        .slice(0, most - 11)
        .join("")
        .trimEnd()}…${letters.slice(-10).join("")}`
    : text;
}

export function named({ name }: Arm): string {
  return `“${shortened(name)}”`;
}

export function joined(items: string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** Two scores, with as many digits as tell them apart. */
export function formatBoth(first: number, second: number): string[] {
  return [first, second].map((score) => formatPercent(score, Math.abs(first - second) < 0.003 ? 2 : 1));
}

export function formatPoints(gap: number): string {
  const points = Math.abs(100 * gap);
  return `${points.toFixed(points < 0.095 ? 2 : points < 9.95 ? 1 : 0)} points`;
}

/** Such as " on BankAge (standardised)". The dataset goes unsaid where there is only one. */
export function where({ datasets }: Design, dataset: string, place: string): string {
  if (datasets.length > 1) return ` on ${shortened(dataset)}${place && ` (${place})`}`;
  return place && ` (${place})`;
}

/** Such as "99.4–99.9% of plain linkage's value and 98% of its revenue". */
export function rangesOf(cells: Cell[], metric: MetricName, digits = 1, isFirstMention = true): string {
  const ranges = groupBy(cells.filter(isMeasured), ({ parameters }) => parameters.objective).map((same, at) => {
    const range = formatPercentRange(
      same.flatMap(({ spreads }) => spreads[metric]?.mean ?? []),
      digits,
    );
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

export const ONE_SEED = "With one seed, that may be noise.";
