import { beforeAll, expect, test } from "vitest";
import { readManifests } from "../../src/experiment/store/manifest.js";
import { Store } from "../../src/experiment/store/store.js";
import { checkExpected, largestZFor } from "../../src/results/expected.js";
import { practicalityClaim, priceClaim, unfairnessClaim, verdictWordsOf } from "../../src/results/findings/claims.js";
import { answerOf, terminalVerdictOf } from "../../src/results/findings/reproduction.js";
import { compareWithPaper, followsProtocol, readPublished, zScore } from "../../src/results/paper-comparison.js";
import { loadExperiments } from "../../src/results/results.js";
import { fittedExponent } from "../../src/results/statistics.js";
import { Folder } from "../support/command.js";
import { storeMockReproduction } from "../support/paper-results.js";

const five = (mean, std) => ({ mean, std, values: Array(5).fill(mean) });
let experiments;
const copyOf = (name) => structuredClone(experiments.find(({ manifest }) => manifest.name === name));

beforeAll(async () => {
  const { root } = new Folder();
  await storeMockReproduction(root);
  const store = new Store(root);
  experiments = await loadExperiments(readManifests(root), { get: (key) => store.result(key) });
});

test("z follows the rule: rounding is forgiven, and a population deviation is corrected", () => {
  expect(zScore(five(99.5, 0.2), { mean: "99.00", std: "0.40" })).toBeCloseTo(
    0.495 / Math.sqrt(0.04 / 5 + 0.2 / 5),
    12,
  );
  expect(zScore(five(2.7e-2, 1e-3), { mean: "2.5e-2", std: "" })).toBeCloseTo(1.5e-3 / Math.sqrt(2e-6 / 5), 9);
  expect(zScore(five(100.04, 0), { mean: "100.0", std: "0" })).toBe(0);
});

test("all 216 cells get a verdict, and it follows our numbers", () => {
  const experiment = copyOf("table-2");
  const verdictAt = (mean) => {
    experiment.conditions.find(({ parameters }) => parameters.size === 400).spreads.ratio_initial = five(mean, 0.005);
    return compareWithPaper([experiment])[0].verdict;
  };
  expect(readPublished()[0]).toMatchObject({ table: "2", size: "400", mean: "88.17" });
  expect([0.885, 0.91].map(verdictAt)).toEqual(["matches", "differs"]);
  const comparisons = compareWithPaper(experiments);
  expect(comparisons).toHaveLength(216);
  expect(
    new Set(comparisons.filter(({ published }) => Number(published.size) > 400).map(({ verdict }) => verdict)),
  ).toEqual(new Set(["missing"]));
});

test("the terminal speaks of the tables and the claims that ran", () => {
  const said = (ran) => terminalVerdictOf(ran, ran, compareWithPaper(ran));
  expect(said(experiments).split("\n")).toEqual([
    expect.stringMatching(
      /^Of \d\d results in the paper, .*did not run .* leaves out 8 in a misprinted row and 12 timings/,
    ),
    expect.stringMatching(/^ {2}Plain linkage is unfair: holds/),
    "  Fairness costs little: undecided.",
    "  The method is practical: undecided.",
  ]);
  const table = copyOf("table-2");
  expect(said([table])).toMatch(
    /^Of 8 results in Table 2, \d match ours.* Another 40 did not run with the paper's settings\.$/,
  );
  for (const cell of table.conditions) cell.parameters.size = 500;
  expect(said([table])).toBe(
    "This run has no result to compare with Table 2, which has samples of 400, 800, 1,600, 3,200, 6,400 and 12,800 points.",
  );
});

