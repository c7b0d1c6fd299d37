import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { range } from "d3-array";
import { describe, expect, test } from "vitest";
import { formatMessage } from "../../src/base/messages.js";
import { openArrayFile } from "../../src/datasets/arrays/array-file.js";
import { definitionSchema } from "../../src/datasets/definition.js";
import { DatasetLoader, dataFile } from "../../src/datasets/loader.js";
import { fingerprintOf } from "../../src/experiment/plan/planned-dataset.js";
import { checkedMatrix } from "../../src/geometry/checked-matrix.js";
import { Folder } from "../support/command.js";
import { gaussianRows } from "../support/generate.js";
import { load } from "../support/load.js";

const TABLE = "id,number,sex\na,17,f\nb,5,m\nc,30,?\nd,8,m\n";
const [IDS, NUMBERS, COUNTING] = [[..."abcd"], [17, 5, 30, 8], [0, 1, 2, 3]];
const SQUARE = [
  [0, 1.5, 2, 3],
  [1.5, 0, 4, 5],
  [2, 4, 0, 6],
  [3, 5, 6, 0],
];
const CONDENSED = [1.5, 2, 3, 4, 5, 6];
/** The table's third row has no group, and is dropped. */
const KEPT_CELLS = [0, 1.5, 3, 1.5, 0, 5, 3, 5, 0];
const VECTORS = [
  [1.5, -2],
  [3, 4.5],
  [5, 6],
  [7, 8],
];
const KEPT_COORDINATES = [1.5, -2, 3, 4.5, 7, 8];
const SHUFFLE = [3, 0, 2, 1];

const textOf = (rows, separator = ",") => rows.map((row) => `${row.join(separator)}\n`).join("");
const named = (rows, names) => rows.map((row, at) => [names[at], ...row]);
const framed = (rows, names, columns = names, corner = "") => [[corner, ...columns], ...named(rows, names)];
const shuffled = (list) => SHUFFLE.map((at) => list[at]);
const withCell = (rows, row, column, value) => rows.with(row, rows[row].with(column, value));

function npyOf(shape, values = [], isFortranOrder = false) {
  const header = `{'descr': '<f8', 'fortran_order': ${isFortranOrder ? "True" : "False"}, 'shape': (${shape},), }`
    .padEnd(117)
    .concat("\n");
  const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1");
  return Buffer.concat([start, Buffer.from(Float64Array.from(values).buffer)]);
}

const definitionOf = (kind, settings) =>
  definitionSchema.parse({ name: "test", file: "t.csv", protected: "sex", [kind]: "array", ...settings });

async function read(kind, content, settings = {}, table = TABLE) {
  const folder = new Folder({ array: Array.isArray(content) ? textOf(content) : content });
  const definition = definitionOf(kind, settings);
  const file = { ...dataFile("t.csv", Buffer.from(table)), array: openArrayFile(definition, folder.root) };
  const dataset = await new DatasetLoader().load(file, definition);
  return { ...dataset, notes: dataset.notes.map(formatMessage).join("\n") };
}

const cellsOf = async (...given) => [...(await read("distances", ...given)).points.matrix.cells];

