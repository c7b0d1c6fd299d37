import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { withKernel } from "../../src/kernel/workspace.js";
import { linkedTree, plainTree } from "../../src/trees/assemble.js";
import { linkageMatrixOf } from "../../src/trees/export.js";
import { needsTiles } from "../../src/trees/linkage/route.js";
import { sumMerges } from "../../src/trees/objectives.js";
import { gaussianRows, pointsOf, randomGroups } from "../support/generate.js";
import { relativeGap } from "../support/naive.js";
import { lacks, pythonWith } from "../support/tools.js";

const centres = gaussianRows(5, 37, 1);
const WIDE = {
  Gaussian: gaussianRows(701, 37),
  "tight and far apart": gaussianRows(600, 37).map((row, at) =>
    row.map((value, axis) => 1e-6 * value + 1e3 * centres[at % 5][axis]),
  ),
  "with an outlier": gaussianRows(600, 33).with(0, Array(33).fill(1e12)),
};
const largestGap = (first, second) => Math.max(...Array.from(first, (value, at) => relativeGap(value, second[at])));

test("tiles are for wide points that fill their dimensions", () => {
  const flat = gaussianRows(3000, 20).map((row) => row.map((value, axis) => (axis < 2 ? value : value / 1e3)));
  expect([gaussianRows(3000, 20), flat, gaussianRows(3000, 8)].map((rows) => needsTiles(pointsOf(rows)))).toEqual([
    true,
    false,
    false,
  ]);
});

describe.each(Object.entries(WIDE))("in tiles, on points that are %s", (_name, rows) => {
  const points = pointsOf(rows);
  const python = pythonWith("scipy");

  test.skipIf(lacks("SciPy", python))("the tree is SciPy's", () => {
    const script =
      "import json, sys, scipy.cluster.hierarchy as h; print(h.linkage(json.load(sys.stdin), 'average').tolist())";
    const theirs = JSON.parse(execFileSync(python, ["-c", script], { input: JSON.stringify(rows) }));
    const { tree } = plainTree(points, "distance");
    expect(linkageMatrixOf(tree).map((row) => row.with(2, 0))).toEqual(theirs.map((row) => row.with(2, 0)));
    expect(
      largestGap(
        tree.height,
        theirs.map((row) => row[2]),
      ),
    ).toBeLessThan(1e-11);
  });

  test.each(["distance", "similarity"])(
    "the sums of %s over fairlets are the direct ones, whatever is evicted",
    (measure) => {
      const [whole, ...others] = [undefined, 1, 20_000].map((cacheCells) =>
        linkedTree(points, randomGroups(rows.length, 250, 0), measure, "linkage", { cacheCells }),
      );
      expect(largestGap(whole.sums, sumMerges(points, whole.tree, measure).sums)).toBeLessThan(1e-11);
      for (const other of others) expect(largestGap(other.sums, whole.sums)).toBeLessThan(1e-11);
    },
  );
});

test("duplicates among wide points merge at exactly zero", () => {
  const { tree } = plainTree(pointsOf(Array.from({ length: 600 }, (_, at) => centres[at % 5])), "distance");
  expect(tree.height.filter((height) => height === 0)).toHaveLength(595);
});

test("with threads, a larger task after a smaller one reuses its memory", () => {
  const points = pointsOf(gaussianRows(18_000, 1));
  const withExtra = (bytes) => withKernel(points, "distance", bytes, ({ kernel }) => kernel, 2);
  expect(withExtra(100e6) === withExtra(150e6)).toBe(true);
});

test.each([
  [20_000, 2],
  [1_500, 40],
])("progress on %i points in %i dimensions rises in small steps to the end", (count, dimensions) => {
  const shares = [0];
  plainTree(pointsOf(gaussianRows(count, dimensions)), "distance", { onProgress: (share) => shares.push(share) });
  const steps = shares.slice(1).map((share, at) => share - shares[at]);
  expect([Math.min(...steps) >= 0, Math.max(...steps) < 0.1, shares.at(-1)]).toEqual([true, true, 1]);
});
