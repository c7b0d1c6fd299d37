import type { JSX } from "preact";
import { METHODS } from "../../methods/list.js";
import { type Experiment, groupBy, isFinished } from "../../results/results.js";
import { holds } from "../../trees/guarantees.js";
import { formatCount, plural } from "../../words.js";
import { guaranteeChart } from "../charts/guarantee.js";
import { significant, thinned } from "../format.js";
import { Figure } from "../page/figure.js";
import { colorsOf } from "../paper/figures.js";

const STATEMENTS = new Map(
  METHODS.flatMap(({ guarantees = [] }) => guarantees.map(({ name, statement }) => [name, statement])),
);

export function Guarantees({ experiment, budget }: { experiment: Experiment; budget: number }): JSX.Element | null {
  const checks = experiment.trials
    .filter(isFinished)
    .flatMap(({ dataset, parameters, measurements }) =>
      measurements.guarantees.map((each) => ({ ...each, dataset: dataset.name, size: parameters.size })),
    );
  if (checks.length === 0) return null;
  const charts = groupBy(checks, ({ name }) => name).map((group) => {
    const points = thinned(group, budget).map((point) => ({
      ...point,
      promised: significant(point.promised, 5),
      measured: significant(point.measured, 5),
    }));
    return guaranteeChart(STATEMENTS.get(group[0].name) ?? group[0].name, points, colorsOf(experiment));
  });
  return (
    <>
      <h2 id="guarantees">The paper's guarantees</h2>
      <p>
        The guarantee held in {formatCount(checks.filter(holds).length)} of {plural(checks.length, "check")}. Each trial
        checks those whose conditions it meets.
      </p>
      <Figure
        charts={charts}
        caption="A point is a trial. On the dashed line it would do no better than promised; objectives lie above it, and φ below. m is the largest fairlet's size."
      />
    </>
  );
}
