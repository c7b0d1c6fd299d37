// The answer to "which method?": a grid of methods by datasets, how far apart they are, and what quality costs in time.

import type { JSX } from "preact";
import type { Design } from "../../results/design.js";
import { priceOfFairness } from "../../results/findings/comparison.js";
import { formatPoints, named, where } from "../../results/findings/phrases.js";
import { thinned } from "../../results/format.js";
import { FAIRNESS_MEANING, measuresOf } from "../../results/measures.js";
import { defeatsOf } from "../../results/ranking.js";
import { distinct } from "../../results/results.js";
import { differencesOf, gapsOf, gridOf, rankingOf } from "../../results/tables/grid.js";
import { gapsChart, timeChart } from "../charts/gaps.js";
import { Figure } from "../parts/figure.js";
import { Table } from "../parts/table.js";
import { Fold, Menus, View } from "../parts/views.js";

const MOST_DATASETS = 30;
const MOST_DEFEATS = 30;
const MOST_OPEN_ROWS = 20;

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
          "Bold: no fair method beats it by more than the seeds' noise. “Best or tied” counts every dataset, objective and setting. Left: a dot for each dataset, and their mean with its 95% interval, in percentage points.",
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

/** Each arm against the leader, or without one against the first: the paired intervals, and where the leader loses. */
export function ComparisonTables({ design, budget }: { design: Design; budget: number }): JSX.Element {
  const ranking = rankingOf(design);
  const { contests, standings } = ranking;
  const reference = standings[0]?.arm ?? design.arms[0];
  const table = differencesOf(ranking, reference, budget);
  const defeats = standings.length > 0 ? defeatsOf(reference, contests, design) : [];
  return (
    <Fold title="The differences" isOpen={table.rows.length <= MOST_OPEN_ROWS}>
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
