import fc from "fast-check";
import { expect, test } from "vitest";
import { indicesBelow } from "../../src/base/arrays.js";
import { singletons, toLists } from "../../src/base/partition.js";
import {
  densestCut,
  densestCutMerges,
  locallyDensestCut,
  weightedGraphOf,
} from "../../src/methods/trees/densest-cut.js";
import { assembleTree } from "../../src/trees/assemble.js";
import { scoreOf } from "../../src/trees/objectives.js";
import { anyRows, pointsOf, randomGroups } from "../support/generate.js";
import { leavesOf, meanBetween, naiveScore, relativeGap } from "../support/naive.js";

const anyGrouped = fc
  .tuple(anyRows(24, 4), fc.integer({ min: 3, max: 60 }))
  .map(([rows, groups]) => ({ rows, partition: randomGroups(rows.length, groups, groups) }))
  .filter(({ partition }) => partition.count > 1);

test("no single move makes a locally densest cut denser by more than its factor", () => {
  fc.assert(
    fc.property(anyGrouped, ({ rows, partition }) => {
      const factor = 1 + 0.1 / rows.length;
      const lists = toLists(partition);
      const density = (sides) =>
        meanBetween(rows, ...sides.map((side) => side.flatMap((node) => lists[node])), "distance");
      const sides = locallyDensestCut(
        weightedGraphOf(pointsOf(rows), partition),
        indicesBelow(partition.count),
        factor,
      ).map((side) => [...side]);
      expect(sides.flat().length).toBe(partition.count);
      for (const [from, to] of [sides, sides.toReversed()].filter(([side]) => side.length > 1)) {
        for (const node of from) {
          expect(density([from.filter((other) => other !== node), [...to, node]])).toBeLessThanOrEqual(
            density(sides) * factor * (1 + 1e-9),
          );
        }
      }
    }),
  );
});

test("the top-down tree's value equals the definition's, and its heights never fall", () => {
  fc.assert(
    fc.property(anyGrouped, fc.constantFrom(0, 0.1), ({ rows, partition }, epsilon) => {
      const points = pointsOf(rows);
      const summed = assembleTree(
        points,
        partition,
        "distance",
        "linkage",
        densestCutMerges(points, partition, epsilon),
      );
      expect(relativeGap(scoreOf(summed, "value"), naiveScore(rows, leavesOf(summed.tree), "value"))).toBeLessThan(
        1e-10,
      );
      expect(summed.tree.height).toEqual(summed.tree.height.toSorted());
    }),
  );
});

test("every split of the tree is the cut that its cluster would get alone", () => {
  fc.assert(
    fc.property(anyRows(40, 3, ["smooth"]), (rows) => {
      const partition = singletons(rows.length);
      const merges = densestCutMerges(pointsOf(rows), partition, 0.1);
      const leaves = leavesOf({ leafCount: rows.length, ...merges });
      leaves.slice(rows.length).forEach((cluster, merge) => {
        const graph = weightedGraphOf(pointsOf(cluster.map((point) => rows[point])), singletons(cluster.length));
        const [side] = locallyDensestCut(graph, indicesBelow(cluster.length), 1 + 0.1 / rows.length);
        expect(leaves[merges.left[merge]]).toEqual(Array.from(side, (at) => cluster[at]));
      });
    }),
  );
});

test("its dense matrix has a stated limit", () => {
  expect(() => densestCut.requireFits(6401)).toThrow(/limit of 6,400 points/);
});
