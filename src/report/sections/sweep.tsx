import type { JSX } from "preact";
import { formatCount } from "../../base/words.js";
import { METRICS, type MetricName, type SureMetricName } from "../../results/metrics.js";
import { distinct, type Experiment, groupBy, isMeasured, type MeasuredCell } from "../../results/results.js";
import type { Spread } from "../../results/statistics.js";
import type { Quantity } from "../charts/scales.js";
import type { Chart } from "../charts/theme.js";
import { heightsOf, MOST_SERIES, trendChart } from "../charts/trend.js";
import { capitalized, thinned } from "../format.js";
import { colorsOf } from "../paper/figures.js";
import { Figure } from "../parts/figure.js";
import { entryFor, type TableModel, texts } from "../parts/table-model.js";
import { type Axis, settingOf, sweptAxes } from "../sweep.js";

type Plot = [metric: MetricName, title: string, quantity: Omit<Quantity, "unit">];

/** Between methods, flat scores are the fair comparison, and a start means something different to each. */
function objectivePlots(objective: string, hasArms: boolean): Plot[] {
  const quantity = { title: `${objective}, of plain linkage's` };
  return [
    ["ratio_final", `${objective} of the fair tree`, quantity],
    hasArms
      ? ["ratio_flat", `${objective} with flat fairlets`, quantity]
      : ["ratio_initial", `${objective} before the search`, quantity],
  ];
}

/** These do not depend on the objective, or hardly, so the first objective's trials serve. */
const FAIRLET_PLOTS: Plot[] = [
  ["phi_ratio_final", "Fairlet objective", { title: "φ/d(V)", isLog: true }],
  ["phi_ratio_initial", "Fairlet objective before the search", { title: "φ/d(V)", isLog: true }],
  ["max_fairlet_size", "Largest fairlet", { title: "Points", fromZero: true }],
  ["swaps", "Swaps", { title: "Swaps", fromZero: true }],
  ["baseline_unfair_share", "Unfair clusters in the plain tree", { title: "Share of clusters", fromZero: true }],
  ["fair_seconds", "Time for the fair tree", { title: "Seconds", isLog: true }],
];

const NO_AXIS: Axis = { key: "dataset", title: "Datasets", labelOf: () => "" };
const MOST_AXES = 4;

/** Each metric against each parameter that the experiment varies. */
export function SweepFigures({ experiment, budget }: { experiment: Experiment; budget: number }): JSX.Element[] {
  const axes = sweptAxes(experiment);
  const measured = experiment.cells.filter(isMeasured);
  const hasArms = axes[0]?.key === "method";
  // The tables of the arms cover the axes of names better than a chart can.
  const chosen = hasArms ? axes.filter(({ numberOf }) => numberOf) : axes.length > 0 ? axes : [NO_AXIS];
  const plotted = measured.length === 0 ? [] : chosen.slice(0, MOST_AXES);
  return plotted.map((axis) => {
    const others = axes.filter((other) => other !== axis);
    const settings = distinct(measured.map((cell) => settingOf(cell, others)));
    const drawn = new Set(thinned(settings, MOST_SERIES));
    const byObjective = groupBy(
      measured.filter((cell) => drawn.has(settingOf(cell, others))),
      ({ parameters }) => parameters.objective,
    );
    const chartFor = (cells: MeasuredCell[], suffix: string, [metric, title, quantity]: Plot): Chart =>
      trendChart({
        id: `${metric}${suffix}-by-${axis.key}`,
        title,
        colors: colorsOf(experiment),
        x: { title: axis.title, isLog: axis.isLog },
        y: { ...quantity, unit: METRICS[metric].unit },
        points: thinned(cells, budget).map((cell) => ({
          dataset: cell.dataset.name,
          series: settingOf(cell, others),
          x: axis.numberOf?.(cell.parameters) ?? axis.labelOf(cell),
          ...heightsOf(cell.spreads[metric] as Spread),
        })),
      });
    const varies = (cells: MeasuredCell[], [metric]: Plot): boolean =>
      axis === NO_AXIS ||
      groupBy(cells, (cell) => `${settingOf(cell, others)}/${cell.dataset.name}`).some(
        (line) => distinct(line.map(({ spreads }) => spreads[metric]?.mean)).length > 1,
      );
    const plots = [
      ...[0, 1].flatMap((rank) =>
        byObjective.map((cells) => ({
          cells,
          suffix: `-${cells[0].parameters.objective}`,
          plot: objectivePlots(capitalized(cells[0].parameters.objective), hasArms)[rank],
        })),
      ),
      ...FAIRLET_PLOTS.map((plot) => ({ cells: byObjective[0], suffix: "", plot })),
    ].filter(({ cells, plot: [metric] }) => cells.every(({ spreads }) => spreads[metric]));
    const isDrawn = ({ cells, plot }: (typeof plots)[number]): boolean =>
      plot[0] === "ratio_final" || varies(cells, plot);
    const flat = plots.filter((each) => !isDrawn(each)).map(({ plot: [, title] }) => title.toLowerCase());
    const isCut = drawn.size < settings.length || byObjective.some((cells) => cells.length > budget);
    const caption = `Marks are means, and ${axis.numberOf ? "bands" : "whiskers"} span the seeds.${isCut ? " Only some of the cells are drawn; summary.csv has all." : ""}`;
    return (
      <section key={axis.key}>
        <h2 id={`by-${axis.key}`}>By {axis.key.replace("_", " ")}</h2>
        <Figure
          charts={plots.filter(isDrawn).map(({ cells, suffix, plot }) => chartFor(cells, suffix, plot))}
          caption={
            flat.length > 0 ? `${caption} Unchanged along this axis, and not drawn: ${flat.join("; ")}.` : caption
          }
        />
      </section>
    );
  });
}

const COLUMNS: [SureMetricName, string][] = [
  ["ratio_initial", "Initial (%)"],
  ["ratio_final", "Final (%)"],
  ["phi_ratio_final", "Final φ/d(V)"],
  ["max_fairlet_size", "Largest fairlet"],
  ["swaps", "Swaps"],
  ["fair_seconds", "Seconds"],
];

/** A row for each cell; those without a result come last. */
export function cellsTable(experiment: Experiment, budget: number): TableModel {
  const { cells } = experiment;
  const axes = sweptAxes(experiment).filter(({ key }) => key !== "size");
  const shown = cells.toSorted((first, second) => +isMeasured(second) - +isMeasured(first)).slice(0, budget);
  const rest =
    shown.length < cells.length
      ? ` These are the first ${shown.length} of ${formatCount(cells.length)} cells; summary.csv has all.`
      : "";
  return {
    id: "cells",
    title: "Every cell",
    note: `Mean ± sample deviation; click for the seeds, or for why a cell has no result. Initial and final are the fair tree's objective before and after the search, as a percentage of plain average linkage's.${rest}`,
    columns: [
      "Dataset",
      ...axes.map(({ key }) => capitalized(key)),
      "Objective",
      "Size",
      ...COLUMNS.map(([, title]) => title),
    ],
    textColumns: axes.length + 2,
    rows: shown.map((cell) => [
      ...texts(
        cell.dataset.name,
        ...axes.map((axis) => axis.labelOf(cell)),
        cell.parameters.objective,
        formatCount(cell.parameters.size),
      ),
      ...COLUMNS.map(([metric], at) =>
        cell.spreads || at === 0 ? entryFor(cell, cell.spreads?.[metric], METRICS[metric].unit) : { text: "–" },
      ),
    ]),
  };
}