test("the overview's answer can be yes, no, or too early", () => {
  const answerFor = (differing, ...claims) =>
    answerOf(
      compareWithPaper([]).map((each, at) => ({ ...each, verdict: at < differing ? "differs" : "matches" })),
      claims,
    );
  const [plain, qualified] = [{ holds: true }, { holds: true, qualifier: "but" }];
  expect(answerFor(2, plain, qualified, qualified)).toMatch(
    /^Yes: 194 of the paper's 196 .* two of the claims mean less/,
  );
  expect(answerFor(10, plain, plain, plain)).toMatch(/^No: 186 of/);
  expect(answerFor(0, plain, plain, { title: "It is quick", holds: false })).toMatch(
    /^No: .*“It is quick” does not hold/,
  );
  expect(answerOf(compareWithPaper([]), [plain, {}, {}])).toMatch(/^It is too early/);
});

test("a cell with other seeds or settings is never compared", () => {
  const [cell] = copyOf("table-2").conditions;
  expect(followsProtocol(cell)).toBe(true);
  expect(followsProtocol({ ...cell, parameters: { ...cell.parameters, search: "guided" } })).toBe(false);
  cell.trials[4].parameters.seed = 9;
  expect(followsProtocol(cell)).toBe(false);
});

test("each claim can hold, fail or be undecided", () => {
  const unfairness = copyOf("unfairness");
  expect(unfairnessClaim(unfairness).holds).toBe(true);
  unfairness.trials[0].measurements.audits.plain.singleColorShare = 0;
  expect(unfairnessClaim(unfairness)).toMatchObject({ holds: false, finding: expect.stringMatching("59 of 60") });

  const priceAt = (mean) =>
    priceClaim(
      compareWithPaper(experiments).map((each) => ({
        ...each,
        verdict: "differs",
        cell: { spreads: { ratio_final: five(mean, 0) } },
      })),
    );
  expect([priceAt(1.01).holds, priceAt(0.9).holds, priceClaim(compareWithPaper(experiments)).holds]).toEqual([
    true,
    false,
    undefined,
  ]);
});

/** Invented records in which plain linkage takes n² and the fair method three times that, before each is slowed. */
function runtimeWith(slowing, sizes = [100, 400, 1600, 3200, 6400, 12800, 25600]) {
  const runtime = copyOf("runtime");
  const [cell] = runtime.conditions;
  runtime.conditions = sizes.map((size) => {
    const finished = cell.finished.map((trial, seed) => {
      const { plain = 1, fair = 1 } = slowing(size, seed);
      const seconds = { baseline: plain * size ** 2, search: 2 * fair * size ** 2, tree: fair * size ** 2 };
      return { ...trial, measurements: { seconds } };
    });
    return { ...cell, parameters: { ...cell.parameters, size }, finished, trials: finished };
  });
  return runtime;
}

test.each([
  ["a quiet machine", () => ({}), "Holds"],
  ["a machine that is busy during the largest trials", (size) => (size > 10_000 ? { plain: 6, fair: 6 } : {}), "Holds"],
  [
    "bursts of load in two trials of each large size",
    (size, seed) => ({ fair: size > 10_000 && seed < 2 ? 8 : 1 }),
    "Holds",
  ],
  ["a search that is slower by a factor of n", (size) => ({ fair: size / 1600 }), "Does not hold"],
  [
    "the same search, on a machine that slows as it goes",
    (size) => ({ plain: size, fair: size ** 2 / 1600 }),
    "Does not hold",
  ],
  ["a search that is always 20 times as slow", () => ({ fair: 20 }), "Holds, but with a large factor"],
])("practicality, for %s", (_, slowing, verdict) => {
  expect(verdictWordsOf(practicalityClaim(runtimeWith(slowing)))).toBe(verdict);
});

test("practicality is undecided without a range of large sizes", () => {
  const undecided = [undefined, runtimeWith(() => ({}), [100, 200, 1600]), runtimeWith(() => ({}), [1600, 3200])];
  expect(undecided.map((each) => practicalityClaim(each).holds)).toEqual([undefined, undefined, undefined]);
});

