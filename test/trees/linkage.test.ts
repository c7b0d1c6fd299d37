import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toLists } from "../../src/base/partition.js";
import { parseAlpha } from "../../src/fairlets/constraint.js";
import { linkedTree, plainTree } from "../../src/trees/assemble.js";
import { auditTree } from "../../src/trees/audit.js";
import { linkageMatrixOf, newickOf, nodeListOf } from "../../src/trees/export.js";
import { anyRows, gaussianRows, groupingOf, pointsOf, randomGroups } from "../support/generate.js";
import { leavesOf, meanBetween, naiveLinkage, pairsOf, relativeGap } from "../support/naive.js";

const { cases } = JSON.parse(readFileSync("test/fixtures/scipy/linkage.json", "utf8"));
const anyCache = fc.constantFrom(undefined, 1, 100);

describe.each(["distance", "similarity"])("average linkage by %s", (measure) => {
  test.each(cases)("equals SciPy's on $name", (fixture) => {
    const ours = linkageMatrixOf(plainTree(pointsOf(fixture.points), measure).tree);
    const withoutHeight = ([left, right, , size]) => [left, right, size];
    expect(ours.map(withoutHeight)).toEqual(fixture[measure].map(withoutHeight));
    const heights = ours.map(([, , height]) => (measure === "distance" ? height : 1 - 1 / (1 + height)));
    expect(Math.max(...heights.map((height, at) => relativeGap(height, fixture[measure][at][2])))).toBeLessThan(1e-9);
  });

  test("equals the textbook method, over points and over weighted groups", () => {
    fc.assert(
      fc.property(anyRows(30, 1, ["smooth"]), fc.integer({ min: 1, max: 60 }), anyCache, (rows, groups, cacheCells) => {
        const fairlets = randomGroups(rows.length, groups, groups);
        const { tree } = linkedTree(pointsOf(rows), fairlets, measure, "linkage", { cacheCells });
        const inside = toLists(fairlets).flatMap((members) =>
          naiveLinkage(
            rows,
            members.map((point) => [point]),
            measure,
          ),
        );
        const made = leavesOf(tree).slice(rows.length);
        expect(made.slice(0, tree.insideMerges).sort()).toEqual(inside.sort());
        expect(made.slice(tree.insideMerges)).toEqual(naiveLinkage(rows, toLists(fairlets), measure));
      }),
    );
  });

  test("merges a closest pair at every step, with ties, duplicates and weights", () => {
    fc.assert(
      fc.property(anyRows(36), fc.integer({ min: 1, max: 300 }), anyCache, (rows, groups, cacheCells) => {
        const fairlets = randomGroups(rows.length, groups, groups);
        const { tree, sums } = linkedTree(pointsOf(rows), fairlets, measure, "linkage", { cacheCells });
        const leaves = leavesOf(tree);
        let clusters = toLists(fairlets);
        for (let merge = tree.insideMerges; merge < rows.length - 1; merge++) {
          const pair = [leaves[tree.left[merge]], leaves[tree.right[merge]]];
          const means = pairsOf(clusters).map((each) => meanBetween(rows, ...each, measure));
          const closest = measure === "distance" ? Math.min(...means) : Math.max(...means);
          expect(relativeGap(meanBetween(rows, ...pair, measure), closest)).toBeLessThan(1e-9);
          expect(relativeGap(sums[merge] / (pair[0].length * pair[1].length), closest)).toBeLessThan(1e-9);
          clusters = [...clusters.filter(([first]) => !pair.flat().includes(first)), pair.flat()];
        }
      }),
    );
  });

  test.each([2, 7, 40])("gives one tree whatever the size of its cache, in %i dimensions", (dimensions) => {
    const points = pointsOf(gaussianRows(1200, dimensions));
    const [whole, ...others] = [undefined, 1, 20_000].map(
      (cacheCells) => plainTree(points, measure, { cacheCells }).tree,
    );
    for (const other of others) expect([other.left, other.right]).toEqual([whole.left, whole.right]);
  });
});

test("nothing recurses on a tree as deep as it has leaves", () => {
  const count = 30_000;
  const { tree } = plainTree(pointsOf(Array.from({ length: count }, () => [1])), "distance");
  const chain = {
    ...tree,
    left: tree.left.map((_, merge) => merge + 1),
    right: tree.right.map((_, merge) => (merge === 0 ? 0 : count + merge - 1)),
    size: tree.size.map((_, merge) => merge + 2),
  };
  expect([...newickOf(chain, String)].join("").match(/\(/g)).toHaveLength(count - 1);
  expect([...nodeListOf(chain, String)]).toHaveLength(2 * count - 1);
  expect(auditTree(chain, groupingOf([count / 2, count / 2]), parseAlpha("1/2")).clusters).toBe(count - 1);
});
