// What the paper's claims would look like if they were empty: shuffled colours, and a tree that ignores the points.

import { plural } from "../../base/words.js";
import type { Scale } from "../../datasets/definition.js";
import { type Experiment, type FinishedTrial, groupBy, isFinished, isMeasured } from "../../results/results.js";
import { extentOf, meanOf } from "../../results/statistics.js";
import type { Chart } from "../charts/theme.js";
import { formatPercentRange, formatValue } from "../format.js";
import { type TableModel, texts } from "../parts/table-model.js";
import { SCALE_WORDS } from "../sweep.js";
import { bySizeChart, colorsOf } from "./figures.js";

/** The share of a plain tree's clusters that break the cap, with the real colours and with shuffled ones. */
export interface Chance {
  dataset: string;
  scale: Scale;
  real: number;
  shuffled: number;
}

const isShuffled = ({ parameters }: FinishedTrial): boolean => parameters.colors === "shuffled";

export function chancesOf({ trials }: Experiment): Chance[] {
  return groupBy(trials.filter(isFinished), ({ dataset, parameters }) => `${parameters.scale} ${dataset.name}`)
    .map((same) => {
      const [real, shuffled] = [false, true].map((kind) =>
        meanOf(
          same
            .filter((trial) => isShuffled(trial) === kind)
            .map(({ measurements }) => measurements.audits.plain.unfairShare),
        ),
      );
      return { dataset: same[0].dataset.name, scale: same[0].parameters.scale, real, shuffled };
    })
    .filter(({ real, shuffled }) => Number.isFinite(real + shuffled));
}

export function chanceFinding(experiment: Experiment | undefined): string | undefined {
  const chances = experiment ? chancesOf(experiment) : [];
  if (!experiment || chances.length === 0) return undefined;
  const shuffled = experiment.trials.filter(isFinished).filter(isShuffled);
  const segregated = shuffled.filter(({ measurements }) => measurements.audits.plain.singleColorShare > 0).length;
  const excesses = groupBy(chances, ({ scale }) => scale).map((same) => {
    const ends = extentOf(same.map(({ real, shuffled: byChance }) => Math.round(100 * (real - byChance))));
    return `${ends.join(" to ")} points ${SCALE_WORDS[same[0].scale]}`;
  });
  return `With shuffled colours, ${segregated} of ${plural(shuffled.length, "tree")} have clusters of one colour. The share over the cap exceeds chance by ${excesses.join(", and ")}.`;
}

export function chanceCharts(experiment: Experiment): Chart[] {
  return groupBy(experiment.trials.filter(isFinished), ({ parameters }) => parameters.scale).flatMap((trials) => {
    const { scale } = trials[0].parameters;
    const seriesOf = (trial: FinishedTrial): string => (isShuffled(trial) ? "shuffled" : "real");
    const title = `Over the cap, ${SCALE_WORDS[scale]}`;
    return bySizeChart(trials, "unfairShare", `chance-${scale}`, title, colorsOf(experiment), seriesOf);
  });
}

export function chanceTable(experiment: Experiment): TableModel {
  return {
    id: "chance",
    title: "The plain tree's clusters over the cap, against chance",
    note: "Shuffling keeps the points, the tree and the number of each colour, and only unties colour from position.",
    columns: ["Dataset", "Features", "Real (%)", "Shuffled (%)", "Excess (points)"],
    textColumns: 2,
    rows: chancesOf(experiment).map(({ dataset, scale, real, shuffled }) =>
      texts(
        dataset,
        SCALE_WORDS[scale],
        ...[real, shuffled, real - shuffled].map((share) => formatValue(share, "percent")),
      ),
    ),
  };
}

export function randomTreeFinding(experiment: Experiment | undefined): string | undefined {
  const ranges = groupBy(experiment?.cells.filter(isMeasured) ?? [], ({ parameters }) => parameters.objective).map(
    (cells) =>
      `${formatPercentRange(
        cells.map(({ spreads }) => spreads.ratio_final.mean),
        0,
      )} of the ${cells[0].parameters.objective}`,
  );
  return ranges.length > 0 ? `A random fair tree keeps ${ranges.join(" and ")}.` : undefined;
}
