import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { singletons, toLists } from "../../src/geometry/groups.js";
import { wardLinkage } from "../../src/index.js";
import { ward } from "../../src/methods/trees/ward.js";
import { linkageMatrixOf } from "../../src/trees/export.js";
import { anyRows, gaussianRows, pointsOf, randomGroups } from "../support/generate.js";
import { distance, leavesOf, pairsOf, relativeGap, sum } from "../support/naive.js";
import { lacks, pythonWith } from "../support/tools.js";

const treeOf = (rows, fairlets = singletons(rows.length)) =>
  ward.build({ points: pointsOf(rows), inside: "linkage" }, fairlets).tree;
const python = pythonWith("scipy");

test.skipIf(lacks("SciPy", python)).each([1, 3, 7, 30])(
  "equals SciPy's Ward linkage in %i dimensions",
  (dimensions) => {
    const rows = gaussianRows(1500, dimensions);
    const script =
      "import json, sys, scipy.cluster.hierarchy as h; print(h.linkage(json.load(sys.stdin), 'ward').tolist())";
    const theirs = JSON.parse(execFileSync(python, ["-c", script], { input: JSON.stringify(rows) }));
    const ours = linkageMatrixOf(treeOf(rows));
    expect(ours.map((row) => row.with(2, 0))).toEqual(theirs.map((row) => row.with(2, 0)));
    expect(Math.max(...ours.map((row, at) => relativeGap(row[2], theirs[at][2])))).toBeLessThan(1e-9);
  },
);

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

test("wardLinkage can be given to map, as when it took no options", () => {
  const rows = gaussianRows(30, 2);
  expect([rows, rows].map(wardLinkage)[1]).toEqual(wardLinkage(rows));
  expect(() => wardLinkage(rows, { thread: 2 })).toThrow(/Did you mean/);
});
