import { execFileSync } from "node:child_process";
import { parse } from "csv-parse/sync";
import { cross, cumsum, min, range, sort } from "d3-array";
import fc from "fast-check";
import { expect, test } from "vitest";
import { countLabels, indicesBelow } from "../../src/base/arrays.js";
import { labelsOf, partitionByAppearance, partitionByLabel, toLists } from "../../src/base/partition.js";
import { Bounds } from "../../src/fairlets/bounds.js";
import { NO_FAIRNESS, parseAlpha, parseBalance, parseDelta } from "../../src/fairlets/constraint.js";
import { Divider } from "../../src/fairlets/division/divider.js";
import { without } from "../../src/fairlets/fair-part.js";
import { squaresWithin } from "../../src/geometry/variance.js";
import { cutTree, fairCluster } from "../../src/index.js";
import { kMeans } from "../../src/methods/trees/k-means.js";
import { cutLabels } from "../../src/trees/cut.js";
import { linkageMatrixOf } from "../../src/trees/export.js";
import { Folder } from "../support/command.js";
import { anyFairInstance, gaussianRows, groupingOf, peopleCsv, pointsOf } from "../support/generate.js";
import { distance, sum } from "../support/naive.js";
import { fairTree, plainTreeBy } from "../support/pipeline.js";
import { lacks, pythonWith } from "../support/tools.js";

const python = pythonWith("scipy");
const DELTA = parseDelta(0.2);
const kMeansTree = (rows, grouping, options) =>
  fairTree(pointsOf(rows), grouping, { tree: "k-means", constraint: DELTA, ...options });
const canonical = (labels) => [...labelsOf(partitionByAppearance(Int32Array.from(labels)))];
const explained = (rows, labels) =>
  1 -
  squaresWithin(pointsOf(rows), Int32Array.from(labels), Math.max(...labels) + 1) /
    squaresWithin(pointsOf(rows), new Int32Array(rows.length), 1);
const anyConstraint = (alpha, kind) =>
  [parseAlpha(alpha), DELTA, parseDelta(0), parseDelta(0.6), { ...DELTA, unbounded: 0 }, NO_FAIRNESS][kind];

/** Two colours, one of which lies further along the first axis. */
function leaningSample(count) {
  const grouping = groupingOf([count / 3, (2 * count) / 3]);
  return {
    grouping,
    rows: gaussianRows(count, 3).map(([x, y, z], at) => [x + 2 * grouping.groupOf[at], 2 * y, z ** 3]),
  };
}

test("two clusters are divided as well as by trying every fair subset", () => {
  fc.assert(
    fc.property(anyFairInstance(4, 3), fc.nat(5), fc.integer({ min: 1, max: 4 }), (instance, kind, leastSize) => {
      const { rows, counts, grouping, alpha } = instance;
      const bounds = new Bounds(anyConstraint(alpha, kind), counts);
      const centers = [rows[0], rows[1]];
      const costOf = (isFirst) => {
        const sides = [true, false].map((side) => [...rows.keys()].filter((point) => isFirst(point) === side));
        const shapes = sides.map((side) =>
          counts.map((_, c) => side.filter((at) => grouping.groupOf[at] === c).length),
        );
        if (shapes.some((shape) => sum(shape) < leastSize || !bounds.holds(shape))) return Infinity;
        return sum(sides.flatMap((side, at) => side.map((point) => distance(rows[point], centers[at]) ** 2)));
      };
      let least = Infinity;
      for (let subset = 0; subset < 2 ** rows.length; subset++)
        least = Math.min(
          least,
          costOf((point) => ((subset >> point) & 1) === 1),
        );

      const points = pointsOf(rows);
      const { members, offsets } = partitionByLabel(grouping.groupOf, counts.length);
      const divider = new Divider(points, members);
      const plane = {
        normal: Float64Array.from(centers[1], (value, axis) => 2 * (value - centers[0][axis])),
        offset: sum(centers[1].map((value, axis) => value ** 2 - centers[0][axis] ** 2)),
      };
      divider.project({ starts: [...offsets], counts, size: rows.length }, plane);
      const found = divider.cheapestPart(bounds, leastSize);
      expect(found === undefined).toBe(least === Infinity);
      if (!found) return;
      divider.arrange(found.part);
      const isFirst = (point) =>
        members.indexOf(point) - offsets[grouping.groupOf[point]] < found.part[grouping.groupOf[point]];
      expect(costOf(isFirst)).toBeLessThanOrEqual(least * (1 + 1e-8));
      expect(divider.costOf(found.part)).toBeCloseTo(found.cost, 6);
    }),
  );
});

