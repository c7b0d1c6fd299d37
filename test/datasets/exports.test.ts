// Generated files as statistics programs, spreadsheets and survey tools export them. Each holds the same 36 people.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { toCsv } from "../../src/base/csv.js";
import { requireCuttable } from "../../src/trees/cut.js";
import { Folder } from "../support/command.js";
import { load } from "../support/load.js";

const input = (name) => readFileSync(`test/fixtures/inputs/${name}`);
const valuesOf = ({ points }) => [...points.coordinates];
const said = async (content, settings) => (await load(content, settings)).notes.join("\n");
/** A table of these columns, and `sex`. */
const tableOf = (columns, delimiter = ";") =>
  [
    [...Object.keys(columns), "sex"],
    ...Object.values(columns)[0].map((_, row) => [...Object.values(columns).map((cells) => cells[row]), "fm"[row % 2]]),
  ]
    .map((cells) => `${cells.join(delimiter)}\n`)
    .join("");
const clean = await load(input("code-columns.csv"), { features: ["age", "hours"] });

describe("gaps", () => {
  test("a numeric mark matches by value, under the column's own decimal mark", async () => {
    expect((await load(input("missing-float.csv"), { missing: [-999], drop: "used" })).rowsDropped).toBe(4);
    for (const [cells, mark, kept] of [
      [["1,5", "-999,0", "-999", "2,5"], "-999.0", [1.5, 2.5]],
      [["1.5", "-999.000", "9.999", "-9.99e2"], -999, [1.5, 9.999]],
      [["1.5", "9.999", "9,999.00"], 9999, [1.5, 9.999]],
      [["$1.50", "$99,000", "$99.00"], 99, [1.5, 99_000]],
    ])
      expect(valuesOf(await load(tableOf({ a: cells }), { missing: [mark], features: ["a"] }))).toEqual(kept);
  });

  test("a repeated run of nines far from the rest is a gap, unless --missing says what the gaps are", async () => {
    for (const settings of [
      {},
      { features: ["hours"] },
      { features: ["age"], protected: { column: "hours", bins: [30] } },
    ]) {
      const { notes, columns } = await load(input("sentinel.csv"), settings);
      expect(notes.join()).toMatch(/Took these for gaps: "-999" in "hours"/);
      expect(columns.find(({ name }) => name === "hours").gaps).toBe(4);
    }
    expect(valuesOf(await load(input("sentinel.csv"), { missing: ["NA"] }))).toContain(-999);
  });

  test("Stata's dot and a spreadsheet's errors are gaps", async () => {
    expect(await load(input("dot-group.csv"))).toMatchObject({ rowsDropped: 2, grouping: { names: { length: 2 } } });
    const a = [1, "#NULL!", "#DIV/0!", "#NAME?", "#WERT!", "Err:502", 2];
    expect(valuesOf(await load(tableOf({ a }), { missing: [], features: ["a"] }))).toEqual([1, 2]);
    expect(valuesOf(await load(tableOf({ a: [1, ".", ".a", ".5"] }), { features: ["a"] }))).toEqual([1, 0.5]);
  });

  test("a dropped label NA names its cure, which works", async () => {
    const table = "a,sex\n1,EU\n2,NA\n3,?\nNA,EU\n9,AS\n";
    const [, marks] = /If "NA" is a real label in "sex".*--missing '(.*)'/.exec(await said(table));
    const { grouping } = await load(table.replace("NA,EU", "4,EU"), { missing: marks.split(",") });
    expect(grouping.names).toEqual(["EU", "NA", "AS"]);
    expect(await said("a,sex\n1,f\nNA,m\n3,\n4,m\n")).not.toMatch(/real label/);
  });
});