describe("a matrix", () => {
  test.each([
    ["as .npy", npyOf([4, 4], SQUARE.flat())],
    ["as condensed .npy", npyOf([6], CONDENSED)],
    [
      "from numpy.savetxt",
      `# a header\n${textOf(
        SQUARE.map((row) => row.map((cell) => cell.toExponential(18))),
        " ",
      )}`,
    ],
    ["gzipped", gzipSync(textOf(SQUARE))],
    ["in UTF-16, with tabs", Buffer.from(`\ufeff${textOf(SQUARE, "\t")}`, "utf16le")],
    ["with a separator at each line's end", textOf(SQUARE).replaceAll("\n", ",\r\n")],
    ["with an empty diagonal", SQUARE.map((row) => row.map((cell) => cell || ""))],
    ["from pandas", framed(SQUARE, COUNTING)],
    ["from pandas, without the index", [COUNTING, ...SQUARE]],
    ["from pandas, without the header", named(SQUARE, COUNTING)],
    ["from R's write.csv2", textOf(framed(SQUARE, ['"w;"', '"x"', '"y"', '"z"']), ";").replaceAll(".", ",")],
    [
      "from R's write.table",
      textOf(
        [
          IDS.map((id) => `"${id} x"`),
          ...named(
            SQUARE,
            IDS.map((id) => `"${id} x"`),
          ),
        ],
        " ",
      ),
    ],
    ["condensed in a row", [CONDENSED]],
    ["condensed in a column", CONDENSED.join("\n")],
    [
      "condensed in a pandas Series",
      framed(
        CONDENSED.map((cell) => [cell]),
        [...CONDENSED.keys()],
        [0],
      ),
    ],
  ])("%s gives the kept rows' distances", async (_form, content) => {
    expect(await cellsOf(content)).toEqual(KEPT_CELLS);
  });

  test("of whole numbers that begins with 0, 1, 2, 3 has no header", async () => {
    const path = COUNTING.map((row) => COUNTING.map((column) => Math.abs(row - column)));
    expect(await cellsOf(path)).toEqual([0, 1, 3, 1, 0, 2, 3, 2, 0]);
    await expect(cellsOf(path, {}, "sex\nf\nm\nm\n")).rejects.toThrow(/has 4 rows of 4 numbers, and t.csv has 3/);
  });

  test("is read whole across the pieces of a long file, also from one line", async () => {
    const points = gaussianRows(600, 1).flat();
    const square = points.map((first) => points.map((second) => Math.abs(first - second)));
    const table = `sex\n${"f\nm\n".repeat(300)}`;
    for (const text of [
      textOf(square).replaceAll("\n", "\r\n"),
      square.flatMap((row, at) => row.slice(at + 1)).join(" "),
    ])
      expect((await cellsOf(text, {}, table)).join() === square.join()).toBe(true);
  });

  const SHUFFLED = shuffled(SQUARE).map(shuffled);
  test.each([
    ["--id", framed(SHUFFLED, shuffled(IDS)), { id: "id" }],
    ["ids that are numbers", framed(SHUFFLED, shuffled(NUMBERS), shuffled(NUMBERS), "number"), { id: "number" }],
    ["the column that has them", framed(SHUFFLED, shuffled(IDS)), {}],
    ["its header alone", framed(SHUFFLED, COUNTING, shuffled(IDS)), { id: "id" }],
    ["its rows and its columns apart", framed(shuffled(SQUARE), shuffled(IDS), IDS), { id: "id" }],
  ])("with names in another order is matched by %s", async (_how, content, settings) => {
    const { points, notes } = await read("distances", content, settings);
    expect([[...points.matrix.cells], notes]).toEqual([KEPT_CELLS, expect.stringMatching(/in another order/)]);
  });

  test("whose names could be ids or positions is refused", async () => {
    const table = "id,sex\n1,f\n0,m\n2,f\n3,m\n";
    await expect(cellsOf(framed(SQUARE, COUNTING), { id: "id" }, table)).rejects.toThrow(/ids or only positions/);
  });

  test.each([
    [framed(SQUARE, [..."abce"]), /no row named "d", which is an id/],
    [framed(withCell(SQUARE, 3, 1, 7), IDS), /not symmetric: row "b", column "d" is 5, and row "d", column "b" is 7/],
    [withCell(SQUARE, 0, 3, "N/A"), /counting from 1\) has a gap at row 1, column 4/],
    [withCell(SQUARE, 0, 3, "far"), /has a gap at row 1, column 4/],
    [withCell(SQUARE, 1, 3, "inf"), /the value Infinity at row 2, column 4/],
    [withCell(SQUARE, 1, 3, "far"), /Line 2 of .* has "far" in field 4/],
    [[[9000, 2, -1, 4, 5, 6]], /negative distances: row 4, column 1 is -1/],
    [withCell(SQUARE, 0, 0, 1), /looks like similarities.*row 1, column 1 is 1.*--similarities/],
    [SQUARE.with(2, [2, 4, 0]), /Line 3 of .* has 3 fields where the row above has 4/],
    [VECTORS, /4 rows of 2 numbers.*4 by 4, or 6 numbers.*--vectors/],
    ["", /is empty/],
    [`PK\x03\x04${"\0".repeat(26)}indices.npy`, /\.npz.*toarray/],
    [gzipSync(textOf(SQUARE)).subarray(0, 30), /damaged gzip file/],
  ])("with fault %# is refused", async (content, message) => {
    await expect(cellsOf(content, { id: "id" })).rejects.toThrow(message);
  });

  test("may differ from its transpose in the last decimal, but not by more, nor by a whole number", async () => {
    const withPair = (own, mirrored, far = 1) =>
      withCell(withCell(withCell(withCell(SQUARE, 0, 1, own), 1, 0, mirrored), 1, 3, far), 3, 1, far);
    expect((await cellsOf(withPair(0.12, 0.13)))[1]).toBe(0.125);
    for (const content of [withPair(0.12, 0.14), withPair(3, 4, 100)])
      await expect(cellsOf(content)).rejects.toThrow(/not symmetric/);
  });

  test("of similarities is measured from the greatest among the kept rows, whatever a dropped row holds", async () => {
    const { matrix } = (await read("similarities", withCell(withCell(SQUARE, 2, 0, "NaN"), 0, 0, 9))).points;
    expect([matrix.greatestSimilarity, ...matrix.cells]).toEqual([5, 0, 3.5, 2, 3.5, 0, 0, 2, 0, 0]);
  });

  test("of similarities is refused if its greatest would round most of the others away", async () => {
    const WORDS = { name: "links.npy", cellName: (row, column) => `[${row}, ${column}]` };
    const withLink = (weight) =>
      range(6).map((i) => range(6).map((j) => (i + j === 1 ? weight : +(Math.abs(i - j) === 1))));
    const cellsWith = (weight) =>
      checkedMatrix(Float64Array.from(withLink(weight).flat()), 6, "similarities", WORDS).cells;
    expect(() => cellsWith(1e16)).toThrow(/links.npy, \[0, 1\] is 10000000000000000.*lost to rounding.*log\(1 \+ s\)/);
    expect([...cellsWith(1e9).subarray(12, 18)]).toEqual([1e9, 1e9 - 1, 0, 1e9 - 1, 1e9, 1e9]);
  });

  test("that looks like the other kind is refused", async () => {
    const graph = [[1, 0, 0, 0, 0, 1]];
    const cases = [
      ["distances", graph],
      ["similarities", [0, 1, 9, 10].map((x, _, all) => all.map((y) => Math.abs(x - y)))],
      ["similarities", graph],
      ["distances", SQUARE],
    ];
    const notes = await Promise.all(cases.map((each) => read(...each).then(() => "", String)));
    expect(notes.map((text) => /(--\w+)/.exec(text)?.[1])).toEqual([
      "--similarities",
      "--distances",
      undefined,
      undefined,
    ]);
  });

  test("that is too large is refused from its first rows, or by its size in bytes", async () => {
    await expect(cellsOf(`${"0,".repeat(8001)}0\n`.repeat(3))).rejects.toThrow(/over the limit of 8,000 rows/);
    const folder = new Folder({ array: "" });
    truncateSync(folder.path("array"), 1_700_000_001);
    expect(() => openArrayFile(definitionOf("distances"), folder.root)).toThrow(/1,700,000,000 bytes/);
  });

  test("is in the fingerprint, with its greatest similarity", async () => {
    const cases = [
      ["distances", [[1, 1, 2, 1, 0, 1]]],
      ["distances", [[1, 1, 3, 1, 0, 1]]],
      // These two give the distances of the first.
      ["similarities", [[1, 1, 0, 1, 2, 1]]],
      ["similarities", [[2, 1, 1, 1, 3, 1]]],
    ];
    const fingerprints = await Promise.all(cases.map(async (each) => fingerprintOf(await read(...each))));
    expect(new Set(fingerprints).size).toBe(cases.length);
  });
});

