import { beforeAll, expect, test } from "vitest";
import { readManifests } from "../../src/experiment/store/manifest.js";
import { Store } from "../../src/experiment/store/store.js";
import { compareWithPaper, followsProtocol, readPublished, zScore } from "../../src/results/comparison.js";
import { checkExpected, largestZFor } from "../../src/results/expected.js";
import { practicalityClaim, priceClaim, unfairnessClaim, verdictOf } from "../../src/results/findings/claims.js";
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
    experiment.cells.find(({ parameters }) => parameters.size === 400).spreads.ratio_initial = five(mean, 0.005);
    return compareWithPaper([experiment])[0].verdict;
  };
  expect(readPublished()[0]).toMatchObject({ table: "2", size: "400", mean: "88.17" });
  expect([0.885, 0.91].map(verdictAt)).toEqual(["matches", "differs"]);
  const comparisons = compareWithPaper(experiments);
  expect(comparisons).toHaveLength(216);
  expect(
    new Set(comparisons.filter(({ published }) => Number(published.size) > 400).map(({ verdict }) => verdict)),
  ).toEqual(new Set(["missing"]));
  expect(verdictOf(comparisons)).toMatch(/of the paper's 196 quality cells.*have not run. Another 8.*12 are timings/);
});

test("a cell with other seeds or settings is never compared", () => {
  const [cell] = copyOf("table-2").cells;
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

  const growingAs = (power) => {
    const runtime = copyOf("runtime");
    for (const { spreads, parameters } of runtime.cells)
      spreads.fair_seconds = spreads.baseline_seconds = five(parameters.size ** power, 0);
    return practicalityClaim(runtime).holds;
  };
  expect([growingAs(1.9), growingAs(3), practicalityClaim(undefined).holds]).toEqual([true, false, undefined]);
});

test("practicality goes by the largest sizes, however flat the small ones are", () => {
  const runtime = copyOf("runtime");
  runtime.cells = [100, 200, 400, 800, 1600, 3200, 6400].map((size) => {
    const seconds = five(1 + (size / 1000) ** 3, 0);
    const [cell] = runtime.cells;
    return {
      ...cell,
      parameters: { ...cell.parameters, size },
      spreads: { fair_seconds: seconds, baseline_seconds: seconds },
    };
  });
  expect(
    fittedExponent(runtime.cells.map((cell) => ({ x: cell.parameters.size, y: cell.spreads.fair_seconds.mean }))),
  ).toBeLessThan(1.5);
  expect(practicalityClaim(runtime).holds).toBe(false);
});

test("the z limit is 3.36", () => {
  const experiment = copyOf("table-2");
  const verdictAt = (z) => {
    const mean = (88.17 + 0.005 + (z * 0.76) / 2) / 100;
    experiment.cells.find(({ parameters }) => parameters.size === 400).spreads.ratio_initial = five(mean, 0);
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

test("the cards carry their controls", () => {
  const chance = copyOf("chance");
  for (const { parameters, measurements } of chance.trials)
    measurements.audits.plain.unfairShare = parameters.colors ? 0.3 : parameters.scale === "none" ? 0.32 : 0.5;
  expect(unfairnessClaim(copyOf("unfairness"), chance).finding).toMatch(
    /32% of.*by 2 points with raw features, and 20 points with standardised features/,
  );
  expect(priceClaim(compareWithPaper(experiments), copyOf("random-tree")).finding).toMatch(
    /A random fair tree keeps [678]\d\D/,
  );
});

test("a config's own published figures can match, differ or be missing", () => {
  const experiment = copyOf("table-2");
  experiment.cells.find(({ parameters }) => parameters.size === 400).spreads.clusters = five(100, Math.sqrt(5) * 3);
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