describe("rows that are no people", () => {
  const PEOPLE = tableOf({ a: [3, 1, 4, 1, 5, 9], b: [2.5, 7.25, 1, 8, 2, 8] }, ",");

  test("a total is left out, and named", async () => {
    const { points, counts, notes } = await load(input("total-row.csv"));
    expect([points.count, counts.length]).toEqual([36, 2]);
    expect(notes.join()).toMatch(/a sum or an average.*line 38 \("Total"\)/);
  });

  test.each([
    ["23,28.75,", 6],
    ["3.83,4.8,Durchschnitt", 6],
    ["Total,28.75", 6],
    ["23,28.75,Sum\n3.8,4.79,Mean", 6],
    ["23,28.75,Total\n46,57.5,Total", 6],
    ["23,28.75,f", 7],
    ["4,4.8,m", 7],
    ["23,5,x", 7],
    ["7,7,Total", 7],
  ])("below six people, %j leaves %i", async (foot, count) => {
    expect(await load(`${PEOPLE}${foot}\n`)).toMatchObject({ points: { count }, rowsDropped: 0 });
  });

  test("a last person with middling answers stays", async () => {
    const named = ["1,5,1", "5,1,2", "3,3,1", "2,4,2", "4,2,1", "3,3,1"].map((cells, at) => `N${at},M${at},${cells}\n`);
    expect((await load(`first,last,a,b,sex\n${named.join("")}`)).points.count).toBe(6);
    expect((await load("a,b,sex\n1,5,1\n5,1,2\n3,3,1\n2,4,2\n4,2,1\n3,3,1\n")).points.count).toBe(6);
  });

  test("questions or units under the header are skipped, and said to be", async () => {
    const { points, notes } = await load(input("survey-headers.csv"), { protected: "Q1" });
    expect(points).toEqual(clean.points);
    expect(notes.join()).toMatch(/Skipped the text under the header.*line 2 \("Response ID"\), line 3/);
    expect((await load(PEOPLE.replace("\n", "\nyears,%,\n"))).keptRows).toEqual([0, 1, 2, 3, 4, 5]);
    const marked = String(input("survey-headers.csv")).replace(/\r?\n/g, ",wave one\n");
    expect((await load(marked, { protected: "Q1" })).points).toEqual(clean.points);
    await expect(load(PEOPLE.replace("\n", "\nten,two,f\n"), { features: ["a"] })).rejects.toThrow(
      /line 2.*"ten" is not a number/,
    );
    expect((await load(PEOPLE.replace("\n", "\nNA,NA,x\n"))).rowsDropped).toBe(1);
  });
});

