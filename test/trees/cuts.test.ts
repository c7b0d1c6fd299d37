import fc from "fast-check";
import { expect, test } from "vitest";
import { partitionByLabel, toLists } from "../../src/base/partition.js";
import { parseAlpha } from "../../src/fairlets/constraint.js";
import { Cutter } from "../../src/own-data/cuts.js";
import { plainTree } from "../../src/trees/assemble.js";
import { estimateSums, ratioErrorOf, standardErrorOf } from "../../src/trees/estimate.js";
import { meetingMerges } from "../../src/trees/meeting-merges.js";
import { proximityOf, scoreOf, sumMerges } from "../../src/trees/objectives.js";
import { anyFairInstance, gaussianRows, pointsOf } from "../support/generate.js";
import { isFairCluster, leavesOf } from "../support/naive.js";
import { fairTree, plainTreeBy } from "../support/pipeline.js";

test("with a least size, every cut has so many fair clusters, none too small", () => {
  fc.assert(
    fc.property(anyFairInstance(40), fc.integer({ min: 2, max: 12 }), ({ rows, grouping, alpha }, least) => {
      fc.pre(rows.length >= least);
      const [points, constraint] = [pointsOf(rows), parseAlpha(alpha)];
      const { tree } = fairTree(points, grouping, { constraint, search: "random", seed: 0, objective: "value" });
      const cutter = new Cutter(tree, points, least);
      for (let count = 1; count <= cutter.most; count++) {
        const clusters = toLists(partitionByLabel(cutter.labels(count), count));
        expect(clusters.flat()).toHaveLength(rows.length);
        expect(
          clusters.every((each) => each.length >= least && isFairCluster(each, grouping.groupOf, constraint.cap)),
        ).toBe(true);
      }
      expect(() => cutter.labels(cutter.most + 1)).toThrow(/the tree has only/);
    }),
  );
});

test("a branch that is set aside joins the nearest cluster, and the variance explained is the textbook's", () => {
  const points = pointsOf([[0], [1], [10], [11], [60], [-90]]);
  const { tree } = plainTree(points, "distance");
  expect([...new Cutter(tree, points, 2).labels(2)]).toEqual([0, 0, 1, 1, 1, 0]);
  const four = pointsOf([[0], [2], [10], [12]]);
  expect(new Cutter(plainTree(four, "distance").tree, four).explained(2)).toBeCloseTo(100 / 104, 12);
});

test.each(["value", "revenue", "cost"])("an estimated %s is as near the exact one as its error says", (objective) => {
  const points = pointsOf(gaussianRows(700, 3));
  const trees = ["ward", "average-linkage"].map((name) => plainTreeBy(name, points, { objective }).tree);
  const exact = trees.map((tree) => scoreOf(sumMerges(points, tree, proximityOf(objective)), objective));
  const estimates = trees.map((tree) => estimateSums(points, tree, objective, 100_000));
  const scores = estimates.map((each) => ({
    score: scoreOf(each, objective),
    standardError: standardErrorOf(each.samples),
  }));
  const ratioError = ratioErrorOf(estimates[0].samples, estimates[1].samples);
  for (const [at, { score, standardError }] of scores.entries()) {
    expect(Math.abs(score - exact[at])).toBeLessThan(4 * standardError);
    expect(standardError / score).toBeLessThan(0.01);
  }
  expect(Math.abs(scores[0].score / scores[1].score - exact[0] / exact[1])).toBeLessThan(4 * ratioError);
});

test.each([2, 64, 65, 700])("among %i leaves, each pair meets at the merge that joins it", (count) => {
  const { tree } = plainTree(pointsOf(gaussianRows(count, 2)), "distance");
  const [leaves, mergeOf] = [leavesOf(tree), meetingMerges(tree)];
  const isRight = (left, merge) =>
    leaves[left].every((a) =>
      leaves[tree.right[merge]].every((b) => mergeOf(a, b) === merge && mergeOf(b, a) === merge),
    );
  expect(tree.left.every(isRight)).toBe(true);
});
