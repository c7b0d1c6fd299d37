// This part of a page answers "which method?". It shows how far apart the methods are, for the whole tree and for a
// cut, and then has a table of methods by datasets.

import { Fragment, type JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import { plural } from "../../base/words.js";
import { atCut, type ComparedArm, type Design } from "../../results/design.js";
import { priceOfFairness } from "../../results/findings/comparison.js";
import {
  formatPoints,
  paragraphOf,
  placePhrase,
  quantityOf,
  quoted,
  tieRuleOf,
} from "../../results/findings/phrases.js";
import { capitalized, thinned } from "../../results/format.js";
import {
  auditedMeasureOf,
  FAIRNESS_MEANING,
  OBJECTIVE_MEANINGS,
  type PageMeasure,
  pageMeasuresOf,
  VARIANCE_MEANING,
} from "../../results/measures.js";
import { type Contest, defeatsOf, type Ranking, rankingOf } from "../../results/ranking.js";
import { differencesTable, gapsOf, methodsTable } from "../../results/tables/grid.js";
import type { Objective } from "../../trees/objectives.js";
import { gapsChart, timeChart } from "../charts/gaps.js";
import { Figure } from "../parts/figure.js";
import { ReportTable } from "../parts/table.js";
import { Fold, Menus, MenuView } from "../parts/views.js";

const MOST_DATASETS = 30;
const MOST_DEFEATS = 30;
const MOST_OPEN_ROWS = 20;

/** Ranks the methods by the whole tree's score and, if the records allow it, by the variance that a cut explains. */
function rankingsOf(design: Design): Ranking[] {
  return [design, ...(design.cut ? [atCut(design)] : [])].map(rankingOf);
}

function referenceOf({ design, standings }: Ranking): ComparedArm | undefined {
  return design.reference ?? standings[0]?.arm;
}

export function MethodComparison({ design, budget }: { design: Design; budget: number }): JSX.Element {
  const rankings = rankingsOf(design);
  const { objectives, settings } = design;
  const places = thinned(distinct(rankings[0].contests.map(({ place }) => place)), Math.ceil(budget / 40));
  const measures = pageMeasuresOf(design).slice(0, Math.ceil(budget / 25));
  return (
    <section class="answer grid">
      <Menus
        menus={[
          { key: "measure", title: "Show", options: measures.map(({ menuTitle }) => menuTitle) },
          { key: "objective", title: "Objective", options: objectives },
          { key: "setting", title: settings.length === 1 ? settings[0].title : "Setting", options: places },
        ]}
      />
      {objectives.flatMap((objective, objectiveAt) =>
        places.map((place, setting) => {
          const id = `${objective}${setting > 0 ? `-${setting + 1}` : ""}`;
          return (
            <MenuView key={id} choice={{ objective: objectiveAt, setting }}>
              <OneSetting {...{ id, rankings, measures, objective, place }} />
            </MenuView>
          );
        }),
      )}
    </section>
  );
}

interface SettingProps {
  id: string;
  rankings: Ranking[];
  measures: PageMeasure[];
  objective: Objective;
  place: string;
}

function OneSetting({ id, rankings, measures, objective, place }: SettingProps): JSX.Element | null {
  const shownOf = ({ contests }: Ranking): Contest[] =>
    contests.filter((each) => each.objective === objective && each.place === place).slice(0, MOST_DATASETS);
  const [byTree, byCut] = rankings;
  const { design } = byTree;
  if (shownOf(byTree).length === 0) return null;
  const [treeGaps, cutGaps] = rankings.map((ranking) => {
    const reference = referenceOf(ranking);
    const gaps = reference ? gapsOf(shownOf(ranking), reference, ranking) : [];
    return reference && gaps.length > 1 ? { gaps, reference: reference.name } : undefined;
  });
  const cutTitle = `A cut into ${plural(design.cut ?? 0, "cluster")}: variance explained`;
  const charts = [
    treeGaps && gapsChart(`gaps-${id}`, `The whole tree: ${objective}`, treeGaps.gaps, treeGaps.reference),
    cutGaps && gapsChart(`gaps-at-cut-${id}`, cutTitle, cutGaps.gaps, cutGaps.reference),
    treeGaps && timeChart(`time-${id}`, treeGaps.gaps),
  ].filter((chart) => chart !== undefined);
  const { meaning } = auditedMeasureOf({ ...design, objectives: [objective] });
  return (
    <>
      <Figure
        charts={charts}
        caption={`In a method's row, a dot is a dataset and a bar is the mean with its 95% interval; further right is better. Against time, a dot is a method, and the top left is best. ${capitalized(OBJECTIVE_MEANINGS[objective])}. ${cutGaps ? VARIANCE_MEANING : ""} ${FAIRNESS_MEANING}`}
      />
      {measures.map((measure, at) => {
        const ranking = measure.id === "explained_variance" ? byCut : byTree;
        const [shown, leader] = [shownOf(ranking), ranking.standings[0]?.arm];
        const isRanking = measure.id === ranking.design.score && ranking.standings.length > 1;
        const cells = shown.flatMap((contest) => [...contest.cells.values()]);
        const legend = [
          at === 0 ? meaning : measure.meaning,
          isRanking &&
            `Bold marks the best fair mean, and any that ties with it. ${tieRuleOf(ranking.design)} “Best or tied” counts every dataset, objective and setting.`,
          cells.some((cell) => !measure.spreadOf(cell)) &&
            `A dash marks a method that cannot run there (click for why)${measure.isOfCut ? ", or a tree that has no such cut" : ""}.`,
          isRanking && priceOfFairness(leader, shown, ranking.design),
          charts.length === 0 && FAIRNESS_MEANING,
        ];
        return (
          <MenuView key={measure.id} choice={{ measure: at }}>
            <ReportTable
              table={methodsTable(shown, measure, ranking, at === 0 ? `methods-${id}` : `${measure.id}-${id}`)}
            />
            <p class="aside">{paragraphOf(...legend)}</p>
          </MenuView>
        );
      })}
    </>
  );
}

/**
 * Lists each arm's paired difference from the reference, or else from the leader, and the places where that one loses.
 */
export function ComparisonTables({ design, budget }: { design: Design; budget: number }): JSX.Element {
  return (
    <Fold title="The differences" isOpen={design.arms.length <= MOST_OPEN_ROWS}>
      {rankingsOf(design).map((ranking) => {
        const reference = referenceOf(ranking) ?? design.arms[0];
        const defeats = ranking.standings.length > 0 ? defeatsOf(reference, ranking.contests, ranking.design) : [];
        return (
          <Fragment key={ranking.design.score}>
            <ReportTable table={differencesTable(ranking, reference, budget)} />
            {defeats.length > 0 && (
              <details>
                <summary>
                  A fair method clearly beats {quoted(reference)} in {plural(defeats.length, "comparison")}
                </summary>
                <ul>
                  {defeats.slice(0, MOST_DEFEATS).map(({ contest: { objective, dataset, place }, by, gap }, at) => (
                    <li key={at}>
                      {quoted(by)}, by {formatPoints(gap)} of {quantityOf(ranking.design, objective)}
                      {placePhrase(design, dataset, place)}
                    </li>
                  ))}
                  {defeats.length > MOST_DEFEATS && <li>and in {defeats.length - MOST_DEFEATS} more</li>}
                </ul>
              </details>
            )}
          </Fragment>
        );
      })}
    </Fold>
  );
}
