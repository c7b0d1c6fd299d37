// This file judges the paper's three claims. Each has a test of the claim as the paper states it, and a rule for what
// our controls add.

import { least } from "d3-array";
import { distinct } from "../../base/arrays.js";
import { formatCount, formatFixed, formatPercent, joined, plural } from "../../base/words.js";
import type { PaperPart } from "../../experiment/config/schema.js";
import { DEFAULT_CLUSTERS } from "../../methods/defaults.js";
import { capitalized, formatPercentRange } from "../format.js";
import { followsProtocol, type PaperComparison } from "../paper-comparison.js";
import { type Experiment, isFinished } from "../results.js";
import { type Slowdown, slowdownsOf, timedConditionsOf } from "../runtime.js";
import { fittedExponent } from "../statistics.js";
import {
  countWithOneGroup,
  cutCurvesOf,
  excessOf,
  excessRangeOf,
  isShuffled,
  randomTreeFinding,
  shuffleControlsOf,
} from "./controls.js";
import { paragraphOf } from "./phrases.js";

export interface Claim {
  title: string;
  /** These experiments decide the claim. */
  parts: PaperPart[];
  /** It is unset while the trials that decide it are not all there. */
  holds?: boolean;
  /** These words follow "Holds" if a control shows that the claim means less than it seems to. */
  qualifier?: string;
  /** This gives the evidence on the claim as the paper states it. */
  finding: string;
  /** This says what our controls add. */
  control?: string;
  /** This explains the rules behind `holds` and `qualifier` to the reader. */
  rules: string;
}

/** An excess over chance of at most this share of the clusters is hardly any. */
const NEAR_CHANCE = 0.02;
const LEAST_SHARE_REACHED = 0.95;
/** A loss of at least this share of the variance at the cut is not a small one. */
const LARGE_LOSS = 0.05;
/** Smaller samples take milliseconds, which mostly measure the compiler's warming up. */
const SMALLEST_TIMED = 1_600;
const LEAST_SIZE_RANGE = 8;
/** This exponent is halfway between scaling as plain linkage does, and being slower by a factor of n. */
const STEEPEST_GROWTH = 0.5;
const LARGE_SLOWDOWN = 10;
const NOT_RUN = "Its trials have not run.";

/** An edited copy of a paper's config does not take the place of the original. */
export function partAmong(reproductions: Experiment[], part: PaperPart): Experiment | undefined {
  return (
    reproductions.find(({ manifest }) => manifest.name === part) ??
    reproductions.find(({ manifest }) => manifest.reproduces.includes(part))
  );
}

export function claimsOf(reproductions: Experiment[], comparisons: PaperComparison[]): Claim[] {
  const part = (name: PaperPart): Experiment | undefined => partAmong(reproductions, name);
  return [
    unfairnessClaim(part("unfairness"), part("chance")),
    priceClaim(comparisons, part("cuts"), part("random-tree")),
    practicalityClaim(part("runtime")),
  ];
}

export function verdictWordsOf({ holds, qualifier }: Claim): string {
  if (holds === undefined) return "Undecided";
  return holds ? ["Holds", qualifier].filter(Boolean).join(", ") : "Does not hold";
}

function isComplete({ conditions: cells }: Experiment): boolean {
  return cells.every((cell) => followsProtocol(cell) && cell.finished.length === cell.trials.length);
}

export function unfairnessClaim(experiment: Experiment | undefined, control?: Experiment): Claim {
  const claim = {
    title: "Plain linkage is unfair",
    parts: ["unfairness" as const],
    rules:
      "It holds if every plain tree has a cluster of one group. It holds “hardly beyond chance” if, with raw features, " +
      `the share of unfair clusters exceeds the shuffled share by at most ${100 * NEAR_CHANCE} percentage points on each ` +
      "dataset whose protected attribute is not also a feature.",
  };
  const trials = experiment?.trials.filter(isFinished) ?? [];
  if (!experiment || trials.length === 0) return { ...claim, finding: NOT_RUN };
  const holds = trials.every(({ measurements }) => measurements.audits.plain.singleColorShare > 0);
  return {
    ...claim,
    holds: isComplete(experiment) ? holds : undefined,
    finding: `${capitalized(countWithOneGroup(trials))} plain trees have clusters that hold only one group.`,
    ...(control && againstChance(control)),
  };
}

function againstChance(control: Experiment): Pick<Claim, "qualifier" | "control"> {
  const chances = shuffleControlsOf(control);
  const raw = chances.filter(({ scale }) => scale === "none");
  const [apart, alsoFeature] = [false, true].map((kind) => raw.filter(({ isFeature }) => isFeature === kind));
  if (apart.length === 0) return {};
  const standardised = chances.filter(({ scale }) => scale === "standard");
  const attributes = control.manifest.datasets
    .filter(({ name }) => alsoFeature.some(({ dataset }) => dataset === name))
    .flatMap(({ protectedColumns }) => protectedColumns);
  const exception =
    alsoFeature.length > 0 &&
    `, or by ${excessRangeOf(alsoFeature)} where ${joined(distinct(attributes))} both defines the groups and is a feature (*)`;
  const finding = paragraphOf(
    `So do ${countWithOneGroup(control.trials.filter(isFinished).filter(isShuffled))} trees that we built with the groups shuffled at random.`,
    `On the paper's raw, unscaled features, the share of clusters with too much of one group exceeds chance by ${excessOf(apart)}${exception || ""}.`,
    standardised.length > 0 &&
      `With the features standardised to one scale, it does so by ${excessRangeOf(standardised)}.`,
  );
  const isNearChance = apart.every(({ real, shuffled }) => real - shuffled <= NEAR_CHANCE);
  return { qualifier: isNearChance ? "but on raw features hardly beyond chance" : undefined, control: finding };
}

