// Two controls show what the paper's results would look like by chance: one shuffles the groups, and one builds a tree
// that ignores the points. A third control cuts the trees, which the paper never does.

import { range } from "d3-array";
import { distinct, largestOf, totalOf } from "../../base/arrays.js";
import type { Scale } from "../../datasets/definition.js";
import { MOST_CLUSTERS_MEASURED, measureAt } from "../../experiment/recorded-cuts.js";
import { DEFAULTS } from "../../methods/defaults.js";
import { SCALE_WORDS } from "../axes.js";
import { type Experiment, type FinishedTrial, groupBy, isFinished } from "../results.js";
import { extentOf, meanOf } from "../statistics.js";
import { rangesOf } from "./phrases.js";

/** This has the share of a plain tree's clusters that break the cap, with the real groups and with shuffled ones. */
export interface ShuffleControl {
  dataset: string;
  scale: Scale;
  /** This is set if the protected attribute is also a feature, so that linkage separates the groups by design. */
  isFeature: boolean;
  real: number;
  shuffled: number;
}

export const isShuffled = ({ parameters }: FinishedTrial): boolean => parameters.colors === "shuffled";

export function shuffleControlsOf({ trials }: Experiment): ShuffleControl[] {
  return groupBy(trials.filter(isFinished), ({ dataset, parameters }) => `${parameters.scale} ${dataset.name}`)
    .map((same) => {
      const [real, shuffled] = [false, true].map((kind) =>
        meanOf(
          same
            .filter((trial) => isShuffled(trial) === kind)
            .map(({ measurements }) => measurements.audits.plain.unfairShare),
        ),
      );
      const [{ dataset, parameters }] = same;
      const isFeature = dataset.protectedColumns.some((column) => dataset.features.includes(column));
      return { dataset: dataset.name, scale: parameters.scale, isFeature, real, shuffled };
    })
    .filter(({ real, shuffled }) => Number.isFinite(real + shuffled));
}

/** Says by how many percentage points the real shares exceed the shuffled ones, such as "2 to 37". */
export function excessRangeOf(chances: ShuffleControl[]): string {
  const ends = distinct(extentOf(chances.map(({ real, shuffled }) => Math.round(100 * (real - shuffled)))));
  return ends.join(" to ").replaceAll("-", "−");
}

/** Gives that range with its unit, such as "2 to 37 percentage points". */
export function excessOf(chances: ShuffleControl[]): string {
  const range = excessRangeOf(chances);
  return `${range} percentage point${range === "1" ? "" : "s"}`;
}

/** Says how many of these trials' plain trees have a cluster of one group, such as "all 60" or "59 of 60". */
export function countWithOneGroup(trials: FinishedTrial[]): string {
  const count = trials.filter(({ measurements }) => measurements.audits.plain.singleColorShare > 0).length;
  return count === trials.length ? `all ${count}` : `${count} of ${trials.length}`;
}

export function shuffleFinding(experiment: Experiment | undefined): string | undefined {
  const chances = experiment ? shuffleControlsOf(experiment) : [];
  if (!experiment || chances.length === 0) return undefined;
  const shuffled = experiment.trials.filter(isFinished).filter(isShuffled);
  const excesses = groupBy(chances, ({ scale }) => scale).map(
    (same) => `${excessOf(same)} with ${SCALE_WORDS[same[0].scale]} features`,
  );
  return `With the groups shuffled, ${countWithOneGroup(shuffled)} plain trees still have clusters of one group. The real share of unfair clusters exceeds the shuffled one by ${excesses.join(", and by ")}.`;
}

export const CUT_CURVES = ["plain", "paper", "adaptive"] as const;

/**
 * The curves give the mean variance explained at each number of clusters, by plain linkage and by the fair trees of two
 * searches.
 */
export interface CutCurves {
  datasets: string[];
  size: number;
  points: ({ clusters: number } & Record<(typeof CUT_CURVES)[number], number>)[];
}

/** The result has only the cuts that every tree has. It is undefined unless both searches ran on the same samples. */
export function cutCurvesOf({ conditions: cells }: Experiment): CutCurves | undefined {
  const size = largestOf(cells.map(({ parameters }) => parameters.size));
  const [paper, adaptive] = [DEFAULTS.config.search, DEFAULTS.cluster.search].map((search) =>
    cells
      .filter(({ parameters }) => parameters.search === search && parameters.size === size)
      .flatMap(({ finished }) => finished.filter(isFinished)),
  );
  const meanAt = (trials: FinishedTrial[], tree: "plain" | "fair", clusters: number): number =>
    totalOf(
      trials.map(
        ({ measurements }) => measureAt(measurements.cuts?.[tree], "explainedVariance", clusters) ?? Number.NaN,
      ),
    ) / trials.length;
  const points = range(2, MOST_CLUSTERS_MEASURED + 1)
    .map((clusters) => ({
      clusters,
      plain: meanAt(paper, "plain", clusters),
      paper: meanAt(paper, "fair", clusters),
      adaptive: meanAt(adaptive, "fair", clusters),
    }))
    .filter((point) => CUT_CURVES.every((curve) => Number.isFinite(point[curve])));
  const datasets = distinct(paper.map(({ dataset }) => dataset.name));
  return points.length > 0 && paper.length === adaptive.length ? { datasets, size, points } : undefined;
}

export function randomTreeFinding(experiment: Experiment | undefined): string | undefined {
  const ranges = rangesOf(experiment?.conditions ?? [], "ratio_final", 0, false);
  return ranges ? `A random fair tree keeps ${ranges}.` : undefined;
}
