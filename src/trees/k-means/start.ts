// Makes fair clusters of about one size, for fair k-means to start from. Each has the summed shapes of some fairlets
// and so is fair. Points are chosen by position, so that the order of the rows does not choose the optimum.
import { countLabels } from "../../base/arrays.js";
import { partitionByLabel } from "../../base/partition.js";
import { partitionAtRank } from "../../base/select.js";
import type { Grouping } from "../../fairlets/constraint.js";
import { Divider } from "../../fairlets/division/divider.js";
import { TwoMeans } from "../../fairlets/division/two-means.js";
import { mapShape, pointsIn, type Shape } from "../../fairlets/fair-part.js";
import type { ShapeMultiset } from "../../fairlets/shape-multiset.js";
import type { Points } from "../../geometry/points.js";

/** Returns each point's cluster. `fairlets` has at least `count` fair shapes, which together cover all the points. */
export function startingClusters(
  points: Points,
  { groupOf, names }: Grouping,
  fairlets: ShapeMultiset,
  count: number,
): Int32Array {
  const shapes = dealFairlets(fairlets, count);
  const byGroup = partitionByLabel(groupOf, names.length);
  const { members, offsets } = byGroup;
  const counts = countLabels(groupOf, names.length);
  const all = { starts: mapShape(counts, (_, group) => offsets[group]), counts, size: points.count };
  const divider = new Divider(points, members);
  const means = new TwoMeans(divider);
  means.start(all);
  // One step turns the plane away from its axis, on which many points may tie.
  if (pointsIn(divider.unconstrainedCounts) % all.size > 0) means.step(all, divider.unconstrainedCounts);
  const labels = new Int32Array(points.count);
  for (let group = 0; group < names.length; group++) {
    let next = offsets[group];
    for (const [cluster, shape] of shapes.entries()) {
      partitionAtRank(divider.keys, members, next, offsets[group + 1], next + shape[group]);
      for (const end = next + shape[group]; next < end; next++) labels[members[next]] = cluster;
    }
  }
  return labels;
}

/** Returns the counts of each cluster, after each fairlet, largest first, has joined the smallest cluster so far. */
function dealFairlets(fairlets: ShapeMultiset, count: number): Shape[] {
  const sizes = new Array<number>(count).fill(0);
  const shapes = sizes.map(() => mapShape(fairlets[0].shape, () => 0));
  for (const { shape, times } of fairlets.toSorted((first, second) => pointsIn(second.shape) - pointsIn(first.shape))) {
    for (let time = 0; time < times; time++) {
      const smallest = sizes.indexOf(Math.min(...sizes));
      sizes[smallest] += pointsIn(shape);
      for (let group = 0; group < shape.length; group++) shapes[smallest][group] += shape[group];
    }
  }
  return shapes;
}
