import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { EXPLORER_FILES } from "../../src/report/page-files.js";
import { CLI, Folder } from "../support/command.js";
import { gaussianRows } from "../support/generate.js";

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
  const { summary } = await cluster("two-towns.csv --protected group --alpha 0.9 --search adaptive");
  expect(summary.value / summary.baseline_value).toBeGreaterThan(0.995);
  expect(
    (await cluster("two-towns.csv --protected group --alpha 0.9 --search adaptive --clusters 800")).summary.clusters,
  ).toBe(800);
});

test("three nearly equal colours get as many fairlets as the paper's search gives", async () => {
  expect(
    (await cluster("three-equal.csv --protected group --alpha 0.34 --search adaptive")).summary.fairlets,
  ).toBeGreaterThanOrEqual(369);
});

test.each([
  ["crossed.csv --protected sex,race", "1/2", /has no "[FM] × w"/],
  ["three-groups.csv --protected group", "1/2", /"c", against 10.0% overall/],
])("%s is warned of under a cap, and in proportion under delta", async (words, alpha, warning) => {
  const capped = await cluster(`${words} --clusters 2 --search adaptive --scale none --alpha ${alpha}`);
  expect(capped.said).toMatch(warning);
  for (const text of [capped.said, capped.page]) expect(text).toMatch(/bounds only the commonest.*--delta/);
  const { said, summary } = await cluster(`${words} --clusters 2 --delta 0.2`);
  expect(said).not.toMatch(/bounds only/);
  expect(summary).toMatchObject({ constraint: "delta 0.2", audit: { unfair_share: 0 } });
  expect(summary.audit.largest_share_error).toBeLessThanOrEqual(0.45 / 0.8 - 0.45 + 1e-9);
});

test("the default tree, or a least size, leaves no giant cluster where average linkage does", async () => {
  const words = "giant-cluster.csv --protected sex --clusters 6";
  const paper = `${words} --scale standard --search adaptive`;
  const largestOf = async (flags) => Math.max(...(await cluster(flags)).summary.cuts[0].sizes);
  expect(await largestOf(paper)).toBeGreaterThan(350);
  for (const flags of [words, `${paper} --min-size 20`]) expect(await largestOf(flags)).toBeLessThan(300);
  await folder.refuses(
    `cluster ${paper} --min-size 66 --out o`,
    /6 clusters of at least 66 rows: the tree has only [1-5]\./,
  );
  await folder.refuses(`cluster ${paper} --min-size 67 --out o`, /at least 67 rows from 400/);
});

test("where a pool takes both sexes, the terminal, the page and the summary give the worst share of each attribute", async () => {
  const people = gaussianRows(3_000, 2).map(([x, y], row) => {
    const sex = "FM"[row % 2];
    const race = row < 300 ? "cde"[(row >> 1) % 3] : "ab"[(row >> 1) % 2];
    return { x: x + (sex === "F" ? 6 : 0), y, sex, race };
  });
  folder.write("races.csv", `x,y,sex,race\n${people.map((each) => Object.values(each).join()).join("\n")}\n`);
  const { out, said, summary, page } = await cluster(
    "races.csv --protected race,sex --delta 0.2 --min-group 200 --tree k-means",
  );
  const assigned = folder.csv(`${out}/assignments.csv`);
  const shares = summary.cuts[0].sizes.flatMap((size, label) => {
    const women = people.filter(({ sex }, row) => sex === "F" && assigned[row].cluster === String(label)).length;
    return [women / size, (size - women) / size];
  });
  const worst = Math.min(...shares);
  expect(worst).toBeLessThan(0.4);
  expect(summary.attributes).toMatchObject([
    { attribute: "race", unfair_clusters: 0 },
    { attribute: "sex", worst: { share: worst, least_share: 0.4, breaks_bounds: true } },
  ]);
  expect(summary.cuts[0].attributes).toEqual(summary.attributes);
  const text = page.replaceAll("&quot;", '"');
  const warning = new RegExp(
    `Warning: "sex" on its own is out of bounds .* is ${(100 * worst).toFixed(1)}% of cluster`,
  );
  for (const shown of [said, summary.warnings.join(), text.split("<table")[0]]) expect(shown).toMatch(warning);
  for (const shown of [said, text]) expect(shown).toMatch('The worst share of "race" on its own');
  expect(text).toMatch(/meets the constraint on the crossed groups.*not fair by "sex" alone/);
});

test("--classes scores the clusters on the terminal, on the page and in the summary, and changes none", async () => {
  // Three far places hold four rows each. The last two places share one class.
  const rows = Array.from(
    { length: 12 },
    (_, row) => `${[0, 100, 300][row >> 2] + (row % 4)},${"FM"[row % 2]},${row < 4 ? 7 : 5000}`,
  );
  folder.write("classes.csv", `x,sex,species\n${rows.join("\n")}\n`);
  const words = "classes.csv --protected sex --clusters 3";
  const { out, said, summary, page } = await cluster(`${words} --classes species`);
  // Of the 66 pairs, 18 share a cluster, 34 share a class, and 18 share both. The 16 pairs of one class
  // from two places meet at the root, where that class has two thirds of the rows.
  const expected = (18 * 34) / 66;
  expect(summary.cuts[0].ari).toBeCloseTo((18 - expected) / ((18 + 34) / 2 - expected), 12);
  expect(summary.purity).toBeCloseTo((18 + (16 * 2) / 3) / 34, 12);
  for (const text of [said, page]) expect(text).toMatch(/Rand index is 0.522 for 3 clusters.*purity is 0.843/);
  const without = await cluster(`${words} --exclude species`);
  expect(folder.read(`${out}/linkage.csv`)).toBe(folder.read(`${without.out}/linkage.csv`));
  expect(without.page).not.toMatch("Rand index");
});

test("more clusters than the rarest group has rows are refused, with its name and the cures", async () => {
  const rows = Array.from({ length: 63 }, (_, row) => `${Math.sin(row)},${row < 3 ? "Unknown" : "FM"[row % 2]}`);
  folder.write("rare.csv", `x,sex\n${rows.join("\n")}\n`);
  const words = "rare.csv --protected sex --min-group 1 --clusters 2,4";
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
    const top = page.split("<table")[0].replaceAll("&quot;", '"');
    expect(said).toContain('"X" (3), "Y" (2)');
    expect(top).toContain('"small groups": 2 groups');
    for (const text of [said, top]) expect(text.includes("has no bounds")).toBe(unprotected);
    expect(top.includes('each group but "small groups"')).toBe(unprotected);
  }
});

test("names and several cuts follow the first three columns, and names stay text", async () => {
  const names = ["=1+1", "O'Neil (jr)", ...Array.from({ length: 10 }, (_, at) => `p${at}`)];
  const lines = folder.read("repeated-flag.csv").trim().split("\n");
  folder.write("named.csv", `${lines.map((line, at) => `${line},${names[at - 1] ?? "who"}`).join("\n")}\n1,1,,gone\n`);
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
  expect(written).toEqual(EXPLORER_FILES.slice(1).toSorted());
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
