import fc from "fast-check";
import { expect, test } from "vitest";
import { countLabels } from "../../src/base/arrays.js";
import { drawSample, quotasFor } from "../../src/datasets/sample.js";
import { standardize } from "../../src/geometry/points.js";
import { groupingOf, pointsOf } from "../support/generate.js";
import { load } from "../support/load.js";
import { sum } from "../support/naive.js";

const TABLE = "age,pay,sex,town\n20,1.5,f,north\n30,2.5,m,south\n40,1.0,f,east\n50,2.0,m,north\n60,9.5,m,north\n";
const labelsOf = async (attribute) => {
  const { groupOf, names } = (await load(TABLE, { protected: attribute })).grouping;
  return Array.from(groupOf, (group) => names[group]);
};

test("colours come from values, groups, bins or crossed columns", async () => {
  expect(await labelsOf({ column: "town", groups: { up: ["North"] }, otherwise: "else" })).toEqual([
    "up",
    "else",
    "else",
    "up",
    "up",
  ]);
  expect(await labelsOf({ column: "age", bins: [30, 50] })).toEqual(["≤30", "≤30", "(30, 50]", "(30, 50]", ">50"]);
  expect(await labelsOf({ column: "age", bins: [40], closed: "left" })).toEqual(["<40", "<40", "≥40", "≥40", "≥40"]);
  expect(await labelsOf(["sex", { column: "age", bins: [35] }])).toEqual([
    "f × ≤35",
    "m × ≤35",
    "f × >35",
    "m × >35",
    "m × >35",
  ]);
  expect(await labelsOf("sex,town")).toEqual(await labelsOf(["sex", "town"]));
  await expect(labelsOf({ column: "town", groups: { up: ["north"] } })).rejects.toThrow(
    /line 3.*"south" is in no group/,
  );
});

test("rows with a gap are dropped, counted and explained", async () => {
  const table = "a,b,sex,note\n1,2,f,?\n?,2,m,x\n3,NA,m,x\n4,5,,x\n6,7,m,x\n8,-9,f,x\n";
  const { keptRows, rowsDropped, notes } = await load(table);
  expect([keptRows, rowsDropped]).toEqual([[0, 4, 5], 3]);
  expect(notes.join()).toMatch(/Dropped 3 rows of 6.*1 in "a" \(first "\?", on line 3\).*1 in "b".*1 in "sex"/);
  expect((await load(table, { drop: "any" })).keptRows).toEqual([4, 5]);
  expect((await load(table, { missing: ["?", "NA", -9] })).keptRows).toEqual([0, 4]);
});

test("features that nobody chose are listed, with a warning for what may be an id and for one that swamps the rest", async () => {
  const table = `badge,weight,height,sex\n${[2, 1, 3, 4, 5, 6].map((id) => `${id},${id ** 2 * 1000},${id % 3},${"fm"[id % 2]}\n`).join("")}`;
  const notes = (await load(table)).notes.join("\n");
  expect(notes).toMatch(/numeric columns: "badge", "weight", "height"/);
  expect(notes).toMatch(/"badge" looks like an id/);
  expect(notes).toMatch(/"weight" holds 100.0% of the variance/);
  expect((await load(table, { features: ["weight", "height"] })).notes).toEqual([]);
});

test("standardising turns a constant column into zeros", () => {
  expect([
    ...standardize(
      pointsOf([
        [0.1, 1],
        [0.1, 3],
        [0.1, 1],
        [0.1, 3],
      ]),
    ).coordinates,
  ]).toEqual([0, -1, 0, 1, 0, -1, 0, 1]);
});

test("quotas follow the paper's rounding", () => {
  expect(quotasFor([9782, 20380], ["f", "m"], 400, "stratified")).toEqual([130, 270]);
  expect(quotasFor([9796, 7131, 6822, 6413], [..."abcd"], 200, "stratified")).toEqual([64, 47, 45, 44]);
  expect(quotasFor([10, 90], ["f", "m"], 12, "equal")).toEqual([6, 6]);
});

test("a size that cannot be drawn is refused with the nearest that can", () => {
  expect(() => quotasFor([10, 90], ["f", "m"], 101, "stratified")).toThrow(/nearest size that works is 100/);
  expect(() => quotasFor([10, 90], ["f", "m"], 30, "equal")).toThrow(/nearest size that works is 20/);
  expect(() => quotasFor([90, 5, 5], [..."abc"], 10, "stratified")).toThrow(/no point of the group "b".*is 20/);
});

test("a sample draws its quotas without replacement, and its seed decides it", () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 20, max: 40 }), { minLength: 2, maxLength: 4 }),
      fc.nat(30),
      fc.nat(),
      (counts, left, seed) => {
        const grouping = groupingOf(counts);
        const dataset = { grouping, points: pointsOf(Array.from(grouping.groupOf, (_, point) => [point])) };
        const size = sum(counts) - left;
        const sample = drawSample(dataset, size, "stratified", seed);
        expect(new Set(sample.points.coordinates).size).toBe(size);
        expect([...sample.grouping.groupOf]).toEqual(
          Array.from(sample.points.coordinates, (point) => grouping.groupOf[point]),
        );
        expect(countLabels(sample.grouping.groupOf, counts.length)).toEqual(
          quotasFor(counts, grouping.names, size, "stratified"),
        );
        expect(drawSample(dataset, size, "stratified", seed)).toEqual(sample);
      },
    ),
  );
});
