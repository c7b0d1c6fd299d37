// A table with no flag but --protected gives the right clusters, and the same ones from every entry point.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { DataFrame } from "danfojs-node";
import { expect, test } from "vitest";
import { auditFairness, clusterTable, cutTree, fairCluster, InputError } from "../../dist/index.js";
import { sha256 } from "../../src/base/files.js";
import { Folder, ROOT } from "../support/command.js";
import { clusterPlanted, planted } from "../support/planted.js";

const rowsOf = (name, cast = false) => parse(readFileSync(planted(`${name}.csv`)), { columns: true, cast });

test.each([
  ["answers-in-words", ["RespondentID"]],
  ["mostly-text", []],
  ["two-huge", []],
  ["postcode", ["Zip"]],
  ["running-number", ["is_male", "cluster"]],
  ["code-column", ["booking"]],
  ["sentinel", []],
  ["scattered-gaps", []],
  ["two-headers", ["RespondentID"]],
])("%s.csv keeps all its rows, and gives its planted clusters", async (name, expected) => {
  const { summary, unused, ari, stderr, folder } = await clusterPlanted(name);
  expect(ari).toBeGreaterThanOrEqual(0.9);
  expect(unused).toEqual(expected);
  expect(summary).toMatchObject({ rows_used: 240, tree: "nested", delta: 0.2, scale: "clipped", warnings: [] });
  for (const column of unused)
    for (const text of [stderr, folder.read(`${name}-clusters/report.html`).replaceAll("&quot;", '"')])
      expect(text).toMatch(new RegExp(`Not used: [^\\n<]*"${column}"`));
});

test("a far mark is a gap, which is filled and counted, unless --drop used drops its row", async () => {
  const { summary, stderr } = await clusterPlanted("sentinel");
  expect(summary.columns.find(({ name }) => name === "visits")).toEqual({ name: "visits", use: "number", gaps: 9 });
  expect(stderr).toMatch(/Filled 9 gaps/);
  expect((await clusterPlanted("sentinel", ["--drop", "used"])).summary.rows_used).toBe(231);
});

test("one row of a third group leaves ten clusters, and the group without bounds is named", async () => {
  const { summary, stderr } = await clusterPlanted("rare-group", ["--delta", "0.2"]);
  expect(summary.clusters).toBe(10);
  expect(stderr).toMatch(/"Other" has only 1 row, fewer than 10, so it has no bounds/);
  expect((await clusterPlanted("rare-group", ["--min-group", "1"])).summary.clusters).toBe(1);
});

test.each([
  [["--search", "guided"], { tree: "average-linkage", search: "guided", constraint: "delta 0.2" }],
  [["--objective", "value"], { tree: "average-linkage", search: "adaptive" }],
  [["--search", "flow"], { tree: "average-linkage", constraint: "alpha 1/2" }],
  [["--search", "flow", "--tree", "nested"], { tree: "nested", constraint: "delta 0.2" }],
])("%j is not ignored", async (flags, expected) => {
  expect((await clusterPlanted("postcode", flags)).summary).toMatchObject(expected);
});

test.each(["mostly-text", "running-number", "sentinel", "scattered-gaps", "rare-group"])(
  "clusterTable gives the command's clusters of %s.csv, from text, from numbers and from a DataFrame",
  async (name) => {
    const { labels, summary } = await clusterPlanted(name, []);
    for (const rows of [rowsOf(name), rowsOf(name, true), new DataFrame(rowsOf(name, true))]) {
      const result = clusterTable(rows, { protected: "sex" });
      expect(result.labels).toEqual([...labels]);
      expect(result.columns).toEqual(summary.columns);
      expect(result.fairlets).toHaveLength(summary.fairlets);
    }
  },
);

test("clusterTable gives a dropped row no label, and numbers the fairlets' rows as they were given", () => {
  const rows = rowsOf("postcode").map((row, at) => (at === 3 ? { ...row, sex: null } : row));
  const { labels, fairlets, tree, notes } = clusterTable(rows, { protected: "sex", clusters: 3 });
  expect(labels.flatMap((label, at) => (label === null ? at : []))).toEqual([3]);
  expect(fairlets.flat().sort((a, b) => a - b)).toEqual([...rows.keys()].filter((at) => at !== 3));
  expect(cutTree(tree, 3)).toEqual(labels.filter((label) => label !== null));
  expect(notes.join()).toMatch(/Dropped 1 row of 240.*row 3/);
});