describe("what a column is", () => {
  test("numbers that name people are left out, and counts stay", async () => {
    const { points, notes } = await load(input("id-by-number.csv"));
    expect(points).toEqual(clean.points);
    expect(notes.join()).toMatch(/"patient_nbr", "Account Number" \(an id or an index/);
    const [distinct, repeated] = [
      (step) => [8, 3, 5, 13, 21, 34].map((each) => each * step),
      (step) => [2, 2, 3, 3, 5, 5].map((each) => each * step),
    ];
    const counts = {
      number_of_visits: distinct(1),
      num_calls: distinct(2),
      "education-num": repeated(1),
      NO2: distinct(3),
      total_number: distinct(4),
    };
    const ids = { PatientNo: repeated(2), "Ticket #": distinct(5), policy_number: repeated(100_001) };
    ids.client_id = distinct(1_000_003).map((id) => id.toLocaleString("en-US"));
    expect((await load(tableOf({ ...counts, ...ids }))).features).toEqual(Object.keys(counts));
  });

  test("a column in one unit is numbers", async () => {
    const dataset = await load(input("currency.csv"));
    expect(valuesOf(dataset).slice(0, 3)).toEqual([59, 91_353, 77.7]);
    expect(dataset.notes.join()).toMatch(/without their units: "salary" \(\$\), "usage" \(%\)/);
    for (const a of [
      ["1.200,50 €", "-3,00 €", "7 €"],
      ["EUR 1.200,5", "EUR -3", "7"],
      ["$1,200.50", "($3.00)", "$ 7"],
      ["R$ 1.200,50", "-R$ 3", "R$7"],
      ["1200.5kg", "-3 kg", "7kg"],
      ["1200,5 months", "-3 months", "7 months"],
    ])
      expect(valuesOf(await load(tableOf({ a })))).toEqual([1200.5, -3, 7]);
    expect((await load("70 kg,f\n80 kg,m\n75 kg,m\n", { protected: "2" })).points.count).toBe(3);
  });

  test("codes and mixed units are not", async () => {
    const table = tableOf({
      a: [5, 2, 7],
      code: ["V57", "V12", "V3"],
      seat: ["1A", "2A", "7A"],
      pay: ["$5", "€6", "$7"],
      share: ["5%", "6%", "0.07"],
    });
    expect(await said(table)).toMatch(
      /numbers: "a"\.\n.*"code", "seat" \(text or codes.*"pay", "share" \(numbers in several units/,
    );
    await expect(load(table, { features: ["pay"] })).rejects.toThrow(/"\$5" is not a number.*in one unit/);
  });

  test("columns with codes among their numbers cost no row, and only one with few such codes stays a number", async () => {
    const { points, rowsDropped, columns } = await load(input("code-columns.csv"));
    expect([points.count, rowsDropped]).toEqual([36, 0]);
    expect(columns.filter(({ use }) => use === "number").map(({ name }) => name)).toEqual(["age", "hours", "dx3"]);
  });

  test("an id comes out as the file shows it", async () => {
    const { ids } = await load(input("padded-ids.xlsx"), { id: "badge" });
    expect(ids).toContain("00003");
    expect(ids.every((id) => /^\d{5}$/.test(id))).toBe(true);
    expect(toCsv([["-5", "+1.5", "-5+1", "=5"]])).toBe("-5,+1.5,'-5+1,'=5\n");
  });

  test("a name with a comma names its cure, which works", async () => {
    const folder = new Folder({ "t.csv": '"pay, net","sex, stated"\n1,f\n2,m\n8,f\n9,m\n' });
    const words = ["cluster", "t.csv", "--out", "o", "--protected", '"sex, stated"', "--features"];
    await folder.refuses([...words, "pay, net"], /has a comma in it, so quote it: '"pay, net"'/);
    await folder.succeeds([...words, '"pay, net"']);
  });
});

test("too few fairlets are counted in plain words, with a cure", () => {
  expect(() => requireCuttable(2, 1, 3)).toThrow(/there is only one fairlet.*loosen the constraint/);
  expect(() => requireCuttable(3, 2, 4)).toThrow(/there are 2 fairlets.*at most 2, loosen the constraint/);
});

describe("ARFF", () => {
  const HEAD = "@relation r\n@attribute a numeric % a's\n@attribute b integer\n@attribute sex {'f x',\n m}\n@data\n";

  test("declared codes are no measurements", async () => {
    expect(await said(input("nominal-codes.arff"))).toMatch(
      /numbers: "age", "hours"\.\n.*categories: "trade", "district"/,
    );
  });

  test.each(["comments.arff", "tabs.arff"])("%s has two colours and two features", async (name) => {
    expect(await load(input(name))).toMatchObject({
      features: ["age", "hours"],
      counts: { length: 2 },
      points: { count: 36 },
    });
  });

  test("sparse rows, weights, quotes and gaps", async () => {
    const rows = "{0 1, 2 m}\n{1 2}, {0.5}\n3 4 'f x' % it's so\n5,6,f x,{2}\n?,1,m\n{}\n7,8,'5% \\'m'\n";
    const dataset = await load(HEAD + rows, { missing: [], drop: "used" });
    expect(valuesOf(dataset)).toEqual([1, 0, 0, 2, 3, 4, 5, 6, 0, 0, 7, 8]);
    expect(dataset).toMatchObject({ grouping: { names: ["f x", "m", "5% 'm"] }, counts: [4, 1, 1] });
    expect(dataset.notes.join()).toMatch(/Ignored the weights of 2 rows/);
  });

  test("faults name their line, and a sparse table is held to the limit before it is filled in", async () => {
    await expect(load(`${HEAD}1,2,m\n{3 1}\n`)).rejects.toThrow(/line 8 is not a sparse row/);
    await expect(load(`${HEAD}1,2,m\n1,m\n`)).rejects.toThrow(/line 8.*2 fields/);
    const wide = `@relation r\n${"@attribute a real\n".repeat(5001)}@data\n${"{}\n".repeat(5000)}`;
    await expect(load(wide)).rejects.toThrow(/limit of 25,000,000 cells/);
  });
});

describe("Parquet", () => {
  test.each(["table.parquet", "table-gzip.parquet", "table-zstd.parquet"])(
    "%s is read, less its index",
    async (name) => {
      const { points, grouping, notes } = await load(input(name));
      expect({ points, grouping }).toEqual(
        await load(input("tabs.arff")).then((same) => ({ points: same.points, grouping: same.grouping })),
      );
      expect(notes.join()).toMatch(/"__index_level_0__" \(an id or an index/);
    },
  );

  test("its types decide what a column is", async () => {
    const dataset = await load(input("types.parquet"), { id: "badge", drop: "used", exclude: ["trade"] });
    expect(dataset).toMatchObject({ features: ["pay", "hours", "owner"], ids: ["9007199254740993", "7", "9", "11"] });
    expect(valuesOf(dataset)).toEqual([1.5, 1.5, 1, 3, 3.5, 1, 4.75, 4, 0]);
    expect(dataset.notes.join()).toMatch(/"zip" \(a postcode.*"seen" \(text.*"tags" \(lists of numbers.*on row 2/);
  });

  test("the limits hold before it is unpacked, and a cut file is refused", async () => {
    await expect(load(input("too-long.parquet"))).rejects.toThrow(/at 2,000,001, is over the limit of 2,000,000 rows/);
    await expect(load(input("too-large.parquet"))).rejects.toThrow(/unpacked.*limit of 250,000,000 bytes/);
    await expect(load(input("table.parquet").subarray(0, 900))).rejects.toThrow(/Parquet file that cannot be read/);
    expect((await load("PAR1,sex\n1,f\n2,m\n")).features).toEqual(["PAR1"]);
  });
});

test.each([
  ["Stata", input("table.dta")],
  ["Stata", "<stata_dta><header><release>118"],
  ["SPSS", "$FL2@(#) IBM SPSS"],
  ["SAS", Buffer.from(`${"00".repeat(12)}c2ea8160b31411cf`, "hex")],
  ["SAS", "HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!"],
  [".xls)", Buffer.from("d0cf11e0a1b11ae1", "hex")],
  [".npy", Buffer.from("\x93NUMPY\x01\0", "latin1")],
  ["R data", gzipSync("X\n\0\0\0\x03")],
])("a file of %s is refused by name", async (name, content) => {
  const { message } = await load(content).catch((error) => error);
  expect([message, message]).toEqual([expect.stringContaining(name), expect.stringMatching(/export it as CSV/i)]);
});

test.each([
  ["9 million space-separated rows", "1 2 3 4 f\n", 9, /limit of 2,000,000 rows/],
  ["34 million rows with CRLF", "1,f\r\n", 34, /limit of 2,000,000 rows/],
  ["30 million space-separated cells", `${"1 ".repeat(29)}f\n`, 1, /limit of 25,000,000 cells/],
])("%s are refused within a heap of 1.5 GB", async (_name, row, millions, message) => {
  const folder = new Folder({ "huge.gz": Buffer.concat(Array(10 * millions).fill(gzipSync(row.repeat(1e5)))) });
  await folder.refuses("cluster huge.gz --protected 2 --out o", message, 2, {
    NODE_OPTIONS: "--max-old-space-size=1500",
  });
});
