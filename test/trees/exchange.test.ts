import fc from "fast-check";
import { expect, test } from "vitest";
import { indicesBelow } from "../../src/base/arrays.js";
import { labelsOf, partitionByAppearance, setSizes } from "../../src/base/partition.js";
import { parseAlpha, parseDelta } from "../../src/fairlets/constraint.js";
import { initialFairlets } from "../../src/fairlets/initial.js";
import { withKernel } from "../../src/kernel/workspace.js";
import { assessTree } from "../../src/methods/assess.js";
import { assembleTree } from "../../src/trees/assemble.js";
import { boundsFor } from "../../src/trees/audit.js";
import { auditedScoreOf } from "../../src/trees/audited-score.js";
import { averageMerges } from "../../src/trees/linkage/average.js";
import { OBJECTIVES, proximityOf, sumMerges } from "../../src/trees/objectives.js";
import { Exchanger } from "../../src/trees/refine/exchange.js";
import { fairletsOf } from "../../src/trees/tree.js";
import { anyFairInstance, gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { relativeGap } from "../support/naive.js";
import { fairTree } from "../support/pipeline.js";

const signOf = (objective) => (objective === "cost" ? -1 : 1);

test.each(OBJECTIVES)("each move and each trade of points gains the audited %s that it predicts", (objective) => {
  const rows = gaussianRows(48, 2);
  const [points, grouping, measure] = [pointsOf(rows), groupingOf([20, 28]), proximityOf(objective)];
  const start = initialFairlets(grouping, parseAlpha("3/5"), 0);
  const above = averageMerges(points, start, measure);
  const sample = { points, groupOf: grouping.groupOf, bounds: boundsFor(parseAlpha("3/4"), grouping) };
  const merit = (fairlets) => {
    const { tree } = assembleTree(points, fairlets, measure, "flat", above);
    return signOf(objective) * auditedScoreOf(points, sumMerges(points, tree, measure), objective);
  };
  const kinds = new Set();
  withKernel(points, measure, Exchanger.bytesNeeded(points.count, start.count), (workspace) => {
    const exchanger = new Exchanger(workspace, sample, start, measure, above);
    for (const point of rows.keys()) {
      const before = exchanger.fairlets();
      const gain = exchanger.improve(point, indicesBelow(rows.length));
      const after = exchanger.fairlets();
      expect(merit(after) - merit(before)).toBeCloseTo(gain, 7);
      if (gain > 0) kinds.add(String(setSizes(before)) === String(setSizes(after)) ? "trade" : "move");
    }
  });
  expect(kinds).toEqual(new Set(["move", "trade"]));
});

test("the refined tree is fair, names its own fairlets, and loses to the unrefined one by no score", () => {
  let changed = 0;
  fc.assert(
    fc.property(anyFairInstance(14), fc.constantFrom(...OBJECTIVES), fc.boolean(), (instance, objective, isDelta) => {
      const { rows, grouping, alpha, seed } = instance;
      const points = pointsOf(rows);
      const task = { points, grouping, objective, seed, constraint: isDelta ? parseDelta(0.5) : parseAlpha(alpha) };
      const [before, after] = ["average-linkage", "refined"].map((tree) =>
        fairTree(points, grouping, { ...task, tree }),
      );
      expect(partitionByAppearance(labelsOf(after.fairlets))).toEqual(fairletsOf(after.tree));
      expect(after.fairlets.count).toBe(before.fairlets.count);
      if (String(fairletsOf(after.tree).members) !== String(fairletsOf(before.tree).members)) changed++;

      const scoresOf = (hierarchy) => assessTree(hierarchy, [objective], task).scores[0];
      const [old, own, summedAgain] = [before, after, { ...after, built: { tree: after.tree } }].map(scoresOf);
      for (const name of ["score", "flat", "audited"]) {
        expect(relativeGap(own[name], summedAgain[name])).toBeLessThan(1e-9);
        expect(signOf(objective) * (own[name] - old[name])).toBeGreaterThanOrEqual(-1e-12 * old[name]);
      }
    }),
  );
  expect(changed).toBeGreaterThan(20);
});