test("the z limit is 3.36", () => {
  const experiment = copyOf("table-2");
  const verdictAt = (z) => {
    const mean = (88.17 + 0.005 + (z * 0.76) / 2) / 100;
    experiment.conditions.find(({ parameters }) => parameters.size === 400).spreads.ratio_initial = five(mean, 0);
    return compareWithPaper([experiment])[0].verdict;
  };
  expect([3.35, 3.37].map(verdictAt)).toEqual(["matches", "differs"]);
});

test("fairness costs little only if 95% of the cells are reached", () => {
  const [cell] = compareWithPaper(experiments).filter(({ metric, cell }) => metric === "ratio_final" && cell);
  const holdsAt = (reached) =>
    priceClaim(
      Array.from({ length: 100 }, (_, at) => ({
        ...cell,
        verdict: "differs",
        cell: { spreads: { ratio_final: five(at < reached ? 1.01 : 0.5, 0) } },
      })),
    ).holds;
  expect([95, 94].map(holdsAt)).toEqual([true, false]);
});

test("unfairness is qualified only if it is near chance wherever the attribute is no feature", () => {
  const claimAt = (real) => {
    const chance = copyOf("chance");
    for (const { dataset, parameters, measurements } of chance.trials) {
      const raw = /Age|Multi/.test(dataset.name) ? 0.38 : real;
      measurements.audits.plain.unfairShare = parameters.colors ? 0.3 : parameters.scale === "none" ? raw : 0.5;
    }
    return unfairnessClaim(copyOf("unfairness"), chance);
  };
  expect([0.31, 0.33].map(claimAt).map(verdictWordsOf)).toEqual([
    "Holds, but on raw features hardly beyond chance",
    "Holds",
  ]);
  expect(claimAt(0.31).control).toMatch(
    /by 1 percentage point, or by 8 where age both defines .* standardised to one scale, it does so by 20\./,
  );
});

test("the price of fairness is qualified only if the cut loses much, and is put down to the search only if another wins it back", () => {
  const claimAt = (paper, adaptive) => {
    const cuts = copyOf("cuts");
    for (const { method, measurements } of cuts.conditions.flatMap(({ finished }) => finished)) {
      measurements.cuts.plain.explainedVariance.fill(0.9);
      measurements.cuts.fair.explainedVariance.fill(method === "paper" ? paper : adaptive);
    }
    return priceClaim(compareWithPaper(experiments), cuts, copyOf("random-tree"));
  };
  expect([claimAt(0.86, 0.9).qualifier, claimAt(0.84, 0.9).qualifier]).toEqual([undefined, "by the paper's own score"]);
  expect(claimAt(0.75, 0.89).control).toMatch(
    /explains 75% of the variance, and the plain tree 90%.*explains 89%, so most of that loss/,
  );
  expect(claimAt(0.75, 0.8).control).toMatch(/explains 80%\.$/);
  expect(claimAt(0.75, 0.8).rules).toMatch(/A random fair tree keeps [678]\d\D/);
});

test("a config's own published figures can match, differ or be missing", () => {
  const experiment = copyOf("table-2");
  experiment.conditions.find(({ parameters }) => parameters.size === 400).spreads.clusters = five(
    100,
    Math.sqrt(5) * 3,
  );
  const figures = ["116", "118"].map((mean) => ({ dataset: "CensusGender", metric: "clusters", mean, error: 4 }));
  const verdictsFor = (seeds) =>
    checkExpected({ ...experiment, manifest: { expected: { size: 400, seeds, figures } } }).map(
      ({ verdict }) => verdict,
    );
  expect([verdictsFor(5), verdictsFor(10)]).toEqual([
    ["matches", "differs"],
    ["missing", "missing"],
  ]);
  expect(largestZFor(10)).toBeCloseTo(2.878, 3);
});

test("a fitted slope is the exponent of a power law", () => {
  expect(fittedExponent([1, 2, 8].map((x) => ({ x, y: 3 * x ** 1.5 })))).toBeCloseTo(1.5, 12);
});
