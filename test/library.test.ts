import { expect, test } from "vitest";
import * as library from "../dist/index.js";
import { Folder, ROOT } from "./support/command.js";
import { gaussianRows } from "./support/generate.js";
import { leavesOf, naiveScore } from "./support/naive.js";

const { auditFairness, averageLinkage, cutTree, fairCluster, InputError, scoreTree, toLinkageMatrix } = library;
const LINE = [[0], [1], [10], [12]];
const COLORS = ["a", "a", "b", "b"];

test("the library exports the names that its docs show", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InputError",
    "auditFairness",
    "averageLinkage",
    "clusterTable",
    "cutTree",
    "fairCluster",
    "scoreTree",
    "toLinkageMatrix",
    "wardLinkage",
  ]);
});

test("plain linkage segregates four points on a line, and the fair tree does not", () => {
  const plain = averageLinkage(LINE);
  expect(toLinkageMatrix(plain)).toEqual([
    [0, 1, 1, 2],
    [2, 3, 2, 2],
    [4, 5, 10.5, 4],
  ]);
  expect(cutTree(plain, 2)).toEqual([0, 0, 1, 1]);
  expect(auditFairness(plain, COLORS).singleColorShare).toBe(2 / 3);
  const { tree, fairlets, alpha } = fairCluster(LINE, COLORS);
  expect(fairlets.map((fairlet) => fairlet.map((point) => COLORS[point]))).toEqual([
    ["a", "b"],
    ["a", "b"],
  ]);
  expect([alpha, auditFairness(tree, COLORS).unfairShare]).toEqual([0.625, 0]);
  expect(toLinkageMatrix(tree).map(([, , height]) => height > 0)).toEqual([false, false, true]);
});

test("auditFairness takes a linkage matrix, and labels", () => {
  const plain = averageLinkage(LINE);
  expect(auditFairness(toLinkageMatrix(plain), COLORS)).toEqual(auditFairness(plain, COLORS));
  const colors = [..."aaabbbba"];
  expect(auditFairness([..."xxxxyyyy"], colors, { alpha: 0.7 })).toMatchObject({
    clusters: 2,
    unfairShare: 1,
    balance: 0.5,
  });
  expect(auditFairness(Int32Array.of(0, 0, 1, 0, 0, 1, 1, 7), colors)).toMatchObject({
    clusters: 2,
    unfairShare: 0.5,
    balance: 0,
  });
});

test("one point is a tree, and one seed is one result", () => {
  expect(toLinkageMatrix(averageLinkage([[1, 2]]))).toEqual([]);
  const points = gaussianRows(90, 3);
  const colors = points.map((_, at) => at % 3);
  const run = () => fairCluster(points, colors, { alpha: 1 / 3, seed: 7 });
  expect(run()).toEqual(run());
  for (const objective of ["value", "revenue", "cost"]) {
    expect(scoreTree(run().tree, points, objective)).toBeCloseTo(
      naiveScore(points, leavesOf(run().tree), objective),
      6,
    );
  }
});

test("delta, Ward and the other searches reach the tree and the audit", () => {
  const points = gaussianRows(120, 2);
  const colors = points.map(([x], at) => (at % 10 === 0 ? "rare" : x > 0 ? "east" : "west"));
  const { tree } = fairCluster(points, colors, { delta: 0.2, search: "adaptive", tree: "ward" });
  const unfairShareOf = (each) => auditFairness(each, colors, { delta: 0.2 }).unfairShare;
  expect([unfairShareOf(tree), unfairShareOf(fairCluster(points, colors, { alpha: 0.6 }).tree) > 0.3]).toEqual([
    0,
    true,
  ]);
  expect(toLinkageMatrix(library.wardLinkage(LINE)).at(-1)[2]).toBeCloseTo(10.5 * Math.SQRT2, 12);
  for (const search of ["flow", "quadtree"]) expect(fairCluster(LINE, COLORS, { search }).fairlets).toHaveLength(2);
});

test.each([
  [() => fairCluster(LINE, COLORS, { delta: 0.2, alpha: 0.5 }), /in place of alpha/],
  [() => averageLinkage(LINE, { threads: 0 }), /threads must be a whole number from 1/],
  [() => averageLinkage([]), /empty/],
  [() => averageLinkage("points"), /array of rows/],
  [() => averageLinkage([[], []]), /points\[0\] must be an array/],
  [() => averageLinkage([[1, 2], [3]]), /points\[1\] has 1 coordinate/],
  [() => averageLinkage([[1], [Number.NaN]]), /points\[1\]\[0\] is NaN/],
  [() => averageLinkage([[Infinity], [1]]), /Infinity/],
  [() => averageLinkage([["1"], [1]]), /the text "1"/],
  [() => fairCluster(LINE, ["a", "a", "a", "a"]), /one group/],
  [() => fairCluster(LINE, ["a", "b"]), /each of the 4 points/],
  [() => fairCluster(LINE, ["a", "b", null, "a"]), /groups\[2\] is null/],
  [() => fairCluster(LINE, COLORS, { alpha: 0.4 }), /nearest that works is alpha 1\/2/],
  [() => fairCluster(LINE, COLORS, { alpha: 2 }), /at most 1/],
  [() => fairCluster(LINE, COLORS, { alhpa: 0.5 }), /Did you mean "alpha"/],
  [() => fairCluster(LINE, COLORS, { seed: 0.5 }), /whole number/],
  [() => cutTree(fairCluster(LINE, COLORS).tree, 3), /2 fairlets/],
  [() => fairCluster(LINE, COLORS, { clusters: 3 }), /each needs rows of "a".*at most 2/],
  [() => cutTree(fairCluster(LINE, [..."aaab"]).tree, 2), /only one fairlet.*pool rare groups with minGroup/],
  [() => toLinkageMatrix(fairCluster(LINE, COLORS)), /the tree property/],
  [
    () =>
      auditFairness(
        [
          [0, 1, 1, 2],
          [0, 2, 1, 2],
          [4, 5, 2, 4],
        ],
        COLORS,
      ),
    /row 2, .* merges 0 a second time/,
  ],
  [() => auditFairness([[0, 1, 1, 2]], COLORS), /each of the 2 points, not 4/],
  [() => auditFairness(LINE, COLORS), /row 1, "0", is not four finite numbers/],
  [() => auditFairness([0, 1, null, 1], COLORS), /labels\[2\] is null/],
  [() => scoreTree(averageLinkage(LINE), [[1]]), /4 leaves/],
])("bad input %# is refused with its cause", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
  // The library has no command line, so its advice must not name a flag.
  expect(call).not.toThrow(/--[a-z]/);
});

test("importing it loads none of the packages that read files or draw pages", async () => {
  const folder = new Folder({
    "hooks.mjs":
      'import { writeSync } from "node:fs"; export function load(url, context, next) { writeSync(1, url + "\\n"); return next(url, context); }',
    "main.mjs": `import { register } from "node:module"; register("./hooks.mjs", import.meta.url); await import(${JSON.stringify(`${ROOT}/dist/index.js`)});`,
  });
  const { stdout } = await folder.spawn(process.execPath, ["main.mjs"]).ended;
  const loaded = new Set(stdout.match(/(?<=node_modules\/)[^/]+|(?<!node_modules\/.*)dist\/[^/\n]+$/gm));
  expect([...loaded].sort()).toEqual([
    "d3-array",
    "dist/index.js",
    "fastest-levenshtein",
    "flatqueue",
    "ml-matrix",
    "seedrandom",
    "simple-statistics",
    "zod",
  ]);
});