test("the cheapest fair part of larger sets is that of trying every count of each colour", () => {
  const anyKeys = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 22, size: "max" });
  const needsExchange = [
    [1, 8, 9, 10],
    [-1, 3, 5, 6, 7],
    [-19, -16, -7],
  ];
  fc.assert(
    fc.property(fc.array(anyKeys, { minLength: 2, maxLength: 3 }), fc.constantFrom(0.2, 0.4), (unsorted, delta) => {
      const keys = unsorted.map((own) => sort(own));
      const counts = keys.map(({ length }) => length);
      const bounds = new Bounds(parseDelta(delta), counts);
      const costOf = (part) => sum(part.map((taken, group) => sum(keys[group].slice(0, taken))));
      const isFair = (part) => [part, without(counts, part)].every((side) => sum(side) > 0 && bounds.holds(side));
      const parts = cross(...counts.map((count) => range(count + 1))).filter(isFair);
      const size = sum(counts);
      const divider = new Divider(pointsOf(unsorted.flat().map((key) => [key])), indicesBelow(size));
      divider.project({ starts: [0, ...cumsum(counts)], counts, size }, { normal: Float64Array.of(1), offset: 0 });
      const found = divider.cheapestPart(bounds);
      expect(found !== undefined && isFair(found.part)).toBe(parts.length > 0);
      if (found) expect(costOf(found.part)).toBe(min(parts, costOf));
    }),
    { numRuns: 80, examples: [[needsExchange, 0.4]] },
  );
});

test("under any constraint the tree is fair, its heights never fall, and its clusters are a cut by height", () => {
  fc.assert(
    fc.property(anyFairInstance(60), fc.nat(5), fc.integer({ min: 1, max: 30 }), (instance, kind, size) => {
      const { rows, grouping, alpha, seed } = instance;
      const minSize = Math.min(size, rows.length);
      // The pipeline's audit throws at an unfair cluster.
      const { tree, found } = kMeansTree(rows, grouping, { constraint: anyConstraint(alpha, kind), minSize, seed });
      const { count } = found.top.partition;
      expect([...cutLabels(tree, count)]).toEqual([...labelsOf(found.top.partition)]);
      expect(Math.min(...toLists(found.top.partition).map(({ length }) => length))).toBeGreaterThanOrEqual(minSize);
      expect([...tree.height]).toEqual([...tree.height].sort((first, second) => first - second));
      for (let merge = rows.length - count; merge < rows.length - 1; merge++)
        expect(tree.height[merge]).toBeGreaterThan(tree.height[merge - 1] ?? 0);
    }),
    { numRuns: 80 },
  );
});

test("its cut explains more than Ward's, with fairness and without, and leaves small fairlets", () => {
  const { rows, grouping } = leaningSample(900);
  for (const constraint of [DELTA, parseBalance("1:3"), NO_FAIRNESS]) {
    const [ours, ward] = ["k-means", "ward"].map((tree) =>
      kMeansTree(rows, grouping, { tree, constraint, clusters: 6, search: "guided" }),
    );
    expect(explained(rows, cutLabels(ours.tree, 6))).toBeGreaterThan(explained(rows, cutLabels(ward.tree, 6)) + 0.01);
    expect(ours.fairlets.count).toBeGreaterThan(90);
  }
});

test("without fairness it finds separate blobs, however small, and links them as Ward does", () => {
  const blobs = [400, 200, 100, 50, 3, 1].flatMap((size, blob) => Array(size).fill(blob));
  const points = pointsOf(gaussianRows(blobs.length, 2).map(([x, y], at) => [x + 100 * blobs[at] ** 1.5, y]));
  const [ours, ward] = ["k-means", "ward"].map((tree) => plainTreeBy(tree, points, { clusters: 6 }).tree);
  expect([...cutLabels(ours, 6)]).toEqual(blobs);
  for (const [merge, height] of ours.height.entries()) expect(height).toBeCloseTo(ward.height[merge], 6);
});

