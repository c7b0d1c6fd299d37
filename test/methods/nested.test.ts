import { max, range } from "d3-array";
import fc from "fast-check";
import { expect, test } from "vitest";
import { countLabels } from "../../src/base/arrays.js";
import { labelsByAppearance, labelsOf, toLists } from "../../src/base/partition.js";
import { NO_FAIRNESS, parseAlpha, parseDelta } from "../../src/fairlets/constraint.js";
import { smallestShapes } from "../../src/fairlets/shape-multiset.js";
import { centroidsOf } from "../../src/geometry/variance.js";
import { auditFairness, cutTree, fairCluster } from "../../src/index.js";
import { boundsFor } from "../../src/trees/audit.js";
import { cutLabels } from "../../src/trees/cut.js";
import { FairClusters } from "../../src/trees/k-means/clusters.js";
import { shiftedCenters } from "../../src/trees/nested/objective.js";
import { fairSample } from "../../src/trees/nested/sample.js";
import { tuneTop } from "../../src/trees/nested/tune.js";
import { fairletCount } from "../../src/trees/tree.js";
import { Folder } from "../support/command.js";
import { anyFairInstance, gaussianRows, groupingOf, peopleCsv, pointsOf } from "../support/generate.js";
import { distance, sum } from "../support/naive.js";
import { fairTree } from "../support/pipeline.js";

const DELTA = parseDelta(0.2);
const anyConstraint = (alpha, kind) => [parseAlpha(alpha), DELTA, parseDelta(0), parseDelta(0.6), NO_FAIRNESS][kind];
const listsOf = (labels) =>
  range(max(labels) + 1).map((each) => range(labels.length).filter((at) => labels[at] === each));
const centroidOf = (rows, cluster) =>
  rows[0].map((_, axis) => sum(cluster.map((at) => rows[at][axis])) / cluster.length);

function squaresOf(rows, clusters) {
  return sum(
    clusters.map((cluster) => {
      const centroid = centroidOf(rows, cluster);
      return sum(cluster.map((at) => distance(rows[at], centroid) ** 2));
    }),
  );
}

/** Lists the cuts of a tuned top, from its leaves down to two clusters, each with its weight. */
function weightedCutsOf({ partition: clusters, merges }) {
  const nodes = toLists(clusters);
  const total = sum(range(2, nodes.length + 1).map((count) => 1 / count));
  let cut = [...nodes];
  return Array.from(merges.left, (left, merge) => {
    const [before, pair] = [cut, [nodes[left], nodes[merges.right[merge]]]];
    nodes.push(pair.flat());
    cut = [...cut.filter((cluster) => !pair.includes(cluster)), nodes.at(-1)];
    return { cut: before, weight: 1 / before.length / total };
  });
}

/** Tunes a top that starts from the cut of a fair Ward tree. */
function tunerOf(rows, grouping, constraint, leaves) {
  const points = pointsOf(rows);
  const { tree } = fairTree(points, grouping, { search: "guided", tree: "ward", constraint });
  const count = Math.min(leaves, fairletCount(tree));
  const labels = cutLabels(tree, count);
  const bounds = boundsFor(constraint, grouping);
  return (passes) =>
    tuneTop(new FairClusters(points, grouping.groupOf, bounds, labels.slice(), count), undefined, passes);
}

test("every cut is fair, under a cap and under delta, and the heights never fall", () => {
  fc.assert(
    fc.property(anyFairInstance(50), fc.nat(3), ({ rows, grouping, alpha, seed }, kind) => {
      const constraint = [{ alpha }, { delta: 0.2 }, { delta: 0 }, { delta: 0.6 }][kind];
      const { tree, fairlets } = fairCluster(rows, grouping.groupOf, { ...constraint, tree: "nested", seed });
      for (const clusters of range(1, fairlets.length + 1)) {
        const labels = cutTree(tree, clusters);
        expect(new Set(labels).size).toBe(clusters);
        expect(auditFairness(labels, grouping.groupOf, constraint).unfairShare).toBe(0);
      }
      expect([...tree.height]).toEqual([...tree.height.toSorted()]);
    }),
    { numRuns: 40 },
  );
});

test("no pass raises the weighted sum of squares, and the passes do lower it", () => {
  let gained = 0;
  fc.assert(
    fc.property(anyFairInstance(40), fc.nat(4), fc.integer({ min: 2, max: 9 }), (instance, kind, leaves) => {
      const { rows, grouping, alpha } = instance;
      const tune = tunerOf(rows, grouping, anyConstraint(alpha, kind), leaves);
      const sums = range(7).map((passes) =>
        sum(weightedCutsOf(tune(passes)).map(({ cut, weight }) => weight * squaresOf(rows, cut))),
      );
      for (const pass of range(1, 7)) expect(sums[pass]).toBeLessThanOrEqual(sums[pass - 1] * (1 + 1e-9));
      gained += Number(sums[6] < 0.99 * sums[0]);
    }),
    { numRuns: 40 },
  );
  expect(gained).toBeGreaterThan(10);
});

