// This file writes the headline of an experiment that compares arms, and says what fairness costs among them.

import { extent, least, sort } from "d3-array";
import { distinct } from "../../base/arrays.js";
import { canonicalJson } from "../../base/canonical-json.js";
import { formatPercent, joined, plural } from "../../base/words.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import type { ComparedArm, Design } from "../design.js";
import { significant } from "../format.js";
import { directionOf, signOf } from "../paired.js";
import {
  type Contest,
  contestsOf,
  decidedRankingOf,
  defeatsOf,
  leadOf,
  meanScore,
  pairsOf,
  type Ranking,
  tiesThroughout,
  viewsOf,
} from "../ranking.js";
import { cellMeansOf, isMeasured, type SweepCell } from "../results.js";
import { meanOf } from "../statistics.js";
import { formatPoints, placePhrase, quoted, rangesOf, scopeOf, tooFewSeeds, withinMargin } from "./phrases.js";

/** Clocks are noisy, so a smaller ratio of times goes unsaid. */
const NOTABLY_FASTER = 1.5;
const MOST_LISTED = 4;

export function comparisonHeadline(design: Design): string[] {
  if (design.armAxes[0].kind === "setting") return settingsHeadline(design);
  const { contests, standings } = decidedRankingOf(design);
  const noun = design.armAxes.length === 1 && design.armAxes[0].key === "stop" ? "stop rule" : "fair method";
  const among = design.arms.some(({ role }) => role === "incomplete") ? " that finished" : "";
  if (standings.length === 0) return [`No method both finished and kept every cluster fair, so none is ranked.`];
  const [{ arm: leader }, ...rest] = standings;
  if (rest.length === 0) {
    const score = isLikeRandom(leader, design)
      ? "is no better than a random tree"
      : `has ${rangesOf(leader.cells, design.score)}`;
    return [`${quoted(leader)} is the only ${noun}${among}.`, `It ${score}.`];
  }
  const { sentence, tied } = leaderSentenceOf({ contests, standings, design }, `${noun}${among}`);
  const { reference } = design;
  const others = rest.map(({ arm }) => arm).filter((arm) => !tied.includes(arm));
  if (reference && reference !== leader)
    return [sentence, standingSentence(leader, [reference], ", the reference, is", contests, design)];
  if (tied.length > 0 && others.length === 0) return [sentence, afterTie([leader, ...tied], contests, design)];
  if (tied.length > 0) return [sentence, standingSentence(leader, others.slice(-1), " comes last,", contests, design)];
  const [defeat] = defeatsOf(leader, contests, design);
  if (!defeat)
    return [sentence, standingSentence(leader, others, rest.length > 1 ? " comes next," : " is", contests, design)];
  const { contest, by, gap } = defeat;
  return [
    sentence,
    `It loses most to ${quoted(by)}, by ${formatPoints(gap)} of ${contest.objective}${placePhrase(design, contest.dataset, contest.place)}.`,
  ];
}

/** Says which of two or more ranked arms is best by the design's score, and gives the arms that tie with that one. */
export function leaderSentenceOf(
  { contests, standings, design }: Ranking,
  noun = "fair method",
): { sentence: string; tied: ComparedArm[] } {
  const [{ arm: leader, best, ran }, ...rest] = standings;
  const use =
    design.score === "explained_variance"
      ? `For a cut into ${plural(design.cut ?? 0, "cluster")}`
      : "For the whole tree";
  const tied = rest
    .filter((each) => each.ran === ran && tiesThroughout(contests, leader, each.arm, design))
    .map(({ arm }) => arm);
  const said = (verdict: string): { sentence: string; tied: ComparedArm[] } => ({
    sentence: `${use}, ${verdict}.`,
    tied,
  });
  if (tied.length > 0) {
    const names =
      tied.length < MOST_LISTED ? joined([leader, ...tied].map(quoted)) : `${quoted(leader)} and ${tied.length} others`;
    return said(`${names} tie${tied.length < rest.length ? " for best" : ""}, to ${withinMargin(design)}`);
  }
  const doubted = rest.find(({ arm, ran: entered }) => {
    const isBehind = [...viewsOf(contests), ...contests.map((each) => [each])].some(
      (among) => directionOf(leadOf(among, leader, arm, design)) > 0,
    );
    return entered >= ran && !isBehind;
  });
  if (doubted)
    return said(
      `${quoted(leader)} has the best mean of the ${noun.replace(/method|rule/, "$&s")}, but ${tooFewSeeds(design)} that it beats ${quoted(doubted.arm)}`,
    );
  if (defeatsOf(leader, contests, design).length > 0)
    return said(
      `${quoted(leader)} is the ${noun} that is best, or tied for best, most often: in ${best} of ${contests.length} comparisons`,
    );
  const datasets = distinct(contests.map(({ dataset }) => dataset)).length;
  const everywhere =
    ran < contests.length
      ? " where it has a result"
      : (["", "", " on either dataset"][datasets] ?? ` on any of the ${datasets} datasets`);
  return said(`${quoted(leader)} is the best ${noun}: none clearly beats it${everywhere}`);
}

