import { truncateSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Folder } from "../support/command.js";
import { peopleCsv, peopleRows } from "../support/generate.js";
import { isFairCluster, leavesOf, naiveScore, relativeGap } from "../support/naive.js";
import { lacks, pythonWith } from "../support/tools.js";

const CLUSTER = "cluster people.csv --protected sex";
const RAW = "--scale none --alpha 2/3 --tree average-linkage";
const OUTPUTS = ["assignments.csv", "linkage.csv", "summary.json", "tree.json", "tree.nwk"];
const DROPPED = 4;
const rows = peopleRows(91).toSpliced(DROPPED, 1);
const content = peopleCsv(91)
  .split("\n")
  .with(DROPPED + 1, "1,1,1,?")
  .join("\n");
const folder = new Folder({ "people.csv": content });
const python = pythonWith("scipy");
let said;

beforeAll(async () => {
  said = await folder.succeeds(`${CLUSTER} ${RAW} --out out --clusters 5`);
});

test("it says which features and rows it took", () => {
  expect(said.stderr).toMatch(/numbers, unscaled: "age", "income", "hours"/);
  expect(said.stderr).toMatch(/Dropped 1 row of 91/);
});

test("assignments.csv has every input row, in so many fair clusters", () => {
  const assignments = folder.csv("out/assignments.csv");
  expect(assignments.map(({ row }) => Number(row))).toEqual([...Array(91).keys()]);
  expect(assignments[DROPPED]).toEqual({ row: "4", fairlet: "", cluster: "" });
  const kept = assignments.toSpliced(DROPPED, 1);
  const clusters = [..."01234"].map((cluster) => [...kept.keys()].filter((point) => kept[point].cluster === cluster));
  expect(clusters.flat()).toHaveLength(90);
  for (const cluster of clusters)
    expect(
      isFairCluster(
        cluster,
        rows.map((row) => row[3]),
        { numerator: 2, denominator: 3 },
      ),
    ).toBe(true);
});

test("summary.json has the value of the tree in tree.json, and tree.nwk names the input's rows", () => {
  const merges = JSON.parse(folder.read("out/tree.json")).nodes.flatMap(({ children }) => (children ? [children] : []));
  const tree = { leafCount: 90, left: merges.map(([left]) => left), right: merges.map(([, right]) => right) };
  const summary = JSON.parse(folder.read("out/summary.json"));
  expect(summary).toMatchObject({ rows_used: 90, rows_dropped: 1, search: "adaptive", audit: { unfair_share: 0 } });
  expect(
    relativeGap(
      summary.value,
      naiveScore(
        rows.map((row) => row.slice(0, 3)),
        leavesOf(tree),
        "value",
      ),
    ),
  ).toBeLessThan(1e-12);
  const named = Array.from(folder.read("out/tree.nwk").matchAll(/[(,](\d+):/g), ([, row]) => Number(row));
  expect(named.sort((a, b) => a - b)).toEqual([...Array(91).keys()].toSpliced(DROPPED, 1));
});

test.skipIf(lacks("SciPy", python))("SciPy accepts linkage.csv, and each of its flat clusterings is fair", async () => {
  const script = `
import json, numpy
from scipy.cluster.hierarchy import fcluster, is_monotonic, is_valid_linkage
matrix = numpy.loadtxt("out/linkage.csv", delimiter=",")
assert is_valid_linkage(matrix, throw=True) and is_monotonic(matrix)
print(json.dumps([fcluster(matrix, count, "maxclust").tolist() for count in range(1, 60)] + [fcluster(matrix, 0, "distance").tolist()]))`;
  const { stdout, stderr } = await folder.spawn(python, ["-c", script]).ended;
  expect(stderr).toBe("");
  for (const labels of JSON.parse(stdout)) {
    const clusters = [...new Set(labels)].map((label) => [...labels.keys()].filter((point) => labels[point] === label));
    expect(
      clusters.every((cluster) =>
        isFairCluster(
          cluster,
          rows.map((row) => row[3]),
          { numerator: 2, denominator: 3 },
        ),
      ),
    ).toBe(true);
  }
});

test("a file saved by a European spreadsheet gives the same outputs", async () => {
  folder.write("other.csv", `\ufeff${content.replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")}`);
  await folder.succeeds(`cluster other.csv --protected SEX ${RAW} --out again --clusters 5`);
  for (const name of OUTPUTS) expect(folder.read(`again/${name}`)).toBe(folder.read(`out/${name}`));
});

test("--no-fairness gives the baseline, and the other options reach the tree", async () => {
  await folder.succeeds(`${CLUSTER} --out plain --no-fairness --scale none --tree average-linkage`);
  expect(JSON.parse(folder.read("plain/summary.json"))).toMatchObject({
    fairlets: 90,
    value: JSON.parse(folder.read("out/summary.json")).baseline_value,
  });
  await folder.succeeds(
    "cluster people.csv --protected age --bins 40 --features hours,income --balance 1:2 --scale standard --objective revenue --seed 3 --out other",
  );
  const summary = JSON.parse(folder.read("other/summary.json"));
  expect(summary).toMatchObject({
    features: ["hours", "income"],
    constraint: "balance 1:2",
    scale: "standard",
    seed: 3,
  });
  expect([summary.value, summary.revenue, summary.baseline_revenue].every((score) => score > 0)).toBe(true);
});

test.each([
  ["--clusters 32", /each needs rows of "Female", which has only 31. Ask for at most 31/],
  ["--alpha 0.6", /nearest that works is alpha 59\/90; alpha 2\/3 gives small/],
  ["--alpha most", /--alpha must be a share/],
  ["--alpha 0.7 --balance 1:3", /cannot be used with/],
  ["--features age,incme", /Did you mean "income"/],
  ["--bins a,b", /--bins must be a number/],
  ["--seed -1", /whole number/],
])("%s is refused, and nothing is written", async (words, message) => {
  await folder.refuses(`${CLUSTER} --out refused ${words}`, message);
  expect(folder.list("refused")).toEqual([]);
});

test("an output never replaces the input", async () => {
  const other = new Folder({ "assignments.csv": content });
  await other.refuses("cluster assignments.csv --protected sex --out .", /would replace the input/);
  expect(other.read("assignments.csv")).toBe(content);
});

test("an oversized file is refused unread", async () => {
  const other = new Folder({ "people.csv": "" });
  truncateSync(other.path("people.csv"), 251e6);
  await other.refuses(`${CLUSTER} --out out`, /limit of 250,000,000 bytes/);
});
