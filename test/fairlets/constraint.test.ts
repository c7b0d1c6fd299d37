import fc from "fast-check";
import { expect, test } from "vitest";
import {
  automaticCap,
  formatConstraint,
  parseAlpha,
  parseBalance,
  requireFeasible,
  truncationAdvice,
} from "../../src/fairlets/constraint.js";
import { fraction, simplestBetween } from "../../src/fairlets/fraction.js";
import { expectSoundOrRefused } from "../support/refusal.js";

test.each([
  [0.4, 2, 5],
  ["1/3", 1, 3],
  [" 2 / 6 ", 1, 3],
  [1 / 3, 1, 3],
  [0.3333, 3333, 10000],
  ["1", 1, 1],
])("alpha %j is exactly %i/%i", (written, numerator, denominator) => {
  expect(parseAlpha(written).cap).toEqual({ numerator, denominator });
});

test("a balance is a cap, whichever way round it is written", () => {
  expect(["1:3", "3:1", "2:6"].map((each) => parseBalance(each).cap)).toEqual(Array(3).fill(fraction(3, 4)));
});

test("mangled text gives a fraction in (0, 1] or a clear error", () => {
  const mangled = fc.oneof(
    fc.string({ unit: fc.constantFrom(..."0123456789/:.e- %x") }),
    fc.double(),
    fc.string({ unit: "binary" }),
  );
  fc.assert(
    fc.property(mangled, fc.constantFrom(parseAlpha, parseBalance), (written, parse) => {
      expectSoundOrRefused(
        () => parse(written).cap,
        (cap) =>
          [cap.numerator, cap.denominator].every(Number.isSafeInteger) &&
          cap.numerator >= 1 &&
          cap.numerator <= cap.denominator,
      );
    }),
    { numRuns: 3000 },
  );
});

test("the simplest fraction in a range is the first that a search by denominator finds", () => {
  const anyShare = fc
    .tuple(fc.integer({ min: 1, max: 200 }), fc.nat(200))
    .map(([part, rest]) => fraction(part, part + rest));
  fc.assert(
    fc.property(anyShare, anyShare, (...ends) => {
      const [low, high] = ends.sort((a, b) => a.numerator * b.denominator - b.numerator * a.denominator);
      const lowest = (denominator) => Math.ceil((low.numerator * denominator) / low.denominator);
      let denominator = 1;
      while (lowest(denominator) * high.denominator > high.numerator * denominator) denominator++;
      expect(simplestBetween(low, high)).toEqual(fraction(lowest(denominator), denominator));
    }),
  );
});

test("0.3333 is less than 1/3, and the messages say so where it matters", () => {
  expect(() => requireFeasible([5, 5, 5], ["a", "b", "c"], parseAlpha(0.3333))).toThrow(
    /0.3333 is less than 1\/3: write 1\/3/,
  );
  expect(truncationAdvice([32, 24, 22, 22], parseAlpha(0.3333))).toMatch(/1\/3 needs only 3/);
  expect(truncationAdvice([32, 24, 22, 22], parseAlpha(0.4))).toBeUndefined();
});

test("a balance is refused for more than two colours", () => {
  expect(() => requireFeasible([5, 5, 5], ["a", "b", "c"], parseBalance("1:2"))).toThrow(/two groups.*Use alpha/);
});

test("the default constraint is tight, and keeps fairlets small", () => {
  const chosen = [
    [50, 50],
    [9782, 20380],
    [10, 90],
    [30, 25, 25, 20],
  ].map((counts) => formatConstraint(automaticCap(counts)));
  expect(chosen).toEqual(["alpha 1/2", "alpha 5/7", "alpha 0.9", "alpha 1/3"]);
});
