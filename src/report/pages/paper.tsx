// This file shows the table or figure of each part of the paper that an experiment reproduces.
import { Fragment, type JSX } from "preact";
import type { PaperPart } from "../../experiment/config/schema.js";
import { publishedCellsOf } from "../../results/findings/paper.js";
import { timedConditionsOf } from "../../results/runtime.js";
import { byTable, paperTable } from "../../results/tables/paper.js";
import { paperTableCharts, runtimeCaption, runtimeChart } from "../charts/paper.js";
import type { ExperimentProps } from "../parts/document.js";
import { Figure } from "../parts/figure.js";
import { ReportTable } from "../parts/table.js";
import { AgainstChance, Unfairness } from "../parts/unfairness.js";

const FIGURES: Partial<Record<PaperPart, (props: ExperimentProps) => JSX.Element | null>> = {
  chance: AgainstChance,
  unfairness: Unfairness,
  runtime({ experiment, children }) {
    const runtime = timedConditionsOf(experiment);
    return runtime ? (
      <>
        <Figure charts={[runtimeChart(runtime)]} caption={runtimeCaption(runtime)} />
        {children}
      </>
    ) : null;
  },
};

/** `children` define the terms, and stand as high as they can without hiding the answer. */
export function PaperParts({ experiment, budget, children }: ExperimentProps): JSX.Element {
  const { reproduces, synthetic } = experiment.manifest;
  const caption = `Lines are our means, and bands span our seeds.${synthetic ? "" : " Crosses are the paper's means."}`;
  return (
    <>
      {byTable(publishedCellsOf(experiment)).map((cells) => (
        <Fragment key={cells[0].published.table}>
          <ReportTable table={paperTable(cells, synthetic)} />
          {children}
          <Figure charts={paperTableCharts(cells, synthetic)} caption={caption} />
        </Fragment>
      ))}
      {reproduces.map((part) => {
        const Part = FIGURES[part];
        return (
          Part && (
            <Part key={part} experiment={experiment} budget={budget}>
              {children}
            </Part>
          )
        );
      })}
    </>
  );
}
