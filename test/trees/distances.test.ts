// Cosine distance and matrices of distances, against SciPy and against the definitions.
import { execFileSync } from "node:child_process";
import { range } from "d3-array";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createRandom } from "../../src/base/random.js";
import { runTrial } from "../../src/experiment/trial.js";
import { parseAlpha } from "../../src/fairlets/constraint.js";
import {
  auditFairness,
  averageLinkage,
  fairCluster,
  scoreTree,
  toLinkageMatrix,
  wardLinkage,
} from "../../src/index.js";
import { pointsFrom } from "../../src/library/arguments.js";
import { GENERAL_SEARCHES, GENERAL_TREES, namesOf } from "../../src/methods/list.js";
import { holds } from "../../src/trees/guarantees.js";
import { sweepFolder } from "../support/command.js";
import { gaussianRows, groupingOf } from "../support/generate.js";
import { distance, leavesOf, pairsOf, relativeGap, sum } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";
import { lacks, pythonWith } from "../support/tools.js";

const python = pythonWith("scipy");
const [COSINE, MATRIX] = [{ distance: "cosine" }, { distance: "precomputed" }];
const matrixOf = (rows, between) =>
  rows.map((first) => rows.map((second) => (first === second ? 0 : between(first, second))));
const cityBlock = (first, second) => sum(first.map((value, axis) => Math.abs(value - second[axis])));
const cosine = (first, second) =>
  1 - sum(first.map((value, axis) => value * second[axis])) / (Math.hypot(...first) * Math.hypot(...second));

/** Most of this matrix's triangles break the triangle inequality. */
function nonMetric(count, seed) {
  const random = createRandom("test matrix", seed);
  const drawn = range(count).map(() => range(count).map(() => Math.exp(8 * random())));
  return drawn.map((row, at) =>
    row.map((_, other) => (at === other ? 0 : drawn[Math.min(at, other)][Math.max(at, other)])),
  );
}

function trialOn(rows, options, parameters, grouping = groupingOf([rows.length / 3, (2 * rows.length) / 3])) {
  return runTrial({ points: pointsFrom(rows, options), grouping }, { ...PAPER_PARAMETERS, ...parameters });
}

describe.skipIf(lacks("SciPy", python))("the cophenetic distances are SciPy's", () => {
  function largestGap(tree, rows, metric, method = "average") {
    const script = `
import json, sys, numpy, scipy.cluster.hierarchy as h
ours, rows = json.load(sys.stdin)
print(abs(h.cophenet(numpy.array(ours)) - h.cophenet(h.linkage(rows, "${method}", "${metric}"))).max())`;
    return Number(execFileSync(python, ["-c", script], { input: JSON.stringify([toLinkageMatrix(tree), rows]) }));
  }

  test.each([3, 12, 96])("under cosine, in %i dimensions", (dimensions) => {
    const rows = gaussianRows(700, dimensions);
    for (const objective of ["value", "revenue"])
      expect(largestGap(averageLinkage(rows, { ...COSINE, objective }), rows, "cosine")).toBeLessThan(1e-9);
  });

  test("on a city-block matrix", () => {
    const rows = gaussianRows(500, 5);
    expect(largestGap(averageLinkage(matrixOf(rows, cityBlock), MATRIX), rows, "cityblock")).toBeLessThan(1e-9);
  });

  test("for Ward's linkage of wide points, even far from the origin", () => {
    const rows = gaussianRows(1200, 96).map((row) => row.map((value) => value + 1e4));
    expect(largestGap(wardLinkage(rows), rows, "euclidean", "ward")).toBeLessThan(1e-9);
  });
});

test("every score is the sum over pairs that defines it", () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 45 }), fc.nat(), fc.boolean(), (count, seed, isCosine) => {
      const rows = isCosine ? gaussianRows(count, 2 + (seed % 9), seed) : nonMetric(count, seed);
      const gaps = isCosine ? matrixOf(rows, cosine) : rows;
      const tree = averageLinkage(gaussianRows(count, 2, seed + 1));
      const clusters = leavesOf(tree);
      const terms = pairsOf(range(count)).map(([first, second]) => {
        const size = clusters.find((each) => each.includes(first) && each.includes(second)).length;
        const gap = gaps[first][second];
        const similarity = isCosine ? 1 - gap / 2 : 1 / (1 + gap);
        return { value: gap * size, revenue: similarity * (count - size), cost: similarity * size };
      });
      for (const objective of ["value", "revenue", "cost"]) {
        const score = scoreTree(tree, rows, objective, isCosine ? COSINE : MATRIX);
        expect(relativeGap(score, sum(terms.map((term) => term[objective])))).toBeLessThan(1e-10);
      }
    }),
    { numRuns: 40 },
  );
});