test("a point's distance to a shifted centre, plus its offset, is its weighted distance to the cuts' centroids", () => {
  const rows = gaussianRows(120, 3);
  const top = tunerOf(rows, groupingOf([40, 80]), DELTA, 7)(2);
  const labels = labelsOf(top.partition);
  const leaves = { ...centroidsOf(pointsOf(rows), labels, 7), weights: Int32Array.from(countLabels(labels, 7)) };
  const { coordinates, offsets } = shiftedCenters(leaves, top.merges);
  const point = [0.3, -2, 1];
  for (const [leaf, [member]] of toLists(top.partition).entries()) {
    const costs = weightedCutsOf(top).map(({ cut, weight }) => {
      const holder = cut.find((cluster) => cluster.includes(member));
      return weight * distance(point, centroidOf(rows, holder)) ** 2;
    });
    const center = [...coordinates.subarray(3 * leaf, 3 * leaf + 3)];
    expect(distance(point, center) ** 2 + offsets[leaf]).toBeCloseTo(sum(costs), 10);
  }
});

test("its cuts explain more than those of the fair Ward tree, at few clusters and at many", () => {
  const [rows, { groupOf }] = [gaussianRows(1500, 4), groupingOf([500, 1000])];
  const [nested, ward] = ["nested", "ward"].map(
    (tree) => fairCluster(rows, groupOf, { delta: 0.2, tree, search: "adaptive" }).tree,
  );
  for (const clusters of [2, 5, 12, 30])
    expect(squaresOf(rows, listsOf(cutTree(nested, clusters)))).toBeLessThan(
      squaresOf(rows, listsOf(cutTree(ward, clusters))),
    );
});

test("a sample of many points is fair under their bounds, and holds no point twice", () => {
  const anyCounts = fc.array(fc.integer({ min: 6000, max: 9000 }), { minLength: 3, maxLength: 4 });
  fc.assert(
    fc.property(anyCounts, fc.nat(4), (counts, kind) => {
      const grouping = groupingOf(counts);
      const bounds = boundsFor(anyConstraint("1/2", kind), grouping);
      const sample = fairSample(grouping, smallestShapes(bounds), 30);
      // Under a delta of 0, the only fair set may be the whole.
      if (!sample) return kind === 2;
      const kept = countLabels(
        sample.map((point) => grouping.groupOf[point]),
        counts.length,
      );
      expect(bounds.holds(kept)).toBe(true);
      expect(new Set(sample).size).toBe(sample.length);
      expect(sample.length).toBeGreaterThanOrEqual(8000);
      expect(sample.length).toBeLessThan(0.6 * sum(counts));
    }),
    { numRuns: 25 },
  );
});

test("a top that follows a sample is fair, beats the fair Ward tree, and does not depend on the order of the rows", () => {
  const [rows, { groupOf }] = [gaussianRows(17_000, 3), groupingOf([2000, 5000, 10_000])];
  const { tree } = fairCluster(rows, groupOf);
  const ward = fairCluster(rows, groupOf, { tree: "ward" }).tree;
  const reversed = fairCluster(rows.toReversed(), groupOf.toReversed(), { threads: 1 }).tree;
  for (const clusters of [2, 10, 30]) {
    const labels = cutTree(tree, clusters);
    expect(auditFairness(labels, groupOf).unfairShare).toBe(0);
    expect(squaresOf(rows, listsOf(labels))).toBeLessThan(squaresOf(rows, listsOf(cutTree(ward, clusters))));
    expect(labelsByAppearance(cutTree(reversed, clusters).toReversed())).toEqual(labelsByAppearance(labels));
  }
});

test("it uses the clusters that the constraint allows, and refuses only a number that was asked for", () => {
  const [rows, { groupOf }] = [gaussianRows(100, 2), groupingOf([4, 96])];
  const build = (clusters) => fairCluster(rows, groupOf, { delta: 0.2, tree: "nested", clusters });
  expect(build().fairlets).toHaveLength(4);
  expect(build(4).fairlets).toHaveLength(4);
  expect(() => build(5)).toThrow(/5 fair clusters .* Ask for at most 4/);
});

test("in a config, a row does not depend on the other numbers of clusters in the list", async () => {
  const config = "datasets: [{ name: people, file: people.csv, protected: sex }]\ntree: nested\ndelta: 0.2\nseeds: 1\n";
  const folder = new Folder({ "people.csv": peopleCsv(300), "sweep.yaml": config });
  await folder.succeeds("run sweep.yaml --set clusters=5,40");
  await folder.succeeds("run sweep.yaml --set clusters=5 --results alone");
  expect(folder.numbers()[0]).toEqual(folder.numbers("sweep", "alone")[0]);
});

test("the command says that it ignores --search", async () => {
  const folder = new Folder({ "people.csv": peopleCsv(60) });
  const said = async (tree) =>
    (await folder.succeeds(`cluster people.csv --protected sex --search random --tree ${tree} --out out`)).stderr;
  expect(await said("nested")).toMatch("--search has no effect");
  expect(await said("ward")).not.toMatch("no effect");
});
