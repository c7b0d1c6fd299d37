import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { PEOPLE_HEADER as HEADER, peopleCsv, peopleRows } from "../support/generate.js";
import { load } from "../support/load.js";
import { workbookOf } from "../support/workbook.js";

const ROWS = peopleRows(30, 0, ["Féminin", "Male", "Male"]);
const text = (rows = [HEADER, ...ROWS], delimiter = ",", end = "\n") =>
  rows.map((row) => row.join(delimiter) + end).join("");
const spelled = (spell) => [
  HEADER,
  ...ROWS.map((row) => row.map((cell) => (typeof cell === "number" ? spell(cell) : cell))),
];
const inLocale = (locale) => (value) => value.toLocaleString(locale);

const FORMS = {
  commas: [text()],
  semicolons: [text(undefined, ";")],
  tabs: [text(undefined, "\t")],
  "decimal commas": [
    text(
      spelled((value) => String(value).replace(".", ",")),
      ";",
    ),
  ],
  "German thousands marks": [text(spelled(inLocale("de-DE")), ";")],
  "French thousands marks": [text(spelled(inLocale("fr-FR")), "\t")],
  "quoted English thousands marks": [text(spelled((value) => `"${inLocale("en-US")(value)}"`))],
  "a byte-order mark": [`\ufeff${text()}`],
  "UTF-16 with a mark": [
    Buffer.from(`\ufeff${text(undefined, "\t", "\r\n")}`, "utf16le"),
    { encoding: "windows-1252" },
  ],
  "UTF-16 without one": [Buffer.from(text(), "utf16le").swap16(), { encoding: "utf-16be" }],
  "Windows-1252": [Buffer.from(text(), "latin1"), { encoding: "windows-1252" }],
  "Windows line ends": [text(undefined, ",", "\r\n")],
  "old Mac line ends": [text(undefined, ",", "\r")],
  "blank lines": [`\n${text(undefined, ",", "\n\n")},,,\n`],
  "Excel's separator hint": [`sep=;\n${text(undefined, ";")}`],
  "a title": [`Staff survey, second wave\n\n${text()}`],
  "a title padded by a spreadsheet": [`Staff survey,,,\n,,,\n${text()}`],
  "no header": [text(ROWS), { protected: "4" }],
  "no header, and named columns": [text(ROWS), { columns: HEADER }],
  "a junk first line, as in adult.test": [`|1x3 Cross validator\n${text(ROWS, ", ")}\n`, { columns: HEADER }],
  "spaces and capitals in the header": [
    text([[" Age", "INCOME ", "Hours", " SEX "], ...ROWS]),
    { features: ["age", "income", "hours"] },
  ],
  "spaces and capitals in labels": [text().replace(",Male", ", male").replace(",Male", ",MALE ")],
  "a full stop or full-width letters in labels": [
    text().replace(",Male\n", ",Male.\n").replace(",Male\n", ",Ｍａｌｅ\n"),
  ],
  "quoted line breaks": [text([[...HEADER, "note"], ...ROWS.map((row) => [...row, '"one, ""two""\nthree"'])])],
  "a workbook": [workbookOf({ staff: [["Staff survey"], [], HEADER, ...ROWS] })],
  "a workbook's second sheet": [workbookOf({ notes: [["Read me"]], staff: [HEADER, ...ROWS] }), { sheet: "Staff" }],
};

test.each(Object.entries(FORMS))("a file with %s reads like a clean one", async (_name, [content, settings]) => {
  const { points, grouping, rowsDropped } = await load(content, settings);
  expect([...points.coordinates]).toEqual(ROWS.flatMap((row) => row.slice(0, 3)));
  expect(Array.from(grouping.groupOf, (group) => grouping.names[group])).toEqual(ROWS.map((row) => row[3]));
  expect(rowsDropped).toBe(0);
});

