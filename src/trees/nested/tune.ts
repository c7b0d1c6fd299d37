// Tunes the top of the nested tree, by turns of two steps that each lower the objective of `objective.ts`: points move
// between the leaves, as in fair k-means, and the merges above the leaves are chosen again. Every leaf stays fair, so
// every cut does. A pass takes time in proportion to the points, the dimensions and the leaves.
import { countLabels } from "../../base/arrays.js";
import { partitionByLabel } from "../../base/partition.js";
import { type OnProgress, phase } from "../../base/progress.js";
import type { Bounds } from "../../fairlets/bounds.js";
import type { Points } from "../../geometry/points.js";
import { centroidsOf } from "../../geometry/variance.js";
import { FairClusters } from "../k-means/clusters.js";
import type { TreeTop } from "../k-means/merges.js";
import type { WeightedPoints } from "../k-means/summary.js";
import { wardMergesOfCentroids } from "../linkage/ward.js";
import { inOrderOfCost } from "../ward-tree.js";
import { shiftedCenters, withCosts } from "./objective.js";
import { relink } from "./relink.js";

const PASSES_PER_RELINK = 4;

export interface TuneOptions {
  /** Gives each point its leaf at the start. Every leaf must be fair, and have a point. */
  labels: Int32Array;
  count: number;
  passes: number;
  onProgress?: OnProgress;
}

export function tuneTop(points: Points, groupOf: Int32Array, bounds: Bounds, options: TuneOptions): TreeTop {
  const { count, passes, onProgress } = options;
  const labels = options.labels.slice();
  const fair = new FairClusters(points, groupOf, bounds, labels, count);
  const measureLeaves = (): WeightedPoints => ({
    ...centroidsOf(points, labels, count),
    weights: Int32Array.from(countLabels(labels, count)),
  });
  let leaves = measureLeaves();
  let merges = inOrderOfCost(wardMergesOfCentroids(leaves, leaves.weights));
  for (let pass = 0; pass < passes; pass++) {
    if (pass % PASSES_PER_RELINK === 0) merges = relink(leaves, merges);
    fair.reassign(shiftedCenters(leaves, merges), 1, phase(onProgress, pass / passes, (pass + 1) / passes));
    leaves = measureLeaves();
  }
  return { partition: partitionByLabel(labels, count), merges: withCosts(merges, leaves) };
}
