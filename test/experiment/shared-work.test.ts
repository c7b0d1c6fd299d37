import { expect, test } from "vitest";
import { TrialWork } from "../../src/experiment/shared-work.js";
import { runTrial } from "../../src/experiment/trial.js";
import { parseAlpha, parseBalance } from "../../src/fairlets/constraint.js";
import { copyMatrix, pointsOfMatrix } from "../../src/geometry/distances.js";
import { SEARCHES, TREES } from "../../src/methods/list.js";
import { linkedTree } from "../../src/trees/assemble.js";
import { scoreOf } from "../../src/trees/objectives.js";
import { FairletSums } from "../../src/trees/trace.js";
import { sweepFolder } from "../support/command.js";
import { gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { relativeGap } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";
import { decompose } from "../support/pipeline.js";

const sample = { points: pointsOf(gaussianRows(120, 3)), grouping: groupingOf([60, 60]) };
const numbersOf = ({ seconds, reused, ...numbers }) => numbers;
const recordsIn = (folder, results = "results") =>
  Object.keys(folder.records(results)).map((name) => JSON.parse(folder.read(`${results}/records/${name}`)));
const reusedIn = (folder) => recordsIn(folder).filter(({ outcome }) => outcome.measurements.reused).length;

test("sharing changes no number, whatever the method and the settings", () => {
  const choices = [...SEARCHES.map(({ name }) => ({ search: name })), ...TREES.map(({ name }) => ({ tree: name }))];
  const changes = [
    {},
    { objective: "revenue" },
    { objective: "cost" },
    { inside: "flat" },
    { epsilon: 5 },
    { seed: 1 },
    { stop: "exhaustive" },
  ];
  const shared = new Map();
  for (const choice of choices) {
    const loose = choice.tree === "fair-cost" ? [] : [{ constraint: parseBalance("1:2") }];
    for (const change of [...changes, ...loose]) {
      const parameters = { ...PAPER_PARAMETERS, constraint: parseAlpha("1/2"), ...choice, ...change };
      const alone = runTrial(sample, parameters);
      expect(numbersOf(runTrial(sample, parameters, { work: new TrialWork(shared) }))).toEqual(numbersOf(alone));
    }
  }
});

test("a trial that reuses a search says so and reports that search's time, and a timed trial reuses nothing", () => {
  const shared = new Map();
  const run = (objective, isTimed) =>
    runTrial(sample, { ...PAPER_PARAMETERS, objective }, { work: new TrialWork(shared, isTimed) });
  const [first, second, timed] = [run("value"), run("revenue"), run("revenue", true)];
  expect([first.reused, second.reused, timed.reused]).toEqual([undefined, true, undefined]);
  expect(second.seconds.search).toBe(first.seconds.search);
  expect(second.seconds.search).toBeGreaterThan(0);
  expect(timed.seconds.search).not.toBe(first.seconds.search);
});

test("any number of workers gives the same numbers, and a page of times runs a reused trial again", async () => {
  const folder = sweepFolder("sizes: [60, 120]\nseeds: 2\nobjectives: [value, revenue]");
  await folder.succeeds("run sweep.yaml --workers 1");
  await folder.succeeds("run sweep.yaml --workers 3 --results three");
  expect(folder.numbers("sweep", "three")).toEqual(folder.numbers());
  expect(reusedIn(folder)).toBe(4);
  folder.write("sweep.yaml", `${folder.read("sweep.yaml")}reproduces: [runtime]\n`);
  expect((await folder.succeeds("run sweep.yaml --workers 1")).stderr).toMatch("4 stored already, 4 to run");
  expect(reusedIn(folder)).toBe(0);
});

test.each([
  ["value", "coordinates"],
  ["revenue", "coordinates"],
  ["value", "a matrix"],
  ["revenue", "a matrix"],
])("the trace's kept sums give the %s of trees that are built afresh, from %s", (objective, source) => {
  const [placed, grouping] = [pointsOf(gaussianRows(600, 3)), groupingOf([200, 400])];
  const cells = new Float64Array(600 * 600);
  copyMatrix(placed, "distance", cells);
  const points = source === "a matrix" ? pointsOfMatrix({ size: 600, cells }) : placed;
  const measure = objective === "value" ? "distance" : "similarity";
  const gaps = [];
  let sums;
  const onTrace = (_swaps, fairlets) => {
    sums ??= new FairletSums(points, fairlets, measure);
    const trees = [sums.treeOver(fairlets, "linkage"), linkedTree(points, fairlets, measure, "linkage")];
    gaps.push(relativeGap(...trees.map((tree) => scoreOf(tree, objective))));
  };
  decompose({ points, grouping, onTrace });
  expect(gaps.length).toBeGreaterThan(5);
  expect(Math.max(...gaps)).toBeLessThan(1e-10);
});
