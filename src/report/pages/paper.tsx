// The table or figure of each part of the paper that an experiment reproduces.
import { type ComponentChildren, Fragment, type JSX } from "preact";
import type { PaperPart } from "../../experiment/config/schema.js";
import { publishedCellsOf } from "../../results/findings/paper.js";
import type { Experiment } from "../../results/results.js";
import { runtimeOf } from "../../results/runtime.js";
import { byTable, paperTable } from "../../results/tables/paper.js";
import { paperTableCharts, runtimeCaption, runtimeChart } from "../charts/paper.js";
import { Figure } from "../parts/figure.js";
import { Table } from "../parts/table.js";
import { AgainstChance, Unfairness } from "../parts/unfairness.js";

interface Props {
  experiment: Experiment;
  budget: number;
  children?: ComponentChildren;
}

const FIGURES: Partial<Record<PaperPart, (props: Props) => JSX.Element | null>> = {
  chance: AgainstChance,
  unfairness: Unfairness,
  runtime({ experiment, children }) {
    const runtime = runtimeOf(experiment);
    return runtime ? (
      <>
        <Figure charts={[runtimeChart(runtime)]} caption={runtimeCaption(runtime)} />
        {children}
      </>
    ) : null;
  },
};

/** `children` define the terms, and stand as high as they can without hiding the answer. */
export function PaperParts({ experiment, budget, children }: Props): JSX.Element {
  const { reproduces, synthetic } = experiment.manifest;
  const caption = `Lines are our means, and bands span our seeds.${synthetic ? "" : " Crosses are the paper's means."}`;
  return (
    <>
      {byTable(publishedCellsOf(experiment)).map((cells) => (
        <Fragment key={cells[0].published.table}>
          <Table table={paperTable(cells, synthetic)} />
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
