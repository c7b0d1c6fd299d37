import fc from "fast-check";
import { expect, test } from "vitest";
import { runTrial } from "../../src/experiment/trial.js";
import { parseAlpha } from "../../src/fairlets/constraint.js";
import { holds } from "../../src/trees/guarantees.js";
import { anyFairInstance, pointsOf } from "../support/generate.js";
import { bestFairScore, naivePhi, pairsOf, similarity, sum } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";

const ROUNDING = 1 + 1e-9;
const anySearch = fc.constantFrom("random", "guided");

function trial({ rows, grouping, alpha, seed }, settings) {
  const parameters = {
    ...PAPER_PARAMETERS,
    size: rows.length,
    seed,
    constraint: parseAlpha(alpha),
    stop: "exhaustive",
    inside: "flat",
    ...settings,
  };
  return runTrial({ points: pointsOf(rows), grouping }, parameters);
}

test.each([
  ["average-linkage", 2 / 3, "value"],
  ["densest-cut", 2 / 3 - 0.1, "densest-cut"],
])("%s reaches its share of n·d(V), and φ stays under its ceiling", (tree, share, name) => {
  fc.assert(
    fc.property(anyFairInstance(14), anySearch, (instance, search) => {
      const { rows } = instance;
      const { final, guarantees } = trial(instance, { tree, search });
      expect(final.score * ROUNDING).toBeGreaterThanOrEqual(
        share * (1 - final.phiRatio) * rows.length * naivePhi(rows, [[...rows.keys()]]),
      );
      expect(guarantees.map((each) => [each.name, holds(each)])).toEqual([
        ["phi", true],
        [name, true],
      ]);
    }),
  );
});

test("revenue reaches (1/3)(1 − 2m/n)(n − 2)·s(V)", () => {
  fc.assert(
    fc.property(anyFairInstance(14), anySearch, (instance, search) => {
      const { length } = instance.rows;
      const { final, largestFairlet } = trial(instance, { objective: "revenue", search });
      const similarities = sum(pairsOf(instance.rows).map((pair) => similarity(...pair)));
      expect(final.score * ROUNDING).toBeGreaterThanOrEqual(
        ((1 - (2 * largestFairlet) / length) * (length - 2) * similarities) / 3,
      );
    }),
  );
});

test.each([
  ["value", "average-linkage"],
  ["value", "densest-cut"],
  ["revenue", "average-linkage"],
])(
  "on up to 8 points, the %s of %s lies between its promised share of the best fair tree's and all of it",
  (objective, tree) => {
    fc.assert(
      fc.property(fc.oneof(anyFairInstance(4, 2), anyFairInstance(2, 4)), (instance) => {
        const { final, guarantees, upperBound } = trial(instance, { objective, tree });
        const best = bestFairScore(instance.rows, instance.grouping.groupOf, parseAlpha(instance.alpha).cap, objective);
        expect(best).toBeLessThanOrEqual(upperBound * ROUNDING);
        expect(final.score).toBeLessThanOrEqual(best * ROUNDING);
        expect(final.score * ROUNDING).toBeGreaterThanOrEqual(guarantees.at(-1).promised * best);
      }),
      { numRuns: 60 },
    );
  },
);

test("a guarantee can be broken, from either side", () => {
  expect(holds({ name: "value", promised: 0.66, measured: 0.65 })).toBe(false);
  expect(holds({ name: "phi", promised: 0.01, measured: 0.02 })).toBe(false);
});
