import fc from "fast-check";
import { expect, test } from "vitest";
import { partitionByAppearance, toLists } from "../../src/base/partition.js";
import { parseAlpha } from "../../src/fairlets/constraint.js";
import { linkedTree, plainTree } from "../../src/trees/assemble.js";
import { auditTree, requireFairTree } from "../../src/trees/audit.js";
import { cutLabels } from "../../src/trees/cut.js";
import { dendrogramOf } from "../../src/trees/dendrogram.js";
import { newickOf } from "../../src/trees/export.js";
import { anyFairInstance, pointsOf } from "../support/generate.js";
import { isFairCluster, largestCount, leavesOf } from "../support/naive.js";
import { fairTree } from "../support/pipeline.js";

const LINE = pointsOf([[0], [1], [10], [11]]);
const SEGREGATED = { groupOf: Int32Array.of(0, 0, 1, 1), names: ["a", "b"] };
const HALF = parseAlpha("1/2");

test("the audit equals a count over the clusters", () => {
  fc.assert(
    fc.property(anyFairInstance(10), ({ rows, grouping, alpha }) => {
      const { cap } = parseAlpha(alpha);
      const { tree } = plainTree(pointsOf(rows), "distance");
      const clusters = leavesOf(tree).slice(rows.length);
      const most = (cluster) => largestCount(cluster, grouping.groupOf);
      const least = (cluster) =>
        Math.min(
          ...grouping.names.map((_, group) => cluster.filter((point) => grouping.groupOf[point] === group).length),
        );
      const summaryOf = (among) => ({
        clusters: among.length,
        worstBalance: Math.min(...among.map((cluster) => least(cluster) / most(cluster))),
        largestColorShare: Math.max(...among.map((cluster) => most(cluster) / cluster.length)),
        unfairShare: among.filter((cluster) => !isFairCluster(cluster, grouping.groupOf, cap)).length / among.length,
        singleColorShare: among.filter((cluster) => most(cluster) === cluster.length).length / among.length,
      });
      const audit = auditTree(tree, grouping, parseAlpha(alpha));
      expect(audit).toMatchObject(summaryOf(clusters));
      for (const band of audit.bySize) {
        expect(band).toMatchObject(
          summaryOf(clusters.filter(({ length }) => length >= band.smallestSize && length <= band.largestSize)),
        );
      }
    }),
  );
});

test("a tree that should be fair and is not fails loudly", () => {
  const { tree } = linkedTree(LINE, partitionByAppearance(SEGREGATED.groupOf), "distance", "linkage");
  expect(() => requireFairTree(tree, SEGREGATED, HALF)).toThrow(/unfair cluster/);
});

test("every cut of a fair tree is fair, has as many clusters as asked, and has the dendrogram's worst share", () => {
  fc.assert(
    fc.property(anyFairInstance(12), fc.constantFrom("random", "guided"), ({ rows, grouping, alpha, seed }, search) => {
      const constraint = parseAlpha(alpha);
      const { tree, fairlets } = fairTree(pointsOf(rows), grouping, { constraint, objective: "value", search, seed });
      const { worstShares } = dendrogramOf(tree, grouping);
      for (let count = 1; count <= fairlets.count; count++) {
        const clusters = toLists(partitionByAppearance(cutLabels(tree, count)));
        expect(clusters).toHaveLength(count);
        expect(clusters.every((cluster) => isFairCluster(cluster, grouping.groupOf, constraint.cap))).toBe(true);
        const worst = Math.max(...clusters.map((cluster) => largestCount(cluster, grouping.groupOf) / cluster.length));
        expect(worstShares.findLast(([from]) => from <= count)[1]).toBe(worst);
      }
      expect(() => cutLabels(tree, fairlets.count + 1)).toThrow(
        fairlets.count > 1 ? `at most ${fairlets.count}` : "only one fairlet",
      );
    }),
  );
});

const textOf = (tree, nameOf) => [...newickOf(tree, nameOf)].join("");

test("Newick has branch lengths, quotes what is not plain, and lists a flat fairlet's points side by side", () => {
  const names = ["a", "50%_&", "it's", "a.b[0]"];
  expect(textOf(plainTree(LINE, "distance").tree, (leaf) => names[leaf])).toBe(
    "((a:1,'50%_&':1):9,('it''s':1,'a.b[0]':1):9);\n",
  );
  const { tree } = linkedTree(LINE, partitionByAppearance(Int32Array.of(0, 0, 0, 1)), "distance", "flat");
  expect(textOf(tree, String).replace(/:[\d.]+/g, "")).toBe("(3,(2,0,1));\n");
});
