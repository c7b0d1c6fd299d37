import { placePoints, type RowOrigin } from "../../datasets/placement.js";
import { drawSample, type Sample, withShuffledGroups } from "../../datasets/sample.js";
import type { Points } from "../../geometry/points.js";
import type { Launch } from "../own-method/code.js";
import type { Parameters } from "../parameters.js";

/** A trial and all it needs to run, on this machine or another. */
export interface Job {
  key: string;
  dataset: Sample & RowOrigin & { fingerprint: string; fileChecksum: string };
  parameters: Parameters;
  /** Set for a user's own method. */
  launch?: Launch;
  /** Is set if a figure of running times needs this trial, which then takes no work from another. */
  isTimed?: boolean;
}

/** The job without what only planning and reports need. */
export function portableJob({ dataset, key, parameters, launch, isTimed }: Job): Job {
  const { points, grouping, classes, fingerprint, fileChecksum } = dataset;
  return { key, parameters, launch, isTimed, dataset: { points, grouping, classes, fingerprint, fileChecksum } };
}

const placed = new WeakMap<Points, Map<string, Points>>();

/** Scaling uses the whole dataset, so that a point lies in the same place in every sample. */
export function placedPointsOf({ dataset, parameters }: Job): Points {
  const known = placed.get(dataset.points) ?? new Map<string, Points>();
  const key = `${parameters.scale} ${parameters.distance}`;
  const points = known.get(key) ?? placePoints(dataset.points, parameters, dataset);
  placed.set(dataset.points, known.set(key, points));
  return points;
}

/** Jobs with the same key here have the same points, and can share work. */
export function sampleKeyOf({ dataset, parameters: { size, sampling, seed, scale, distance } }: Job): string {
  return [dataset.fingerprint, size, sampling, seed, scale, distance].join();
}

export function sampleFor(job: Job): Sample {
  const { size, sampling, seed, colors } = job.parameters;
  const sample = drawSample({ ...job.dataset, points: placedPointsOf(job) }, size, sampling, seed);
  return colors === "shuffled" ? withShuffledGroups(sample, seed) : sample;
}
