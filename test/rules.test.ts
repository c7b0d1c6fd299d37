// Core rules that no other test would notice the loss of. Each was seen to fail with its rule broken by hand.
import { expect, test } from "vitest";
import { indicesBelow } from "../src/base/arrays.js";
import { partitionByLabel } from "../src/base/partition.js";
import { createFiller, createRandom, shuffle } from "../src/base/random.js";
import { keyOf } from "../src/experiment/plan/key.js";
import { runTrial } from "../src/experiment/trial.js";
import { parseAlpha, parseDelta } from "../src/fairlets/constraint.js";
import { proposeUntil } from "../src/fairlets/local-search.js";
import { methodNamed, SEARCHES, TREES } from "../src/methods/list.js";
import { chainOpposites, fairCostClusters } from "../src/methods/trees/fair-cost.js";
import { linkedTree, plainTree } from "../src/trees/assemble.js";
import { auditTree, requireFairTree } from "../src/trees/audit.js";
import { phiCeiling, revenueFloor, valueFloor } from "../src/trees/guarantees.js";
import { gaussianRows, groupingOf, pointsOf } from "./support/generate.js";
import { leavesOf, naiveLinkage } from "./support/naive.js";
import { PAPER_PARAMETERS } from "./support/parameters.js";

const sample = { points: pointsOf(gaussianRows(60, 2)), grouping: groupingOf([20, 40]) };
const parameters = { ...PAPER_PARAMETERS, size: 60 };

function withChanged(object, changes, work) {
  const before = { ...object };
  Object.assign(object, changes);
  try {
    return work();
  } finally {
    Object.assign(object, before);
  }
}

test("every parameter, and the data, is in a record's key", () => {
  const others = {
    ...{ constraint: parseDelta(0.2), seed: 1, epsilon: 0.2, stop: "total", search: "guided", tree: "ward", size: 61 },
    ...{ objective: "cost", inside: "flat", scale: "standard", sampling: "equal", trace: true, colors: "shuffled" },
    ...{ costT: 3, costL: 3, code: { command: ["a"], checksums: {} } },
  };
  expect(Object.keys(others)).toEqual(expect.arrayContaining(Object.keys(parameters)));
  const keys = Object.entries(others).map(([name, value]) => keyOf("a", { ...parameters, [name]: value }));
  keys.push(keyOf("a", parameters), keyOf("b", parameters));
  expect(new Set(keys).size).toBe(keys.length);
});

test("raising a method's version changes its own trials' keys, and no others", () => {
  const keys = () => ["flow", "random"].map((search) => keyOf("a", { ...parameters, search }));
  const [before, after] = [keys(), withChanged(methodNamed(SEARCHES, "flow"), { version: 9 }, keys)];
  expect([after[0] === before[0], after[1] === before[1]]).toEqual([false, true]);
});

test("a broken guarantee fails its trial, unless it is a control", () => {
  const runWith = (isControl) => () =>
    withChanged(
      TREES[0],
      { guarantees: [{ name: "value", isControl, check: () => ({ promised: 1, measured: 0.9 }) }] },
      () => runTrial(sample, parameters),
    );
  expect(runWith(undefined)).toThrow(/value guarantee is broken/);
  expect(runWith(true)).not.toThrow();
});

test("an unfair tree fails the trial of a method that promised fairness, and only of such a one", () => {
  const run = () => runTrial(sample, { ...parameters, tree: "plain" });
  expect(run().audits.fair.unfairShare).toBeGreaterThan(0);
  expect(() => withChanged(methodNamed(TREES, "plain"), { promisesFairness: true }, run)).toThrow(/unfair cluster/);
});

test("a lone leaf is unfair, even where every larger cluster is fair", () => {
  const { tree } = linkedTree(pointsOf([[0], [1], [9]]), partitionByLabel([0, 0, 1], 2), "distance", "linkage");
  const grouping = { groupOf: Int32Array.of(0, 1, 1), names: ["a", "b"] };
  expect(() => requireFairTree(tree, grouping, parseAlpha("2/3"))).toThrow(/unfair/);
});

test("under delta a colour's absence is unfair, and counts in the share error", () => {
  const groupOf = Int32Array.from("00110011222200110011", Number);
  const points = pointsOf(Array.from(groupOf, (_, at) => [at]));
  const { tree } = linkedTree(
    points,
    partitionByLabel(
      groupOf.map((_, at) => +(at >= 12)),
      2,
    ),
    "distance",
    "flat",
  );
  // The second fairlet is 4:4:0 against 8:8:4, so it is within every ceiling, and only below a floor.
  const audit = auditTree(tree, { groupOf, names: ["a", "b", "c"] }, parseDelta(0.5));
  expect(audit).toMatchObject({ clusters: 3, unfairShare: 1 / 3, largestShareError: 0.2 });
});