describe("vectors", () => {
  test.each([
    ["as .npy in Fortran's order", npyOf([4, 2], [1.5, 3, 5, 7, -2, 4.5, 6, 8], true)],
    ["from numpy.savetxt", textOf(VECTORS, " ")],
    ["from pandas", framed(VECTORS, COUNTING, [0, 1])],
    ["from pandas, without the index", [[0, 1], ...VECTORS]],
    ["from pandas, without the header", named(VECTORS, COUNTING)],
    ["with shuffled ids", framed(shuffled(VECTORS), shuffled(NUMBERS), ["x", "y"], "number")],
    ["with a gap in the dropped row", withCell(VECTORS, 2, 0, "")],
  ])("%s give the kept rows' points, and the table's numbers are no features", async (_form, content) => {
    const { points, isMatrix } = await read("vectors", content, { id: "number" });
    expect([points.dimensions, isMatrix, ...points.coordinates]).toEqual([2, undefined, ...KEPT_COORDINATES]);
  });

  test("need only a column of groups, where a space parts nothing and a blank line is a missing group", async () => {
    const { points, grouping, features } = await read("vectors", VECTORS, {}, "sex\nnot said\nm\n\nm\n");
    expect([grouping.names, features, [...points.coordinates]]).toEqual([
      ["not said", "m"],
      ["vector[0]", "vector[1]"],
      KEPT_COORDINATES,
    ]);
  });

  test.each([
    [VECTORS.slice(1), /has 3 vectors, and t.csv has 4 data rows/],
    [[[0, 1], ...VECTORS.slice(0, 3)], /has 3 vectors/],
    [npyOf([2, 4], VECTORS.flat()), /may need transposing/],
    [withCell(VECTORS, 3, 1, "nan"), /a gap in vector 4, at position 2/],
    [npyOf([4, 4097], Array(4 * 4097).fill(1)), /limit of 4,096 features/],
  ])("with fault %# are refused", async (content, message) => {
    await expect(read("vectors", content)).rejects.toThrow(message);
  });
});

