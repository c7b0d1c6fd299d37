import { expect, test } from "vitest";
import { parseLinkage } from "../../src/experiment/own-method/output.js";
import { parseAlpha } from "../../src/fairlets/constraint.js";
import { firstUnfairCut } from "../../src/trees/audit.js";
import { linkageMatrixOf } from "../../src/trees/export.js";
import { treeOfLinkage } from "../../src/trees/linkage-matrix.js";

const treeOf = (text) => treeOfLinkage(text.split("\n").map((line) => line.split(",").map(Number)));

test("commas, spaces, tabs, comments and any line ends give one tree", () => {
  const expected = treeOf("0,1,1,2\n2,3,5,3");
  expect(parseLinkage("\ufeff# Z\r\n 0.0e+00  1.0\t1 2\r\n\r\n2, 3 ,5,3 \r\n", 3)).toEqual(expected);
});

test("merges are put in order of height, and one below its child is raised", () => {
  const tree = treeOf("0,1,4,2\n2,3,1,2\n5,4,3,3\n6,7,9,5");
  expect(linkageMatrixOf(tree).join(" ")).toBe("2,3,1,2 0,1,4,2 6,4,4,3 5,7,9,5");
});

test("the first unfair cut is found, even if its unfair cluster is a single point", () => {
  const grouping = { groupOf: Int32Array.of(0, 1, 0, 0, 1, 1), names: ["F", "M"] };
  const tree = treeOf("0,1,1,2\n2,3,2,2\n4,5,3,2\n6,7,10,4\n8,9,25,6");
  expect(["1/4", "3/4", "1"].map((cap) => firstUnfairCut(tree, grouping, parseAlpha(cap)))).toEqual([1, 2, undefined]);
  const pairs = { ...grouping, groupOf: Int32Array.of(0, 1, 0, 1, 0, 1) };
  expect(firstUnfairCut(tree, pairs, parseAlpha("1/2"))).toBe(4);
});