test("the flat score is that of the same tree with flat fairlets", () => {
  const [split, flat] = ["linkage", "flat"].map((inside) =>
    runTrial(sample, { ...parameters, objective: "revenue", inside }),
  );
  expect([split.flatScore, split.flatScore < split.final.score]).toEqual([flat.final.score, true]);
});

test("the guarantees promise what the theorems do", () => {
  const grouping = { groupOf: Int32Array.of(0, 0, 0, 0, 1, 1, 1, 1, 1, 1), names: ["a", "b"] };
  expect(phiCeiling(partitionByLabel([0, 1, 2, 2, 0, 0, 1, 1, 2, 2], 3), grouping, 0.1)).toBeCloseTo(1.1 * (2 / 4), 12);
  expect([valueFloor(0.25), revenueFloor(5, 40)]).toEqual([expect.closeTo(0.5, 12), expect.closeTo(0.25, 12)]);
});

test("a shuffle gives every order equally often", () => {
  const [random, counts] = [createRandom("test", 0), new Map()];
  for (let round = 0; round < 48_000; round++) {
    const order = shuffle(indicesBelow(4), random).join();
    counts.set(order, (counts.get(order) ?? 0) + 1);
  }
  expect(counts.size).toBe(24);
  // The 99.9% point of χ² with 23 degrees of freedom.
  expect([...counts.values()].reduce((sum, count) => sum + (count - 2000) ** 2 / 2000, 0)).toBeLessThan(49.7);
});

test("numbers drawn in bulk are seedrandom's own", () => {
  const [random, fill] = [createRandom("test", 3), createFiller("test", 3)];
  for (const drawn of [new Int32Array(7), new Int32Array(50)]) {
    fill(drawn);
    expect(drawn).toEqual(drawn.map(() => random.int32()));
  }
});

test.each([
  ["quiet-round", 3 * 60],
  ["consecutive", 70 + 2 * 60],
  ["total", 2 + 2 * 60],
])("with swaps at attempts 10 and 70 alone, %s ends after attempt %i", (stop, expected) => {
  let attempts = 0;
  const propose = (most) => {
    let failures = 0;
    while (failures < most && ![10, 70].includes(++attempts)) failures++;
    return failures;
  };
  proposeUntil({ stop }, propose, 60, () => false);
  expect(attempts).toBe(expected);
});

test("a large fairlet is linked inside by the tree's own measure", () => {
  const rows = gaussianRows(40, 2).map((row) => row.map((value) => 5 * value));
  const singles = rows.map((_, point) => [point]);
  const [byDistance, bySimilarity] = ["distance", "similarity"].map((measure) =>
    naiveLinkage(rows, singles, measure).sort(),
  );
  const { tree, sums } = linkedTree(pointsOf(rows), partitionByLabel(Array(40).fill(0), 1), "similarity", "linkage");
  expect(bySimilarity).not.toEqual(byDistance);
  expect(leavesOf(tree).slice(40).sort()).toEqual(bySimilarity);
  expect(sums.reduce((a, b) => a + b)).toBeCloseTo(
    plainTree(pointsOf(rows), "similarity").sums.reduce((a, b) => a + b),
    9,
  );
});

test("step E chains clusters of opposite excess, and no others", () => {
  const excessOf = ([excess]) => excess;
  expect(chainOpposites([[5], [4], [-4], [1], [-1]], excessOf, 3)).toEqual([[5, -4], [4], [1], [-1]]);
});

test("step F moves a point to the most similar cluster that lacks its colour", () => {
  const villages = [0, 50, 100, 150];
  const points = pointsOf(villages.flatMap((place) => [0, 1, 2, 3].map((step) => [place + step])));
  const groupOf = Int32Array.from("0001" + "0111" + "0111" + "0001", Number);
  const { tree } = plainTree(points, "similarity");
  const { partition: clusters, moved } = fairCostClusters(points, { groupOf, names: ["a", "b"] }, tree, {
    clusterSize: 4,
    excessLimit: 9,
  });
  const spans = [...Array(clusters.count).keys()].map((cluster) => {
    const places = Array.from(
      clusters.members.subarray(clusters.offsets[cluster], clusters.offsets[cluster + 1]),
      (point) => points.coordinates[point],
    );
    return Math.max(...places) - Math.min(...places);
  });
  expect([moved, Math.max(...spans) < 60]).toEqual([4, true]);
});
