import type { JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import { formatCount, joined } from "../../base/words.js";
import { formatConstraint } from "../../fairlets/constraint.js";
import { SCALE_WORDS } from "../../results/axes.js";
import { shuffleControlsOf } from "../../results/findings/controls.js";
import { formatValue } from "../../results/format.js";
import type { Condition, Experiment } from "../../results/results.js";
import { isFinished } from "../../results/results.js";
import { extentOf } from "../../results/statistics.js";
import { entryFor, numberEntry, type TableModel, texts } from "../../results/tables/model.js";
import type { Audit } from "../../trees/audit.js";
import { chanceCharts, unfairnessCharts } from "../charts/paper.js";
import type { ExperimentProps } from "./document.js";
import { Figure } from "./figure.js";
import { ReportTable } from "./table.js";

export function AgainstChance({ experiment, children }: Omit<ExperimentProps, "budget">): JSX.Element {
  return (
    <>
      <Figure
        charts={chanceCharts(experiment)}
        caption="The plain tree's clusters by size, with the real groups and with shuffled ones. Small clusters break the cap by chance; the gap at larger sizes is the data's own segregation."
      />
      {children}
      <ReportTable table={chanceTable(experiment)} />
    </>
  );
}

export function Unfairness({ experiment, budget, children }: ExperimentProps): JSX.Element {
  const worst = ({ finished }: Condition, tree: "plain" | "fair"): string[] => {
    const extent = (field: keyof Omit<Audit, "bySize">): number[] =>
      extentOf(finished.filter(isFinished).map(({ measurements }) => measurements.audits[tree][field]));
    return finished.length === 0
      ? ["–", "–"]
      : [extent("worstBalance")[0].toFixed(2), formatValue(extent("largestColorShare")[1], "percent")];
  };
  const table: TableModel = {
    id: "unfairness",
    title: "The audit of the plain and the fair tree",
    note: "Over clusters of two or more points, and in the fair tree from the fairlets up. Balance is a cluster's rarest group over its commonest. Worst figures are the worst of any seed.",
    columns: [
      "Dataset",
      "Constraint",
      "Size",
      "Plain: over the cap (%)",
      "Plain: of one group (%)",
      "Plain: worst balance",
      "Plain: worst share (%)",
      "Fair: worst balance",
      "Fair: worst share (%)",
    ],
    textColumns: 2,
    rows: experiment.conditions
      .slice(0, budget)
      .map((condition) => [
        ...texts(condition.dataset.name, formatConstraint(condition.parameters.constraint)),
        numberEntry(condition.parameters.size, "count"),
        entryFor(condition, condition.spreads?.baseline_unfair_share, "percent"),
        entryFor(condition, condition.spreads?.baseline_single_color_share, "percent"),
        ...texts(...worst(condition, "plain"), ...worst(condition, "fair")),
      ]),
  };
  return (
    <>
      <Figure
        charts={unfairnessCharts(experiment)}
        caption="The plain tree's clusters, in bands of 2–3, 4–7, 8–15, … points. Lines are means, and bands span the seeds."
      />
      {children}
      <ReportTable table={table} />
    </>
  );
}

function chanceTable(experiment: Experiment): TableModel {
  return {
    id: "chance",
    title: `The plain tree's clusters over the cap, against chance, at ${joined(distinct(experiment.conditions.map(({ parameters }) => formatCount(parameters.size))))} points`,
    note: "Shuffling keeps the points, the tree and the size of each group, and only breaks the link between a point's group and its position.",
    columns: ["Dataset", "Features", "Real (%)", "Shuffled (%)", "Excess (points)"],
    textColumns: 2,
    rows: shuffleControlsOf(experiment).map(({ dataset, scale, real, shuffled }) =>
      texts(
        dataset,
        SCALE_WORDS[scale],
        ...[real, shuffled, real - shuffled].map((share) => formatValue(share, "percent")),
      ),
    ),
  };
}
