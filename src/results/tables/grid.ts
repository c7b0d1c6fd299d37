// A comparison's tables: methods by datasets, and each method against the best.
import { isUnconstrained } from "../../fairlets/constraint.js";
import type { Arm, Design, Role } from "../design.js";
import { named } from "../findings/phrases.js";
import { capitalized, formatValue, significant, thinned } from "../format.js";
import { type Measure, SECONDS, UNFAIR } from "../measures.js";
import type { MetricName } from "../metrics.js";
import { type Contest, contestsOf, leadOf, pairsOf, type Standing, standingsOf } from "../ranking.js";
import { type Cell, distinct, groupBy } from "../results.js";
import { meanOf } from "../statistics.js";
import { type Entry, entryFor, formatDifference, type TableModel, texts } from "./model.js";

/** In points of the score; below zero is worse than the leader. */
export interface Gap {
  method: string;
  mean: number;
  margin?: number;
  byDataset: { dataset: string; gap: number }[];
  seconds: number;
}

const MOST_ARMS = 60;
/** A cell loses half its tint for each so much that it lies behind the best. */
const HALF_TINT_GAP = 0.007;
const APART: Record<Exclude<Role, "ranked">, string> = {
  incomplete: "Not ranked, since some trials failed or have not run",
  unfair: "Not ranked, since they break the constraint",
  control: "Controls",
};
const BOUNDS: [string, MetricName][] = [
  ["the ceiling, estimated", "ratio_ceiling"],
  ["a random tree", "ratio_random"],
];

export interface Ranking {
  design: Design;
  contests: Contest[];
  standings: Standing[];
}

export function rankingOf(design: Design): Ranking {
  const contests = contestsOf(design);
  return { design, contests, standings: standingsOf(contests, design) };
}

/** The ranked arms in this view's own order. */
function rankedIn(contests: Contest[], { design }: Ranking): Arm[] {
  const ranked = design.arms.filter(({ role }) => role === "ranked");
  const behind = new Map(standingsOf(contests, design).map((standing) => [standing.arm, standing.behind]));
  return ranked.sort((first, second) => (behind.get(first) ?? 1e9) - (behind.get(second) ?? 1e9)).slice(0, MOST_ARMS);
}

function meanOver(contests: Contest[], arm: Arm, { spreadOf }: Measure): number {
  return meanOf(
    contests.flatMap(({ cells }) => (cells.has(arm) ? (spreadOf(cells.get(arm) as Cell)?.mean ?? []) : [])),
  );
}

export function gapsOf(contests: Contest[], leader: Arm, ranking: Ranking): Gap[] {
  const inPoints = (share: number): number => significant(100 * share, 4);
  return distinct([leader, ...rankedIn(contests, ranking)]).flatMap((arm) => {
    const lead = leadOf(contests, arm, leader, ranking.design);
    const byDataset = contests.flatMap((each) => {
      const own = leadOf([each], arm, leader, ranking.design);
      return own ? [{ dataset: each.dataset, gap: inPoints(own.mean) }] : [];
    });
    const seconds = significant(meanOver(contests, arm, SECONDS), 3);
    return lead
      ? [
          {
            method: arm.name,
            mean: inPoints(lead.mean),
            margin: lead.margin && inPoints(lead.margin),
            byDataset,
            seconds,
          },
        ]
      : [];
  });
}

