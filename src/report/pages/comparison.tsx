// The answer to "which method?": a grid of methods by datasets, how far apart they are, and what quality costs in time.
import type { JSX } from "preact";
import type { Arm, Design, Role } from "../../results/design.js";
import { priceOfFairness } from "../../results/findings/comparison.js";
import { formatPoints, named, where } from "../../results/findings/phrases.js";
import type { MetricName } from "../../results/metrics.js";
import {
  type Contest,
  contestsOf,
  defeatsOf,
  leadOf,
  pairsOf,
  type Standing,
  standingsOf,
} from "../../results/ranking.js";
import { type Cell, distinct, groupBy } from "../../results/results.js";
import { meanOf } from "../../results/statistics.js";
import { type Gap, gapsChart, timeChart } from "../charts/gaps.js";
import { capitalized, formatValue, significant, thinned } from "../format.js";
import { Figure } from "../parts/figure.js";
import { FAIRNESS_MEANING, type Measure, measuresOf, SECONDS, UNFAIR } from "../parts/measures.js";
import { Table } from "../parts/table.js";
import { type Entry, entryFor, formatDifference, type TableModel, texts } from "../parts/table-model.js";
import { Fold, Menus, View } from "../parts/views.js";

const MOST_ARMS = 60;
const MOST_DATASETS = 30;
const MOST_DEFEATS = 30;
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

interface Ranking {
  design: Design;
  contests: Contest[];
  standings: Standing[];
}

function rankingOf(design: Design): Ranking {
  const contests = contestsOf(design);
  return { design, contests, standings: standingsOf(contests, design) };
}

export function Comparison({ design, budget }: { design: Design; budget: number }): JSX.Element {
  const ranking = rankingOf(design);
  const { objectives, settings, seeds } = design;
  const places = thinned(distinct(ranking.contests.map(({ place }) => place)), Math.ceil(budget / 40));
  const measures = measuresOf(design).slice(0, Math.ceil(budget / 25));
  const leader = ranking.standings[0]?.arm;
  const views = objectives.flatMap((objective, objectiveAt) =>
    places.map((place, setting) => {
      const shown = ranking.contests
        .filter((each) => each.objective === objective && each.place === place)
        .slice(0, MOST_DATASETS);
      const id = `${objective}${setting > 0 ? `-${setting + 1}` : ""}`;
      const gaps = leader ? gapsOf(shown, leader, ranking) : [];
      const legend = [
        seeds > 1 ? `Means of ${seeds} seeds.` : "One seed.",
        gaps.length > 1 &&
          "Bold: no fair method beats it by more than the seeds' noise. A comparison is one dataset, objective and setting. Left: a dot for each dataset, and their mean with its 95% interval.",
        shown.some(({ cells }) => [...cells.values()].some(({ trials }) => trials[0].status === "infeasible")) &&
          "–: cannot run; click for why.",
        leader && priceOfFairness(leader, shown, design),
      ];
      const own = measuresOf({ ...design, objectives: [objective] }).slice(0, measures.length);
      return shown.length === 0 ? null : (
        <View key={id} choice={{ objective: objectiveAt, setting }}>
          {own.map((measure, at) => (
            <View key={measure.id} choice={{ measure: at }}>
              <Table
                table={gridOf(shown, measure, ranking, at === 0 ? `methods-${id}` : `${measure.id}-${id}`)}
                hasFiles={at === 0}
              />
              {at > 0 && <p class="aside">{measure.meaning}</p>}
            </View>
          ))}
          {gaps.length > 1 && (
            <Figure charts={[gapsChart(`gaps-${id}`, gaps, gaps[0].method), timeChart(`time-${id}`, gaps)]} isWide />
          )}
          <p class="aside">{[...legend, own[0].meaning, FAIRNESS_MEANING].filter(Boolean).join(" ")}</p>
        </View>
      );
    }),
  );
  return (
    <section class="answer grid">
      <Menus
        menus={[
          { key: "measure", title: "Show", options: measures.map(({ title }) => title) },
          { key: "objective", title: "Objective", options: objectives },
          { key: "setting", title: settings.length === 1 ? settings[0].title : "Setting", options: places },
        ]}
      />
      {views}
    </section>
  );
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

function gapsOf(contests: Contest[], leader: Arm, ranking: Ranking): Gap[] {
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

function gridOf(contests: Contest[], measure: Measure, ranking: Ranking, id: string): TableModel {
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
    const figures = Number.isNaN(seconds)
      ? ["", ""]
      : [unfair > 0 && unfair < 0.005 ? "<1%" : `${Math.round(100 * unfair)}%`, formatValue(seconds, "seconds")];
    return [...figures, ...(hasRanks ? [standing ? `${standing.best} of ${standing.ran}` : ""] : [])];
  };
  const summaries = ["Unfair clusters", "Seconds", ...(hasRanks ? ["Best or tied, of all comparisons"] : [])];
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

/** Each arm against the leader, or without one against the first: the paired intervals, and where the leader loses. */
export function ComparisonTables({ design, budget }: { design: Design; budget: number }): JSX.Element {
  const { contests, standings } = rankingOf(design);
  const reference = standings[0]?.arm ?? design.arms[0];
  const views = thinned(
    groupBy(contests, ({ objective, place }) => `${objective} ${place}`),
    Math.ceil(budget / 30),
  );
  const others = distinct([...standings.map(({ arm }) => arm), ...design.arms])
    .filter((arm) => arm !== reference)
    .slice(0, MOST_ARMS);
  const defeats = standings.length > 0 ? defeatsOf(reference, contests, design) : [];
  const table: TableModel = {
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
  return (
    <Fold title="The differences" isOpen={others.length <= 20}>
      <Table table={table} />
      {defeats.length > 0 && (
        <>
          <p class="table-title">Where another fair method beats {named(reference)}</p>
          <ul>
            {defeats.slice(0, MOST_DEFEATS).map(({ contest: { objective, dataset, place }, by, gap }, at) => (
              <li key={at}>
                {named(by)}, by {formatPoints(gap)} of {objective}
                {where(design, dataset, place)}
              </li>
            ))}
            {defeats.length > MOST_DEFEATS && <li>and in {defeats.length - MOST_DEFEATS} more comparisons</li>}
          </ul>
        </>
      )}
    </Fold>
  );
}
