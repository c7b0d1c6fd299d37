// A typed format must give the cells that the same table has as CSV. test/fixtures/parquet/generate.py writes the
// files of that folder.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cellsOf } from "../../src/datasets/table/grid.js";
import { readGrid } from "../../src/datasets/table/read.js";
import { load } from "../support/load.js";

const fixture = (path) => readFileSync(`test/fixtures/${path}`);

/** The header and then each row of data. */
async function rowsIn(content) {
  const { rows } = await readGrid(Buffer.from(content), "test", { protectedNames: [] });
  return Array.from({ length: rows.count }, (_, row) => cellsOf(rows, row));
}

describe("Parquet", () => {
  test("float32 values meet the edges of bins and the marks of missing values", async () => {
    const settings = {
      protected: { column: "dose", bins: [0.1, 0.2] },
      missing: [-99.9],
      features: ["x", "w"],
      drop: "used",
    };
    const { grouping, rowsDropped } = await load(fixture("inputs/float32.parquet"), settings);
    expect([grouping.names.toSorted(), rowsDropped]).toEqual([["(0.1, 0.2]", ">0.2", "≤0.1"], 6]);
  });

  test("long ids keep every digit", async () => {
    const { ids, notes } = await load(fixture("inputs/long-ids.parquet"), { id: "account" });
    expect(ids).toEqual(ids.map((_, row) => String(10n ** 19n + BigInt(row))));
    expect(notes.join()).not.toMatch("share a name");
  });

  test.each([
    ["half", [0.1, -99.9, 1000, 0.333]],
    ["single", [1e-30, 16777216, 3.4e38, 0.12345679]],
    [
      "micros",
      [
        "2023-11-14T22:13:20.000001Z",
        "2023-11-14T22:13:20.000002Z",
        "2023-11-14T22:13:20.000Z",
        "1969-12-31T23:59:59.999999Z",
      ],
    ],
    [
      "nanos",
      [
        "1970-01-20T16:13:20.000000001Z",
        "1970-01-20T16:13:20.000000002Z",
        "1970-01-20T16:13:20.000Z",
        "1969-12-31T23:59:59.999999999Z",
      ],
    ],
    ["decimal64", ["900719925474099301", "900719925474099302", -7, 0]],
    ["decimal128", [0.1, -0.05, 100, "1234567890123456.789"]],
    ["binary", ["ff01", "fe01", "ab", ""]],
    ["fixed", ["ff01", "fe01", "12", "13"]],
  ])("a column of type %s neither loses digits nor gains any", async (column, cells) => {
    const [header, ...rows] = await rowsIn(fixture("parquet/exact.parquet"));
    expect(rows.map((row) => row[header.indexOf(column)])).toEqual(cells);
  });

  test("a column that cannot be decoded is left out and named, also when it is asked for", async () => {
    const file = fixture("inputs/interval.parquet");
    const { features, notes } = await load(file);
    expect(features).toEqual(["x", "y"]);
    expect(notes.join()).toMatch(/"stay" \(.*parquet interval not supported/);
    await expect(load(file, { features: ["x", "stay"] })).rejects.toThrow(
      /"stay" of test.csv cannot be read.*interval/,
    );
  });

  test("a file with no column that can be decoded is refused with the cause", async () => {
    await expect(load(fixture("parquet/lz4.parquet"))).rejects.toThrow(/LZ4.*save it again with Snappy/);
  });

  test("NaN in pandas' metadata costs neither the file nor the rest of the metadata", async () => {
    expect((await load(fixture("inputs/nan-metadata.parquet"))).features).toEqual(["x", "y"]);
    const { features, notes } = await load(fixture("parquet/non-finite-attrs.parquet"));
    expect(features).toEqual(["x"]);
    expect(notes.join()).toMatch(/"NaN" \(text.*"when" \(an id or an index/);
  });

  test.each([
    ["inputs/durations.parquet", ["x", "y"], '"stay" (microseconds), "month" (steps of period[D] since 1970)'],
    ["parquet/polars-times.parquet", ["x"], '"stay" (microseconds), "woke" (nanoseconds), "wait" (milliseconds)'],
  ])("the times in %s are features only on request, and their units are named", async (path, features, units) => {
    const unasked = await load(fixture(path));
    expect([unasked.features, unasked.notes.join()]).toEqual([features, expect.not.stringContaining("codes")]);
    const asked = await load(fixture(path), { features: ["stay"] });
    expect(asked.points.coordinates[0] % 86_400e6).toBe(0);
    expect(asked.notes.join()).toContain(units);
  });

  test("lists of numbers are features by default only where there are no others", async () => {
    const alone = await load(fixture("parquet/embeddings.parquet"));
    expect([alone.features, [...alone.points.coordinates]]).toEqual([
      ["embedding[0]", "embedding[1]"],
      [0.5, 1, 2, 3, 4, 5, 6, 7],
    ]);
    expect(alone.notes).toEqual(['Used as vectors: "embedding".']);
    const beside = await load(fixture("parquet/lists.parquet"));
    expect(beside.features).toEqual(["x", "kind=a", "kind=b"]);
    expect(beside.notes.join()).toMatch(
      /"fixed", "whole".* \(lists of numbers, which count only if they are named.*"deep" \(lists or records/,
    );
  });

  test("named lists stand between the numbers and the categories, and a dropped row drops its lists", async () => {
    const settings = { features: ["x", "fixed", "whole"], categorical: ["kind"] };
    const { points, features } = await load(fixture("parquet/lists.parquet"), settings);
    expect(features).toEqual(["x", "fixed[0]", "fixed[1]", "whole[0]", "whole[1]", "whole[2]", "kind=a", "kind=b"]);
    expect([points.firstUnscaled, ...points.coordinates.subarray(16)]).toEqual([1, 8, 6, 7, 7, 8, 9, 1, 0]);
  });

  test.each([
    [{ features: ["ragged"] }, /"ragged" of test.csv has 1 number in row 2 .* and 2 in other rows/],
    [{ features: ["absent"] }, /has no list in row 2/],
    [{ features: ["holed"] }, /has a gap in vector 2, at position 2/],
    [{ features: ["fixd"] }, /Did you mean "fixed"/],
    [{ id: "fixed" }, /holds lists, which only --features/],
  ])("lists with %j are refused", async (settings, message) => {
    await expect(load(fixture("parquet/lists.parquet"), settings)).rejects.toThrow(message);
  });
});

describe("in ARFF, commas are white space", () => {
  const HEAD = "@relation r\n@attribute a numeric\n@attribute b numeric\n@attribute sex {f,m}\n@data\n";

  test("doubled commas change nothing", async () => {
    const text = String(fixture("inputs/doubled-commas.arff"));
    expect(await rowsIn(text)).toEqual(await rowsIn(text.replaceAll(",,", ",")));
  });

  test.each([
    ",1,2,m",
    "1 2,,m",
    "1,2,m,,,",
    "1,,2,m,{3},",
    ",,\n1,2,m",
    "{0,1,1,2,2,m}",
    "{0 1 1 2 2 m}",
    ",{0 1,,1 2, 2 m}",
  ])("%j is one row of three values", async (line) => {
    expect((await rowsIn(HEAD + line)).slice(1)).toEqual([["1", "2", "m"]]);
  });

  test.each(["sex {f m}", "sex {,f,,m}", "sex,{f,m}"])(
    "the first value of %j fills a sparse row",
    async (attribute) => {
      expect((await rowsIn(`${HEAD.replace("sex {f,m}", attribute)}{0 1}`))[1]).toEqual(["1", "0", "f"]);
    },
  );

  test("an empty field is still a gap where the row would otherwise be short", async () => {
    expect((await rowsIn(`${HEAD}1,,m`))[1]).toEqual(["1", "", "m"]);
  });
});
