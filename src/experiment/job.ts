import { drawSample, type Sample } from "../datasets/sample.js";
import { type Points, standardize } from "../geometry/points.js";
import type { Parameters } from "./parameters.js";
import type { Failure } from "./store.js";

/** A trial and all it needs to run, on this machine or another. */
export interface Job {
  key: string;
  dataset: Sample & { fingerprint: string; fileChecksum: string };
  parameters: Parameters;
}

/** What an executor tells the command that started it. */
export interface Observer {
  finished(job: Job, failure?: Failure): void;
  say(line: string): void;
  readonly signal: AbortSignal;
}

const standardized = new WeakMap<Points, Points>();

/** Scaling uses the whole dataset, so that a point lies in the same place in every sample. */
export function sampleFor({ dataset, parameters: { size, sampling, seed, scale } }: Job): Sample {
  if (scale === "standard" && !standardized.has(dataset.points))
    standardized.set(dataset.points, standardize(dataset.points));
  const points = scale === "standard" ? (standardized.get(dataset.points) as Points) : dataset.points;
  return drawSample({ points, coloring: dataset.coloring }, size, sampling, seed);
}
