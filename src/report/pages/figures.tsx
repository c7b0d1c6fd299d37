// A config that varies nothing gets a table of the figures for each dataset.

import type { JSX } from "preact";
import { formatCount, formatFixed, plural } from "../../base/words.js";
import type { Design } from "../../results/design.js";
import { checkExpected, largestZFor } from "../../results/expected.js";
import { capitalized } from "../../results/format.js";
import { FAIRLETS, FAIRNESS_MEANING, LARGEST, pageMeasuresOf, SECONDS, UNFAIR } from "../../results/measures.js";
import { type Condition, type Experiment, groupBy, isMeasured } from "../../results/results.js";
import { entryFor, type TableModel, texts } from "../../results/tables/model.js";
import { rangeChart } from "../charts/range.js";
import { Figure } from "../parts/figure.js";
import { ReportTable } from "../parts/table.js";

const MOST_DRAWN = 20;

export function DatasetFigures({ design, budget }: { design: Design; budget: number }): JSX.Element {
  const { conditions, objectives, leading } = design;
  const offered = pageMeasuresOf(design);
  const [quality] = offered.filter(({ isScore }) => isScore);
  const ofCut = offered.filter(({ id }) => ["explained_variance", "cut_balance", "ari", "purity"].includes(id));
  const plain = ofCut.flatMap(({ baseline, ...measure }) =>
    baseline
      ? [{ ...measure, title: "The same for plain linkage", spreadOf: ({ spreads }: Condition) => spreads?.[baseline] }]
      : [],
  );
  const measures = [
    ...(quality ? [UNFAIR, FAIRLETS, LARGEST] : []),
    SECONDS,
    ...offered.filter(({ isOwn }) => isOwn),
    ...[...ofCut.slice(0, 1), ...plain, ...ofCut.slice(1)],
  ];
  const whose =
    objectives.length > 1 ? `. The columns after the scores are of the tree that is linked for ${objectives[0]}` : "";
  const table: TableModel = {
    id: "figures",
    title: `The figures for each dataset${whose}`,
    columns: [
      "Dataset",
      ...(quality ? objectives : []).map((objective) => `${capitalized(objective)} (%)`),
      ...measures.map(({ title, unit }) => (unit === "percent" ? `${title} (%)` : title)),
    ],
    textColumns: 1,
    rows: groupBy(conditions, ({ dataset }) => dataset.name)
      .slice(0, budget)
      .map((own) => [
        ...texts(own[0].dataset.name),
        ...(quality ? own : []).map((condition) => entryFor(condition, quality.spreadOf(condition), "percent")),
        ...measures.map(({ spreadOf, unit }) =>
          own[0].spreads ? entryFor(own[0], spreadOf(own[0]), unit) : { text: "" },
        ),
      ]),
  };
  const charts = groupBy(conditions.filter(isMeasured), ({ parameters }) => parameters.objective).map((own) => {
    const ranges = own.slice(0, MOST_DRAWN).map(({ dataset, spreads }) => ({
      dataset: dataset.name,
      random: spreads.ratio_random.mean,
      score: spreads[quality?.metric ?? leading]?.mean ?? 0,
      ceiling: spreads.ratio_ceiling?.mean,
    }));
    const { objective } = own[0].parameters;
    return rangeChart(objective, capitalized(objective), ranges);
  });
  return (
    <section class="answer">
      <ReportTable table={table} />
      <Figure charts={charts} />
      <p class="aside">
        Mean ± sample deviation; click for the seeds, or for why there is no result. The dot is this tree, on a bar from
        a random tree to the ceiling: an estimate of the best that any tree could do, fair or not. {quality?.meaning}{" "}
        {ofCut.length > 0 && `The tree is cut into ${plural(design.cut ?? 0, "cluster")}.`}{" "}
        {ofCut.map(({ meaning }) => meaning).join(" ")} {FAIRNESS_MEANING}
      </p>
    </section>
  );
}

/** Shows the published figures that a config lists under `expected`, beside ours. */
export function ExpectedTable({ experiment }: { experiment: Experiment }): JSX.Element | null {
  const { expected } = experiment.manifest;
  const checks = checkExpected(experiment);
  if (!expected || checks.length === 0) return null;
  const table: TableModel = {
    id: "expected",
    title: "Against the published figures",
    note: `Mean ± standard error of ${expected.seeds} seeds at ${formatCount(expected.size)} points, above the figure of ${expected.source}. z is how many standard errors lie between them; they match if z ≤ ${largestZFor(expected.seeds).toFixed(2)}, a two-sided test at 1%. Other sizes or seeds get no verdict.`,
    columns: ["Dataset", "Column of trials.csv", "Mean", "z"],
    textColumns: 2,
    rows: checks.map(({ figure, ours, verdict }) => {
      const digits = figure.mean.split(".")[1]?.length ?? 0;
      const text = ours ? `${formatFixed(ours.mean, digits)} ± ${ours.error.toFixed(digits)}` : "not run";
      return [
        ...texts(figure.dataset, figure.metric),
        {
          text,
          value: ours?.mean,
          extras: { "standard error": ours?.error },
          published: `${figure.mean} ± ${figure.error}`,
          verdict,
        },
        ...texts(ours ? formatFixed(ours.z, 2) : "–"),
      ];
    }),
  };
  return <ReportTable table={table} />;
}
