import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TAKEAWAY_FILES } from "../../src/report/pages/clustering/takeaways.js";
import { CLI, Folder } from "../support/command.js";

const folder = new Folder();
cpSync("test/fixtures/inputs", folder.root, { recursive: true });
cpSync("data/two-towns.csv", folder.path("two-towns.csv"));
let runs = 0;

async function cluster(words, out = `out-${runs++}`) {
  const { stdout, stderr } = await folder.succeeds(`cluster ${words} --out ${out}`);
  const summary = JSON.parse(folder.read(`${out}/summary.json`));
  return { out, said: stdout + stderr, summary, page: folder.read(`${out}/report.html`) };
}

test("two towns that are fair by themselves lose nothing, and still give as many clusters as pairs would", async () => {
  const { summary } = await cluster("two-towns.csv --protected group --alpha 0.9");
  expect(summary.value / summary.baseline_value).toBeGreaterThan(0.995);
  expect((await cluster("two-towns.csv --protected group --alpha 0.9 --clusters 800")).summary.clusters).toBe(800);
});

test("three nearly equal colours get as many fairlets as the paper's search gives", async () => {
  expect((await cluster("three-equal.csv --protected group --alpha 0.34")).summary.fairlets).toBeGreaterThanOrEqual(
    369,
  );
});

test.each([
  ["crossed.csv --protected sex,race", /has no "[FM] × w"/],
  ["three-groups.csv --protected group", /"c", against 10.0% overall/],
])("%s is warned of under a cap, and in proportion under delta", async (words, warning) => {
  const capped = await cluster(`${words} --clusters 2`);
  expect(capped.said).toMatch(warning);
  for (const text of [capped.said, capped.page]) expect(text).toMatch(/bounds only the commonest.*--delta/);
  const { said, summary } = await cluster(`${words} --clusters 2 --delta 0.2`);
  expect(said).not.toMatch(/bounds only/);
  expect(summary).toMatchObject({ constraint: "delta 0.2", audit: { unfair_share: 0 } });
  expect(summary.audit.largest_share_error).toBeLessThanOrEqual(0.45 / 0.8 - 0.45 + 1e-9);
});

test("a giant cluster is shown and explained, and either remedy removes it", async () => {
  const words = "giant-cluster.csv --protected sex --scale standard --clusters 6";
  expect((await cluster(words)).said).toMatch(/Sizes: .*3[78]\d \+ .*--tree ward, --tree k-means, or --min-size/s);
  for (const remedy of ["--tree ward", "--min-size 20"]) {
    const { said, summary } = await cluster(`${words} ${remedy}`);
    expect(said).not.toMatch(/Warning/);
    expect(summary.cuts[0].sizes).toHaveLength(6);
    expect(Math.max(...summary.cuts[0].sizes)).toBeLessThan(300);
  }
  await folder.refuses(
    `cluster ${words} --min-size 66 --out o`,
    /6 clusters of at least 66 rows: the tree has only [1-5]\./,
  );
  await folder.refuses(`cluster ${words} --min-size 67 --out o`, /at least 67 rows from 400/);
});

test("a cluster with over two thirds of the rows gets the advice from four clusters up", async () => {
  const rows = Array.from(
    { length: 100 },
    (_, row) => `${row < 70 ? 0 : 10 ** Math.floor(row / 10 - 6)},${"FM"[row % 2]}`,
  );
  folder.write("seventy.csv", `x,sex\n${rows.join("\n")}\n`);
  expect((await cluster("seventy.csv --protected sex --clusters 4")).said).toMatch(/4 clusters has 70.0% of the rows/);
  expect((await cluster("seventy.csv --protected sex --clusters 3")).said).not.toMatch(/Warning/);
});

test("more clusters than the rarest group has rows are refused, with its name and the cures", async () => {
  const rows = Array.from({ length: 63 }, (_, row) => `${Math.sin(row)},${row < 3 ? "Unknown" : "FM"[row % 2]}`);
  folder.write("rare.csv", `x,sex\n${rows.join("\n")}\n`);
  const words = "rare.csv --protected sex --delta 0.2 --clusters 2,4";
  await folder.refuses(
    `cluster ${words} --out o`,
    /"Unknown", which has only 3\..*at most 3.*--missing.*--min-group ROWS/,
  );
  expect((await cluster(`${words} --missing Unknown`)).summary.rows_dropped).toBe(3);
});

