// This file writes the headline of an experiment that sweeps a number.

import { greatest } from "d3-array";
import { distinct } from "../../base/arrays.js";
import { formatCount, joined } from "../../base/words.js";
import { DEFAULTS } from "../../methods/defaults.js";
import { methodsNamed } from "../../methods/list.js";
import type { NumberAxis } from "../axes.js";
import type { ComparedArm, Design } from "../design.js";
import { capitalized, formatValue } from "../format.js";
import { ownMetricsIn, ownNameOf } from "../metrics.js";
import { decidedRankingOf, leadOf, meanScore, rankingOf, tiesThroughout, widestLeadOf } from "../ranking.js";
import { isMeasured } from "../results.js";
import {
  formatBoth,
  formatPoints,
  placePhrase,
  quoted,
  scoreSentence,
  shareWords,
  shortName,
  tooFewSeeds,
  withinMargin,
} from "./phrases.js";
import { commonShapeOf, type Stretch, sharedStretchOf, type Trend, trendsOf, unusedSlackOf } from "./trends.js";

const MOST_NAMED = 3;
const SLACK_SEARCH = DEFAULTS.cluster.search;

export function sweepHeadline(design: Design): string[] {
  const [axis, second] = design.numbers;
  const swept = design.arms
    .map((arm) => ({ arm, trends: trendsOf(arm, axis, design) }))
    .filter(({ trends }) => trends.length > 0);
  if (swept.length === 0) return ["Only one value could run, so there is no curve.", scoreSentence(design)];
  // The values of a setting are one method, so one sentence describes them all.
  const isOneMethod = swept.length === 1 || design.armAxes[0].kind === "setting";
  const trends = swept.flatMap(({ arm, trends: own }) =>
    own.map((trend) =>
      swept.length > 1 ? { ...trend, place: [arm.name, trend.place].filter(Boolean).join(", ") } : trend,
    ),
  );
  const subject = swept.length === 1 && design.arms.length > 1 ? ` ${quoted(swept[0].arm)}` : "";
  const first = isOneMethod ? trendSentence(trends, axis, design, subject) : armsSentence(swept, axis, design);
  const slack = isOneMethod ? slackSentence(trends, axis, design) : undefined;
  if (slack)
    return ["level", "unsure"].includes(commonShapeOf(trends)) ? [slack, scoreSentence(design)] : [first, slack];
  const across = second && design.arms.length === 1 ? trendsOf(design.arms[0], second, design) : [];
  if (across.length > 0) return [first, slackSentence(across, second, design) ?? trendSentence(across, second, design)];
  const standing = subject ? bestSentence(swept[0].arm, design) : gapSentence(design);
  return [first, standing ?? ownMetricSentence(trends) ?? timeSentence(design) ?? scoreSentence(design)];
}

export function trendSentence(trends: Trend[], axis: NumberAxis, design: Design, subject = ""): string {
  const shape = commonShapeOf(trends);
  const rise = capitalized(axis.rise);
  if (shape === "level") return `${rise} makes no difference${subject && ` to${subject}`}, to ${withinMargin(design)}.`;
  const alike = trends.filter((trend) => shape === "unsure" || trend.shape === shape);
  const { from, to, place } = greatest(alike, ({ change }) => change) as Trend;
  const [low, high] = formatBoth(meanScore(from, design) ?? 0, meanScore(to, design) ?? 0);
  const score = shareWords(design, to.parameters.objective);
  const [spot, aside] = [placePhrase(design, to.dataset.name, ""), place && ` (${place})`];
  const span = `from ${low} ${score} at ${axis.labelOf(from)} to ${high} at ${axis.labelOf(to)}${aside}`;
  if (shape === "unsure")
    return `With ${axis.rise}, the mean${subject && ` of${subject}`} moves ${alike.length > 1 ? `most${spot} ` : ""}${span}, but ${tooFewSeeds(design)}.`;
  if (shape === "peak") {
    return `${capitalized(`${spot && `${spot},`}${subject || " the tree"}`.trim())} does best at ${axis.labelOf(to)}: ${high} ${score}, against ${low} at ${axis.labelOf(from)}${aside}.`;
  }
  const isMixed = trends.some((trend) => trend.shape === (shape === "rises" ? "falls" : "rises"));
  const verb = `${isMixed ? "mostly " : ""}${shape === "rises" ? "helps" : "hurts"}${subject}`;
  const [among, all] = [alike, trends].map((each) => distinct(each.map((trend) => trend.to.dataset.name)).length);
  const extent =
    among === 1
      ? all > 1 && !isMixed
        ? " only"
        : ""
      : `${among < all ? ` on ${among} of ${all} datasets` : ""}, above all`;
  return `${rise} ${verb}${extent}${spot}: ${span}.`;
}

/** Gives a stretch's ends, such as "α = 0.7 to 0.9". */
function stretchWords(stretch: Stretch, axis: NumberAxis): string {
  const [from, to] = stretch.map(axis.labelOf);
  return `${from} to ${to.replace(/^. = /, "")}`;
}

function slackSentence(trends: Trend[], axis: NumberAxis, design: Design): string | undefined {
  const stretch = unusedSlackOf(trends, axis, design);
  if (!stretch) return undefined;
  const { title } = methodsNamed(stretch[0].parameters).search;
  return `From ${stretchWords(stretch, axis)} the curve is flat because ${title} ignores the slack; “search: ${SLACK_SEARCH}” uses it.`;
}

