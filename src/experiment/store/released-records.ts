// Releases 1 and 2 keyed a record by its file and definition, and not by the points that were read from them.
// Today's reader may make other points of the same file, so such a record is taken over only if it shows this sample.
import { canonicalJson } from "../../base/canonical-json.js";
import { sha256 } from "../../base/files.js";
import { mayBeTiled } from "../../trees/linkage/route.js";
import { measureOf, totalMeasure, upperBoundOf } from "../../trees/objectives.js";
import { ALGORITHM_VERSION, methodsUsedBy } from "../parameters.js";
import { sampleFor } from "../plan/job.js";
import type { PlannedTrial } from "../plan/plan.js";
import type { PlannedDataset } from "../plan/planned-dataset.js";
import type { Store, TrialRecord } from "./store.js";

/** Two orders of summing the same pairs agree to this share. */
const ROUNDING = 1e-12;

const fingerprints = new WeakMap<PlannedDataset, string[]>();

/** Gives each of these trials that has only a released record a copy of it under today's key. */
export function takeOverReleasedRecords(trials: PlannedTrial[], store: Store): void {
  for (const trial of trials) {
    const record = store.result(trial.key) ? undefined : releasedRecordOf(trial, store);
    if (record) store.save(trial, record.outcome, record.provenance);
  }
}

export function releasedRecordOf(trial: PlannedTrial, store: Store): TrialRecord | undefined {
  return releasedKeysOf(trial)
    .map((key) => store.result(key))
    .find((record) => record && showsSampleOf(trial, record));
}

function releasedKeysOf({ dataset, parameters }: PlannedTrial): string[] {
  const versions = methodsUsedBy(parameters).map(({ version }) => version);
  const raised = versions.some((version) => version > 1) ? [versions] : [];
  const route = mayBeTiled({ count: parameters.size, dimensions: dataset.points.dimensions }) ? ["tiled"] : [];
  return releasedFingerprintsOf(dataset).map((fingerprint) =>
    sha256(canonicalJson([ALGORITHM_VERSION, fingerprint, parameters, ...raised, ...route])).slice(0, 32),
  );
}

/** Release 2 added the points and colours where it read a file otherwise than release 1. */
function releasedFingerprintsOf(dataset: PlannedDataset): string[] {
  const known = fingerprints.get(dataset);
  if (known) return known;
  const {
    name: _name,
    file: _file,
    scale: _scale,
    alpha: _alpha,
    balance: _balance,
    delta: _delta,
    ...keyed
  } = dataset.definition;
  const content = [dataset.points.coordinates, dataset.coloring.colors].map(sha256);
  const both = [[], content].map((added) => sha256(canonicalJson([dataset.fileChecksum, keyed, ...added])));
  fingerprints.set(dataset, both);
  return both;
}

/** The upper bound sums over every pair of the sample, which is drawn by colour: other points or colours would move it. */
function showsSampleOf(trial: PlannedTrial, { outcome }: TrialRecord): boolean {
  if (outcome.status !== "ok") return false;
  const { points } = sampleFor(trial);
  const { objective } = trial.parameters;
  const upperBound = upperBoundOf(points.count, totalMeasure(points, measureOf(objective)), objective);
  return Math.abs(outcome.measurements.upperBound - upperBound) <= ROUNDING * upperBound;
}
