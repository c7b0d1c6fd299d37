// The headline of an experiment that compares arms, and what fairness costs among them.
import { extent, least, sort } from "d3-array";
import { canonicalJson } from "../../base/canonical-json.js";
import { formatPercent } from "../../base/words.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import type { Arm, Design } from "../design.js";
import { significant } from "../format.js";
import { directionOf, signOf } from "../paired.js";
import { type Contest, contestsOf, defeatsOf, leadOf, meanScore, pairsOf, standingsOf } from "../ranking.js";
import { type Cell, distinct, isMeasured } from "../results.js";
import { meanOf } from "../statistics.js";
import { formatPoints, joined, named, ONE_SEED, rangesOf, where } from "./phrases.js";

/** Clocks are noisy, so a smaller ratio of times goes unsaid. */
const NOTABLY_FASTER = 1.5;
const MOST_LISTED = 4;

export function comparisonHeadline(design: Design): string[] {
  if (design.armAxes[0].kind === "setting") return settingsHeadline(design);
  if (!design.isRanked)
    return [
      "These methods are not ranked: an earlier release stored them, without the audited score.",
      "Run the config again to rank them.",
    ];
  const contests = contestsOf(design).filter(({ top }) => top);
  const standings = standingsOf(contests, design);
  const noun = design.armAxes.length === 1 && design.armAxes[0].key === "stop" ? "stop rule" : "fair method";
  const among = design.arms.some(({ role }) => role === "incomplete") ? " that finished" : "";
  if (standings.length === 0) return [`No method both finished and kept every cluster fair, so none is ranked.`];
  const [{ arm: leader, best, ran }, ...rest] = standings;
  if (rest.length === 0) {
    const alone = `${named(leader)} is the only ${noun}${among}.`;
    return [
      alone,
      isLikeRandom(leader, design)
        ? "It is no better than a random tree."
        : `It has ${rangesOf(leader.cells, design.score)}.`,
    ];
  }
  const tied = rest.filter((each) => each.best === contests.length).map(({ arm }) => arm);
  if (tied.length > 0)
    return tieHeadline([leader, ...tied], tied.length < rest.length ? rest.at(-1)?.arm : undefined, contests, design);
  const [defeat] = defeatsOf(leader, contests, design);
  const datasets = distinct(contests.map(({ dataset }) => dataset)).length;
  const everywhere =
    ran < contests.length
      ? " where it can run"
      : (["", "", " on either dataset"][datasets] ?? ` on any of the ${datasets} datasets`);
  const opening = `Of the ${noun}s${among}, ${named(leader)} is best`;
  const first = defeat
    ? `${opening} or tied in ${best} of ${contests.length} comparisons.`
    : `${opening}: none clearly beats it${everywhere}.`;
  if (design.seeds === 1) return [first, ONE_SEED];
  if (!defeat)
    return [
      first,
      standingSentence(
        leader,
        rest.map(({ arm }) => arm),
        "comes next",
        contests,
        design,
      ),
    ];
  const { contest, by, gap } = defeat;
  return [
    first,
    `It loses most to ${named(by)}, by ${formatPoints(gap)} of ${contest.objective}${where(design, contest.dataset, contest.place)}.`,
  ];
}

/** The first of `tied` has the best mean. */
function tieHeadline(tied: Arm[], last: Arm | undefined, contests: Contest[], design: Design): string[] {
  const first =
    tied.length > MOST_LISTED
      ? `${named(tied[0])} has the best mean, but ties with ${tied.length - 1} others within the seeds' noise.`
      : `${joined(tied.map(named))} tie${last ? " for best" : ""}: the gaps are within the seeds' noise.`;
  if (last) return [first, standingSentence(tied[0], [last], "comes last", contests, design)];
  const [fastest, next] = sort(tied, ({ cells }) =>
    meanOf(cells.flatMap(({ spreads }) => spreads?.fair_seconds.mean ?? [])),
  );
  const speed = speedOf(contests, fastest, next);
  if (speed) return [first, `${named(fastest)} is ${tied.length > 2 ? "the fastest of them" : speed}.`];
  return [
    first,
    `They have ${rangesOf(
      tied.flatMap(({ cells }) => cells),
      design.score,
    )}.`,
  ];
}

function isLikeRandom({ cells }: Arm, design: Design): boolean {
  return cells
    .filter(isMeasured)
    .every((cell) => signOf(cell) * ((meanScore(cell, design) ?? 0) - cell.spreads.ratio_random.mean) < 0.01);
}

/** Such as "5 times as fast". */
function speedOf(contests: Contest[], arm: Arm, other: Arm): string | undefined {
  const pairs = pairsOf(contests, arm, other);
  const [own, theirs] = [0, 1].map((side) => meanOf(pairs.map((pair) => pair[side].spreads?.fair_seconds.mean ?? 0)));
  const ratio = theirs / own;
  return ratio >= NOTABLY_FASTER && Number.isFinite(ratio)
    ? `${significant(ratio, ratio < 2 || ratio >= 10 ? 2 : 1)} times as fast`
    : undefined;
}

/** How the nearest of `others` stands in the page's first view, since a mean may run over datasets, but not over what the config varies. */
function standingSentence(leader: Arm, others: Arm[], rank: string, contests: Contest[], design: Design): string {
  const [{ objective, place }] = contests;
  const shown = contests.filter((each) => each.objective === objective && each.place === place);
  const next = least(others, (arm) => leadOf(shown, leader, arm, design)?.mean) ?? others[0];
  if (isLikeRandom(next, design)) return `${named(next)} is no better than a random tree.`;
  const lead = leadOf(shown, leader, next, design);
  const score = `${objective}${place && ` (${place})`}`;
  const standing =
    directionOf(lead) > 0 ? `${rank} in ${score}, ${formatPoints(lead?.mean ?? 0)} behind` : `ties with it in ${score}`;
  const speed = speedOf(shown, next, leader);
  return `${named(next)} ${standing}${speed ? `, and is ${speed}` : ""}.`;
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
    const words = (arm: Arm): string => (design.armAxes[0].key === "scale" ? `${arm.name} features` : arm.name);
    const isTie = arms.every((arm) => directionOf(leadOf(shared, arms[0], arm, design)) === 0);
    const figures = joined(
      arms.map((arm, rank) =>
        at === 0
          ? `${means[rank]}${rank === 0 ? ` of plain linkage's ${objective}` : ""} with ${words(arm)}`
          : means[rank],
      ),
    );
    const opening = at === 0 ? `${shared.length > 1 ? "On average the" : "The"} tree has` : `Its ${objective} is`;
    return [`${opening} ${figures}${isTie ? ", which is a tie" : ""}.`];
  });
}

/** The gap between the best fair arm and a control that is the same tree without a constraint. */
export function priceOfFairness(leader: Arm, contests: Contest[], design: Design): string | undefined {
  const treeOf = ({ parameters }: Cell): string => canonicalJson([parameters.tree, parameters.code]);
  const control = design.arms.find(({ cells }) =>
    cells.every((cell) => isUnconstrained(cell.parameters.constraint) && treeOf(cell) === treeOf(leader.cells[0])),
  );
  const gaps = contests.flatMap((each) => (control && leadOf([each], control, leader, design)?.mean) ?? []);
  if (!control || gaps.length === 0) return undefined;
  const [low, high] = (extent(gaps) as number[]).map((gap) =>
    (100 * gap)
      .toFixed(2)
      .replace(/^-(?=0\.00)/, "")
      .replace("-", "−"),
  );
  return `The price of fairness is the gap to ${named(control)}, the same tree without a constraint: here ${low === high ? low : `${low} to ${high}`} points.`;
}
