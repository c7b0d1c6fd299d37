// This file has the paper's figures, and the charts of how unfair the plain tree is.

import { distinct, largestOf } from "../../base/arrays.js";
import { formatCount, formatFixed } from "../../base/words.js";
import { SCALE_WORDS } from "../../results/axes.js";
import { isShuffled } from "../../results/findings/controls.js";
import { capitalized, significant, thinned } from "../../results/format.js";
import { metricNamed } from "../../results/metrics.js";
import { type PaperComparison, printedScaleOf } from "../../results/paper-comparison.js";
import {
  type Experiment,
  type FinishedTrial,
  groupBy,
  isFinished,
  isMeasured,
  type MeasuredCondition,
} from "../../results/results.js";
import { SIZES_FITTED, slopeOf } from "../../results/runtime.js";
import { meanOf } from "../../results/statistics.js";
import { numberEntry, texts } from "../../results/tables/model.js";
import { PAPER_TABLES } from "../../results/tables/paper.js";
import { ratioOf } from "../../trees/objectives.js";
import { SAMPLE_SIZE } from "./scales.js";
import { type Chart, datasetColors } from "./theme.js";
import { meanAndRangeOf, PAPER_SERIES, type TrendPoint, trendChart } from "./trend.js";

export function colorsOf({ manifest }: Experiment): Map<string, string> {
  return datasetColors(manifest.datasets.map(({ name }) => name));
}

/** Figure 1 has no table in the paper, so each of its charts brings its own. */
function withNumbers(trend: Parameters<typeof trendChart>[0]): Chart {
  const { id, title, x, y, points } = trend;
  const rows = points.map((point) => [
    ...texts(point.dataset, point.series || `seed ${point.seed}`),
    numberEntry(point.x, "count"),
    numberEntry(point.y, y.unit ?? "number"),
  ]);
  const columns = ["Dataset", "Line", x.title, y.unit === "percent" ? `${y.title} (%)` : y.title];
  return { ...trendChart(trend), table: { id: `${id}-numbers`, title, columns, textColumns: 2, rows } };
}

/** Draws the paper's Figure 1 (i) and (ii), with a line for each seed of each dataset's first cell. */
export function swapCharts(experiment: Experiment, budget: number): Chart[] {
  const traced = experiment.conditions
    .filter(isMeasured)
    .filter(({ finished }) => finished.some(({ measurements }) => measurements.trace));
  const trials = groupBy(traced, ({ dataset }) => dataset.name).flatMap(([cell]) => cell.finished.slice(0, 5));
  if (trials.length === 0) return [];
  const { objective, size } = trials[0].parameters;
  const pointsOf = (read: (step: { score: number; phiRatio: number }, trial: FinishedTrial) => number): TrendPoint[] =>
    trials.flatMap((trial) =>
      thinned(trial.measurements.trace ?? [], Math.max(2, Math.round((3 * budget) / trials.length))).map((step) => ({
        dataset: trial.dataset.name,
        series: "",
        seed: trial.parameters.seed,
        x: step.swaps,
        y: significant(read(step, trial), 5),
      })),
    );
  const shared = {
    x: { title: `Swaps, in a sample of ${formatCount(size)} points`, unit: "count" as const, fromZero: true },
    colors: colorsOf(experiment),
  };
  return [
    withNumbers({
      ...shared,
      id: "swaps-phi",
      title: "(i) Distances inside the fairlets",
      y: { title: "φ ÷ all distances", unit: "scientific", isLog: true },
      points: pointsOf(({ phiRatio }) => phiRatio),
    }),
    withNumbers({
      ...shared,
      id: "swaps-ratio",
      title: `(ii) The fair tree's ${objective}`,
      y: { title: `${capitalized(objective)}, relative to the plain tree`, unit: "percent" },
      points: pointsOf(({ score }, { measurements }) => ratioOf(score, measurements.baselineScore)),
    }),
  ];
}

const TIMED_TREES = { fair: "fair_seconds", plain: "baseline_seconds" } as const;

export function runtimeCaption(cells: MeasuredCondition[]): string {
  const [fair, plain] = Object.values(TIMED_TREES).map((metric) => formatFixed(slopeOf(cells, metric, 2), 2));
  return `Slopes are least-squares fits over the ${SIZES_FITTED} largest sizes; between the last two, they are ${fair} (fair) and ${plain} (plain).`;
}

