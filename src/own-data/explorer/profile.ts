import { groups, mode, quantile } from "d3-array";
import { PCA } from "ml-pca";
import { indicesBelow, largestOf, totalOf } from "../../base/arrays.js";
import { createRandom, shuffle } from "../../base/random.js";
import type { Dataset } from "../../datasets/dataset.js";
import { summarizeAxes } from "../../geometry/points.js";
import { centroidsOf } from "../../geometry/variance.js";
import type { Clustering } from "../cluster/clustering.js";
import type { Cut } from "../cuts.js";
import type { Feature } from "./data.js";

/** One feature across the clusters of a cut, in its own units. */
export interface FeatureProfile extends Feature {
  axis: number;
  means: number[];
  /** How many of the feature's deviations each mean lies from the overall one. */
  departures: number[];
}

export interface Picture {
  rows: number;
  /** Those that hold any rows, each with its commonest cluster. */
  cells: { x: number; y: number; rows: number; cluster: number }[];
  /** The share of the sample's variance that each axis shows. */
  shown: [number, number];
}

/** A mean is shown to about this share of its feature's deviation. */
const RESOLUTION = 1 / 20;
const PICTURED_ROWS = 3_000;
/** Across and up. */
export const PICTURE_CELLS = [36, 24];
/** Principal components take time cubic in the axes, so only the widest go in. */
const MOST_AXES = 128;
const CLIPPED_SHARE = 0.005;

/** The features that tell the clusters apart most come first. */
export function profilesOf(
  { points, features, indicators }: Dataset,
  { labels, clusters, sizes }: Pick<Cut, "labels" | "clusters" | "sizes">,
): FeatureProfile[] {
  if (features.length === 0) return [];
  const centres = centroidsOf(points, labels, clusters).coordinates;
  const telling = ({ departures }: FeatureProfile): number =>
    totalOf(departures.map((each, cluster) => sizes[cluster] * each ** 2));
  return summarizeAxes(points)
    .map(({ mean, variance }, axis) => {
      const means = sizes.map((_, cluster) => centres[cluster * points.dimensions + axis]);
      const deviation = Math.sqrt(variance);
      const departures = means.map((each) => (variance > 0 ? (each - mean) / deviation : 0));
      const isCategory = axis >= features.length - indicators;
      return {
        name: features[axis],
        axis,
        isCategory,
        mean,
        deviation,
        decimals: isCategory ? 2 : Math.min(100, Math.max(0, Math.ceil(-Math.log10(RESOLUTION * (deviation || 1))))),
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

/** A sample of the rows, as scaled, counted in a grid over their two principal components. */
export function pictureOf({ points, cuts: [{ labels }] }: Clustering): Picture {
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
  const [xs, ys] = PICTURE_CELLS.map((cells, component) =>
    cellsAlong(
      projected.map((row) => row[component]),
      cells,
    ),
  );
  const cells = groups(sample.keys(), (at) => `${xs[at]} ${ys[at]}`).map(([, own]) => ({
    x: xs[own[0]],
    y: ys[own[0]],
    rows: own.length,
    cluster: mode(own, (at) => labels[sample[at]]),
  }));
  return { rows: sample.length, cells, shown: [first, second] };
}

/** A few far rows would squeeze the rest into a corner, so they count in the cells at the edge. */
function cellsAlong(positions: number[], cells: number): number[] {
  const [low, high] = [CLIPPED_SHARE, 1 - CLIPPED_SHARE].map((share) => quantile(positions, share) as number);
  const shareOf = (position: number): number => (high > low ? (position - low) / (high - low) : 0.5);
  return positions.map((position) => Math.max(0, Math.min(cells - 1, Math.floor(cells * shareOf(position)))));
}
