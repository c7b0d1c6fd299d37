import { expect, test } from "vitest";
import { SECONDS } from "../../src/report/arms/columns.js";
import { winsOverFirst } from "../../src/report/arms/findings.js";
import { blocksOf, differenceOf, isWin } from "../../src/results/arms.js";

const cellOf = (method, times) => ({
  method,
  parameters: { objective: "value" },
  finished: times.flatMap((search, seed) =>
    search === undefined
      ? []
      : {
          parameters: { seed, objective: "value" },
          measurements: { seconds: { search, tree: 0 }, final: { score: 1 }, baselineScore: 1, audits: { fair: {} } },
        },
  ),
});
const caseOf = (label, arms) => ({ label, cells: Object.entries(arms).map((arm) => cellOf(...arm)) });

test("a difference is paired by seed, and has Student's interval", () => {
  const cases = [caseOf("x", { ours: [100, 200, 300, 400], theirs: [99, 198, 297, undefined] })];
  const difference = differenceOf(cases, "theirs", "ours", SECONDS);
  expect(difference.mean).toBe(-2);
  expect(difference.margin).toBeCloseTo(4.302653 / Math.sqrt(3), 5);
  expect(
    [difference, { mean: -3, margin: 2 }, { mean: 3, margin: 2 }, { mean: -3 }].map((each) => isWin(each, SECONDS)),
  ).toEqual([false, true, false, false]);
});

test("means stand side by side only over cases that the same arms ran, and a rival's wins are named", () => {
  const cases = [
    caseOf("x", { ours: [5, 6], theirs: [] }),
    caseOf("y", { ours: [5, 6], theirs: [4, 5] }),
    caseOf("z", { ours: [5, 6], theirs: [7, 8] }),
  ];
  const arms = ["ours", "theirs"];
  expect(blocksOf(cases, arms).map((block) => [block.arms, block.cases.length])).toEqual([
    [arms, 2],
    [["ours"], 1],
  ]);
  expect(winsOverFirst({ arms, cases })).toEqual([
    "“theirs”, of 2 shared cases, has the better time in 1 (most on y: 4.5 s against 5.5 s).",
  ]);
});