test("the terminal, the summary and the page say who was pooled, and who has no bounds", async () => {
  const rows = Array.from({ length: 65 }, (_, row) => `${Math.sin(row)},${"XXXYY"[row] ?? "FM"[row % 2]}`);
  folder.write("pooled.csv", `x,sex\n${rows.join("\n")}\n`);
  await folder.refuses(
    "cluster pooled.csv --protected sex --delta 0.2 --min-group 5 --clusters 6 --out o",
    /raise --min-group above 5/,
  );
  const groups = [
    { name: "X", count: 3 },
    { name: "Y", count: 2 },
  ];
  for (const [least, unprotected] of [
    [5, false],
    [6, true],
  ]) {
    const { said, summary, page } = await cluster(
      `pooled.csv --protected sex --delta 0.2 --min-group ${least} --clusters ${unprotected ? 6 : 2}`,
    );
    expect(summary.pool).toEqual({ min_group: least, name: "small groups", groups, unprotected });
    const top = page.split('id="explorer"')[0].replaceAll("&quot;", '"');
    for (const text of [said, top]) {
      expect(text).toContain('"X" (3), "Y" (2)');
      expect(text.includes("has no bounds")).toBe(unprotected);
    }
    expect(top.includes('each group but "small groups"')).toBe(unprotected);
  }
});

test("names and several cuts follow the released columns, and names stay text", async () => {
  const names = ["=1+1", "O'Neil (jr)", ...Array.from({ length: 10 }, (_, at) => `p${at}`)];
  const lines = folder.read("repeated-flag.csv").trim().split("\n");
  folder.write("named.csv", `${lines.map((line, at) => `${line},${names[at - 1] ?? "who"}`).join("\n")}\n,1,F,gone\n`);
  const { out } = await cluster("named.csv --protected sex --id who --clusters 3,2");
  const rows = folder.csv(`${out}/assignments.csv`);
  expect(Object.keys(rows[0])).toEqual(["row", "fairlet", "cluster", "id", "cluster_3", "cluster_2"]);
  expect(rows.map(({ id }) => id)).toEqual(["'=1+1", ...names.slice(1), "gone"]);
  expect(["cluster", "cluster_2"].map((column) => new Set(rows.map((row) => row[column])).size)).toEqual([4, 3]);
  expect(folder.read(`${out}/tree.nwk`)).toContain("'O''Neil (jr)':");
  expect(JSON.parse(folder.read(`${out}/tree.json`)).nodes[1]).toMatchObject({ id: 1, row: 1, name: names[1] });
});

test("a repeated --protected crosses, and a rerun without one leaves no stale file and touches no other", async () => {
  const { out, summary } = await cluster("repeated-flag.csv --protected sex --protected age --bins 40 --clusters 1,2");
  expect([summary.protected, summary.colors.length]).toEqual([["sex", "age"], 4]);
  const written = folder.list(`${out}/report-files`).map((name) => `report-files/${name}`);
  expect(written).toEqual(TAKEAWAY_FILES.filter((name) => !/tree-|worst-share/.test(name)).toSorted());
  // As an earlier release wrote.
  folder.write(`${out}/report-files/tree-fair.svg`, "");
  folder.write(`${out}/report-files/mine.svg`, "");
  await cluster("repeated-flag.csv --no-fairness", out);
  await cluster("repeated-flag.csv --no-fairness", "fresh");
  expect(folder.list(`${out}/report-files`)).toEqual([...folder.list("fresh/report-files"), "mine.svg"].sort());
  await folder.refuses("cluster repeated-flag.csv --out o", /--protected is required/);
});

test("a table may come on standard input", async () => {
  const script = 'gzip <people.arff | "$@" cluster - --protected sex --out piped';
  expect((await folder.spawn("sh", ["-c", script, "sh", process.execPath, CLI]).ended).stdout).toMatch(/^12 rows/);
});

test("a stored trial whose default features now differ opens, and is not reused", async () => {
  const stored = new Folder();
  cpSync("test/fixtures/results/format-1-sparse", stored.root, { recursive: true });
  stored.write("sparse-column.csv", readFileSync("test/fixtures/inputs/sparse-column.csv"));
  await stored.succeeds("report");
  expect(stored.numbers()).toMatchObject([{ status: "ok", size: "4" }]);
  expect((await stored.succeeds("run sweep.yaml")).stderr).toMatch("0 stored already, 1 to run");
});
