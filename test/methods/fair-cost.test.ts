import fc from "fast-check";
import { expect, test } from "vitest";
import { toLists } from "../../src/base/partition.js";
import { runTrial } from "../../src/experiment/trial.js";
import { parseBalance } from "../../src/fairlets/constraint.js";
import {
  chainOpposites,
  combine,
  defaultCostParameters,
  fairCostClusters,
  maximalClusters,
  meetsSizeCondition,
} from "../../src/methods/trees/fair-cost.js";
import { plainTree } from "../../src/trees/assemble.js";
import { weakestSubset } from "../../src/trees/weakest-subset.js";
import { anyRows, groupingOf, pointsOf } from "../support/generate.js";
import { bestFairScore, isFairCluster, meanBetween, sum } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";

const evenRows = (most) => anyRows(most, 2).map((rows) => rows.slice(rows.length % 2));
const small = fc.integer({ min: 1, max: 20 });
const BALANCED = parseBalance("1:1");

test("every cluster is half of each colour, whatever t and ℓ, and no more points move than must", () => {
  fc.assert(
    fc.property(evenRows(120), small, small, (rows, clusterSize, excessLimit) => {
      const points = pointsOf(rows);
      const grouping = groupingOf([rows.length / 2, rows.length / 2], clusterSize);
      const { tree } = plainTree(points, "similarity");
      const { partition: clusters, moved } = fairCostClusters(points, grouping, tree, { clusterSize, excessLimit });
      expect(toLists(clusters).every((cluster) => isFairCluster(cluster, grouping.groupOf, BALANCED.cap))).toBe(true);
      expect(clusters.members.length).toBe(rows.length);
      const excessOf = (cluster) => sum(cluster.map((point) => (grouping.groupOf[point] ? -1 : 1)));
      const components = chainOpposites(
        combine(maximalClusters(tree, clusterSize), clusterSize),
        excessOf,
        excessLimit,
      );
      // A move mends one unit of excess where it starts, and one where it ends.
      expect(moved).toBe(sum(components.map((each) => Math.abs(excessOf(each)))) / 2);
    }),
  );
});

test("steps B and C give clusters of t to 3t points", () => {
  fc.assert(
    fc.property(anyRows(120, 20), small, (rows, size) => {
      const clusters = combine(maximalClusters(plainTree(pointsOf(rows), "similarity").tree, size), size);
      expect(clusters.flat().sort((a, b) => a - b)).toEqual([...rows.keys()]);
      expect(clusters.filter(({ length }) => length < size || length > 3 * size)).toEqual([]);
    }),
  );
});

test("no exchange of one point weakens the bisection's cut", () => {
  fc.assert(
    fc.property(anyRows(16, 8), fc.integer({ min: 1, max: 3 }), (rows, count) => {
      const all = [...rows.keys()];
      const isEligible = (point) => point % 2 === 0;
      const cutOf = (subset) =>
        meanBetween(
          rows,
          subset,
          all.filter((point) => !subset.includes(point)),
          "similarity",
        );
      const chosen = weakestSubset(pointsOf(rows), all, isEligible, count);
      expect(chosen.filter(isEligible)).toHaveLength(count);
      for (const other of all.filter((point) => isEligible(point) && !chosen.includes(point))) {
        for (const at of chosen.keys()) expect(cutOf(chosen.with(at, other))).toBeGreaterThan(cutOf(chosen) - 1e-9);
      }
    }),
  );
});

test("on up to 8 points, the tree costs no less than the best fair one", () => {
  fc.assert(
    fc.property(evenRows(8), small, (rows, costT) => {
      const grouping = groupingOf([rows.length / 2, rows.length / 2], costT);
      const settings = {
        size: rows.length,
        constraint: BALANCED,
        objective: "cost",
        tree: "fair-cost",
        inside: "flat",
        costT,
      };
      const { final, audits } = runTrial({ points: pointsOf(rows), grouping }, { ...PAPER_PARAMETERS, ...settings });
      expect(audits.fair.largestColorShare).toBe(0.5);
      expect(final.score * (1 + 1e-9)).toBeGreaterThanOrEqual(
        bestFairScore(rows, grouping.groupOf, BALANCED.cap, "cost"),
      );
    }),
    { numRuns: 60 },
  );
});

test("the guarantee's conditions fail at our sizes, and can hold at far larger ones", () => {
  expect([1600, 45_210].map((count) => meetsSizeCondition(count, defaultCostParameters(count)))).toEqual([
    false,
    false,
  ]);
  expect(meetsSizeCondition(1_000_000, { clusterSize: 1200, excessLimit: 800 })).toBe(true);
});
