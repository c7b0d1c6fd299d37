// The screened route, which Ward's linkage and cosine distance take on wide, crowded points.
import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { singletons } from "../../src/base/partition.js";
import { averageLinkage, toLinkageMatrix, wardLinkage } from "../../src/index.js";
import { pointsFrom } from "../../src/library/arguments.js";
import { linkedTree } from "../../src/trees/assemble.js";
import { averageMerges } from "../../src/trees/linkage/average.js";
import { wardMergesByChain } from "../../src/trees/linkage/centroid-chain.js";
import { needsScreen } from "../../src/trees/linkage/route.js";
import { sumMerges } from "../../src/trees/objectives.js";
import { gaussianRows, pointsOf, randomGroups } from "../support/generate.js";
import { relativeGap } from "../support/naive.js";
import { lacks, pythonWith } from "../support/tools.js";

const COSINE = { distance: "cosine" };
const centres = gaussianRows(3, 70, 1);
const clumps = (noise) =>
  gaussianRows(601, 70).map((row, at) => row.map((value, axis) => noise * value + centres[at % 3][axis]));
const CROWDED = {
  Gaussian: gaussianRows(601, 70),
  // Within a clump, the gaps between distances are smaller than the error of a 16-bit dot product.
  "in tight clumps": clumps(0.01),
  "with an outlier": gaussianRows(600, 64).with(0, Array(64).fill(1e12)),
};
const largestGap = (first, second) => Math.max(...Array.from(first, (value, at) => relativeGap(value, second[at])));
const python = pythonWith("scipy");

function expectSciPys(tree, rows, method, metric) {
  const script = `import json, sys, scipy.cluster.hierarchy as h; print(h.linkage(json.load(sys.stdin), '${method}', '${metric}').tolist())`;
  const theirs = JSON.parse(execFileSync(python, ["-c", script], { input: JSON.stringify(rows) }));
  const ours = toLinkageMatrix(tree);
  expect(ours.map((row) => row.with(2, 0))).toEqual(theirs.map((row) => row.with(2, 0)));
  expect(largestGap(...[ours, theirs].map((matrix) => matrix.map((row) => row[2])))).toBeLessThan(1e-9);
}

describe.each(Object.entries(CROWDED))("on points that are %s", (_name, rows) => {
  const directions = pointsFrom(rows, COSINE);

  test.skipIf(lacks("SciPy", python))("Ward's tree and the cosine tree are SciPy's", () => {
    expect([pointsOf(rows), directions].map(needsScreen)).toEqual([true, true]);
    expectSciPys(wardLinkage(rows), rows, "ward", "euclidean");
    expectSciPys(averageLinkage(rows, COSINE), rows, "average", "cosine");
  });

  test.each(["distance", "similarity"])("the cosine sums of %s over fairlets are the direct ones", (measure) => {
    const { tree, sums } = linkedTree(directions, randomGroups(rows.length, 250, 0), measure, "linkage");
    expect(largestGap(sums, sumMerges(directions, tree, measure).sums)).toBeLessThan(1e-9);
  });

  test("over fairlets, the cosine tree is that of the matrix of cosine distances", () => {
    const unit = rows.map((row) => row.map((value) => value / Math.hypot(...row)));
    const halfSquared = (first, second) => first.reduce((total, value, at) => total + (value - second[at]) ** 2, 0) / 2;
    const matrix = unit.map((first) => unit.map((second) => halfSquared(first, second)));
    const [screened, direct] = [directions, pointsFrom(matrix, { distance: "precomputed" })].map(
      (points) => linkedTree(points, randomGroups(rows.length, 250, 0), "distance", "linkage").tree,
    );
    expect(largestGap(screened.height, direct.height)).toBeLessThan(1e-9);
  });

  test("evicting rows from the cache changes no merge", () => {
    const [cosine, ward] = [
      (cacheCells) => averageMerges(directions, singletons(rows.length), "distance", { cacheCells }),
      (cacheCells) => wardMergesByChain(pointsOf(rows), new Int32Array(rows.length).fill(1), { cacheCells }),
    ];
    for (const link of [cosine, ward]) expect(largestGap(link(1).sum, link(1e6).sum)).toBeLessThan(1e-12);
  });
});

test("duplicates merge at exactly zero", () => {
  const rows = gaussianRows(400, 70).flatMap((row) => [row, row]);
  expect(needsScreen(pointsOf(rows))).toBe(true);
  for (const tree of [wardLinkage(rows), averageLinkage(rows, COSINE)])
    expect(toLinkageMatrix(tree).filter((row) => row[2] === 0)).toHaveLength(400);
});

test("a second thread gives the same tree", () => {
  const rows = gaussianRows(6000, 128);
  expect(wardLinkage(rows, { threads: 2 })).toEqual(wardLinkage(rows, { threads: 1 }));
});
