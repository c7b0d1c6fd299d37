import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { createRandom } from "../../src/base/random.js";
import { Bounds } from "../../src/fairlets/bounds.js";
import { parseDelta } from "../../src/fairlets/constraint.js";
import { chanceOf, couldBeChance } from "../../src/own-data/audit/chance.js";
import { Dealer } from "../../src/own-data/audit/shuffles.js";
import { lacks, pythonWith } from "../support/tools.js";

const PYTHON = pythonWith("scipy");

test.skipIf(lacks("SciPy", PYTHON)).each([
  [
    [7, 5, 3],
    [2, 9, 4],
  ],
  [
    [30_000, 900, 69_100],
    [40, 70_000, 29_960],
  ],
])("the groups %j are dealt out as SciPy's hypergeometric distribution says", (totals, sizes) => {
  const rows = totals.reduce((sum, each) => sum + each);
  const [dealer, random] = [new Dealer(totals, rows), createRandom("test", 0)];
  const tables = Array.from({ length: 4_000 }, () => Array.from(dealer.deal(sizes, random), (counts) => [...counts]));
  for (const table of tables.slice(0, 50))
    expect(totals.map((_, group) => table.reduce((sum, counts) => sum + counts[group], 0))).toEqual(totals);
  // This is the greatest gap between a cell's distribution function and the true one. By chance it stays under 0.035.
  const script = `import json, sys, numpy, scipy.stats
tables, totals, sizes = map(numpy.array, json.load(sys.stdin))
gap = lambda cells, own, size: max(abs((cells <= k).mean() - scipy.stats.hypergeom.cdf(k, totals.sum(), own, size)) for k in numpy.unique(cells)[::1 + len(set(cells)) // 20])
print(max(gap(tables[:, c, g], totals[g], sizes[c]) for c in range(3) for g in range(3)))`;
  expect(Number(execFileSync(PYTHON, ["-c", script], { input: JSON.stringify([tables, totals, sizes]) }))).toBeLessThan(
    0.035,
  );
});

test("the p-value of two clusters is near that of Fisher's exact test", () => {
  // Under delta 0, the rows off grow with the gap from 5 of 10. Fisher's two-sided p-values are 0.179, 0.023 and 0.00001.
  const chanceWith = (own) =>
    chanceOf(
      [
        [own, 10 - own],
        [10 - own, own],
      ],
      new Bounds(parseDelta(0), [10, 10]),
      new Dealer([10, 10], 20),
      0,
    );
  const [mild, strong, total] = [7, 8, 10].map(chanceWith);
  expect(Math.abs(mild.pValue - 0.179)).toBeLessThan(0.04);
  expect(Math.abs(strong.pValue - 0.023)).toBeLessThan(0.015);
  expect(total.pValue).toBe(0.001);
  expect([chanceWith(5), mild, strong].map(couldBeChance)).toEqual([undefined, true, false]);
});
