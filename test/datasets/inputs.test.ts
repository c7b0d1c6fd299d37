// Generated files that go wrong in the ways that real ones do, each with the right result.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { sentinelsAmong } from "../../src/datasets/columns/sentinels.js";
import { parseConfig } from "../../src/experiment/config/load.js";
import { standardize } from "../../src/geometry/points.js";
import { Folder } from "../support/command.js";
import { load } from "../support/load.js";
import { workbookOf } from "../support/workbook.js";

const input = (name) => readFileSync(`test/fixtures/inputs/${name}`);
const PLAIN = ["age", "score"];
const NUMBERED = ["column 1", "column 2"];
const clean = await load(input("repeated-flag.csv"));

test.each([
  ["sparse-column.csv", { exclude: ["relapsed"] }, PLAIN, /"days_to_relapse" \(over a third gaps/],
  ["row-names.csv", {}, PLAIN, /"column 1" \(an id or an index/],
  ["id-prefix.csv", { scale: "standard" }, PLAIN, /"id_student" \(an id or an index/],
  ["twin-columns.csv", {}, PLAIN, /"score" \(a copy of an earlier column/],
  ["twin-columns.csv", { features: PLAIN }, PLAIN, /numbers: "age", "score"/],
  ["ditto-marks.tsv", { features: PLAIN }, PLAIN, /quotation marks as text/],
  ["numbered-header.csv", { protected: "3" }, ["0", "1"], /"3" could be a name or a position.*named "2"/],
  ["r-write-table.tsv", {}, PLAIN, /an id or an index/],
  ["people.arff", {}, PLAIN, /"age", "score"/],
  ["spaces.data", { protected: "3" }, NUMBERED, /no header/],
  ["aligned.data", { protected: "3" }, NUMBERED, /from 1 to 3/],
  ["aligned.data", { protected: "3", delimiter: " " }, NUMBERED, /from 1 to 3/],
  ["notes-first.xlsx", {}, PLAIN, /Read the sheet "Data"/],
  ["hidden-sheet.xlsx", {}, PLAIN, /Read the sheet "Data"/],
])("%s with %j gives the twelve clean rows", async (name, settings, features, note) => {
  const dataset = await load(input(name), settings);
  expect(dataset).toMatchObject({ features, points: clean.points, rowsDropped: 0, counts: [6, 6] });
  expect(dataset.grouping.groupOf).toEqual(clean.grouping.groupOf);
  expect(dataset.notes.join("\n")).toMatch(note);
});

test("True and False are 1 and 0, chosen or not, and yes and no when chosen", async () => {
  for (const features of [undefined, ["age", "score", "job_a", "job_b"]]) {
    const { points } = await load(input("booleans.csv"), { features });
    expect([...points.coordinates.subarray(0, 8)]).toEqual([26, 55.7, 1, 0, 25, 49.4, 0, 1]);
  }
  const answers = "a,loan,sex\n5,Yes,f\n7,no,m\n";
  expect((await load(answers)).features).toEqual(["a"]);
  expect([...(await load(answers, { features: ["loan"] })).points.coordinates]).toEqual([1, 0]);
});

test.each([
  ["numeric-protected.csv", { protected: "age" }, /Warning: each of the 40 numbers.*--bins/],
  [
    "sparse-column.csv",
    { features: ["age", "days_to_relapse"], drop: "used" },
    /Warning: 67% of the rows were dropped/,
  ],
])("%s with %j is warned of", async (name, settings, warning) => {
  expect((await load(input(name), settings)).notes.join("\n")).toMatch(warning);
  expect(clean.notes.join("\n")).not.toMatch(/Warning/);
});

test("stray quotation marks that swallow rows are refused with their line, and long text with commas is not", async () => {
  await expect(load(readFileSync("test/fixtures/planted/stray-quotes.csv"))).rejects.toThrow(
    /line 42, .* swallows the rows up to line 112/,
  );
  const { points } = await load('a,sex,note\n1,f,"Dear all\nyes, no, maybe"\n2,m,x\n5,f,y\n');
  expect(points.count).toBe(3);
  // After a line break in the first column, the rest of the row has the fields of a whole one.
  expect((await load('name,a,sex\n"Ann\nLee",1,f\nBo,2,m\nCy,5,f\n')).points.count).toBe(3);
  await expect(load('name,a,sex\n"Ann,1,f\nLee",3,m\nBo,2,m\nCy,5,f\n')).rejects.toThrow(/line 2, .* up to line 3/);
});

test("dropping that hits one group is warned of, however few rows go in all", async () => {
  const rows = Array.from({ length: 400 }, (_, at) => `${at < 8 ? "" : at % 7},${at < 40 ? "f" : "m"}`);
  const { notes } = await load(`a,sex\n${rows.join("\n")}`);
  expect(notes.filter((note) => note.startsWith("Warning"))).toEqual([
    expect.stringMatching(/"f" lost 20.0% of its rows \(8 of 40\), and "m" lost 0.0%/),
  ]);
});

test("a workbook's chart sheets, far cells, merged labels and unsaved formulas", async () => {
  for (const sheet of [undefined, "Data"])
    expect((await load(input("chart-sheet.xlsx"), { sheet })).points.count).toBe(40);
  await expect(load(input("chart-sheet.xlsx"), { sheet: "Chart1" })).rejects.toThrow(/no sheet "Chart1" with data/);
  await expect(load(input("stray-cell.xlsx"))).rejects.toThrow(/limit of 25,000,000 cells.*XFD1048576/);
  expect((await load(input("stray-cell-elsewhere.xlsx"))).points.count).toBe(40);
  expect(await load(input("merged-cells.xlsx"))).toMatchObject({ rowsDropped: 0, counts: [6, 6] });
  await expect(load(input("uncached-formula.xlsx"))).rejects.toThrow(/without a stored value/);
  const two = workbookOf({
    costs: [
      ["a", "b"],
      [1, 2],
      [3, 4],
    ],
    staff: [
      ["a", "sex"],
      [5, "f"],
      [6, "m"],
    ],
  });
  expect([...(await load(two)).points.coordinates]).toEqual([5, 6]);
});

test("any table may be gzipped, within the limit once unpacked", async () => {
  for (const name of ["people.arff", "notes-first.xlsx", "repeated-flag.csv"])
    expect((await load(gzipSync(input(name)))).points).toEqual(clean.points);
  const bomb = Buffer.concat(Array(251).fill(gzipSync(Buffer.alloc(1e6, "1"))));
  await expect(load(bomb)).rejects.toThrow(/unpacked, is over the limit of 250,000,000 bytes/);
});

test("what only looks like these faults is read as before", async () => {
  const gapped = await load("a b sex\n1  f\n2 3 m\n4 5 f\n6 7 m\n", { delimiter: " ", drop: "used" });
  expect(gapped.keptRows).toEqual([1, 2, 3]);
  expect((await load("0,1,2\n3,1,1\n4,0,2\n", { protected: "3" })).points.count).toBe(3);
  expect((await load('a,sex,note\n1,f,"x, y"\n2,m,"one\ntwo"\n')).points.count).toBe(2);
  expect((await load("a,b,sex\n1,2,f,\n3,5,m,\n")).features).toEqual(["a", "b"]);
  expect((await load("humid,paid,has_id,sex\n1,7,0,f\n5,2,1,m\n9,4,1,m\n")).features).toHaveLength(3);
});

test("ARFF's quotes, comments and gaps are read, and its lines keep their numbers", async () => {
  const text =
    "% it's made up\n@RELATION x\n@ATTRIBUTE 'my age' REAL\n@attribute sex {'f, or so',m}\n@DATA\n% it's so\n1,'f, or so'\n?,m\n3,m\n";
  const { features, grouping, notes } = await load(text);
  expect([features, grouping.names]).toEqual([["my age"], ["f, or so", "m"]]);
  expect(notes.join()).toMatch("on line 8");
});

test("bins go to the crossed column that they can cut, even if the other is coded in numbers", async () => {
  for (const name of ["bins-crossed.csv", "aligned.data"]) {
    const settings = { columns: ["age", "score", "sex"], protected: { column: "sex,age", bins: [40] } };
    expect((await load(input(name), settings)).counts).toHaveLength(4);
  }
});

test("categories become axes of 0 and 1 that scaling leaves alone, and excluded columns none", async () => {
  const table = "name,pay,size,town,sex\nA,10,1,north,f\nB,30,5,south,m\nC,20,2,North,m\n";
  const dataset = await load(table, { categorical: ["town"], exclude: ["size"], id: "name" });
  expect(dataset).toMatchObject({ features: ["pay", "town=north", "town=south"], ids: ["A", "B", "C"] });
  expect([...standardize(dataset.points).coordinates]).toEqual([
    expect.closeTo(-1.22),
    1,
    0,
    expect.closeTo(1.22),
    0,
    1,
    0,
    1,
    0,
  ]);
});

test("only near names are offered", async () => {
  await expect(load(input("repeated-flag.csv"), { protected: "gender" })).rejects.toThrow(
    /"gender". The choices are "age"/,
  );
  expect(() => parseConfig("datasets: BankAge\nflavour: 3", "x.yaml")).toThrow(/not a known key. The choices/);
});

const warningsOf = async (content, settings) =>
  (await load(content, settings)).notes.filter((note) => note.startsWith("Warning"));

test("a stray text in a named column is refused with a cure, which works as a flag and in a config", async () => {
  const folder = new Folder({ "a.csv": "hours,sex\n1.5,f\nwithheld,m\n7,f\n8,m\n9,m\n" });
  const words = "cluster a.csv --protected sex --features hours";
  const { stderr } = await folder.refuses(words, /--missing-in hours=withheld /);
  await folder.succeeds(`${words} --missing-in hours=withheld`);
  const advised = /in a config, (missing_in: .*?})/.exec(stderr)[1];
  folder.write("a.yaml", `datasets:\n  - { name: a, file: a.csv, protected: sex, features: [hours], ${advised} }\n`);
  expect((await folder.succeeds("run a.yaml --dry-run")).stderr).toMatch("Dropped 1 row");
});

test("marks of one column add to the others, match by value, and must name a column", async () => {
  const table = "a,b,sex\nnone,1,f\n99.0,2,m\n3,99,f\n?,4,m\n5,5,m\n6,6,x\n";
  const { keptRows, notes } = await load(table, {
    features: ["a", "b"],
    drop: "used",
    missing_in: { A: [99, "none", 7], sex: "x" },
  });
  expect(keptRows).toEqual([2, 4]);
  expect(notes).toContain('No row has the mark "7" in "a".');
  expect(notes.join()).not.toMatch("real label");
  await expect(load(table, { missing_in: { sexx: [1] } })).rejects.toThrow(/no column "sexx"/);
  await new Folder().refuses("cluster a.csv --protected sex --missing-in 99 --out c", /a column and a mark/);
});

test("a default mark that --missing turns into a group is warned of", async () => {
  expect((await warningsOf(input("missing-replaces.csv"), { missing: ["withheld"] })).join()).toMatch(
    /"\?" counts as a value of "sex".*--missing-in 'sex=\?'/,
  );
});

test.each([
  [
    [1, 2, 3, 4, 5, 97, 97, 98, 98, 99],
    [97, 98],
  ],
  [[-777, -777, 20, 21, 22, 23, 500, 500], [-777]],
  [[...Array(40).keys(), 8888, 17, 8888], [8888]],
  [[0, 50_000, 60_000, -99, -99], [-99]],
  [[0, 0, 1, 1, 100, 100, 101, 101], []],
  [[0, 0, 1000, 1000], []],
  [[1, 2, 3, 999], []],
  [[20, 98, 99, 99], []],
  [[0, 41_000, 99_999, 99_999], []],
  [[-50, 60, -9, -9], []],
  [[0, 0, 50_000, 51_000, 52_000], []],
])("among %j the sentinels are %j", (values, sentinels) => {
  expect(sentinelsAmong(Float64Array.from(values))).toEqual(sentinels);
});

test("a column that recodes a protected one is unused, unless it was chosen", async () => {
  expect((await load(input("twin.csv"))).notes.join()).toMatch(/"sex_code" \(a recoding of "sex"/);
  expect((await load(input("twin.csv"), { features: ["age", "sex_code"] })).features).toEqual(["age", "sex_code"]);
  const rows = Array.from({ length: 30 }, (_, at) => `${at % 4},${+(at % 3 === 0)},7,${"abc"[at % 3]},${"fm"[at % 2]}`);
  expect((await load(`x,is_a,same,race,sex\n${rows.join("\n")}`, { protected: "sex,race" })).features).toEqual(["x"]);
});

test("uneven dropping names every group that was hit, beside a sizeable one that was spared", async () => {
  expect((await warningsOf(input("uneven-drop.csv"), { protected: "region", drop: "used" })).join()).toMatch(
    /"south" lost 50.0% of its rows \(30 of 60\), "isle" lost 100.0% .* and "north" lost 3.0%/,
  );
});

test("a suggested label is spelt as in the file", async () => {
  const grade = { column: "grade", groups: { junior: ["B11", "B15"] }, otherwise: "rest" };
  expect((await load(input("absent-label.csv"), { protected: grade })).notes.join()).toMatch(/Did you mean "B1\d"/);
});

test("only features count towards their limit", async () => {
  const wide = (cellOf) => {
    const rowOf = (row) => Array.from({ length: 4200 }, (_, at) => (row < 0 ? `c${at}` : cellOf(row, at)));
    return `sex,${rowOf(-1)}\nf,${rowOf(0)}\nm,${rowOf(1)}\nf,${rowOf(2)}\n`;
  };
  expect((await load(wide((row, at) => (at < 2 ? row * 7 + at : "word")))).features).toEqual(["c0", "c1"]);
  await expect(load(wide((row, at) => row * 7 + at))).rejects.toThrow(/at 4,200, is over the limit of 4,096 features/);
});
