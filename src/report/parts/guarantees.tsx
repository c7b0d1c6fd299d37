import { median } from "d3-array";
import type { JSX } from "preact";
import { METHODS } from "../../methods/list.js";
import { checksOf, type GuaranteeCheck } from "../../results/findings/guarantees.js";
import { significant, thinned } from "../../results/format.js";
import { groupBy } from "../../results/results.js";
import { extentOf } from "../../results/statistics.js";
import { numberEntry, type TableModel, texts } from "../../results/tables/model.js";
import { holds, roomOf } from "../../trees/guarantees.js";
import { guaranteeChart } from "../charts/guarantee.js";
import { colorsOf } from "../charts/paper.js";
import type { ExperimentProps } from "./document.js";
import { Figure } from "./figure.js";
import { ReportTable } from "./table.js";

const STATEMENTS = new Map(
  METHODS.flatMap(({ guarantees = [] }) => guarantees.map(({ name, statement }) => [name, statement])),
);

export function Guarantees({ experiment, budget }: ExperimentProps): JSX.Element | null {
  const checks = checksOf(experiment);
  if (checks.length === 0) return null;
  const covered = checks.filter(({ isControl }) => !isControl);
  const charts = groupBy(covered, ({ name }) => name).map((group) => {
    const points = thinned(group, budget).map(({ method: _method, ...point }) => ({
      ...point,
      promised: significant(point.promised, 5),
      measured: significant(point.measured, 5),
    }));
    return guaranteeChart(STATEMENTS.get(group[0].name) ?? group[0].name, points, colorsOf(experiment));
  });
  return (
    <>
      <Figure
        charts={charts}
        caption="A point is a trial. On the dashed line it would do no better than promised; objectives lie above it, and φ below. φ sums the distances inside the fairlets, d(V) all distances and s(V) all similarities; m is the largest fairlet's size, and fairlet k has rᵢₖ of the nᵢ points of group i."
      />
      <ReportTable table={roomTable(checks, budget)} />
    </>
  );
}

function roomTable(checks: GuaranteeCheck[], budget: number): TableModel {
  const groups = groupBy(checks, ({ name }) => name).flatMap((same) => groupBy(same, ({ method }) => method));
  return {
    id: "room",
    title: "How much room each guarantee leaves",
    note: "Room is how many times better than promised a trial did; below 1, it did worse.",
    columns: ["Guarantee", "Method", "Kind", "Held", "Least room", "Median room"],
    textColumns: 3,
    rows: groups.slice(0, budget).map((group) => {
      const [{ name, method, isControl }] = group;
      const rooms = group.map(roomOf);
      const shown = [extentOf(rooms)[0], median(rooms) as number].map((room) =>
        Number.isFinite(room) ? numberEntry(room, "number", `${room.toFixed(2)}×`) : { text: "any" },
      );
      return [
        ...texts(name, method, isControl ? "control" : "theorem"),
        {
          text: `${group.filter(holds).length} of ${group.length}`,
          value: group.filter(holds).length,
          extras: { "out of": group.length },
        },
        ...shown,
      ];
    }),
  };
}
