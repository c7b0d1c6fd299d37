import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { largestOf } from "../../src/base/arrays.js";
import { setSizes } from "../../src/base/partition.js";
import { runTrial } from "../../src/experiment/trial.js";
import { automaticCap, parseAlpha, parseDelta, rareGroupAdvice } from "../../src/fairlets/constraint.js";
import { phiOf } from "../../src/fairlets/phi.js";
import { anyFairInstance, gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { load } from "../support/load.js";
import { leavesOf, sum } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";
import { decompose, fairTree } from "../support/pipeline.js";
import { lacks, pythonWith } from "../support/tools.js";

const fairletsBy = (search, sample, constraint, more = {}) =>
  decompose({ ...PAPER_PARAMETERS, ...sample, search, constraint, ...more }).fairlets;
const sampleOf = (counts, seed = 0) => ({
  points: pointsOf(gaussianRows(sum(counts), 2, seed)),
  grouping: groupingOf(counts, seed),
});

function flatRatios(search, sample, constraint) {
  return ["value", "revenue"].map((objective) => {
    const { flatScore, baselineScore } = runTrial(sample, { ...PAPER_PARAMETERS, search, constraint, objective });
    return flatScore / baselineScore;
  });
}

test.each(["adaptive", "guided", "random"])("under delta, every cluster of a %s tree is in proportion", (search) => {
  fc.assert(
    fc.property(
      anyFairInstance(40, 5),
      fc.nat(19),
      fc.constantFrom("average-linkage", "ward"),
      (instance, slack, tree) => {
        const { rows, counts, grouping, seed } = instance;
        const constraint = parseDelta(`${slack}/20`);
        const built = fairTree(pointsOf(rows), grouping, { constraint, search, tree, seed, objective: "value" });
        const leaves = leavesOf(built.tree);
        const above = [...built.tree.left.keys()].slice(built.tree.insideMerges);
        expect(leaves.at(-1)).toEqual([...rows.keys()]);
        for (const cluster of above.flatMap((merge) => [
          leaves[built.tree.left[merge]],
          leaves[built.tree.right[merge]],
        ])) {
          counts.forEach((total, group) => {
            const own = cluster.filter((point) => grouping.groupOf[point] === group).length * rows.length;
            expect(own * 20).toBeGreaterThanOrEqual((20 - slack) * total * cluster.length);
            expect(own * (20 - slack)).toBeLessThanOrEqual(20 * total * cluster.length);
          });
        }
      },
    ),
    { numRuns: 50 },
  );
});

describe.each(["guided", "adaptive"])("under a tight cap, the %s search", (search) => {
  test("makes as many fairlets as the paper's for three nearly equal colours", () => {
    expect(fairletsBy(search, sampleOf([401, 400, 400]), parseAlpha(0.34)).count).toBe(369);
  });

  test("has neither markedly fewer or larger fairlets than the paper's", () => {
    const nearEqual = fc
      .constantFrom(2, 3, 4, 5, 10, 20)
      .chain((colors) => fc.array(fc.nat(3), { minLength: colors, maxLength: colors }))
      .map((extras) => extras.map((extra) => Math.floor(600 / extras.length) + extra));
    fc.assert(
      fc.property(nearEqual, fc.boolean(), fc.nat(), (counts, isDefault, seed) => {
        const tight = parseAlpha(Math.ceil((100 * Math.max(...counts)) / sum(counts) + 0.5) / 100);
        const [sample, constraint] = [sampleOf(counts, seed), isDefault ? automaticCap(counts) : tight];
        const [ours, paper] = [search, "random"].map((each) => fairletsBy(each, sample, constraint));
        // The adaptive search trades fairlets for a better tree: a tenth on average, and up to a fifth by the seed.
        expect(ours.count).toBeGreaterThanOrEqual((search === "guided" ? 0.9 : 0.8) * paper.count);
        expect(largestOf(setSizes(ours))).toBeLessThan(2 * largestOf(setSizes(paper)));
        // The adaptive search does not aim at φ, of which one outsize fairlet can hold most.
        if (search === "guided") expect(phiOf(sample.points, ours)).toBeLessThan(1.1 * phiOf(sample.points, paper));
      }),
      { numRuns: 16 },
    );
  });

  const python = pythonWith("scipy");
  // The adaptive search shares its kicks among its starts, and picks one by its tree.
  const excess = search === "guided" ? 4 : 6;
  test.skipIf(lacks("SciPy", python))(`pairs points within ${excess}% of the optimal matching`, () => {
    const sample = sampleOf([300, 300]);
    const script = `import json, sys, scipy.optimize, scipy.spatial
lengths = scipy.spatial.distance.cdist(*json.load(sys.stdin))
print(lengths[scipy.optimize.linear_sum_assignment(lengths)].sum())`;
    const rows = gaussianRows(600, 2);
    const input = JSON.stringify([0, 1].map((group) => rows.filter((_, at) => sample.grouping.groupOf[at] === group)));
    const least = Number(execFileSync(python, ["-c", script], { input }));
    expect(phiOf(sample.points, fairletsBy(search, sample, parseAlpha(0.5)))).toBeLessThan((1 + excess / 100) * least);
  });
});

describe("the adaptive search", async () => {
  const towns = await load(readFileSync("data/two-towns.csv"), { protected: "group" });

  test.each([
    [0.6, 0.85, 0.78],
    [0.7, 0.92, 0.88],
    [0.9, 0.995, 0.995],
  ])("uses a cap of %d on two towns", (alpha, value, revenue) => {
    const ratios = flatRatios("adaptive", towns, parseAlpha(alpha));
    expect([ratios[0] > value, ratios[1] > revenue]).toEqual([true, true]);
  });

  const noise = gaussianRows(900, 12);
  test.each(
    Object.entries({
      "nine towns": (at) => [
        [noise[at][0] + 20 * (at % 3), noise[at][1] + 20 * Math.floor((at % 9) / 3)],
        at % 45 < 9 ? (at + 1) % 3 : at % 3,
      ],
      "a gradient": (at) => [[at / 50, noise[at][0]], +(noise[at][1] < (at - 450) / 600)],
      "twelve dimensions": (at) => [noise[at].map((value) => value + 4 * (at % 2)), +(at % 10 < 2) ^ (at % 2)],
      duplicates: (at) => [[at % 6], +(at % 30 < 6) ^ (at % 2)],
    }),
  )("beats the guided search on %s", (_name, pointAt) => {
    const made = noise.map((_, at) => pointAt(at));
    const groupOf = Int32Array.from(made, ([, color]) => color);
    const sample = {
      points: pointsOf(made.map(([row]) => row)),
      grouping: { groupOf, names: [...new Set(groupOf)].map(String) },
    };
    const [ours, guided] = ["adaptive", "guided"].map((search) => flatRatios(search, sample, parseAlpha(0.8)));
    expect(ours[1]).toBeGreaterThan(Math.max(0.97, guided[1] + 0.01));
  });

  test("gives up no more fairlets than leaves the clusters that are wanted", () => {
    expect(fairletsBy("adaptive", towns, parseAlpha(0.9)).count).toBeLessThan(400);
    for (const fewestFairlets of [400, 555, 700]) {
      const { count } = fairletsBy("adaptive", towns, parseAlpha(0.9), { fewestFairlets });
      expect([count >= fewestFairlets, count < 800]).toEqual([true, true]);
    }
    expect(fairletsBy("adaptive", towns, parseAlpha(0.9), { fewestFairlets: 900 }).count).toBe(800);
  });
});

test("the guided search makes more fairlets than the paper's shapes, where halving does", () => {
  const counts = ["guided", "random"].map((search) => fairletsBy(search, sampleOf([65, 135]), parseAlpha("5/7")).count);
  expect(counts[0]).toBeGreaterThan(1.15 * counts[1]);
});

test("a rare colour under delta is named, with the size that it forces", () => {
  expect(rareGroupAdvice([990, 10], ["many", "few"], parseDelta(0.2))).toMatch(
    /"few" is only \d+ of the [\d,]+ rows.*at least 80.*--min-group/,
  );
  expect(rareGroupAdvice([700, 300], ["many", "few"], parseDelta(0.2))).toBeUndefined();
});
