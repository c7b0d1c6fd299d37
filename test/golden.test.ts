import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sampleFor } from "../src/experiment/job.js";
import { ALGORITHM_VERSION } from "../src/experiment/parameters.js";
import { runTrial } from "../src/experiment/trial.js";
import { parseAlpha, parseBalance } from "../src/fairlets/constraint.js";
import { sha256 } from "../src/files.js";
import { coloringOf, peopleRows, pointsOf } from "./support/generate.js";
import { PAPER_PARAMETERS } from "./support/parameters.js";

const points = pointsOf(peopleRows(1500).map((row) => row.slice(0, 3)));
const TWO = { dataset: { points, coloring: coloringOf([500, 1000]) }, constraint: parseBalance("1:3") };
const FOUR = { dataset: { points, coloring: coloringOf([450, 400, 350, 300]) }, constraint: parseAlpha("1/3") };

const UNPINNED = ["seconds", "largestShareError", "flatScore", "chained"];
const CASES = {
  value: [TWO, { trace: true }],
  revenue: [TWO, { objective: "revenue", scale: "standard" }],
  "four colours": [FOUR, {}],
  "any alpha": [FOUR, { constraint: parseAlpha(0.32), inside: "flat" }],
  consecutive: [TWO, { stop: "consecutive" }],
  total: [TWO, { stop: "total" }],
  exhaustive: [TWO, { stop: "exhaustive" }],
  guided: [TWO, { search: "guided" }],
  "guided, four colours": [FOUR, { search: "guided" }],
  "densest cut": [TWO, { tree: "densest-cut" }],
  cost: [TWO, { tree: "fair-cost", objective: "cost", sampling: "equal" }],
};

test("stored records stay valid: no number moves unless ALGORITHM_VERSION is raised", () => {
  const digests = Object.entries(CASES).map(([name, [{ dataset, constraint }, settings]]) => {
    const parameters = { ...PAPER_PARAMETERS, size: 800, constraint, ...settings };
    const measurements = runTrial(sampleFor({ dataset, parameters }), parameters);
    return [
      name,
      sha256(
        JSON.stringify(measurements, (key, value) => (UNPINNED.includes(key) ? undefined : value)).replace(
          '"facts"',
          '"cost"',
        ),
      ).slice(0, 16),
    ];
  });
  const path = `test/fixtures/golden-${ALGORITHM_VERSION}.json`;
  if (!existsSync(path)) {
    writeFileSync(path, `${JSON.stringify(Object.fromEntries(digests), null, 2)}\n`);
    expect.fail(`Wrote ${path} for the new version. Commit it in place of the old one.`);
  }
  expect(Object.fromEntries(digests)).toEqual(JSON.parse(readFileSync(path, "utf8")));
});