export function gridOf(contests: Contest[], measure: Measure, ranking: Ranking, id: string): TableModel {
  const { design, standings } = ranking;
  const [{ objective, place }] = contests;
  const isQuality = measure.id === design.score;
  const hasRanks = standings.length > 1;
  const entryOf = (contest: Contest, arm: Arm): Entry => {
    const cell = contest.cells.get(arm);
    const spread = cell && measure.spreadOf(cell);
    if (!cell) return { text: "" };
    if (!spread) {
      const absence = entryFor(cell, undefined, measure.unit);
      return { ...absence, text: absence.text.replace("infeasible", "–") };
    }
    const behind =
      isQuality && hasRanks && arm.role === "ranked" && contest.top
        ? leadOf([contest], contest.top, arm, design)
        : undefined;
    const partial =
      cell.finished.length < cell.trials.length ? ` (${cell.finished.length} of ${cell.trials.length} seeds)` : "";
    return {
      text: formatValue(spread.mean, measure.unit) + partial,
      shade: behind && 0.5 ** (behind.mean / HALF_TINT_GAP),
      isBest: behind && contest.best.includes(arm),
    };
  };
  const summaryOf = (arm: Arm): string[] => {
    const [unfair, seconds] = [UNFAIR, SECONDS].map((each) => meanOver(contests, arm, each));
    const standing = standings.find((each) => each.arm === arm);
    // Without a constraint no cluster is unfair, which would be no praise.
    const isFree = arm.cells.every(({ parameters }) => isUnconstrained(parameters.constraint));
    const share = unfair > 0 && unfair < 0.005 ? "<1%" : `${Math.round(100 * unfair)}%`;
    const figures = Number.isNaN(seconds) ? ["", ""] : [isFree ? "" : share, formatValue(seconds, "seconds")];
    return [...figures, ...(hasRanks ? [standing ? `${standing.best} of ${standing.ran}` : ""] : [])];
  };
  const summaries = ["Unfair clusters", "Seconds", ...(hasRanks ? ["Best or tied"] : [])];
  const rowOf = (arm: Arm): Entry[] => [
    ...texts(arm.name),
    ...contests.map((each) => entryOf(each, arm)),
    ...texts(...summaryOf(arm)),
  ];
  const rows = (design.isRanked ? rankedIn(contests, ranking) : design.arms.slice(0, MOST_ARMS)).map(rowOf);
  const headings: Record<number, string> = {};
  for (const [role, heading] of Object.entries(design.isRanked ? APART : {})) {
    const arms = design.arms.filter((arm) => arm.role === role).slice(0, MOST_ARMS);
    if (arms.length > 0) headings[rows.length] = heading;
    rows.push(...arms.map(rowOf));
  }
  // Arms that are settings have samples of their own, and so bounds of their own.
  for (const [name, metric] of measure.isScore && design.isRanked ? BOUNDS : []) {
    const means = contests.map(
      ({ cells }) => [...cells.values()].find(({ spreads }) => spreads?.[metric])?.spreads?.[metric]?.mean,
    );
    if (means.every((mean) => mean === undefined)) continue;
    if (!Object.values(headings).includes(APART.control)) headings[rows.length] = APART.control;
    const label = objective === "cost" ? name.replace("ceiling", "floor") : name;
    rows.push(
      texts(
        label,
        ...means.map((mean) => (mean === undefined ? "" : (100 * mean).toFixed(1))),
        ...summaries.map(() => ""),
      ),
    );
  }
  const quantity = measure.isScore
    ? `${objective}, % of plain linkage's`
    : `${measure.title}${measure.unit === "percent" ? ", %" : ""} (${objective})`;
  return {
    id,
    title: `${design.isRanked ? "The methods side by side" : "Side by side"}: ${quantity}${place && ` (${place})`}`,
    columns: [
      design.armAxes.length === 1 ? design.armAxes[0].title : "Method",
      ...contests.map(({ dataset }) => dataset),
      ...summaries,
    ],
    textColumns: 1,
    rows,
    headings,
  };
}

export function differencesOf({ design, contests, standings }: Ranking, reference: Arm, budget: number): TableModel {
  const views = thinned(
    groupBy(contests, ({ objective, place }) => `${objective} ${place}`),
    Math.ceil(budget / 30),
  );
  const others = distinct([...standings.map(({ arm }) => arm), ...design.arms])
    .filter((arm) => arm !== reference)
    .slice(0, MOST_ARMS);
  return {
    id: "differences",
    title: `Points against ${named(reference)}; below zero is worse`,
    note: "Means over the datasets that both could take, paired by seed, with a 95% interval. A difference is a tie if its interval holds zero and the seeds' scores overlap. About one tie in twenty will pass for a difference.",
    columns: ["Method", ...views.map(([{ objective, place }]) => `${capitalized(objective)}${place && `, ${place}`}`)],
    textColumns: 1,
    rows: others.map((arm) =>
      texts(
        arm.name,
        ...views.map((view) => {
          const lead = leadOf(view, arm, reference, design);
          const shared = pairsOf(view, arm, reference).length;
          return lead ? `${formatDifference(lead)}${shared < view.length ? ` (on ${shared})` : ""}` : "–";
        }),
      ),
    ),
  };
}
