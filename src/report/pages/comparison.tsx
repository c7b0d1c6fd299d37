// A comparison has no swept number. It is shown as the differences in each case, and in tables of methods by datasets.
import { groupByPlace } from "../../results/axes.js";
import type { EffectRow } from "../../results/effects.js";
import { thinned } from "../../results/format.js";
import { FAIRNESS_MEANING, headingOf, type PageMeasure } from "../../results/measures.js";
import { detailedColumnsOf } from "../../results/tables/effects.js";
import { methodsTable } from "../../results/tables/grid.js";
import { gapsChart } from "../charts/gaps.js";
import { Figure } from "../parts/figure.js";
import type { Presenter } from "./presenter.js";

const MOST_DRAWN = 30;

export const presentComparison: Presenter = (effects, budget) => {
  const { design } = effects;
  const places = thinned(groupByPlace(design.settings, design.conditions), Math.ceil(budget / 40));
  // A control's far results would crowd the others into one spot, and methods are what a comparison is about.
  const drawnOn = (measure: PageMeasure): EffectRow[] => {
    const fair = effects.rows.filter(({ roleOn }) => roleOn(measure) === "ranked");
    const choices = [fair.filter(({ column }) => column === "method"), fair, effects.rows];
    return (choices.find(({ length }) => length > 0) ?? []).slice(0, MOST_DRAWN);
  };
  return {
    menu: { axes: design.settings, places: places.map(({ place }) => place) },
    chartOf(measure, setting) {
      const conditions = new Set(places[setting].conditions);
      const charts = detailedColumnsOf(effects, measure).flatMap((column) => {
        const rows = drawnOn(column[0]).map(({ label, column: setting, effectsOn }) => ({
          ...{ label, setting },
          effects: effectsOn(...column).filter(({ pair }) => pair.some((each) => conditions.has(each))),
        }));
        if (rows.every((row) => row.effects.length === 0)) return [];
        const stem =
          measure === effects.measures[0] && column[0].isScore ? "gaps" : `gaps-${measure.id}-${column[0].id}`;
        return gapsChart(
          `${stem}-${column[1]}${setting > 0 ? `-${setting + 1}` : ""}`,
          `${headingOf(...column, design)}${places.length > 1 ? ` (${places[setting].place})` : ""}`,
          rows,
          column[0],
        );
      });
      const caption = `A dot is one case, and a tick is their mean. ${measure.meaning} ${FAIRNESS_MEANING}`;
      return <Figure charts={charts} caption={caption} />;
    },
    tablesOf: (measure, stem) =>
      places.flatMap(({ place, conditions }, setting) =>
        design.objectives.flatMap((objective) => {
          const own = conditions.filter(({ parameters }) => parameters.objective === objective);
          const id = `${stem || "methods-"}${objective}${setting > 0 ? `-${setting + 1}` : ""}`;
          return own.length > 0 ? { setting, table: methodsTable(id, design, own, measure, place) } : [];
        }),
      ),
  };
};
