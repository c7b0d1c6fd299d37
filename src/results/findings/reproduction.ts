// This file answers "does the paper reproduce?", for the overview and for the terminal.
import { distinct } from "../../base/arrays.js";
import { formatCount, joined, plural } from "../../base/words.js";
import { FALSE_ALARM_RATE, isMisprinted, type PaperComparison } from "../paper-comparison.js";
import type { Experiment } from "../results.js";
import { type Claim, claimsOf, verdictWordsOf } from "./claims.js";
import { whyUnjudged } from "./paper.js";

/** The paper reproduces only if at least this share of its results match. */
export const LEAST_SHARE_MATCHED = 0.95;
const COUNT_WORDS = ["none", "one", "two", "all three"];

/** Returns the published results that can get a verdict, which are all but the timings and the misprinted row. */
export function comparableOf(comparisons: PaperComparison[]): PaperComparison[] {
  return comparisons.filter(({ metric, published }) => metric !== "search_seconds" && !isMisprinted(published));
}

function countVerdicts(comparisons: PaperComparison[], wanted: PaperComparison["verdict"]): number {
  return comparisons.filter(({ verdict }) => verdict === wanted).length;
}

/** Writes the overview's opening, which is a yes or a no in two sentences. */
export function answerOf(comparisons: PaperComparison[], claims: Claim[]): string {
  const comparable = comparableOf(comparisons);
  const [matches, missing] = [countVerdicts(comparable, "matches"), countVerdicts(comparable, "missing")];
  const [held, failed] = [true, false].map((kind) => claims.filter(({ holds }) => holds === kind));
  const counts = `${matches} of the paper's ${comparable.length} results match ours`;
  if (failed.length > 0 || matches + missing < LEAST_SHARE_MATCHED * comparable.length) {
    const titles = joined(failed.map(({ title }) => `“${title}”`));
    const second =
      failed.length > 0
        ? `Of its three claims, ${titles} ${failed.length === 1 ? "does" : "do"} not hold.`
        : "That is fewer than chance can explain.";
    return `No: ${counts}${missing > 0 ? `, and ${missing} have not run` : ""}. ${second}`;
  }
  if (missing > 0 || held.length < claims.length) {
    const run = `${comparable.length - missing} of the paper's ${comparable.length} results have run with its settings`;
    return `It is too early to say: ${run}, and ${matches} of those match ours. The command “fairhc reproduce” runs them all.`;
  }
  const qualified = held.filter(({ qualifier }) => qualifier).length;
  const second =
    qualified === 0
      ? "Our controls take nothing away from them."
      : `Our controls show that ${COUNT_WORDS[qualified]} of the claims ${qualified === 1 ? "means less than it seems" : "mean less than they seem"} to.`;
  return `Yes: ${counts}, and its three claims hold as it states them. ${second}`;
}

export function chanceOfDiffering(comparisons: PaperComparison[]): string {
  const comparable = comparableOf(comparisons);
  const judged = comparable.length - countVerdicts(comparable, "missing");
  const expected = Number((FALSE_ALARM_RATE * judged).toFixed(judged < 100 ? 1 : 0));
  return (
    "Each result is a mean over five random samples, and ± gives their standard deviation. A result differs if chance would " +
    `put the two means so far apart under ${100 * FALSE_ALARM_RATE}% of the time, so about ${expected} of the ${judged} would differ by chance alone.`
  );
}

/**
 * Writes what the terminal says of the paper's experiments that have just run. `all` includes those of earlier runs.
 */
export function terminalVerdictOf(ran: Experiment[], all: Experiment[], comparisons: PaperComparison[]): string {
  const parts = ran.flatMap(({ manifest }) => manifest.reproduces);
  const own = comparisons.filter(({ published }) => parts.some((part) => part === `table-${published.table}`));
  const claims = claimsOf(all, comparisons)
    .filter((claim) => claim.parts.every((part) => parts.includes(part)))
    .map((claim) => `  ${claim.title}: ${verdictWordsOf(claim).toLowerCase()}.`);
  return [...(own.length > 0 ? [countSentence(own, own.length === comparisons.length)] : []), ...claims].join("\n");
}

function countSentence(own: PaperComparison[], isWholePaper: boolean): string {
  const tables = distinct(own.map(({ published }) => published.table));
  const source = isWholePaper ? "the paper" : `Table${tables.length > 1 ? "s" : ""} ${joined(tables)}`;
  const comparable = comparableOf(own);
  const [matches, differing, missing] = (["matches", "differs", "missing"] as const).map((each) =>
    countVerdicts(comparable, each),
  );
  if (comparable.length === 0) return `${source} holds timings, which are shown and not judged.`;
  if (missing === comparable.length) {
    const sizes = distinct(own.map(({ published }) => Number(published.size))).sort((first, second) => first - second);
    return (
      whyUnjudged(own) ??
      `This run has no result to compare with ${source}, which has samples of ${joined(sizes.map(formatCount))} points.`
    );
  }
  const uncounted = [
    [own.filter(({ published }) => isMisprinted(published)).length, "in a misprinted row"] as const,
    [own.filter(({ metric }) => metric === "search_seconds").length, "timings"] as const,
  ].flatMap(([count, kind]) => (count > 0 ? `${count} ${kind}` : []));
  return (
    `Of ${plural(matches + differing, "result")} in ${source}, ${matches} match ours, and ` +
    `${differing} ${differing === 1 ? "differs" : "differ"}.${missing > 0 ? ` Another ${missing} did not run with the paper's settings.` : ""}` +
    `${uncounted.length > 0 ? ` That leaves out ${joined(uncounted)}.` : ""}`
  );
}
