import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { singletons, toLists } from "../../src/base/partition.js";
import { squaresWithin } from "../../src/geometry/variance.js";
import { averageLinkage, wardLinkage } from "../../src/index.js";
import { ward } from "../../src/methods/trees/ward.js";
import { linkageMatrixOf } from "../../src/trees/export.js";
import { anyRows, gaussianRows, pointsOf, randomGroups } from "../support/generate.js";
import { distance, leavesOf, pairsOf, relativeGap, sum } from "../support/naive.js";
import { lacks, pythonWith } from "../support/tools.js";

const treeOf = (rows, fairlets = singletons(rows.length)) =>
  ward.build({ points: pointsOf(rows), inside: "linkage" }, fairlets).tree;
const python = pythonWith("scipy");

const EPOCH_MS = 1.7e12;
/** Rows near a timestamp in milliseconds, and exactly the same rows moved back to the origin. */
function farAndNear(rows) {
  const far = rows.map((row) => row.map((value) => value + EPOCH_MS));
  return [far, far.map((row) => row.map((value) => value - EPOCH_MS))];
}

function expectSameTree(ours, theirs) {
  expect(ours.map((row) => row.with(2, 0))).toEqual(theirs.map((row) => row.with(2, 0)));
  expect(Math.max(...ours.map((row, at) => relativeGap(row[2], theirs[at][2])))).toBeLessThan(1e-9);
}

describe.skipIf(lacks("SciPy", python))("equals SciPy's linkage", () => {
  function scipyLinkage(rows, method = "ward") {
    const script = `import json, sys, scipy.cluster.hierarchy as h; print(h.linkage(json.load(sys.stdin), '${method}').tolist())`;
    return JSON.parse(execFileSync(python, ["-c", script], { input: JSON.stringify(rows) }));
  }

  test.each([1, 3, 7, 30])("in %i dimensions", (dimensions) => {
    const rows = gaussianRows(1500, dimensions);
    expectSameTree(linkageMatrixOf(treeOf(rows)), scipyLinkage(rows));
  });

  test("on timestamps, which are far from the origin", () => {
    const [far, near] = farAndNear(gaussianRows(1500, 4));
    expectSameTree(linkageMatrixOf(wardLinkage(far)), scipyLinkage(near));
    expectSameTree(linkageMatrixOf(averageLinkage(far)), scipyLinkage(near, "average"));
  });

  test("on timestamps of which a third are zero, beside small features", () => {
    const rows = gaussianRows(1500, 4).map((row, at) => row.with(0, at % 3 === 0 ? 0 : EPOCH_MS + row[0]));
    expectSameTree(linkageMatrixOf(wardLinkage(rows)), scipyLinkage(rows));
  });
});

test("far from the origin, the tree is the same inside large fairlets and above them", () => {
  const fairlets = randomGroups(1500, 12, 1);
  const [far, near] = farAndNear(gaussianRows(1500, 4)).map((rows) => linkageMatrixOf(treeOf(rows, fairlets)));
  expectSameTree(far, near);
});

test("far from the origin, the sum of squares within clusters is the same", () => {
  const [far, near] = farAndNear(gaussianRows(20_000, 2));
  const labels = Int32Array.from(near, ([first]) => Number(first > 0));
  expect(relativeGap(...[far, near].map((rows) => squaresWithin(pointsOf(rows), labels, 2)))).toBeLessThan(1e-12);
});

test("over fairlets, each merge is one that adds least to the sum of squares, with ties and duplicates", () => {
  fc.assert(
    fc.property(anyRows(60), fc.integer({ min: 1, max: 200 }), (rows, groups) => {
      const centroid = (cluster) =>
        rows[0].map((origin, axis) => sum(cluster.map((at) => rows[at][axis] - origin)) / cluster.length);
      const heightOf = ([a, b]) => distance(centroid(a), centroid(b)) * Math.sqrt(2 / (1 / a.length + 1 / b.length));
      const fairlets = randomGroups(rows.length, groups, groups);
      const tree = treeOf(rows, fairlets);
      const leaves = leavesOf(tree);
      let clusters = toLists(fairlets);
      for (let merge = tree.insideMerges; merge < rows.length - 1; merge++) {
        const pair = [leaves[tree.left[merge]], leaves[tree.right[merge]]];
        const least = Math.min(...pairsOf(clusters).map(heightOf));
        for (const height of [heightOf(pair), tree.height[merge]])
          expect(Math.abs(height - least)).toBeLessThan(1e-8 * (1 + least));
        clusters = [...clusters.filter(([first]) => !pair.flat().includes(first)), pair.flat()];
      }
    }),
    { numRuns: 60 },
  );
});

test("wardLinkage refuses a misspelt option", () => {
  const rows = gaussianRows(30, 2);
  expect(() => wardLinkage(rows, { thread: 2 })).toThrow(/Did you mean/);
});
