import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InfeasibleError } from "../../src/base/errors.js";
import { setSizes, toLists } from "../../src/base/partition.js";
import { DatasetLoader, readDataFile } from "../../src/datasets/loader.js";
import { readCatalog } from "../../src/datasets/uci/catalog.js";
import { runTrial } from "../../src/experiment/trial.js";
import { parseAlpha, parseBalance, parseDelta } from "../../src/fairlets/constraint.js";
import { selectPoints } from "../../src/geometry/points.js";
import { repair } from "../../src/methods/trees/make-fair.js";
import { plainTree } from "../../src/trees/assemble.js";
import { scoreOf, sumMerges } from "../../src/trees/objectives.js";
import { enclosingClusters, fairletsOf } from "../../src/trees/tree.js";
import { anyRows, gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { distance, isFairCluster, leavesOf, naivePhi, naiveScore, relativeGap, sum } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";
import { decompose } from "../support/pipeline.js";
import { lacks, pythonWith } from "../support/tools.js";

const fairletsBy = (search, rows, grouping, constraint, seed = 0) =>
  toLists(decompose({ ...PAPER_PARAMETERS, points: pointsOf(rows), grouping, search, constraint, seed }).fairlets);

test.each(["flow", "quadtree"])("%s makes balanced fairlets of at most p + q points, on any shape", (search) => {
  const balances = [
    [1, 1],
    [1, 2],
    [1, 5],
    ...(search === "flow"
      ? []
      : [
          [2, 3],
          [3, 7],
        ]),
  ];
  fc.assert(
    fc.property(anyRows(80, 2), fc.constantFrom(...balances), fc.nat(), (rows, [few, many], pick) => {
      const least = Math.ceil((rows.length * few) / (few + many));
      fc.pre(2 * least <= rows.length);
      const minority = least + (pick % (rows.length - 2 * least + 1));
      const [grouping, constraint] = [groupingOf([minority, rows.length - minority]), parseBalance(`${few}:${many}`)];
      const fairlets = fairletsBy(search, rows, grouping, constraint, pick);
      expect(fairlets.flat().sort((a, b) => a - b)).toEqual([...rows.keys()]);
      for (const fairlet of fairlets) {
        expect(isFairCluster(fairlet, grouping.groupOf, constraint.cap)).toBe(true);
        expect(fairlet.length).toBeLessThanOrEqual(few + many);
      }
    }),
    { numRuns: 400 },
  );
});

test.each([
  ["flow", [20, 30], parseBalance("2:3"), /only a balance of 1:t/],
  ["flow", [3300, 3300], parseBalance("1:1"), /limit of 6,400 points/],
  ["flow", [20, 30], parseDelta(0.2), /cannot keep every group/],
  ["quadtree", [9, 9, 9], parseAlpha("1/2"), /two groups, not 3/],
])("%s says why it cannot take %j", (search, counts, constraint, reason) => {
  const run = () => fairletsBy(search, gaussianRows(sum(counts), 1), groupingOf(counts), constraint);
  expect(run).toThrow(InfeasibleError);
  expect(run).toThrow(reason);
});

test("the quadtree keeps balanced villages whole, and depends on its seed", () => {
  const rows = gaussianRows(600, 1).map(([x], at) => [x / 1e3 + 100 * Math.floor(at / 30)]);
  const grouping = { names: ["a", "b"], groupOf: Int32Array.from(rows, (_, at) => Math.sign(at % 3)) };
  const [first, second] = [0, 1].map((seed) => fairletsBy("quadtree", rows, grouping, parseBalance("1:2"), seed));
  expect(naivePhi(rows, first)).toBeLessThan(10);
  expect(first).not.toEqual(second);
});

describe("the flow", () => {
  const python = pythonWith("scipy");

  test.skipIf(lacks("SciPy", python))("at 1:1 equals SciPy's linear_sum_assignment", () => {
    const [rows, grouping] = [gaussianRows(500, 3), groupingOf([250, 250])];
    const script = `import json, sys, scipy.optimize, scipy.spatial
lengths = scipy.spatial.distance.cdist(*json.load(sys.stdin))
print(lengths[scipy.optimize.linear_sum_assignment(lengths)].sum())`;
    const input = JSON.stringify([0, 1].map((group) => rows.filter((_, at) => grouping.groupOf[at] === group)));
    const least = Number(execFileSync(python, ["-c", script], { input }));
    expect(relativeGap(naivePhi(rows, fairletsBy("flow", rows, grouping, parseBalance("1:1"))), least)).toBeLessThan(
      1e-12,
    );
  });

  test("at 1:t equals a brute force over all sets of edges", () => {
    fc.assert(
      fc.property(anyRows(7, 3), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 2, max: 4 }), (rows, few, most) => {
        fc.pre(few < rows.length && rows.length - few <= few * most && few <= (rows.length - few) * most);
        const { groupOf, names } = groupingOf([few, rows.length - few]);
        const edgesIn = (set) => set.flatMap((a) => set.flatMap((b) => (groupOf[a] < groupOf[b] ? [[a, b]] : [])));
        const lengthOf = (edges) => sum(edges.map(([a, b]) => distance(rows[a], rows[b])));
        const all = edgesIn([...rows.keys()]);
        let least = Infinity;
        for (let chosen = 0; chosen < 1 << all.length; chosen++) {
          const edges = all.filter((_, at) => chosen & (1 << at));
          const degrees = rows.map((_, point) => edges.filter((edge) => edge.includes(point)).length);
          if (degrees.every((degree) => degree >= 1 && degree <= most)) least = Math.min(least, lengthOf(edges));
        }
        const stars = fairletsBy("flow", rows, { groupOf, names }, parseBalance(`1:${most}`));
        expect(relativeGap(lengthOf(stars.flatMap(edgesIn)), least)).toBeLessThan(1e-9);
      }),
    );
  });
});

