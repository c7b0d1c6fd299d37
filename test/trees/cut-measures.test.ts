import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAlpha } from "../../src/fairlets/constraint.js";
import { dendrogramPurity } from "../../src/trees/classes.js";
import { cutLabels } from "../../src/trees/cut.js";
import { measureCuts } from "../../src/trees/cut-measures.js";
import { fairletCount } from "../../src/trees/tree.js";
import { wideTree } from "../../src/trees/wide.js";
import { anyFairInstance, gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { distance, isFairCluster, leavesOf, pairsOf, sum } from "../support/naive.js";
import { fairTree, plainTreeBy } from "../support/pipeline.js";
import { lacks, pythonWith } from "../support/tools.js";

const upTo = (most) => Array.from({ length: most }, (_, at) => at + 1);
const mean = (values) => sum(values) / values.length;
/** Three classes, and a few points without one. */
const classesFor = (rows) => Int32Array.from(rows, ([x], at) => (at % 7 === 6 ? -1 : (at + (x > 0 ? 1 : 0)) % 3));

function naiveMeasures(rows, groupOf, labels, cap) {
  const all = [...rows.keys()];
  const clusterOf = (point) => all.filter((other) => labels[other] === labels[point]);
  const centroidOf = (members) => rows[0].map((_, axis) => mean(members.map((point) => rows[point][axis])));
  const costs = all.map((point) => distance(rows[point], centroidOf(clusterOf(point))) ** 2);
  const byGroup = [...new Set(groupOf)].map((group) => mean(costs.filter((_, point) => groupOf[point] === group)));
  return {
    explainedVariance: 1 - sum(costs) / sum(rows.map((row) => distance(row, centroidOf(all)) ** 2)),
    largestClusterShare: Math.max(...all.map((point) => clusterOf(point).length)) / rows.length,
    unfairPointsShare: mean(all.map((point) => Number(!isFairCluster(clusterOf(point), groupOf, cap)))),
    groupCostRatio: Math.max(...byGroup) / Math.min(...byGroup),
  };
}

function naiveAri(labels, classes) {
  const pairs = pairsOf([...labels.keys()].filter((point) => classes[point] >= 0));
  const count = (inCluster, inClass) =>
    pairs.filter(([a, b]) => (labels[a] === labels[b]) === inCluster && (classes[a] === classes[b]) === inClass).length;
  const [both, clusterOnly, classOnly, neither] = [
    count(true, true),
    count(true, false),
    count(false, true),
    count(false, false),
  ];
  if (clusterOnly + classOnly === 0) return 1;
  const scale = (both + classOnly) * (classOnly + neither) + (both + clusterOnly) * (clusterOnly + neither);
  return (2 * (both * neither - classOnly * clusterOnly)) / scale;
}

test("every measure of every cut, fair or plain, is what its definition gives", () => {
  fc.assert(
    fc.property(anyFairInstance(9, 3), fc.boolean(), ({ grouping, alpha, seed }, isFair) => {
      const rows = gaussianRows(grouping.groupOf.length, 3, seed);
      const [points, classes, constraint] = [pointsOf(rows), classesFor(rows), parseAlpha(alpha)];
      const { tree } = isFair ? fairTree(points, grouping, { constraint }) : plainTreeBy("ward", points);
      const measured = measureCuts(tree, { points, grouping, classes }, constraint, upTo(50));
      expect(measured.map(({ clusters }) => clusters)).toEqual(upTo(fairletCount(tree)));
      for (const cut of measured) {
        const labels = cutLabels(tree, cut.clusters);
        const naive = naiveMeasures(rows, grouping.groupOf, labels, constraint.cap);
        for (const [name, value] of Object.entries({ ...naive, ari: naiveAri(labels, classes) })) {
          if (Number.isFinite(value)) expect(cut[name] / (value || 1), name).toBeCloseTo(value ? 1 : 0, 6);
          else expect(cut[name], name).toBeUndefined();
        }
      }
    }),
    { numRuns: 60 },
  );
});

test("the measures keep their digits on features near 1.7e12", () => {
  const rows = gaussianRows(200, 2).map((row) => row.map((value) => Math.round(1e4 * value)));
  const { tree } = plainTreeBy("ward", pointsOf(rows));
  const [near, far] = [0, 1.7e12].map((shift) => {
    const points = pointsOf(rows.map((row) => row.map((value) => value + shift)));
    return measureCuts(tree, { points, grouping: groupingOf([80, 120]) }, parseAlpha(0.7), [10])[0];
  });
  expect(far.explainedVariance).toBeCloseTo(near.explainedVariance, 7);
});

const star = (...points) => ({ points });
const WIDE = wideTree({ children: [{ children: [star(0, 1), star(2, 3), star(4)] }, star(5, 6), star(7, 8, 9)] }, 10);

test("a node with many children is cut whole", () => {
  const sample = { points: pointsOf(gaussianRows(10, 2)), grouping: groupingOf([5, 5]) };
  const measured = measureCuts(WIDE, sample, parseAlpha(1), upTo(10));
  expect(measured.map(({ clusters, largestClusterShare }) => [clusters, largestClusterShare])).toEqual([
    [1, 1],
    [3, 0.5],
    [5, 0.3],
  ]);
});

function naivePurity(clusters, classes) {
  const pairs = pairsOf([...classes.keys()]).filter(([a, b]) => classes[a] >= 0 && classes[a] === classes[b]);
  const bySize = clusters.toSorted((first, second) => first.length - second.length);
  return mean(
    pairs.map(([a, b]) => {
      const members = bySize
        .find((each) => each.includes(a) && each.includes(b))
        .filter((point) => classes[point] >= 0);
      return mean(members.map((point) => Number(classes[point] === classes[a])));
    }),
  );
}

test("dendrogram purity is its mean over pairs, and takes a wide node as one cluster", () => {
  for (const seed of [0, 1, 2]) {
    const rows = gaussianRows(40, 2, seed);
    const [{ tree }, classes] = [plainTreeBy("average-linkage", pointsOf(rows)), classesFor(rows)];
    expect(dendrogramPurity(tree, classes)).toBeCloseTo(naivePurity(leavesOf(tree), classes), 12);
  }
  const classes = Int32Array.of(0, 1, 0, 0, 1, 0, -1, 1, 1, 0);
  const clusters = [[0, 1], [2, 3], [5, 6], [7, 8, 9], [0, 1, 2, 3, 4], [...classes.keys()]];
  expect(dendrogramPurity(WIDE, classes)).toBeCloseTo(naivePurity(clusters, classes), 12);
});

const python = pythonWith("sklearn");
const SCIKIT_LEARN = `
import json, sys
from sklearn.metrics import adjusted_rand_score, calinski_harabasz_score
rows, classes, cuts = json.load(sys.stdin)
def explained(labels):
    k = len(set(labels))
    between_over_within = calinski_harabasz_score(rows, labels) * (k - 1) / (len(rows) - k)
    return between_over_within / (1 + between_over_within)
print(json.dumps([[adjusted_rand_score(classes, labels), explained(labels)] for labels in cuts]))`;

test.skipIf(lacks("scikit-learn", python))("the Rand index and the explained variance are scikit-learn's", () => {
  const rows = gaussianRows(600, 3);
  const classes = Int32Array.from(rows, ([x, y]) => Number(x > 0) + 2 * Number(y > 0.5));
  const [points, grouping, constraint] = [pointsOf(rows), groupingOf([200, 400]), parseAlpha(0.75)];
  const { tree } = fairTree(points, grouping, { constraint, tree: "ward" });
  const measured = measureCuts(tree, { points, grouping, classes }, constraint, upTo(50).slice(1));
  const input = JSON.stringify([rows, [...classes], measured.map(({ clusters }) => [...cutLabels(tree, clusters)])]);
  const theirs = JSON.parse(execFileSync(python, ["-c", SCIKIT_LEARN], { input, encoding: "utf8" }));
  expect(theirs).toHaveLength(49);
  for (const [at, [ari, explained]] of theirs.entries()) {
    expect(measured[at].ari).toBeCloseTo(ari, 10);
    expect(measured[at].explainedVariance).toBeCloseTo(explained, 10);
  }
});
