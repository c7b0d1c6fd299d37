// The sums over pairs under cosine distance, exactly and in linear time.
//
// On unit vectors, d = 1 − cos is half the squared Euclidean distance. Its mean between two clusters is therefore half
// the sum of the squared gap between their centroids and of their two variances. Those three follow from a cluster's
// children, and unlike a dot product of sums they never cancel. The similarity 1 − d/2 is linear in d, so it follows too.
import { type Proximity, similarityAt } from "../geometry/distances.js";
import { type Points, squaredDistance } from "../geometry/points.js";
import { mergedVariance, moveTowards, squaresWithin } from "../geometry/variance.js";
import { sizeOf, type Tree } from "./tree.js";

/** Turns the mean distance over some pairs into the sum of the proximity over them. */
export function sumOver(pairs: number, meanDistance: number, points: Points, proximity: Proximity): number {
  return pairs * (proximity === "distance" ? meanDistance : similarityAt(points, meanDistance));
}

/** Returns, for each merge, the proximity summed over the pairs that it joins. */
export function cosineSums(points: Points, tree: Tree, proximity: Proximity): Float64Array {
  const { leafCount, left, right } = tree;
  // Each cluster keeps its centroid and its variance in the place of one of its points.
  const centroids = { ...points, coordinates: points.coordinates.slice() };
  const variances = new Float64Array(leafCount);
  const places = new Int32Array(leafCount - 1);
  const placeOf = (node: number): number => (node < leafCount ? node : places[node - leafCount]);
  return new Float64Array(leafCount - 1).map((_, merge) => {
    const [first, second] = [placeOf(left[merge]), placeOf(right[merge])];
    const [size, otherSize] = [sizeOf(tree, left[merge]), sizeOf(tree, right[merge])];
    const gap = squaredDistance(centroids, first, second);
    const meanDistance = (gap + variances[first] + variances[second]) / 2;
    const share = otherSize / (size + otherSize);
    variances[first] = mergedVariance(variances[first], variances[second], gap, share);
    moveTowards(centroids.coordinates, first, centroids.coordinates, second, points.dimensions, share);
    places[merge] = first;
    return sumOver(size * otherSize, meanDistance, points, proximity);
  });
}

export function totalCosine(points: Points, proximity: Proximity): number {
  const { count } = points;
  const squares = squaresWithin(points, new Int32Array(count), 1);
  return sumOver((count * (count - 1)) / 2, squares / Math.max(1, count - 1), points, proximity);
}