describe("MakeFair", () => {
  const bank = ["../shared/data", "data/raw"].map((folder) => join(folder, "bank-full.csv")).find(existsSync);

  test.skipIf(!bank)("reproduces the rewrite's saved run on 256 rows of Bank", async () => {
    const definition = readCatalog().datasets.find(({ name }) => name === "BankMarriage");
    const whole = await new DatasetLoader().load(readDataFile(bank), definition);
    const rows = Int32Array.from(readFileSync("test/fixtures/make-fair-row-numbers.txt", "utf8").match(/\d+/g), Number);
    const points = selectPoints(whole.points, rows);
    const plain = plainTree(points, "similarity");
    const tree = repair(plain.tree, { ...whole.grouping, groupOf: rows.map((row) => whole.grouping.groupOf[row]) });
    expect(Math.abs(scoreOf(plain, "cost") - 5116.713396046355)).toBeLessThan(1e-9);
    expect(Math.abs(scoreOf(sumMerges(points, tree, "similarity"), "cost") - 10186.135959739739)).toBeLessThan(1e-9);
    expect([...setSizes(fairletsOf(tree)).sort()]).toEqual([15, 15, 15, 16, 16, 16, 16, 16, 17, 17, 17, 18, 62]);
  });

  test("keeps every point, gives each node four children or only points, and is scored by those nodes", () => {
    const [rows, grouping] = [gaussianRows(320, 2), groupingOf([112, 208])];
    const tree = repair(plainTree(pointsOf(rows), "similarity").tree, grouping);
    const clusterOf = enclosingClusters(tree);
    const clusters = leavesOf(tree).filter((_, node) => node >= 320 && clusterOf[node] === node);
    expect(clusters.at(-1)).toEqual([...rows.keys()]);
    const stars = fairletsOf(tree).count;
    expect([stars > 4, clusters.length]).toEqual([true, stars + (stars - 1) / 3]);
    const parameters = { ...PAPER_PARAMETERS, tree: "make-fair", objective: "cost", constraint: parseAlpha("13/20") };
    const { final, audits } = runTrial({ points: pointsOf(rows), grouping }, parameters);
    expect(relativeGap(final.score, naiveScore(rows, clusters, "cost"))).toBeLessThan(1e-12);
    expect(audits.fair.clusters).toBe(clusters.length);
    expect(audits.fair.unfairShare).toBeGreaterThan(0);
  });
});