test.each([
  ["a,sex\n1,f\nx1,m\n3,f\n", /line 3 \(data row 2\), column "a": "x1" is not a number/, { features: ["a"] }],
  ["a;sex\n1,234;f\n2,345;m\n", /could be 1234 or 1.234.*--decimal/],
  ["a;sex\n1,5;f\n2.5;m\n3.5;m\n", /line 2.*another decimal mark/],
  ["a,sex\n1e999,f\n2,m\n", /beyond/],
  ["a,b,sex\n1,2,f\n3,m\n4,5,m\n", /line 3.*2 fields where the table has 3/],
  ['a,sex\n1,"f\n2,m\n', /line 2, has a quotation mark that is not closed/],
  [Buffer.from(text(), "latin1"), /not UTF-8 text. Save it as UTF-8.*--encoding windows-1252/],
  [Buffer.from("a,sex\n1,f\n2,m\n", "utf16le"), /--encoding utf-16le/],
  [text(), /no encoding "klingon"/, { encoding: "klingon" }],
  ["a,gender,sax\n1,f,f\n2,m,m\n", /no column "sex". Did you mean "sax"/],
  ["1,f\n2,m\n3,f\n", /no header: give the column's number/],
  ["a,sex,sex\n1,f,f\n2,m,f\n", /several columns named "sex"/],
  ["name,sex\nx,f\ny,m\n", /no column left.*"name" \(text/],
  ["a,sex\n", /no rows/],
  ["", /is empty/],
  [Buffer.from([0x1f, 0x8b, 8, 0]), /gzip/],
  [Buffer.from("PK\x03\x04 and no more"), /not a readable .xlsx/],
  [`a,sex\n${",\n".repeat(2_000_002)}`, /limit of 2,000,000 rows/],
  [
    `${"a,".repeat(4097)}sex\n${[1, 2].map((row) => `${Array.from({ length: 4097 }, (_, at) => row * at + row)},${"fm"[row - 1]}\n`).join("")}`,
    /limit of 4,096 features/,
  ],
  [`a,sex\n${Array.from({ length: 101 }, (_, at) => `${at % 7},c${at}\n`).join("")}`, /limit of 100 groups/],
])("fault %# is refused with its cause", async (content, message, settings) => {
  await expect(load(content, settings)).rejects.toThrow(message);
});

test.each([
  ["windows-1252", "80938a94", "€“Š”"],
  ["windows-1250", "a3f3649f", "Łódź"],
  ["shift_jis", "8f9790ab", "女性"],
])("labels in %s keep their letters", async (encoding, hex, label) => {
  const content = Buffer.concat([Buffer.from("a,sex\n1,m\n5,m\n7,"), Buffer.from(hex, "hex")]);
  expect((await load(content, { encoding })).grouping.names).toEqual([label, "m"]);
});

test("a letter, a line's end or a quoted field may straddle two pieces of a long file", async () => {
  const rows = Array.from(
    { length: 90_000 },
    (_, at) => `${at / 4},${at > 80_000 ? '"é\r\n€"' : "é€"},${"fm"[at % 2]}`,
  );
  for (const padding of ["", "x", "xx", "xxx"]) {
    const { points, features } = await load(`a${padding},note,sex\r\n${rows.join("\r\n")}\r\n`);
    expect([points.count, ...features.slice(1)]).toEqual([90_000, "note=é€", "note=é\n€"]);
  }
});

test("a mangled file gives finite points or a clear error", async () => {
  const clean = [
    Buffer.from(peopleCsv(8)),
    workbookOf({ staff: [HEADER, ...ROWS.slice(0, 4)] }),
    readFileSync("test/fixtures/inputs/nominal-codes.arff"),
  ];
  const junk = fc.oneof(
    fc.constantFrom(...',;\t\n\r"?.-e\0 ', "NaN", "Infinity", "1e308", ""),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(0, 0, 0, 1, 2),
      fc.array(fc.tuple(fc.nat(2000), fc.nat(12), junk), { maxLength: 6 }),
      async (kind, edits) => {
        const mangled = edits.reduce((bytes, [place, length, insert]) => {
          const at = place % (bytes.length + 1);
          return Buffer.concat([bytes.subarray(0, at), Buffer.from(insert), bytes.subarray(at + length)]);
        }, clean[kind]);
        const outcome = await load(mangled).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
        else expect(outcome.points.coordinates.every(Number.isFinite)).toBe(true);
      },
    ),
    { numRuns: 1500 },
  );
});