/** Draws the paper's Figure 1 (iii). */
export function runtimeChart(cells: MeasuredCondition[]): Chart {
  const points = cells.flatMap(({ dataset, parameters, spreads }) =>
    Object.entries(TIMED_TREES).map(([tree, metric]) => ({
      dataset: dataset.name,
      x: parameters.size,
      series: `${tree}, slope ${formatFixed(slopeOf(cells, metric), 2)}`,
      ...meanAndRangeOf(spreads[metric]),
    })),
  );
  return withNumbers({
    id: "runtime",
    title: "(iii) Time for a fair and a plain tree",
    x: SAMPLE_SIZE,
    y: { title: "Seconds", unit: "seconds", isLog: true },
    points,
    colors: datasetColors([cells[0].dataset.name]),
  });
}

/** Shows how the plain tree's unfairness depends on the size of a cluster, in the largest samples. */
export function unfairnessCharts(experiment: Experiment): Chart[] {
  const [finished, colors] = [experiment.trials.filter(isFinished), colorsOf(experiment)];
  return [
    ...bySizeChart(finished, "unfairShare", "unfair-by-size", "Over the cap", colors),
    ...bySizeChart(finished, "singleColorShare", "single-color-by-size", "Of one group", colors),
  ];
}

export function chanceCharts(experiment: Experiment): Chart[] {
  return groupBy(experiment.trials.filter(isFinished), ({ parameters }) => parameters.scale).flatMap((trials) => {
    const { scale } = trials[0].parameters;
    const seriesOf = (trial: FinishedTrial): string => (isShuffled(trial) ? "shuffled" : "real");
    const title = `Over the cap, ${SCALE_WORDS[scale]}`;
    return bySizeChart(trials, "unfairShare", `chance-${scale}`, title, colorsOf(experiment), seriesOf);
  });
}

/** Returns one chart, or none if there are no trials. */
function bySizeChart(
  trials: FinishedTrial[],
  share: "unfairShare" | "singleColorShare",
  id: string,
  title: string,
  colors: Map<string, string>,
  seriesOf: (trial: FinishedTrial) => string = () => "",
): Chart[] {
  const size = largestOf(trials.map(({ parameters }) => parameters.size));
  const bands = trials
    .filter(({ parameters }) => parameters.size === size)
    .flatMap((trial) =>
      trial.measurements.audits.plain.bySize.map((band) => ({
        dataset: trial.dataset.name,
        series: seriesOf(trial),
        ...band,
      })),
    );
  const points = groupBy(bands, ({ dataset, series, smallestSize }) => `${smallestSize} ${series} ${dataset}`).map(
    (seeds) => {
      const [{ dataset, series, smallestSize }] = seeds;
      const values = seeds.map((band) => band[share]);
      const heights = meanAndRangeOf({ mean: meanOf(values), values });
      // Two series of bands would hide each other.
      return { dataset, series, x: smallestSize, ...(series ? { y: heights.y } : heights) };
    },
  );
  const axes = {
    x: { title: "Points in the cluster", isLog: true },
    y: { title: "Share of clusters", unit: "percent" as const, fromZero: true },
  };
  return points.length === 0
    ? []
    : [trendChart({ id, title: `${title}, ${formatCount(size)} points`, ...axes, points, colors })];
}

/** Draws a table that runs over sample sizes, with a chart for the initial fairlets and one for the final ones. */
export function paperTableCharts(comparisons: PaperComparison[], synthetic: boolean): Chart[] {
  const { table } = comparisons[0].published;
  const colors = datasetColors(distinct(comparisons.map(({ published }) => published.dataset)));
  return groupBy(table === "4" ? [] : comparisons, ({ published }) => published.stage).flatMap((group) => {
    const points = group.flatMap(({ published, metric, unjudged, cell = unjudged }): TrendPoint[] => {
      const place = { dataset: published.dataset, x: Number(published.size) };
      const theirs = { ...place, series: PAPER_SERIES, y: Number(published.mean) / printedScaleOf(metric) };
      return cell && isMeasured(cell)
        ? [{ ...place, series: "ours", ...meanAndRangeOf(cell.spreads[metric]) }, ...(synthetic ? [] : [theirs])]
        : [];
    });
    const { unit } = metricNamed(group[0].metric);
    const { stage } = group[0].published;
    const title =
      table === "9" ? "Time of the local search" : stage === "initial" ? "Initial fairlets" : "Final fairlets";
    const axes = {
      x: SAMPLE_SIZE,
      y: { title: PAPER_TABLES[table].quantity, unit, isLog: unit !== "percent" },
    };
    return points.length === 0 ? [] : [trendChart({ id: `table-${table}-${stage}`, title, ...axes, points, colors })];
  });
}
