// Fair clusters of about one size, for fair k-means to start from. Each has the colour counts of some fairlets
// together, so it is fair. Points are chosen by position, so that the order of the rows does not choose the optimum.

import { groupByLabel, membersOf, totalOf } from "../../base/groups.js";
import { partitionAtRank } from "../../base/select.js";
import { type Shape, without } from "../../fairlets/fair-part.js";
import type { Points } from "../../geometry/points.js";
import { Bisector, spreadOf } from "./centroid.js";

/** `fairlets` are the shapes of a decomposition of all the points, and at least `count`. */
export function startingClusters(points: Points, colors: Int32Array, fairlets: Shape[], count: number): Int32Array[] {
  const shapes = dealFairlets(fairlets, count);
  const { members, offsets } = groupByLabel(colors, shapes[0].length);
  const bisector = new Bisector(points);
  bisector.project(members, spreadOf(points, members).poles);
  const labels = new Int32Array(points.count);
  for (let color = 0; color < shapes[0].length; color++) {
    let next = offsets[color];
    for (const [cluster, shape] of shapes.entries()) {
      partitionAtRank(bisector.keys, members, next, offsets[color + 1], next + shape[color]);
      for (const end = next + shape[color]; next < end; next++) labels[members[next]] = cluster;
    }
  }
  const clusters = groupByLabel(labels, count);
  return shapes.map((_, cluster) => membersOf(clusters, cluster));
}

/** Each fairlet, largest first, joins the smallest cluster. */
function dealFairlets(fairlets: Shape[], count: number): Shape[] {
  const sizes = new Array<number>(count).fill(0);
  const shapes: Shape[] = sizes.map(() => fairlets[0].map(() => 0));
  for (const fairlet of fairlets.toSorted((first, second) => totalOf(second) - totalOf(first))) {
    const smallest = sizes.indexOf(Math.min(...sizes));
    sizes[smallest] += totalOf(fairlet);
    shapes[smallest] = without(shapes[smallest], fairlet, -1);
  }
  return shapes;
}
