import { countLabels, type Groups } from "../../geometry/groups.js";
import type { Points } from "../../geometry/points.js";
import { partitionAtRank, widestAxis } from "../../geometry/select.js";
import { Cells } from "../cells.js";
import type { Coloring } from "../constraint.js";
import { divideShapes, type ShapeMultiset } from "../shape-multiset.js";

/** A k-d tree whose leaves have exactly these shapes, so no cut can pass an imbalance to both its sides. */
export function bisectShapes(points: Points, coloring: Coloring, shapes: ShapeMultiset): Groups {
  const { coordinates, dimensions } = points;
  const cells = new Cells(points, coloring);
  const members = new Int32Array(points.count);
  const heights = new Float64Array(points.count);
  return cells.splitAll(shapes, (cell) => {
    const { size, starts, counts } = cell;
    cells.copyMembers(cell, members, 0);
    const axis = widestAxis(coordinates, dimensions, members, 0, size);
    for (let at = 0; at < size; at++) heights[at] = coordinates[members[at] * dimensions + axis];
    counts.forEach((count, color) => {
      for (let at = starts[color]; at < starts[color] + count; at++)
        cells.keys[at] = coordinates[cells.items[at] * dimensions + axis];
    });
    partitionAtRank(heights, members, 0, size, size >> 1);
    const lowerColors = members.subarray(0, size >> 1).map((point) => coloring.colors[point]);
    return divideShapes(cell.shapes, counts, countLabels(lowerColors, counts.length));
  });
}
