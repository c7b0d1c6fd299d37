import { PCA } from "ml-pca";
import { indicesBelow, largestOf, totalOf } from "../geometry/groups.js";
import { summarizeAxes } from "../geometry/points.js";
import { createRandom, shuffle } from "../geometry/random.js";
import { centroidsOf } from "../geometry/variance.js";
import type { Clustering } from "./clustering.js";

/** One feature across the clusters of the first cut, in its own units. */
export interface FeatureProfile {
  name: string;
  /** For a category, these are shares. */
  isCategory: boolean;
  overall: number;
  means: number[];
  /** How many of the feature's deviations each mean lies from the overall one. */
  departures: number[];
}

export interface Picture {
  rows: { x: number; y: number; cluster: number; color: number }[];
  /** The share of the sample's variance that each axis shows. */
  shown: [number, number];
}

const PICTURED_ROWS = 1_500;
/** Principal components take time cubic in the axes, so only the widest go in. */
const MOST_AXES = 128;
const CLIPPED_SHARE = 0.005;

/** The features that tell the clusters apart most come first. */
export function profilesOf({ dataset, cuts: [{ labels, clusters, sizes }] }: Clustering): FeatureProfile[] {
  const { points, features } = dataset;
  const centres = centroidsOf(points, labels, clusters).coordinates;
  const telling = ({ departures }: FeatureProfile): number =>
    totalOf(departures.map((each, cluster) => sizes[cluster] * each ** 2));
  return summarizeAxes(points)
    .map(({ mean, variance }, axis) => {
      const means = sizes.map((_, cluster) => centres[cluster * points.dimensions + axis]);
      const departures = means.map((each) => (variance > 0 ? (each - mean) / Math.sqrt(variance) : 0));
      return {
        name: features[axis],
        isCategory: axis >= (points.firstIndicator ?? Infinity),
        overall: mean,
        means,
        departures,
      };
    })
    .sort((first, second) => telling(second) - telling(first));
}

/** One far row in the sample would otherwise claim a component for itself. */
function clipped(matrix: number[][]): number[][] {
  const trimmed = Math.floor(CLIPPED_SHARE * matrix.length);
  const sorted = matrix[0].map((_, axis) => Float64Array.from(matrix, (row) => row[axis]).sort());
  return matrix.map((row) =>
    row.map((value, axis) =>
      Math.min(Math.max(value, sorted[axis][trimmed]), sorted[axis][matrix.length - 1 - trimmed]),
    ),
  );
}

/** A sample of the rows, as scaled, on their two principal components. */
export function pictureOf({ points, dataset, cuts: [{ labels }] }: Clustering): Picture {
  const sample = Array.from(
    shuffle(indicesBelow(points.count), createRandom("picture", 0), Math.min(PICTURED_ROWS, points.count)),
  );
  const variances = summarizeAxes(points).map(({ variance }) => variance);
  const axes = [...variances.keys()].sort((first, second) => variances[second] - variances[first]).slice(0, MOST_AXES);
  const unit = Math.sqrt(largestOf(variances)) || 1;
  // Two more axes of zeros give even one feature a second component.
  const matrix = sample.map((point) => [
    ...axes.map((axis) => points.coordinates[point * points.dimensions + axis] / unit),
    0,
    0,
  ]);
  const pca = new PCA(clipped(matrix), { method: "covarianceMatrix" });
  const projected = pca.predict(matrix, { nComponents: 2 }).to2DArray();
  const kept = totalOf(axes.map((axis) => variances[axis])) / totalOf(variances);
  const [first, second] = pca.getExplainedVariance().map((share) => share * kept || 0);
  return {
    rows: sample.map((point, at) => ({
      x: projected[at][0],
      y: projected[at][1],
      cluster: labels[point],
      color: dataset.coloring.colors[point],
    })),
    shown: [first, second],
  };
}
