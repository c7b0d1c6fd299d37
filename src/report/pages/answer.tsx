// The main part of a sweep's or a comparison's page. One menu chooses the measure for all of it: the table of effects,
// the chart, and the tables of numbers.
import { Fragment, type JSX } from "preact";
import type { Effects } from "../../results/effects.js";
import type { PageMeasure } from "../../results/measures.js";
import { effectsTable } from "../../results/tables/effects.js";
import { tradeOffChart } from "../charts/trade-off.js";
import { Figure } from "../parts/figure.js";
import { ReportTable } from "../parts/table.js";
import { Menus, MenuView } from "../parts/views.js";
import { presentComparison } from "./comparison.js";
import { presentSweep } from "./sweep.js";

export function Answer({ effects, budget }: { effects: Effects; budget: number }): JSX.Element {
  const { design } = effects;
  const { menu, chartOf, tablesOf } = (design.numbers.length > 0 ? presentSweep : presentComparison)(effects, budget);
  const measures = effects.measures.slice(0, Math.ceil(budget / 12));
  const tradeOff = (measure: PageMeasure): JSX.Element => (
    <Figure
      charts={[tradeOffChart(design, budget)]}
      caption={`The top right is best. A point is a mean over the seeds, and a line joins a method's swept values. ${measure.meaning} ${measure.against?.meaning}`}
      isWide
    />
  );
  const numbersOf = (measure: PageMeasure, at: number): ReturnType<typeof tablesOf> =>
    measure.against
      ? [measure, measure.against].flatMap((each) => tablesOf(each, `${measure.id}-${each.metric}-`))
      : tablesOf(measure, at === 0 ? "" : `${measure.id}-`);
  return (
    <section class={design.numbers.length > 0 ? "answer" : "answer grid"}>
      <Menus
        menus={[
          { key: "measure", title: "Show", options: measures.map(({ menuTitle }) => menuTitle) },
          { key: "setting", title: menu.axes.length === 1 ? menu.axes[0].title : "Setting", options: menu.places },
        ]}
      />
      {measures.map((measure, at) => (
        <MenuView key={measure.id} choice={{ measure: at }}>
          {effects.rows.length > 0 && (
            <div class="effects">
              <ReportTable table={effectsTable(effects, measure, budget)} />
            </div>
          )}
          {measure.against
            ? tradeOff(measure)
            : design.conditions.some(measure.spreadOf) &&
              menu.places.map((place, setting) => (
                <MenuView key={place} choice={{ setting }}>
                  {chartOf(measure, setting)}
                </MenuView>
              ))}
          {numbersOf(measure, at).map(({ table, setting }) => (
            <Fragment key={table.id}>
              <MenuView choice={setting === undefined ? {} : { setting }}>
                <ReportTable table={table} />
              </MenuView>
            </Fragment>
          ))}
        </MenuView>
      ))}
    </section>
  );
}
