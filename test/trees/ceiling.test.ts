import fc from "fast-check";
import { expect, test } from "vitest";
import { runTrial } from "../../src/experiment/trial.js";
import { plainTree } from "../../src/trees/assemble.js";
import { ceilingOf } from "../../src/trees/ceiling.js";
import { OBJECTIVES, proximityOf, scoreOf } from "../../src/trees/objectives.js";
import { anyRows, gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { distance, pairsOf, relativeGap, sum } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";

/** Each pair meets in a cluster of itself and every point that is closer than its partner to either of the two. */
function naiveCeilings(rows) {
  const gaps = rows.map((row) => rows.map((other) => distance(row, other)));
  const pairs = pairsOf([...rows.keys()]).map(([first, second]) => {
    const gap = gaps[first][second];
    const size =
      2 +
      rows.filter(
        (_, third) => third !== first && third !== second && Math.min(gaps[first][third], gaps[second][third]) < gap,
      ).length;
    return { gap, size };
  });
  return {
    value: sum(pairs.map(({ gap, size }) => gap * size)),
    revenue: sum(pairs.map(({ gap, size }) => (rows.length - size) / (1 + gap))),
    cost: sum(pairs.map(({ gap, size }) => size / (1 + gap))),
  };
}

function measured(rows, objective) {
  const plain = plainTree(pointsOf(rows), proximityOf(objective));
  return { plain: scoreOf(plain, objective), ...ceilingOf(pointsOf(rows), plain, objective) };
}

test("the ceiling of a few points is exact", () => {
  fc.assert(
    fc.property(anyRows(30, 1, ["smooth", "skewed"]), fc.constantFrom(...OBJECTIVES), (rows, objective) => {
      const { score, standardError } = measured(rows, objective);
      expect(standardError).toBe(0);
      expect(relativeGap(score, naiveCeilings(rows)[objective])).toBeLessThan(1e-10);
    }),
    { numRuns: 60, seed: 1 },
  );
});

test("an estimate is as near the exact ceiling as its standard error says, which is under 0.1 points", () => {
  const errors = [0, 1, 2, 3, 4, 5].flatMap((seed) => {
    const rows = gaussianRows(230, 3, seed).map((row) => row.map((value) => (seed % 2 ? Math.exp(value) : value)));
    const exact = naiveCeilings(rows);
    return OBJECTIVES.map((objective) => {
      const { plain, score, standardError } = measured(rows, objective);
      expect(standardError / plain).toBeLessThan(0.001);
      return (score - exact[objective]) / standardError;
    });
  });
  const spread = Math.sqrt(sum(errors.map((error) => error ** 2)) / errors.length);
  expect(spread).toBeGreaterThan(0.5);
  expect(spread).toBeLessThan(1.6);
});

test.each([30, 400])(
  "where a tree has no regrets, as on %i points at two places, its score is the ceiling",
  (count) => {
    for (const objective of OBJECTIVES) {
      const { plain, score } = measured(
        Array.from({ length: count }, (_, point) => [point % 2]),
        objective,
      );
      expect(relativeGap(score, plain)).toBeLessThan(1e-12);
    }
  },
);

test("a trial stores the ceiling of its own points and objective, whatever ran before it", () => {
  for (const seed of [0, 1, 0]) {
    const rows = gaussianRows(200, 2, seed);
    for (const objective of OBJECTIVES) {
      const sample = { points: pointsOf(rows), grouping: groupingOf([100, 100]) };
      const { baselineScore, ceiling } = runTrial(sample, { ...PAPER_PARAMETERS, objective });
      expect({ plain: baselineScore, ...ceiling }).toEqual(measured(rows, objective));
    }
  }
});
