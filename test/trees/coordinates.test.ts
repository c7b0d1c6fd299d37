import { groups, max, range, sum } from "d3-array";
import { describe, expect, test } from "vitest";
import { createRandom, randomBelow, randomGaussian } from "../../src/base/random.js";
import { fidelityOf, withCoordinates } from "../../src/geometry/coordinates.js";
import { distance } from "../../src/geometry/distances.js";
import { cutTree, fairCluster } from "../../src/index.js";
import { pointsFrom } from "../../src/library/arguments.js";
import { gaussianRows } from "../support/generate.js";

const COUNT = 240;
const MATRIX = { distance: "precomputed" };
const rows = gaussianRows(COUNT, 3).map((row, at) => [row[0] + 20 * (at % 3), ...row.slice(1)]);
const colors = range(COUNT).map((at) => at % 2);
const gap = (first, second) => Math.hypot(...rows[first].map((value, axis) => value - rows[second][axis]));
const matrixOf = (cell) =>
  range(COUNT).map((i) => range(COUNT).map((j) => (i === j ? 0 : cell(Math.min(i, j), Math.max(i, j)))));

test("the coordinates of a Euclidean matrix keep its distances, also between points that are no landmarks", () => {
  const points = pointsFrom(matrixOf(gap), MATRIX);
  const placed = withCoordinates(points);
  expect([placed.dimensions, fidelityOf(points)]).toEqual([3, { isGraph: false, correlation: expect.closeTo(1, 9) }]);
  for (const point of range(1, COUNT)) expect(distance(placed, 5, point)).toBeCloseTo(gap(5, point), 7);
});

test.each([
  ["many zeros", (i, j) => Math.abs((i % 3) - (j % 3))],
  ["a few unreachable pairs", (i, j) => (j === i + 1 && i % 20 === 0 ? 1e12 : gap(i, j))],
  ["a sparse graph", (i, j) => (i % 3 === j % 3 && createRandom(`${i}`, j)() < 0.2 ? 0 : 1)],
  ["three islands", (i, j) => (i % 3 === j % 3 ? gap(i, j) : 1e12)],
])("a matrix with %s gets its three planted clusters by default", (_, cell) => {
  const labels = cutTree(fairCluster(matrixOf(cell), colors, MATRIX).tree, 3);
  expect(range(COUNT).filter((at) => labels[at] !== labels[at % 3]).length).toBeLessThan(COUNT / 20);
  expect(new Set(labels.slice(0, 3)).size).toBe(3);
});

describe("a graph with far more points than landmarks", () => {
  const SIZE = 1_500;
  const sexes = range(SIZE).map((at) => at % 2);
  /** Clusters the graph in which each of these links has its similarity, and every other pair has none. */
  function clustersOf(links, clusters) {
    const heaviest = max(links, ([, , weight]) => weight);
    const cells = range(SIZE).map((i) => range(SIZE).map((j) => (i === j ? 0 : heaviest)));
    for (const [i, j, weight] of links) if (i !== j) cells[i][j] = cells[j][i] = heaviest - weight;
    return cutTree(fairCluster(cells, sexes, MATRIX).tree, clusters);
  }
  const strays = (labels, truthOf) =>
    sum(
      groups(range(SIZE), truthOf),
      ([, members]) =>
        members.length -
        max(
          groups(members, (at) => labels[at]),
          ([, same]) => same.length,
        ),
    );

  test.each([
    ["equal weights", () => 1],
    ["heavy-tailed weights", (random) => Math.exp(2 * randomGaussian(random))],
  ])("with %s gets its five planted clusters by default", (_, weightOf) => {
    const random = createRandom("graph", 0);
    // Each point draws six links within its cluster, and one to anywhere.
    const links = range(7 * SIZE).map((at) => {
      const from = at % SIZE;
      const to = at < SIZE ? randomBelow(random, SIZE) : 5 * randomBelow(random, SIZE / 5) + (from % 5);
      return [from, to, weightOf(random)];
    });
    const labels = clustersOf(links, 5);
    expect(new Set(labels.slice(0, 5)).size).toBe(5);
    expect(strays(labels, (at) => at % 5)).toBeLessThan(SIZE / 50);
  });

  test("that is one long chain is cut into unbroken stretches", () => {
    const labels = clustersOf(
      range(1, SIZE).map((at) => [at - 1, at, 1]),
      4,
    );
    expect(range(1, SIZE).filter((at) => labels[at] !== labels[at - 1])).toHaveLength(3);
  });
});

test.each([0, 1])("a matrix whose distances are all %i still gets a fair tree", (cell) => {
  const { fairlets } = fairCluster(
    matrixOf(() => cell),
    colors,
    MATRIX,
  );
  expect(fairlets.flat().length).toBe(COUNT);
  for (const members of fairlets)
    expect(Math.abs(members.filter((at) => at % 2).length / members.length - 0.5)).toBeLessThanOrEqual(0.1001);
});
