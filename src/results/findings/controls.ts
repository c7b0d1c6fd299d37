// What the paper's claims would look like if they were empty: shuffled colours, and a tree that ignores the points.

import { plural } from "../../base/words.js";
import type { Scale } from "../../datasets/definition.js";
import { SCALE_WORDS } from "../axes.js";
import { formatPercentRange } from "../format.js";
import { distinct, type Experiment, type FinishedTrial, groupBy, isFinished, isMeasured } from "../results.js";
import { extentOf, meanOf } from "../statistics.js";

/** The share of a plain tree's clusters that break the cap, with the real colours and with shuffled ones. */
export interface Chance {
  dataset: string;
  scale: Scale;
  real: number;
  shuffled: number;
}

export const isShuffled = ({ parameters }: FinishedTrial): boolean => parameters.colors === "shuffled";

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
    return `${distinct(ends).join(" to ")} points with ${SCALE_WORDS[same[0].scale]} features`;
  });
  return `With shuffled colours, ${segregated} of ${plural(shuffled.length, "tree")} have clusters of one colour. The share over the cap exceeds chance by ${excesses.join(", and ")}.`;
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