describe("a table of another shape", () => {
  const sexOf = (at) => "fm"[at % 2];
  const withSex = ([header, ...rows]) => textOf([[...header, "sex"], ...rows.map((row, at) => [...row, sexOf(at)])]);
  const said = (text) =>
    load(text).then(
      ({ notes }) => notes.join(),
      ({ message }) => message,
    );
  const edges = Array.from({ length: 24 }, (_, at) => [at % 12, (at + 1 + (at >> 3)) % 12]);

  test.each([
    [withSex(framed(SQUARE, NUMBERS)), "a distance matrix"],
    [textOf(framed(SQUARE, IDS)), "a distance matrix"],
    [withSex([["a", "b", "weight"], ...edges.map((edge) => [...edge, 0.5])]), "an edge list"],
    [textOf([["a", "b"], ...edges.map((edge) => edge.map((node) => `n${node}`))]), "an edge list"],
    [
      withSex([
        ["Source", "Target"],
        [10, 70],
        [70, 300],
      ]),
      "an edge list",
    ],
  ])("is told what it looks like, in case %#", async (text, shape) => {
    expect(await said(text)).toMatch(new RegExp(`looks like ${shape}.*--distances or --similarities`));
  });

  test("is told apart from a square of features, and from two columns of scores", async () => {
    const scores = [...edges, [3, 3]];
    for (const rows of [
      [IDS, ...withCell(SQUARE, 3, 2, 7)],
      [["a", "b"], ...scores],
      [["a", "b"], ...edges.map((edge) => edge.map((each) => each + 60))],
    ])
      expect(await said(withSex(rows))).not.toMatch("this looks like");
  });
});
