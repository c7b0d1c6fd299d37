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

test("a gap gets its feature's mean, and only a row without a group is dropped unless more is asked for", async () => {
  const table = "a,b,sex,note\n1,2,f,?\n?,2,m,u\n3,NA,m,v\n4,5,,w\n6,7,m,x\n8,-9,f,y\n";
  const filled = await load(table);
  expect([filled.keptRows, ...filled.points.coordinates]).toEqual([[0, 1, 2, 4, 5], 1, 2, 4.5, 2, 3, 0.5, 6, 7, 8, -9]);
  const { keptRows, rowsDropped, notes } = await load(table, { drop: "used" });
  expect([keptRows, rowsDropped]).toEqual([[0, 4, 5], 3]);
  expect(notes.join()).toMatch(/Dropped 3 rows of 6.*1 in "a" \(first "\?", on line 3\).*1 in "b".*1 in "sex"/);
  expect((await load(table, { drop: "any" })).keptRows).toEqual([4, 5]);
  expect((await load(table, { drop: "used", missing: ["?", "NA", -9] })).keptRows).toEqual([0, 4]);
});

test("each column gets the use of the first rule that fits it, in any order of the rows", async () => {
  const cells = {
    badge: [(row) => (row * 7) % 60, "an id or an index"],
    postal_code: [(row) => 10_000 + (row % 9), "a postcode"],
    is_f: [(row) => row % 2, 'a recoding of "sex"'],
    kmeans: [(row) => row % 3, "the labels of a clustering"],
    pay: [(row) => (row * row) % 97, "number"],
    pay_again: [(row) => (row * row) % 97, "a copy of an earlier column"],
    ticked: [(row) => (row % 5 ? "" : "Yes"), "category"],
    wave: [() => 2, "a constant"],
    seldom: [(row) => (row % 5 < 2 ? "" : row / 7), "over a third gaps"],
    owner: [(row) => row % 7 < 3, "number"],
    children: [(row) => ["0", "1", "2", "3+", "3+"][row % 5], "category"],
    hours: [(row) => (row % 19 ? row / 3 : "refused"), "number"],
    name: [(row) => `person ${row}`, "text or codes with many values"],
    sex: [(row) => "mf"[row % 2], "protected"],
  };
  const rows = Array.from({ length: 60 }, (_, row) => Object.values(cells).map(([cellOf]) => cellOf(row)));
  for (const body of [rows, rows.toSorted((first, second) => first[4] - second[4])]) {
    const { columns } = await load([Object.keys(cells), ...body].join("\n"));
    expect(columns.map(({ use, reason }) => reason ?? use)).toEqual(Object.values(cells).map(([, use]) => use));
  }
});

test.each([
  ["Unnamed: 0", (row) => row % 20, "an id or an index"],
  ["index", (row) => row % 40, "an id or an index"],
  ["Index", (row) => row % 6, "number"],
  ["joined", (row) => 43_840 + 3 * row, "dates"],
  ["OrderDate", (row) => 20_240_101 + 100 * (row % 12), "category"],
  ["created_at", (row) => 1_700_000_000 + 977 * row, "dates"],
  ["pay_at_hire_date", (row) => 43_840 + 3 * row, "number"],
  ["sales to date", (row) => 43_840 + 3 * row, "number"],
  ["days since due date", (row) => 3 * row, "number"],
])("a column of numbers named %s gets the use that its meaning calls for", async (name, cellOf, use) => {
  const rows = Array.from({ length: 70 }, (_, row) => [cellOf(row), Math.sqrt(row), "mf"[Math.floor(row / 3) % 2]]);
  const { columns } = await load([[name, "pay", "sex"], ...rows].join("\n"));
  expect(columns[0].reason ?? columns[0].use).toBe(use);
});

test.each([
  ["-,", ["12.5", "(1.23)", "(1,200.50)", "0"]],
  ["===,===", ["$12.50", "$ (1.23)", "($1,200.50)", "$ -"]],
  [":---,---:", ["12.5%", "(1.23%)", "(1,200.50)%", "0%"]],
])("a loss in brackets is negative, and the rule %s under the header is no row", async (rule, cells) => {
  const rows = cells.map((cell, row) => `"${cell}",${"fm"[row % 2]}`);
  const { points, keptRows } = await load(["profit,sex", rule, ...rows].join("\n"));
  expect([keptRows, ...points.coordinates]).toEqual([[0, 1, 2, 3], 12.5, -1.23, -1200.5, 0]);
});

test("clipping limits a standardised number to three deviations", () => {
  const points = pointsOf(Array.from({ length: 101 }, (_, at) => [at === 0 ? 1 : 0]));
  expect([Infinity, 3].map((limit) => standardize(points, limit).coordinates[0])).toEqual([expect.closeTo(10), 3]);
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