test("a trial on the matrix of Euclidean distances has the numbers of a trial on the points", () => {
  const rows = gaussianRows(150, 3);
  for (const objective of ["value", "revenue"]) {
    const [direct, byMatrix] = [
      trialOn(rows, {}, { objective }),
      trialOn(matrixOf(rows, distance), MATRIX, { objective }),
    ];
    expect(byMatrix.swaps).toBe(direct.swaps);
    for (const key of ["baselineScore", "auditedScore", "flatScore"])
      expect(relativeGap(byMatrix[key], direct[key])).toBeLessThan(1e-10);
    expect(byMatrix.cuts.fair.explainedVariance).toEqual(
      direct.cuts.fair.explainedVariance.map((each) => expect.closeTo(each, 5)),
    );
  }
});

test("the swap search under cosine makes the swaps that it makes on the cosine matrix, where it has no shortcut", () => {
  const rows = gaussianRows(150, 3);
  const [direct, byMatrix] = [trialOn(rows, COSINE, {}), trialOn(matrixOf(rows, cosine), MATRIX, {})];
  expect(direct.swaps).toBeGreaterThan(50);
  expect(direct.swaps).toBe(byMatrix.swaps);
  expect(relativeGap(direct.final.phiRatio, byMatrix.final.phiRatio)).toBeLessThan(1e-10);
});

test("the paper's guarantees hold on matrices that are not metrics", () => {
  for (const seed of range(8)) {
    const parameters = {
      seed,
      objective: seed % 2 ? "value" : "revenue",
      stop: "exhaustive",
      constraint: parseAlpha("2/3"),
    };
    const promised = trialOn(nonMetric(60, seed), MATRIX, parameters).guarantees.filter(
      (each) => each.promised !== undefined,
    );
    expect(promised.length).toBeGreaterThan(0);
    expect(promised.filter((each) => !holds(each))).toEqual([]);
  }
});

test("every search and tree takes cosine, and a vector's length does not matter", () => {
  const [rows, { groupOf }] = [gaussianRows(90, 4), groupingOf([30, 60])];
  const stretched = rows.map((row, at) => row.map((value) => value * 2 ** (at % 7)));
  const choices = [
    ...namesOf(GENERAL_SEARCHES).map((search) => ({ search })),
    ...namesOf(GENERAL_TREES).map((tree) => ({ tree })),
  ];
  for (const choice of choices) {
    const [first, second] = [rows, stretched].map((each) =>
      fairCluster(each, groupOf, { ...COSINE, ...choice, balance: "1:2" }),
    );
    expect(auditFairness(first.tree, groupOf, { balance: "1:2" }).unfairShare).toBe(0);
    expect(second).toEqual(first);
  }
});

test("a matrix gives a fair tree under any constraint, by every tree and search", () => {
  const [matrix, { groupOf }] = [nonMetric(60, 0), groupingOf([15, 20, 25])];
  for (const constraint of [{ alpha: 0.5 }, { delta: 0.2 }]) {
    for (const tree of namesOf(GENERAL_TREES)) {
      const built = fairCluster(matrix, groupOf, { ...MATRIX, ...constraint, tree });
      expect(built.fairlets.length).toBeGreaterThan(3);
      expect(auditFairness(built.tree, groupOf, constraint).unfairShare).toBe(0);
    }
  }
  const halves = groupingOf([30, 30]).groupOf;
  for (const search of namesOf(GENERAL_SEARCHES))
    expect(fairCluster(matrix, halves, { ...MATRIX, balance: "1:2", search }).fairlets.length).toBeGreaterThan(3);
});

test("a row of zeros is named", () => {
  expect(() =>
    averageLinkage(
      [
        [1, 2],
        [0, 0],
        [3, 1],
      ],
      COSINE,
    ),
  ).toThrow(/points\[1\] is all zeros/);
});

test("a config sweeps the distance, and its Euclidean rows are those of a config without one", async () => {
  const folder = sweepFolder("seeds: 2\nscale: standard");
  await folder.succeeds("run sweep.yaml --set name=plain");
  await folder.succeeds("run sweep.yaml --set distance=euclidean,cosine");
  const rowsUnder = (name) => folder.numbers().filter((row) => row.distance === name);
  expect(rowsUnder("euclidean")).toEqual(folder.numbers("plain"));
  expect(rowsUnder("cosine")).toHaveLength(2);
  expect(rowsUnder("cosine")[0].baseline_score).not.toBe(rowsUnder("euclidean")[0].baseline_score);
});

test("two matrices over one table share no work", async () => {
  const datasets = [0, 1].map(
    (seed) => `{ name: m${seed}, file: people.csv, protected: sex, distances: m${seed}.csv }`,
  );
  const folder = sweepFolder("", 60);
  for (const seed of [0, 1]) folder.write(`m${seed}.csv`, nonMetric(60, seed).join("\n"));
  folder.write("sweep.yaml", `datasets: [${datasets}]\nseeds: 1\n`);
  folder.write("second.yaml", `datasets: [${datasets[1]}]\nseeds: 1\n`);
  await folder.succeeds("run sweep.yaml --workers 1");
  await folder.succeeds("run second.yaml --results alone");
  expect(folder.numbers()[1]).toEqual(folder.numbers("second", "alone")[0]);
  expect(folder.read("reports/sweep.html")).toContain("a matrix");
});
