import fc from "fast-check";
import { expect, test } from "vitest";
import { readDelimited } from "../../src/datasets/table/delimited.js";
import { headOf } from "../../src/datasets/table/grid.js";
import { markOf, parseNumber } from "../../src/datasets/table/numbers.js";

test("a plain number is read as Number reads it", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,18}(\.\d{0,18})?$/), (text) => {
      expect(parseNumber(text, ".")).toBe(Number(text));
    }),
    { numRuns: 3_000 },
  );
  const marks = { "-7": "either", "0.123": ".", "1.234": "ambiguous", "1.2345": ".", "1.2.3": "text", "-": "text" };
  expect(Object.fromEntries(Object.keys(marks).map((text) => [text, markOf(text)]))).toEqual(marks);
});

test("text that needs no quotation marks is split as the CSV parser would", async () => {
  const quoted = ['""', '"b"', '" b "', '"b,c"', '"b;c"', '"b\nc"', '"'];
  const bare = [..."a1é ,,;;\t\t\n\n\u00a0"];
  const text = fc.oneof(
    fc.string({ unit: fc.constantFrom(...bare), maxLength: 40 }),
    fc.string({ unit: fc.constantFrom(...bare, ...quoted), maxLength: 8 }),
  );
  await fc.assert(
    fc.asyncProperty(text, fc.constantFrom(",", ";", "\t"), async (body, delimiter) => {
      // The second head has a quotation mark inside its field, so it always needs the parser.
      const [split, parsed] = await Promise.all(
        ["x", 'x"y'].map((head) =>
          readDelimited({ name: "f", bytes: Buffer.from(`${head}\n${body}`) }, delimiter).then(
            ({ rows, lines }) => [headOf(rows, 99).slice(1), lines],
            (error) => error.message,
          ),
        ),
      );
      expect(split).toEqual(parsed);
    }),
    { numRuns: 3_000 },
  );
});
