import { readdirSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { groups, max, mean, min, sum } from "d3-array";
import { expect, test } from "vitest";
import { Folder, PEOPLE, sweepFolder } from "../support/command.js";
import { peopleCsv, peopleRows } from "../support/generate.js";

const folderWith = (settings, files) =>
  new Folder({ "people.csv": peopleCsv(60), "sweep.yaml": `${PEOPLE}seeds: 2\nscale: none\n${settings}`, ...files });
const byAge = (bands) =>
  `export default ({ points, settings }) => ({ labels: points.map(([age]) => Math.floor(age) % (${bands})) });`;

test("a flat method gets the measures of its own clusters, none of a tree, and the trade-off with its effects", async () => {
  const methods = "methods: [{ name: nested, tree: nested }, { name: mine, flat: true, module: mine.mjs }]";
  const folder = folderWith(`clusters: 4\ndelta: [0.1, 0.3]\nopens_with: trade-off\n${methods}`, {
    "mine.mjs": byAge("settings.clusters - 1"),
  });
  await folder.succeeds("run sweep.yaml --allow-code");
  const row = folder.numbers().find(({ method, delta }) => method === "mine" && delta === "0.1");
  expect(row).toMatchObject({ cut: "4", clusters_made: "3", ratio_audited: "", fairlets: "", unfair_share: "" });

  const rows = peopleRows(60);
  const clusters = groups(rows, ([age]) => Math.floor(age) % 3).map(([, members]) => members);
  const counts = groups(rows, (each) => each[3]).flatMap(([sex, all]) =>
    clusters.map((members) => [members.filter((each) => each[3] === sex).length, (members.length * all.length) / 60]),
  );
  const squares = sum(clusters, (members) =>
    sum([0, 1, 2], (axis) => sum(members, (each) => (each[axis] - mean(members, (other) => other[axis])) ** 2)),
  );
  expect(Number(row.cut_balance)).toBeCloseTo(
    min(counts, ([count, due]) => Math.min(count / due, due / count)),
    9,
  );
  expect(Number(row.additive_violation)).toBeCloseTo(
    max(counts, ([count, due]) => Math.max(0, 0.9 * due - count, count - due / 0.9)),
    9,
  );
  expect(row.sum_of_squares / squares).toBeCloseTo(1, 9);
  expect(
    folder
      .numbers()
      .filter(({ method }) => method === "nested")
      .map((each) => each.additive_violation),
  ).toEqual(Array(4).fill("0"));

  expect(folder.read("reports/sweep-files/trade-off.svg")).toMatch(/Balance of the 4 clusters.*mine/s);
  expect(folder.read("reports/sweep-files/effects.tex")).toMatch(/label\{tab:sweep:effects\}.*mine.*Holm/s);
  expect(folder.read("reports/sweep.html")).toContain("made fewer clusters than it was asked for in 4 of 4 trials");
  await folder.succeeds("export sweep.yaml --allow-code --set methods=mine --out out");
});

test("a line of the trade-off follows the method's own option, under one constraint", async () => {
  const methods = "methods: [{ name: mine, flat: true, module: mine.mjs, sweep: { bands: [2, 4, 3] } }]";
  const folder = folderWith(`delta: [0.1, 0.3]\nopens_with: trade-off\n${methods}`, {
    "mine.mjs": byAge("settings.options.bands"),
  });
  await folder.succeeds("run sweep.yaml --allow-code");
  const { values } = JSON.parse(folder.read("reports/sweep-files/trade-off.vl.json")).data;
  expect(groups(values, ({ line }) => line).map(([line, own]) => [line, own.map(({ order }) => order)])).toEqual([
    ["mine, δ = 0.1", [2, 4, 3]],
    ["mine, δ = 0.3", [2, 4, 3]],
  ]);
});

test("a flat method alone has a page, and one with too many clusters fails", async () => {
  const folder = folderWith("methods: [{ name: mine, flat: true, module: mine.mjs }]", { "mine.mjs": byAge(5) });
  await folder.succeeds("run sweep.yaml --allow-code");
  expect(folder.read("reports/sweep.html")).toContain("The clusters explain");
  await folder.refuses("run sweep.yaml --allow-code --set clusters=4", /made 5 clusters, and was asked for 4/, 1);
});

test("a tree whose top is fair is ranked at the cut, and a method without a constraint is judged by its neighbours'", async () => {
  const methods = "[{ name: paper }, { name: mine, module: mine.mjs }, { name: free, alpha: 1 }]";
  const folder = folderWith(`clusters: 2\ndelta: 0.4\nmethods: ${methods}`, {
    // Each half takes every other point of each group, and is joined point by point.
    "mine.mjs": `export default ({ colors }) => {
      const [order, linkage, count] = [[...colors.keys()].sort((a, b) => colors[a] - colors[b]), [], colors.length];
      const chain = (half) => order.filter((_, at) => at % 2 === half).reduce((node, point, at) => count - 1 + linkage.push([node, point, 1, at + 1]));
      linkage.push([chain(0), chain(1), 2, count]);
      return { linkage };
    };`,
  });
  await folder.succeeds("run sweep.yaml --allow-code");
  const page = folder.read("reports/sweep.html");
  const tableOf = (id) => page.split(`id="${id}"`)[1].split("</table>")[0];
  expect(tableOf("methods-value")).toMatch(/Unfair methods.*mine/s);
  expect(tableOf("explained_variance-value")).not.toContain("Unfair methods");
  expect(tableOf("effects-explained_variance")).toContain("“mine” (fair only at the cut)");
  expect(page).toContain("If it wrote fairlets.csv");
  expect(Number(folder.numbers().find(({ method }) => method === "free").unfair_share)).toBeGreaterThan(0.1);
});

test("beside several constraints, a method without one has no measure of unfairness in any table", async () => {
  const folder = folderWith(
    "clusters: 2\nalpha: [0.8, 0.9, 1]\nmethods: [{ name: paper }, { name: free, alpha: 1 }]",
    {},
  );
  await folder.succeeds("run sweep.yaml");
  for (const table of ["trials", "summary", "cuts"]) {
    const rows = parse(folder.read(`results/sweep/${table}.csv`), { columns: true });
    const cellsOf = (method) =>
      rows
        .filter((row) => row.method === method)
        .flatMap((row) =>
          Object.keys(row).flatMap((name) => (/^(unfair|additive)(?!.*_std)/.test(name) ? row[name] : [])),
        );
    expect([new Set(cellsOf("free")), new Set(cellsOf("paper"))]).toEqual([new Set([""]), new Set(["0"])]);
  }
});

test("--check writes nothing and lists what differs, and --force says what it changes", async () => {
  const folder = folderWith("methods: [{ name: paper }, { name: mine, flat: true, module: mine.mjs }]", {
    "mine.mjs": `import { readFileSync } from "node:fs"; ${byAge('readFileSync("bands.txt", "utf8")')}`,
    "bands.txt": "3",
  });
  const command = "run sweep.yaml --allow-code";
  await folder.succeeds(command);
  const state = () => [
    folder.records(),
    readdirSync(folder.root, { recursive: true }),
    folder.read("results/sweep/trials.csv"),
  ];
  expect((await folder.succeeds(`${command} --check`)).stdout).toMatch(/^Compared 4 trials .*no number differs/);
  folder.write("bands.txt", "4");
  const before = state();
  const { stdout } = await folder.refuses(`${command} --check`, /Compared 4 trials.*2 of them differ/, 1);
  expect(stdout).toMatch(/mine on people.*seed 0.*: clusters_made was 3, and is now 4/);
  expect(state()).toEqual(before);
  expect((await folder.succeeds(`${command} --force`)).stderr).toMatch(
    /--force changed \d+ stored numbers.*explained_variance was 0\.\d+, and is now 0\.\d+/s,
  );
});

test("--check fails for a trial that has no record", async () => {
  const folder = sweepFolder("sizes: 40\nseeds: 1");
  await folder.refuses("run sweep.yaml --check", /1 trial could not be compared/, 1);
  expect(folder.has("results")).toBe(false);
});