test("the rows' order does not matter, one seed is one tree, and progress only rises", () => {
  const { rows, grouping } = leaningSample(900);
  const shares = [];
  const { tree } = kMeansTree(rows, grouping, { clusters: 12 });
  const points = pointsOf(rows);
  kMeans.ownSearch({ points, grouping, constraint: DELTA, seed: 0, onProgress: (share) => shares.push(share) });
  expect(kMeansTree(rows, grouping, { clusters: 12 }).tree).toEqual(tree);
  expect(shares).toEqual(shares.toSorted((first, second) => first - second));
  const phases = shares.map((share) => (share < 0.2 ? "centres" : share < 0.6 ? "clusters" : "fairlets"));
  expect([...new Set(phases)]).toEqual(["centres", "clusters", "fairlets"]);

  const reversed = kMeansTree(
    rows.toReversed(),
    { ...grouping, groupOf: grouping.groupOf.toReversed() },
    { clusters: 12 },
  );
  expect(canonical(cutLabels(reversed.tree, 12).toReversed())).toEqual([...cutLabels(tree, 12)]);
});

test("it fills clusters to the least size, even where no row is to spare", () => {
  const { rows, grouping } = leaningSample(600);
  const { tree } = kMeansTree(rows, grouping, { clusters: 6, minSize: 100 });
  expect(countLabels(cutLabels(tree, 6), 6)).toEqual(Array(6).fill(100));
  expect(kMeansTree(rows, grouping, { minSize: 140 }).found.top.partition.count).toBe(4);
});

test("it refuses clusters that cannot be had, and by default makes as many as can be", () => {
  const [rows, rare] = [gaussianRows(600, 2), groupingOf([3, 597])];
  expect(kMeansTree(rows, rare).found.top.partition.count).toBe(3);
  expect(() => kMeansTree(rows, rare, { clusters: 4 })).toThrow("only 3 fairlets. Ask for at most 3.");
  expect(() => kMeansTree(rows, rare, { clusters: 2, minSize: 290 })).toThrow("Lower --clusters or --min-size");
  expect(() => kMeansTree(rows, rare, { clusters: 201, constraint: NO_FAIRNESS })).toThrow("the most is 200");
});

test("the library tunes it for `clusters`", () => {
  const { rows, grouping } = leaningSample(600);
  const cutOf = (clusters) => cutTree(fairCluster(rows, [...grouping.groupOf], { tree: "k-means", clusters }).tree, 3);
  expect(explained(rows, cutOf(3))).toBeGreaterThan(explained(rows, cutOf(undefined)));
  expect(() => cutOf(2.5)).toThrow("clusters must be a whole number");
});

function scipyCut(matrix, clusters) {
  const script = `import json, sys, scipy.cluster.hierarchy as h
Z = [[float(cell) for cell in row] for row in json.load(sys.stdin)]
assert h.is_valid_linkage(Z) and h.is_monotonic(Z)
print(h.fcluster(Z, ${clusters}, "maxclust").tolist())`;
  return canonical(JSON.parse(execFileSync(python, ["-c", script], { input: JSON.stringify(matrix) })));
}

test.skipIf(lacks("SciPy", python))("SciPy's fcluster gives the command's clusters from linkage.csv", async () => {
  const folder = new Folder({ "people.csv": peopleCsv(600) });
  const flags = "--protected sex --scale standard --delta 0.2 --tree k-means --clusters 7 --min-size 75";
  await folder.succeeds(`cluster people.csv ${flags} --out out`);
  const labels = canonical(folder.csv("out/assignments.csv").map(({ cluster }) => Number(cluster)));
  expect(Math.min(...countLabels(labels, 7))).toBeGreaterThanOrEqual(75);
  expect(scipyCut(parse(folder.read("out/linkage.csv")), 7)).toEqual(labels);
});

test.skipIf(lacks("SciPy", python))("it does so too where all the points coincide", () => {
  const { tree } = kMeansTree(Array(60).fill([1, 1]), groupingOf([20, 40]), { clusters: 5 });
  expect(scipyCut(linkageMatrixOf(tree), 5)).toEqual([...cutLabels(tree, 5)]);
});

test("a config sweeps `clusters`, and plans no trial that cannot have them", async () => {
  const folder = new Folder({
    "people.csv": peopleCsv(60),
    "sweep.yaml": `datasets: [{ name: people, file: people.csv, protected: sex }]
sizes: [all]
seeds: 1
tree: k-means
clusters: [3, 50]`,
  });
  await folder.succeeds("run sweep.yaml --workers 1");
  expect(folder.csv("results/sweep/trials.csv")).toMatchObject([
    { tuned_clusters: "3", status: "ok" },
    { tuned_clusters: "50", status: "infeasible" },
  ]);
});
