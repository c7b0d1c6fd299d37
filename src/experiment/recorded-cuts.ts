// The measures of a tree's cuts, as a trial's record holds them.
import type { Sample } from "../datasets/sample.js";
import type { Constraint } from "../fairlets/constraint.js";
import { DEFAULT_CLUSTERS } from "../methods/defaults.js";
import { type CutMeasures, measureCuts } from "../trees/cut-measures.js";
import type { Tree } from "../trees/tree.js";
import { askedCutOf, type Parameters } from "./parameters.js";

/** Every trial measures each cut up to this many clusters. */
export const MOST_CLUSTERS_MEASURED = 50;

/** A list for each measure, with an entry for each cut that the tree has. This halves the size of a record. */
export type RecordedCuts = { clusters: number[] } & { [Name in keyof CutMeasures]?: (number | null)[] };

export function recordCuts(tree: Tree, sample: Sample, constraint: Constraint, parameters: Parameters): RecordedCuts {
  const always = Array.from({ length: MOST_CLUSTERS_MEASURED }, (_, at) => at + 1);
  const cuts = measureCuts(tree, sample, constraint, [
    ...always,
    parameters.clusters ?? 1,
    ...(parameters.extraCuts ?? []),
  ]);
  return recorded(cuts);
}

export function recorded(cuts: CutMeasures[]): RecordedCuts {
  const names = Object.keys(cuts[0]) as (keyof CutMeasures)[];
  const defined = names.filter((name) => cuts.some((cut) => cut[name] !== undefined));
  return Object.fromEntries(defined.map((name) => [name, cuts.map((cut) => cut[name] ?? null)])) as RecordedCuts;
}

/** Undefined if the tree has no such cut, or if the measure is not defined there. */
export function measureAt(
  cuts: RecordedCuts | undefined,
  name: keyof CutMeasures,
  clusters: number,
): number | undefined {
  return cuts?.[name]?.[cuts.clusters.indexOf(clusters)] ?? undefined;
}

/** The cut that a row of trials.csv scores: the one that the config asks for, or else the most clusters up to ten. */
export function scoredCutOf(cuts: RecordedCuts, parameters: Parameters): number {
  return askedCutOf(parameters) ?? (cuts.clusters.findLast((clusters) => clusters <= DEFAULT_CLUSTERS) as number);
}