test.each([
  [[], { protected: "sex" }, /list of objects/],
  [[[1, 2]], { protected: "sex" }, /use fairCluster/],
  [rowsOf("postcode"), {}, /protected is required/],
  [rowsOf("postcode"), { protected: "sx" }, /no column "sx"/],
  [rowsOf("postcode"), { protected: "sex", min_group: 2 }, /Did you mean "minGroup"/],
  [rowsOf("postcode"), { protected: "sex", scale: "big" }, /^scale cannot be "big"/],
  [rowsOf("rare-group"), { protected: "sex", clusters: 3, minGroup: 1 }, /its label to missing.* minGroup ROWS/],
])("clusterTable refuses bad input %# in the words of its options", (rows, options, message) => {
  expect(() => clusterTable(rows, options)).toThrow(InputError);
  expect(() => clusterTable(rows, options)).toThrow(message);
});

test("fairCluster gives the command's clusters of the same numbers, however the groups are spelt", async () => {
  const { labels } = await clusterPlanted("postcode", ["--scale", "none"]);
  const rows = rowsOf("postcode", true);
  const groups = rows.map(({ sex }, at) => (at % 7 ? sex : `${sex.toLowerCase()} `));
  const { tree } = fairCluster(
    rows.map(({ visits, spend, minutes }) => [visits, spend, minutes]),
    groups,
  );
  expect(cutTree(tree, 10)).toEqual([...labels]);
  expect(auditFairness(tree, groups)).toEqual(
    auditFairness(
      tree,
      rows.map(({ sex }) => sex),
      { delta: 0.2 },
    ),
  );
});

test("an audit of our own clusters measures the same features, and finds our tree no better", async () => {
  const { folder, summary } = await clusterPlanted("mostly-text");
  const labels = ["--labels-file", "mostly-text-clusters/assignments.csv", "--labels", "cluster"];
  await folder.succeeds(["audit", planted("mostly-text.csv"), "--protected", "sex", ...labels]);
  const audit = JSON.parse(folder.read("mostly-text-audit/summary.json"));
  expect(audit).toMatchObject({ columns: summary.columns, constraint: "delta 0.2", unfair_clusters: 0, p_value: 1 });
  expect([audit.explained_variance, audit.fair_tree.explained_variance]).toEqual(
    Array(2).fill(summary.cuts[0].explained_variance),
  );
});

test("a config's own dataset is read as the command reads it, but gets the paper's method", async () => {
  const { summary } = await clusterPlanted("mostly-text");
  const dataset = { name: "mine", file: planted("mostly-text.csv"), protected: "sex" };
  const methods = [{ name: "paper" }, { name: "flow", search: "flow" }];
  const folder = new Folder({ "sweep.yaml": JSON.stringify({ datasets: [dataset], seeds: 1, methods }) });
  await folder.succeeds("run sweep.yaml");
  expect(folder.csv("results/sweep/trials.csv")).toMatchObject([
    { status: "ok", search: "random", tree: "average-linkage", scale: "clipped", delta: "0.2" },
    { status: "ok", search: "flow", alpha: "0.5", delta: "" },
  ]);
  expect(folder.read("results/sweep/experiment.json")).toContain(JSON.stringify(summary.features.at(-1)));
});

// Each hash is that of the assignments.csv and linkage.csv which 0.4.0 wrote with no flag but --protected and --out.
test.each([
  ["sentinel", "visits,spend,minutes", "1/2", "a23fdb9a9ed6790e"],
  ["running-number", "ticket,visits,spend,minutes,is_male,cluster", "1/2", "da4316855d0a093d"],
  ["scattered-gaps", Array.from({ length: 48 }, (_, at) => `q${at + 1}`).join(), "0.6", "27db62123bb7258c"],
  ["rare-group", "visits,spend,minutes", "1/2", "c52790bfdaa1e949"],
])(
  "the changelog's steps give the old points, groups and constraint of %s.csv",
  async (name, features, alpha, hash) => {
    const steps = `--scale none --drop used --missing ?,NA,N/A,#N/A,NaN,null,. --min-group 1 --tree average-linkage`;
    for (const step of steps.split(/ (?=--)/))
      expect(readFileSync(`${ROOT}/CHANGELOG.md`, "utf8").replaceAll("'", "")).toContain(step);
    const { folder } = await clusterPlanted(name, [...steps.split(" "), "--features", features, "--alpha", alpha]);
    const written = ["assignments.csv", "linkage.csv"].map((file) => folder.read(`${name}-clusters/${file}`)).join("");
    expect(sha256(written).slice(0, 16)).toBe(hash);
  },
);
