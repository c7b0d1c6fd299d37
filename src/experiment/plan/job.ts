import { drawSample, type Sample, withShuffledColors } from "../../datasets/sample.js";
import { type Points, standardize } from "../../geometry/points.js";
import type { Launch } from "../own-method/code.js";
import type { Parameters } from "../parameters.js";

/** A trial and all it needs to run, on this machine or another. */
export interface Job {
  key: string;
  dataset: Sample & { fingerprint: string; fileChecksum: string };
  parameters: Parameters;
  /** Set for a user's own method. */
  launch?: Launch;
}

/** The job without what only planning and reports need. */
export function portableJob({ key, parameters, launch, dataset }: Job): Job {
  const { points, coloring, classes, fingerprint, fileChecksum } = dataset;
  return { key, parameters, launch, dataset: { points, coloring, classes, fingerprint, fileChecksum } };
}

const standardized = new WeakMap<Points, Points>();

/** Scaling uses the whole dataset, so that a point lies in the same place in every sample. */
export function sampleFor({ dataset, parameters: { size, sampling, seed, scale, colors } }: Job): Sample {
  if (scale === "standard" && !standardized.has(dataset.points))
    standardized.set(dataset.points, standardize(dataset.points));
  const points = scale === "standard" ? (standardized.get(dataset.points) as Points) : dataset.points;
  const sample = drawSample({ ...dataset, points }, size, sampling, seed);
  return colors === "shuffled" ? withShuffledColors(sample, seed) : sample;
}