function armsSentence(swept: { arm: ComparedArm; trends: Trend[] }[], axis: NumberAxis, design: Design): string {
  const stretches = swept.map(({ trends }) => unusedSlackOf(trends, axis, design));
  const ignoring = swept.filter((_, at) => stretches[at]);
  // A tighter constraint may still cost those searches something, so the sentence gives the stretch that is flat for all.
  const stretch = sharedStretchOf(
    stretches.filter((each) => each !== undefined),
    axis,
  );
  const those = (...shapes: Trend["shape"][]): typeof swept =>
    swept.filter((each) => !ignoring.includes(each) && shapes.includes(commonShapeOf(each.trends)));
  const list = (arms: typeof swept): string => {
    if (arms.length === swept.length) return arms.length === 2 ? "both methods" : `all ${arms.length} methods`;
    return arms.length > MOST_NAMED
      ? `${arms.length} of the ${swept.length} methods`
      : joined(arms.map(({ arm }) => quoted(arm)));
  };
  const [helped, hurt, level] = [those("rises", "peak"), those("falls"), those("level")];
  const effects = [helped.length > 0 && `helps ${list(helped)}`, hurt.length > 0 && `hurts ${list(hurt)}`].filter(
    Boolean,
  );
  const rise = capitalized(axis.rise);
  if (!stretch) {
    const unsure = those("unsure");
    const widest = Math.max(0, ...unsure.flatMap(({ trends }) => trends.map(({ change }) => change)));
    const clauses = [
      ...effects,
      level.length > 0 && `makes no difference to ${list(level)}, to ${withinMargin(design)}`,
      unsure.length > 0 &&
        `moves the mean of ${list(unsure)} by up to ${formatPoints(widest)}, but ${tooFewSeeds(design)}`,
    ];
    return `${rise} ${joined(clauses.filter((clause) => typeof clause === "string"))}.`;
  }
  const hasUser = design.cells.some(({ parameters }) => parameters.search === SLACK_SEARCH);
  const why = `${ignoring.length > 1 ? "whose searches ignore" : "whose search ignores"} the slack${hasUser ? "" : `; “search: ${SLACK_SEARCH}” uses it`}`;
  const flat = `from ${stretchWords(stretch, axis)} it does little for ${list(ignoring)}, ${why}.`;
  return effects.length > 0
    ? `${rise} ${effects.join(" and ")}, but ${flat}`
    : `${rise} leaves more slack, but ${flat}`;
}

/** Says how the one arm that has the swept parameter stands, where it does best, against the best of the others. */
function bestSentence(arm: ComparedArm, design: Design): string | undefined {
  const { contests, standings } = rankingOf(design);
  const rival = [design.reference, ...standings.map((each) => each.arm)].find((each) => each && each !== arm);
  if (!rival || !design.isRanked || arm.role === "incomplete") return undefined;
  if (arm.role === "unfair") return "It is not ranked, since some of its clusters break the constraint.";
  const best = greatest(contests, (contest) => leadOf([contest], arm, rival, design)?.mean);
  const lead = best && leadOf([best], arm, rival, design);
  if (!best || !lead) return undefined;
  if (lead.verdict === "tie") return `At its best it ties with ${quoted(rival)}, to ${withinMargin(design)}.`;
  const gap = `${formatPoints(lead.mean)} of ${best.objective} ${lead.mean > 0 ? "ahead of" : "behind"}`;
  return `At its best it is ${gap} ${quoted(rival)}${placePhrase(design, best.dataset, best.place)}${lead.verdict === "unsure" ? `, but ${tooFewSeeds(design)}` : ""}.`;
}

/** Says how the best arm stands against the others, or against the reference if the config names one. */
function gapSentence(design: Design): string | undefined {
  const { contests, standings } = decidedRankingOf(design);
  if (standings.length < 2) return undefined;
  const [{ arm: leader, best }, ...rest] = standings;
  if (rest.every(({ arm }) => tiesThroughout(contests, leader, arm, design)))
    return `The fair methods tie throughout, to ${withinMargin(design)}.`;
  const reference = design.reference === leader ? undefined : design.reference;
  if (rest.length > 1 && !reference)
    return `Of the fair methods, ${quoted(leader)} has the best mean or ties with it ${best === contests.length ? "everywhere" : `in ${best} of ${contests.length} comparisons`}.`;
  const other = reference ?? rest[0].arm;
  const widest = widestLeadOf(contests, leader, other, design);
  if (!widest || widest.lead.mean <= 0) return undefined;
  const { cells, dataset, place, objective } = widest.contest;
  const [ahead, behind] = formatBoth(
    ...([leader, other].map((arm) => meanScore(cells.get(arm), design)) as [number, number]),
  );
  const spot = `${design.datasets.length > 1 ? ` on ${shortName(dataset)}` : ""} at ${place}`;
  const doubt = widest.lead.verdict === "unsure" ? `, but ${tooFewSeeds(design)}` : "";
  return `${quoted(leader)} leads ${quoted(other)} most${spot}, with ${ahead} ${shareWords(design, objective)} against ${behind}${doubt}.`;
}

function ownMetricSentence([{ cells }]: Trend[]): string | undefined {
  const [metric] = ownMetricsIn(cells[0].finished);
  const [from, to] = [cells[0], cells[cells.length - 1]].map(({ spreads }) => spreads[metric]?.mean);
  if (from === undefined || to === undefined) return undefined;
  const change = from === to ? "stays at" : `goes from ${formatValue(from, "number")} to`;
  return `On ${shortName(cells[0].dataset.name)}, its “${shortName(ownNameOf(metric))}” ${change} ${formatValue(to, "number")}.`;
}

function timeSentence({ numbers: [axis], cells, arms }: Design): string | undefined {
  const largest = greatest(cells.filter(isMeasured), ({ parameters }) => parameters.size);
  if (axis.key !== "size" || arms.length > 1 || !largest) return undefined;
  return `A tree of ${formatCount(largest.parameters.size)} points takes ${formatValue(largest.spreads.fair_seconds.mean, "seconds")} s.`;
}
