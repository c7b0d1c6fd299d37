// Tunes the top of the nested tree, by turns of two steps that each lower the objective of `objective.ts`: points move
// between the leaves, as in fair k-means, and the merges above the leaves are chosen again. Every leaf stays fair, so
// every cut does. A pass takes time in proportion to the points, the dimensions and the leaves.
import { countLabels } from "../../base/arrays.js";
import { partitionByLabel } from "../../base/partition.js";
import { type OnProgress, phase } from "../../base/progress.js";
import { centroidsOf } from "../../geometry/variance.js";
import type { FairClusters } from "../k-means/clusters.js";
import type { TreeTop } from "../k-means/merges.js";
import type { WeightedPoints } from "../k-means/summary.js";
import { wardMergesOfCentroids } from "../linkage/ward.js";
import type { Merges } from "../merges.js";
import { inOrderOfCost } from "../ward-tree.js";
import { shiftedCenters, withCosts } from "./objective.js";
import { relink } from "./relink.js";

const FLAT_PASSES = 8;
const PASSES = 12;
const PASSES_PER_RELINK = 4;

export interface TunedTop extends TreeTop {
  /** This has each leaf's centroid and size. */
  leaves: WeightedPoints;
}

/** Improves the leaves by plain fair k-means, so that the first merges above them do not fix a rough start in place. */
export function settleLeaves(fair: FairClusters, onProgress?: OnProgress): void {
  for (let pass = 0; pass < FLAT_PASSES; pass++) {
    fair.reassign(leavesOf(fair), 1);
    onProgress?.(pass / FLAT_PASSES);
  }
}

/** Tunes a top whose leaves start as the given clusters. */
export function tuneTop(fair: FairClusters, onProgress?: OnProgress, passes = PASSES): TunedTop {
  let leaves = leavesOf(fair);
  let merges = inOrderOfCost(wardMergesOfCentroids(leaves, leaves.weights));
  for (let pass = 0; pass < passes; pass++) {
    if (pass % PASSES_PER_RELINK === 0) merges = relink(leaves, merges);
    fair.reassign(shiftedCenters(leaves, merges), 1);
    leaves = leavesOf(fair);
    onProgress?.(pass / passes);
  }
  return asTop(fair, leaves, merges);
}

/** Brings any fair clusters to a top that was tuned on a sample of their points, and then lets that top settle. */
export function followTop(fair: FairClusters, guide: TunedTop, onProgress?: OnProgress): TunedTop {
  const move = (pass: number, leaves: WeightedPoints, merges: Merges): number =>
    fair.reassign(shiftedCenters(leaves, merges), 1, phase(onProgress, pass / 4, (pass + 1) / 4));
  // The points start anywhere, so the centres hold still until two passes have brought them near.
  move(0, guide.leaves, guide.merges);
  move(1, guide.leaves, guide.merges);
  move(2, leavesOf(fair), guide.merges);
  const leaves = leavesOf(fair);
  const merges = relink(leaves, guide.merges);
  move(3, leaves, merges);
  return asTop(fair, leavesOf(fair), merges);
}

function leavesOf({ points, labels, count }: FairClusters): WeightedPoints {
  return { ...centroidsOf(points, labels, count), weights: Int32Array.from(countLabels(labels, count)) };
}

function asTop({ labels, count }: FairClusters, leaves: WeightedPoints, merges: Merges): TunedTop {
  return { partition: partitionByLabel(labels, count), leaves, merges: withCosts(merges, leaves) };
}
