import { expect, test } from "vitest";
import { toLists } from "../../src/base/partition.js";
import { parseLabels, parseLinkage, parseMetrics, withFairlets } from "../../src/experiment/own-method/output.js";
import { linkageMatrixOf } from "../../src/trees/export.js";
import { fairletsOf } from "../../src/trees/tree.js";

test.each([
  ["0,1,1,2\n", /1 row. 3 points need 2/],
  ["0,1,nan,2\n2,3,1,3", /four finite numbers/],
  ["0;1;1;2\n2;3;1;3", /^gave a linkage whose row 1, "0;1;1;2/],
  ["0,1,1,2\n2,3,1,3\n0,1,1,2", /3 rows. 3 points need 2/],
  ["0,1,1,2\n2,4,1,3", /names 4/],
  ["0,0.5,1,2\n2,3,1,3", /names 0.5/],
  ["0,0,1,2\n2,3,1,3", /second time/],
  ["0,1,-1,2\n2,3,1,3", /negative/],
  ["0,1,1,2\n2,3,1,2", /size 2 for a cluster of 3/],
])("the linkage %j is refused", (text, reason) => {
  expect(() => parseLinkage(text, 3)).toThrow(reason);
});

test("a merge that is lower than the one before keeps its row", () => {
  expect(linkageMatrixOf(parseLinkage("0 1 5 2\n2 3 1 2\n4 5 9 4", 4)).join(" ")).toBe("0,1,5,2 2,3,5,2 4,5,9,4");
});

test("labels are read as NumPy prints them, or as text", () => {
  expect(toLists(parseLabels("1.000000e+00\r\nb\r\n1\r\n", 3))).toEqual([[0, 2], [1]]);
  expect(() => parseLabels("1\n\n1\n", 3)).toThrow(/point 1/);
});

test.each([
  ['{"loss": NaN}', /not JSON/],
  ["[1, 2]", /the metrics "\[1, 2\]"/],
  ['{"loss": "low"}', /"loss" the value "low"/],
  ['{"loss": 1e999}', /"loss" the value "Infinity"/],
  ['{"a\\nb": 1}', /one line of 1 to 100/],
  [JSON.stringify({ ...Array(21).fill(0) }), /21 metrics, over the limit of 20/],
])("the metrics %s are refused", (text, reason) => {
  expect(() => parseMetrics(text)).toThrow(reason);
});

test("a metric's name is any text", () => {
  expect(Object.keys(parseMetrics('{"=1+1": 1, "__proto__": 2, "φ <b>": 3}'))).toEqual(["=1+1", "__proto__", "φ <b>"]);
});

test("with both, merges inside fairlets move to the front, and a split fairlet is refused", () => {
  const tree = parseLinkage("0,1,1,2\n2,5,2,3\n3,4,3,2\n6,7,4,5", 5);
  const joined = withFairlets(tree, parseLabels("a\na\nb\nc\nc", 5), false);
  expect(linkageMatrixOf(joined).join(" ")).toBe("0,1,0,2 3,4,0,2 2,5,2,3 7,6,4,5");
  expect(toLists(fairletsOf(joined))).toEqual([[0, 1], [2], [3, 4]]);
  expect(() => withFairlets(tree, parseLabels("a\na\nb\nb\nc", 5), false)).toThrow(/row 2 takes part of a fairlet/);
});
