import fc from "fast-check";
import { expect, test } from "vitest";
import { toLists } from "../../src/base/partition.js";
import { linkedTree } from "../../src/trees/assemble.js";
import {
  OBJECTIVES,
  proximityOf,
  scoreOf,
  sumMerges,
  totalProximity,
  upperBoundOf,
} from "../../src/trees/objectives.js";
import { anyRows, pointsOf, randomGroups } from "../support/generate.js";
import { leavesOf, naivePhi, naiveScore, pairsOf, relativeGap, similarity, sum } from "../support/naive.js";

test.each(OBJECTIVES)("%s and its upper bound equal their pair-by-pair definitions", (objective) => {
  fc.assert(
    fc.property(
      anyRows(24, 2),
      fc.integer({ min: 1, max: 30 }),
      fc.constantFrom("linkage", "flat"),
      (rows, groups, inside) => {
        const points = pointsOf(rows);
        const fairlets = randomGroups(rows.length, groups, groups);
        const summed = linkedTree(points, fairlets, proximityOf(objective), inside);
        const leaves = leavesOf(summed.tree);
        const clusters =
          inside === "flat" ? [...toLists(fairlets), ...leaves.slice(rows.length + summed.tree.insideMerges)] : leaves;
        const expected = naiveScore(rows, clusters, objective);
        expect(relativeGap(scoreOf(summed, objective), expected)).toBeLessThan(1e-10);
        expect(
          relativeGap(scoreOf(sumMerges(points, summed.tree, proximityOf(objective)), objective), expected),
        ).toBeLessThan(1e-10);

        const distances = naivePhi(rows, [[...rows.keys()]]);
        const similarities = sum(pairsOf(rows).map((pair) => similarity(...pair)));
        const bounds = {
          value: rows.length * distances,
          revenue: (rows.length - 2) * similarities,
          cost: rows.length * similarities,
        };
        expect(
          relativeGap(upperBoundOf(rows.length, sum([...summed.sums]), objective), bounds[objective]),
        ).toBeLessThan(1e-10);
        expect(relativeGap(totalProximity(points, "distance"), distances)).toBeLessThan(1e-10);
        expect(relativeGap(totalProximity(points, "similarity"), similarities)).toBeLessThan(1e-10);
      },
    ),
  );
});
