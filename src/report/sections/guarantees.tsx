import type { JSX } from "preact";
import { formatCount, plural } from "../../base/words.js";
import { METHODS } from "../../methods/list.js";
import { type Experiment, groupBy, isFinished } from "../../results/results.js";
import { holds, roomOf } from "../../trees/guarantees.js";
import { type GuaranteePoint, guaranteeChart } from "../charts/guarantee.js";
import { significant, thinned } from "../format.js";
import { colorsOf } from "../paper/figures.js";
import { Figure } from "../parts/figure.js";
import { Table } from "../parts/table.js";
import { type TableModel, texts } from "../parts/table-model.js";

type Check = GuaranteePoint & { method: string };

const STATEMENTS = new Map(
  METHODS.flatMap(({ guarantees = [] }) => guarantees.map(({ name, statement }) => [name, statement])),
);

export function Guarantees({ experiment, budget }: { experiment: Experiment; budget: number }): JSX.Element | null {
  const checks: Check[] = experiment.trials
    .filter(isFinished)
    .flatMap(({ dataset, method, parameters, measurements }) =>
      measurements.guarantees.map((each) => ({ ...each, method, dataset: dataset.name, size: parameters.size })),
    );
  if (checks.length === 0) return null;
  const [covered, controls] = [false, true].map((kind) => checks.filter(({ isControl = false }) => isControl === kind));
  const charts = groupBy(covered, ({ name }) => name).map((group) => {
    const points = thinned(group, budget).map(({ method: _method, ...point }) => ({
      ...point,
      promised: significant(point.promised, 5),
      measured: significant(point.measured, 5),
    }));
    return guaranteeChart(STATEMENTS.get(group[0].name) ?? group[0].name, points, colorsOf(experiment));
  });
  const tally = (among: Check[]): string =>
    `${formatCount(among.filter(holds).length)} of ${plural(among.length, "check")}`;
  return (
    <>
      <h2 id="guarantees">The paper's guarantees</h2>
      <p>
        {covered.length > 0 && `Where a theorem applies, it held in ${tally(covered)}. `}
        {controls.length > 0 && `Controls, which no theorem covers, passed ${tally(controls)}. `}
        The promises are loose, so a pass shows that nothing is badly wrong, not that a tree is good.
      </p>
      <Table table={roomTable(checks, budget)} />
      <Figure
        charts={charts}
        caption="A point is a trial. On the dashed line it would do no better than promised; objectives lie above it, and φ below. m is the largest fairlet's size."
      />
    </>
  );
}

function roomTable(checks: Check[], budget: number): TableModel {
  const groups = groupBy(checks, ({ name }) => name).flatMap((same) => groupBy(same, ({ method }) => method));
  return {
    id: "room",
    title: "How much room each guarantee leaves",
    note: "Room is how many times better than promised a trial did; below 1, it did worse.",
    columns: ["Guarantee", "Method", "Kind", "Held", "Least room", "Median room"],
    textColumns: 3,
    rows: groups.slice(0, budget).map((group) => {
      const [{ name, method, isControl }] = group;
      const rooms = Float64Array.from(group, roomOf).sort();
      const shown = [rooms[0], rooms[rooms.length >> 1]].map((room) =>
        room === Infinity ? "any" : `${room.toFixed(2)}×`,
      );
      return texts(
        name,
        method,
        isControl ? "control" : "theorem",
        `${group.filter(holds).length} of ${group.length}`,
        ...shown,
      );
    }),
  };
}