/** Says what else tells apart arms that all tie. */
function afterTie(tied: ComparedArm[], contests: Contest[], design: Design): string {
  const [fastest, next] = sort(tied, ({ cells }) => meanOf(cellMeansOf(cells, "fair_seconds")));
  const speed = speedOf(contests, fastest, next, design);
  if (speed) return `${quoted(fastest)} is ${tied.length > 2 ? "the fastest of them" : speed}.`;
  const cells = tied.flatMap((arm) => arm.cells);
  return `They have ${rangesOf(cells, design.score)}.`;
}

function isLikeRandom({ cells }: ComparedArm, design: Design): boolean {
  return cells
    .filter(isMeasured)
    .every(
      (cell) => signOf(cell, design.score) * ((meanScore(cell, design) ?? 0) - cell.spreads.ratio_random.mean) < 0.01,
    );
}

/** Returns words such as "5 times as fast", or nothing if `arm` is not notably faster than `other`. */
function speedOf(contests: Contest[], arm: ComparedArm, other: ComparedArm, design: Design): string | undefined {
  const pairs = pairsOf(contests, arm, other, design);
  const [own, theirs] = [0, 1].map((side) => meanOf(pairs.map((pair) => pair[side].spreads?.fair_seconds.mean ?? 0)));
  const ratio = theirs / own;
  return ratio >= NOTABLY_FASTER && Number.isFinite(ratio)
    ? `${significant(ratio, ratio < 2 || ratio >= 10 ? 2 : 1)} times as fast`
    : undefined;
}

/** Says how the nearest of `others` stands against the leader in the page's first view. `rank` follows its name. */
function standingSentence(
  leader: ComparedArm,
  others: ComparedArm[],
  rank: string,
  contests: Contest[],
  design: Design,
): string {
  const [shown] = viewsOf(contests);
  const next = least(others, (arm) => leadOf(shown, leader, arm, design)?.mean) ?? others[0];
  const lead = leadOf(shown, leader, next, design);
  if (!lead) return `${quoted(next)} has no result beside it in the first view below.`;
  if (isLikeRandom(next, design)) return `${quoted(next)} is no better than a random tree.`;
  const [{ objective, place }] = shown;
  const gap = `${formatPoints(lead.mean)} of ${objective} ${lead.mean < 0 ? "ahead" : "behind"}`;
  const scope = scopeOf(place, pairsOf(shown, leader, next, design).length, design);
  const doubt = lead.verdict === "unsure" ? ", which may be noise" : "";
  const speed = speedOf(shown, next, leader, design);
  return `${quoted(next)}${rank} ${gap}${scope}${doubt}${speed ? `, and is ${speed}` : ""}.`;
}

/** A setting changes the task, so its values are set side by side, and none is called better. */
function settingsHeadline(design: Design): string[] {
  const contests = contestsOf(design);
  const arms = design.arms.slice(0, MOST_LISTED);
  return design.objectives.slice(0, 2).flatMap((objective, at) => {
    const own = contests.filter((each) => each.objective === objective && each.place === contests[0].place);
    const shared = own.filter(({ cells }) => arms.every((arm) => cells.get(arm)?.spreads));
    if (shared.length === 0) return [];
    const means = arms.map((arm) =>
      formatPercent(meanOf(shared.map(({ cells }) => meanScore(cells.get(arm), design) ?? 0))),
    );
    const words = (arm: ComparedArm): string => (design.armAxes[0].key === "scale" ? `${arm.name} features` : arm.name);
    const verdicts = arms.slice(1).map((arm) => leadOf(shared, arms[0], arm, design)?.verdict);
    const isTie = verdicts.every((verdict) => verdict === "tie");
    const remark = isTie
      ? `, which is a tie to ${withinMargin(design)}`
      : verdicts.includes("clear")
        ? ""
        : `, but ${tooFewSeeds(design)} of a gap`;
    const figures = joined(
      arms.map((arm, rank) =>
        at === 0
          ? `${means[rank]}${rank === 0 ? ` of plain linkage's ${objective}` : ""} with ${words(arm)}`
          : means[rank],
      ),
    );
    const opening = at === 0 ? `${shared.length > 1 ? "On average the" : "The"} tree has` : `Its ${objective} is`;
    return [`${opening} ${figures}${remark}.`];
  });
}

/** Gives the gap between a fair arm and a control that is the same tree without a constraint. */
export function priceOfFairness(leader: ComparedArm, contests: Contest[], design: Design): string | undefined {
  const control = controlOf(leader, design);
  const gaps = contests.flatMap((each) => (control && leadOf([each], control, leader, design)?.mean) ?? []);
  if (!control || gaps.length === 0) return undefined;
  const [low, high] = (extent(gaps) as number[]).map((gap) =>
    (100 * gap)
      .toFixed(design.score === "explained_variance" ? 1 : 2)
      .replace(/^-(?=0\.0+$)/, "")
      .replace("-", "−"),
  );
  return `Fairness costs ${quoted(leader)} ${low === high ? low : `${low} to ${high}`} percentage points, against ${quoted(control)}, which is the same tree without a constraint.`;
}

/** Finds the arm that builds the same tree as this one, without a constraint. */
export function controlOf(arm: ComparedArm, { arms }: Design): ComparedArm | undefined {
  const treeOf = ({ parameters }: SweepCell): string => canonicalJson([parameters.tree, parameters.code]);
  const isControl = (cell: SweepCell): boolean =>
    isUnconstrained(cell.parameters.constraint) && treeOf(cell) === treeOf(arm.cells[0]);
  return arms.find((other) => other !== arm && other.cells.every(isControl));
}
