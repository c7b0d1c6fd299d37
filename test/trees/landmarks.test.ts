import { range } from "d3-array";
import { expect, test } from "vitest";
import { createRandom } from "../../src/base/random.js";
import { distance } from "../../src/geometry/distances.js";
import { fidelityOf, withCoordinates } from "../../src/geometry/landmarks.js";
import { cutTree, fairCluster } from "../../src/index.js";
import { pointsFrom } from "../../src/library/arguments.js";
import { gaussianRows } from "../support/generate.js";

const COUNT = 240;
const MATRIX = { distance: "precomputed" };
const rows = gaussianRows(COUNT, 3).map((row, at) => [row[0] + 20 * (at % 3), ...row.slice(1)]);
const groups = range(COUNT).map((at) => at % 2);
const gap = (first, second) => Math.hypot(...rows[first].map((value, axis) => value - rows[second][axis]));
const matrixOf = (cell) =>
  range(COUNT).map((i) => range(COUNT).map((j) => (i === j ? 0 : cell(Math.min(i, j), Math.max(i, j)))));

test("the coordinates of a Euclidean matrix keep its distances, also between points that are no landmarks", () => {
  const points = pointsFrom(matrixOf(gap), MATRIX);
  const placed = withCoordinates(points);
  expect([placed.dimensions, fidelityOf(points)]).toEqual([3, expect.closeTo(1, 9)]);
  for (const point of range(1, COUNT)) expect(distance(placed, 5, point)).toBeCloseTo(gap(5, point), 7);
});

test.each([
  ["many zeros", (i, j) => Math.abs((i % 3) - (j % 3))],
  ["a few unreachable pairs", (i, j) => (j === i + 1 && i % 20 === 0 ? 1e12 : gap(i, j))],
  ["a sparse graph", (i, j) => (i % 3 === j % 3 && createRandom(`${i}`, j)() < 0.2 ? 0 : 1)],
])("a matrix with %s gets its three planted clusters by default", (_, cell) => {
  const labels = cutTree(fairCluster(matrixOf(cell), groups, MATRIX).tree, 3);
  expect(range(COUNT).filter((at) => labels[at] !== labels[at % 3]).length).toBeLessThan(COUNT / 20);
  expect(new Set(labels.slice(0, 3)).size).toBe(3);
});

test.each([0, 1])("a matrix whose distances are all %i still gets a fair tree", (cell) => {
  const { fairlets } = fairCluster(
    matrixOf(() => cell),
    groups,
    MATRIX,
  );
  expect(fairlets.flat().length).toBe(COUNT);
  for (const members of fairlets)
    expect(Math.abs(members.filter((at) => at % 2).length / members.length - 0.5)).toBeLessThanOrEqual(0.1001);
});
