import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sha256 } from "../src/base/files.js";
import { ALGORITHM_VERSION, methodsUsedBy } from "../src/experiment/parameters.js";
import { sampleFor } from "../src/experiment/plan/job.js";
import { runTrial } from "../src/experiment/trial.js";
import { parseAlpha, parseBalance, parseDelta } from "../src/fairlets/constraint.js";
import { SEARCHES, TREES } from "../src/methods/list.js";
import { groupingOf, peopleRows, pointsOf } from "./support/generate.js";
import { PAPER_PARAMETERS } from "./support/parameters.js";

const PATH = "test/fixtures/golden.json";
const points = pointsOf(peopleRows(1500).map((row) => row.slice(0, 3)));
const TWO = { dataset: { points, grouping: groupingOf([500, 1000]) }, constraint: parseBalance("1:3") };
const FOUR = { dataset: { points, grouping: groupingOf([450, 400, 350, 300]) }, constraint: parseAlpha("1/3") };

const CLASSED = { ...TWO, dataset: { ...TWO.dataset, classes: FOUR.dataset.grouping.groupOf } };

const CASES = {
  classes: [CLASSED, {}],
  value: [TWO, { trace: true }],
  revenue: [TWO, { objective: "revenue", scale: "standard" }],
  "four colours": [FOUR, {}],
  "any alpha": [FOUR, { constraint: parseAlpha(0.32), inside: "flat" }],
  consecutive: [TWO, { stop: "consecutive" }],
  total: [TWO, { stop: "total" }],
  exhaustive: [TWO, { stop: "exhaustive" }],
  "guided, four colours": [FOUR, { search: "guided" }],
  "adaptive, delta": [FOUR, { search: "adaptive", constraint: parseDelta(0.2) }],
  shuffled: [TWO, { colors: "shuffled" }],
  cost: [TWO, { tree: "fair-cost", objective: "cost", sampling: "equal" }],
  ...Object.fromEntries(SEARCHES.map(({ name }) => [`search: ${name}`, [TWO, { search: name }]])),
  ...Object.fromEntries(
    TREES.map(({ name, requireFeasible }) => [
      `tree: ${name}`,
      [TWO, { tree: name, ...(requireFeasible && { sampling: "equal" }) }],
    ]),
  ),
};

/** The names of the fields are left out, so that only a number that moves changes a digest. */
const valuesIn = (part) => (part && typeof part === "object" ? Object.values(part).flatMap(valuesIn) : (part ?? []));

test("stored records stay valid: no number moves unless a version that keys it is raised", () => {
  const digests = Object.entries(CASES).map(([name, [{ dataset, constraint }, settings]]) => {
    const parameters = { ...PAPER_PARAMETERS, size: 800, constraint, ...settings };
    const measurements = runTrial(sampleFor({ dataset, parameters }), parameters);
    const text = valuesIn({ ...measurements, seconds: undefined }).join();
    const versions = [ALGORITHM_VERSION, ...methodsUsedBy(parameters).map(({ version }) => version)].join(".");
    return [`${name} @ ${versions}`, sha256(text).slice(0, 16)];
  });
  const pinned = JSON.parse(readFileSync(PATH, "utf8"));
  expect(digests.filter(([name, digest]) => (pinned[name] ?? digest) !== digest)).toEqual([]);
  if (digests.every(([name]) => name in pinned)) return;
  writeFileSync(PATH, `${JSON.stringify(Object.fromEntries(digests), null, 2)}\n`);
  expect.fail(`Wrote the digests of new methods or versions to ${PATH}. Commit it.`);
});