export function priceClaim(comparisons: PaperComparison[], cuts?: Experiment, randomTree?: Experiment): Claim {
  const claim = {
    title: "Fairness costs little",
    parts: ["table-2", "table-5", "table-7", "table-8"] satisfies PaperPart[],
    rules:
      `It holds if at least ${100 * LEAST_SHARE_REACHED}% of our final results in Tables 2, 5, 7 and 8 match or exceed the paper's. ` +
      `It holds only “by the paper's own score” if, cut into ${DEFAULT_CLUSTERS} clusters, the fair tree explains at least ` +
      `${100 * LARGE_LOSS} percentage points less of the variance than the plain tree. ${randomTreeFinding(randomTree) ?? ""}`,
  };
  const finals = comparisons.filter(({ metric }) => metric === "ratio_final");
  const [value, revenue] = ["value", "revenue"].map((objective) =>
    finals.flatMap(
      ({ cell, published }) => (published.metric.startsWith(objective) && cell?.spreads?.ratio_final?.mean) || [],
    ),
  );
  if (value.length === 0) return { ...claim, finding: NOT_RUN };
  const reached = finals.filter(
    ({ verdict, cell, published }) =>
      verdict === "matches" || 100 * (cell?.spreads?.ratio_final?.mean ?? 0) > Number(published.mean),
  );
  const isJudged = finals.every(({ verdict }) => verdict !== "missing");
  return {
    ...claim,
    holds: isJudged ? reached.length >= LEAST_SHARE_REACHED * finals.length : undefined,
    finding: `The paper scores a whole tree by its “value” and its “revenue”. The fair tree keeps ${formatPercentRange(value, 0)} of the plain tree's value${revenue.length > 0 ? ` and ${formatPercentRange(revenue, 0)} of its revenue` : ""}.`,
    ...(cuts && atTheCut(cuts)),
  };
}

function atTheCut(control: Experiment): Pick<Claim, "qualifier" | "control"> {
  const cut = cutCurvesOf(control)?.points.find(({ clusters }) => clusters === DEFAULT_CLUSTERS);
  if (!cut) return {};
  const [paper, plain, adaptive] = [cut.paper, cut.plain, cut.adaptive].map((share) => formatPercent(share, 0));
  const shares = control.conditions.filter(followsProtocol).flatMap(({ dataset, spreads }) => {
    const [own, base] = [spreads?.explained_variance, spreads?.baseline_explained_variance];
    return own && base ? [{ name: dataset.name, own: own.mean, base: base.mean }] : [];
  });
  const worst = least(shares, ({ own, base }) => own - base);
  const atWorst = worst
    ? ` (at worst, ${formatPercent(worst.own, 0)} and ${formatPercent(worst.base, 0)} on ${worst.name})`
    : "";
  const figures = `Cut into ${DEFAULT_CLUSTERS} clusters, it explains ${paper} of the variance, and the plain tree ${plain}${atWorst}.`;
  if (cut.plain - cut.paper < LARGE_LOSS) return { control: figures };
  const isMostlySearch = cut.adaptive - cut.paper > (cut.plain - cut.paper) / 2;
  const part = cut.adaptive >= cut.plain ? "that loss" : "most of that loss";
  const cause = isMostlySearch ? `, so ${part} comes from the paper's method, and not from fairness` : "";
  return {
    qualifier: "by the paper's own score",
    control: `${figures} Our own method, “adaptive”, is equally fair and explains ${adaptive}${cause}.`,
  };
}

/** Returns the slowdowns at the sizes that decide whether the method is practical. */
export function timedSlowdownsOf(experiment: Experiment | undefined): Slowdown[] {
  const runtime = experiment && timedConditionsOf(experiment);
  const all = runtime ? slowdownsOf(runtime) : [];
  const large = all.filter(({ size }) => size >= SMALLEST_TIMED);
  return large.length > 1 ? large : all;
}

export function practicalityClaim(experiment: Experiment | undefined): Claim {
  const claim = {
    title: "The method is practical",
    parts: ["runtime" as const],
    rules:
      "The paper says that its time “scales almost as well” as plain linkage's. Each trial gives the ratio of the two times, and each " +
      `size has a median ratio. The claim holds if, from ${formatCount(SMALLEST_TIMED)} points up, that ratio grows no faster than n to ` +
      `the power ${STEEPEST_GROWTH}. It holds “but with a large factor” if the ratio is above ${LARGE_SLOWDOWN} at the largest size.`,
  };
  const slowdowns = timedSlowdownsOf(experiment);
  if (!experiment || slowdowns.length === 0) return { ...claim, finding: NOT_RUN };
  const [first, last] = [slowdowns[0], slowdowns[slowdowns.length - 1]];
  const growth = fittedExponent(slowdowns.map(({ size, median }) => ({ x: size, y: median })));
  const isJudged = isComplete(experiment) && first.size >= SMALLEST_TIMED && last.size >= LEAST_SIZE_RANGE * first.size;
  return {
    ...claim,
    holds: isJudged ? growth <= STEEPEST_GROWTH : undefined,
    qualifier: last.median > LARGE_SLOWDOWN ? "but with a large factor" : undefined,
    finding:
      `A fair tree takes ${first.median.toFixed(1)} times as long as a plain one at ${plural(first.size, "point")}, ` +
      `and ${last.median.toFixed(1)} times at ${formatCount(last.size)}.`,
    control:
      `Over those sizes, that ratio changes with the number of points n as n to the power ${formatFixed(growth, 2).replace("-", "−")}. ` +
      "A power of 0 would mean that both scale alike, and 1 that the fair method is slower by a factor of n.",
  };
}
