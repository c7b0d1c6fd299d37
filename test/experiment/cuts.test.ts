import { expect, test } from "vitest";
import { unreadSettingsOf } from "../../src/experiment/parameters.js";
import { runTrial } from "../../src/experiment/trial.js";
import { parseAlpha, parseBalance } from "../../src/fairlets/constraint.js";
import { SEARCHES, TREES } from "../../src/methods/list.js";
import { Folder, sweepFolder } from "../support/command.js";
import { gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";

const leadsOf = (folder) =>
  Array.from(folder.read("reports/sweep.html").matchAll(/<p class="lead[^>]*>(.*?)<\/p>/g), ([, text]) => text);

test("a tree that is not tuned for a cut is built once, keeps its numbers, and has a row for each cut", async () => {
  const folder = sweepFolder("seeds: 2\ntree: [ward, k-means]\ndelta: 0.2", 300);
  await folder.succeeds("run sweep.yaml --set name=uncut");
  const { stderr } = await folder.succeeds("run sweep.yaml --set clusters=2,10,40");
  expect(stderr).toMatch("8 trials: 2 stored already, 6 to run");
  const [uncut, rows] = [folder.numbers("uncut"), folder.numbers()];
  const ward = rows.filter(({ tree, seed }) => tree === "ward" && seed === "0");
  expect(ward.map(({ cut, tuned_clusters }) => [cut, tuned_clusters])).toEqual([
    ["2", ""],
    ["10", ""],
    ["40", ""],
  ]);
  expect(ward[1]).toEqual(uncut[0]);
  expect(new Set(ward.map(({ ratio_audited }) => ratio_audited)).size).toBe(1);
  const variances = ward.map((row) => Number(row.explained_variance));
  expect(variances[0] < variances[1] && variances[1] < variances[2]).toBe(true);
  expect(leadsOf(folder)[0]).toMatch(/explained variance is that of the number of clusters from 2 to 40/);

  const cuts = folder.csv("results/sweep/cuts.csv");
  const wardCuts = cuts.filter(({ tree, seed }) => tree === "ward" && seed === "0");
  expect(wardCuts.map(({ cut }) => Number(cut))).toEqual(Array.from({ length: 49 }, (_, at) => at + 2));
  expect(ward[2]).toMatchObject(wardCuts[38]);
  expect(cuts).toHaveLength(8 * 49);
});

test("a cut above 50 is scored, and a tree without a cut has no score and no rank there", async () => {
  const folder = sweepFolder(
    "seeds: 3\nalpha: 2/3\nclusters: [5, 60, 80]\nmethods: [{ name: small fairlets }, { name: four fairlets, module: four.mjs }]",
    210,
  );
  folder.write(
    "four.mjs",
    "export default ({ colors }) => { const seen = [0, 0]; return { fairlets: colors.map((color) => Math.floor(seen[color]++ / (colors.filter((each) => each === color).length / 70)) % 4) }; };",
  );
  expect((await folder.succeeds("run sweep.yaml --allow-code")).stderr).toMatch("6 to run");
  const rows = folder.numbers().filter(({ seed }) => seed === "0");
  expect(rows.map(({ fairlets, cut, explained_variance }) => [fairlets, cut, explained_variance !== ""])).toEqual([
    ...[
      ["70", "5", true],
      ["70", "60", true],
      ["70", "80", false],
    ],
    ...[
      ["4", "5", false],
      ["4", "60", false],
      ["4", "80", false],
    ],
  ]);
  expect(rows.every(({ baseline_explained_variance }) => baseline_explained_variance > 0)).toBe(true);
  const ofCuts = folder
    .csv("results/sweep/effects.csv")
    .filter(({ setting, measure }) => setting === "cut" && measure === "explained_variance");
  expect(ofCuts.map(({ method, from, to }) => [method, from, to])).toEqual([["small fairlets", "5", "60"]]);

  await folder.succeeds(["run", "sweep.yaml", "--allow-code", "--set", "clusters=3"]);
  expect(folder.read("reports/sweep.html")).toContain("Variance explained by 3 clusters");
  folder.write("sweep.yaml", folder.read("sweep.yaml").replace(/clusters: .*\n/, ""));
  await folder.succeeds("run sweep.yaml --allow-code");
  expect(folder.numbers().at(-1).cut).toBe("4");
  expect(leadsOf(folder).join()).not.toMatch(/For a cut/);
});

test("true classes are no feature, change no tree, and give the Rand index and the purity", async () => {
  const rows = gaussianRows(90, 2).map(([x, y], at) =>
    [x + 50 * (at % 3), y, at % 2, at === 0 ? "" : 1000 * (at % 3)].join(),
  );
  const dataset = "{ name: d, file: d.csv, protected: g, scale: none, exclude: [kind] }";
  const folder = new Folder({
    "d.csv": `x,y,g,kind\n${rows.join("\n")}\n`,
    "sweep.yaml": `datasets: [${dataset}, ${dataset.replace("d,", "e,").replace("exclude: [kind]", "classes: kind")}]\nseeds: 1\nclusters: 3\nsearch: adaptive\n`,
  });
  await folder.succeeds("run sweep.yaml");
  const [without, classified] = folder.numbers();
  expect([without.ari, without.purity]).toEqual(["", ""]);
  expect(classified).toEqual({ ...without, dataset: "e", ari: "1", purity: "1" });
  await folder.succeeds("run sweep.yaml --set sizes=60 --set alpha=1");
  expect(folder.numbers()[1].ari).toBe("1");
});

test("a swept setting that a method ignores is computed once, keeps its rows, and is named", async () => {
  const folder = sweepFolder("seeds: 2\nsearch: [random, adaptive]\nepsilon: [0.01, 0.1, 1]");
  const { stderr } = await folder.succeeds("run sweep.yaml");
  const notice = "“adaptive + average-linkage” ignores epsilon";
  expect(stderr).toMatch("8 to run");
  expect(stderr).toContain(notice);
  expect([folder.numbers().length, Object.keys(folder.records()).length]).toEqual([12, 8]);
  expect(folder.read("reports/sweep.html")).toContain(notice);
  const drawn = JSON.parse(folder.read("reports/sweep-files/ratio_audited.vl.json")).datasets.row0;
  expect(drawn.filter(({ method }) => method === "adaptive").map(({ isLevel }) => isLevel)).toEqual([true, true]);

  const noticeFor = async (settings) =>
    (await sweepFolder(`seeds: 1\n${settings}`).succeeds("run sweep.yaml --dry-run")).stderr;
  expect(await noticeFor("tree: k-means\nsearch: [random, guided]")).toContain("“k-means” ignores search");
  expect(await noticeFor("cost_t: [2, 3]")).toContain("ignores cost_t");
  expect(await noticeFor("search: guided\nstop: [total, consecutive, exhaustive]")).toContain(
    "treats stop: total and consecutive alike",
  );
  expect(await noticeFor("alpha: [0.7, 1]\nepsilon: [0, 1]\nclusters: [2, 3]")).not.toMatch(/ignore|alike/);
});

test("no setting that a key leaves out can change a record", () => {
  const sample = { points: pointsOf(gaussianRows(60, 2)), grouping: groupingOf([30, 30]) };
  const changes = { epsilon: 1, stop: "total", search: "quadtree", inside: "flat" };
  const choices = [...SEARCHES.map(({ name }) => ({ search: name })), ...TREES.map(({ name }) => ({ tree: name }))];
  let checked = 0;
  for (const choice of choices) {
    for (const more of [{ constraint: parseBalance("1:2") }, { stop: "exhaustive" }, { constraint: parseAlpha(1) }]) {
      const parameters = { ...PAPER_PARAMETERS, size: 60, ...choice, ...more };
      const numbersOf = (each) => ({ ...runTrial(sample, each), seconds: undefined });
      const unread = unreadSettingsOf(parameters).map((setting) => [setting, changes[setting]]);
      expect(numbersOf({ ...parameters, ...Object.fromEntries(unread) }), JSON.stringify(parameters)).toEqual(
        numbersOf(parameters),
      );
      checked += unread.length;
    }
  }
  expect(checked).toBeGreaterThan(50);
});

test("`reference` chooses the method that differences are taken from", async () => {
  const folder = sweepFolder(
    "seeds: 3\nreference: paper\nmethods: [{ name: mine, tree: refined }, { name: paper }, { name: ward, tree: ward }]",
  );
  await folder.succeeds("run sweep.yaml");
  expect(leadsOf(folder)[0]).toContain("in place of “paper”");
  expect(new Set(folder.csv("results/sweep/effects.csv").map(({ from }) => from))).toEqual(new Set(["paper"]));
  await folder.refuses("run sweep.yaml --set reference=papre", /reference cannot be "papre". Did you mean "paper"/);
});

test("the page says what was held fixed, offers only what differs, and ends the infeasible band at the tightest cap", async () => {
  const folder = sweepFolder("sizes: 90\nseeds: 2\nalpha: [0.5, 0.6, 0.8, 0.9]");
  await folder.succeeds("run sweep.yaml");
  const page = folder.read("reports/sweep.html");
  expect(page).toContain("Held fixed: samples of 90 points, clipped features and 2 seeds.");
  expect(page).toContain(">Variance explained, at 10 clusters</option>");
  expect(page).not.toMatch(/>(Unfair clusters in the whole tree|Number of fairlets|Points in unfair[^<]*)<\/option>/);
  const drawn = JSON.parse(folder.read("reports/sweep-files/ratio_audited.vl.json")).datasets.row0;
  expect(drawn.find(({ kind }) => kind === "infeasible").to).toBeCloseTo(2 / 3, 12);
});

test("files that a page no longer has are removed, and no others", async () => {
  const folder = sweepFolder("seeds: 2\nsearch: [random, guided]");
  await folder.succeeds("run sweep.yaml");
  expect(folder.list("reports/sweep-files")).toEqual(expect.arrayContaining(["effects.csv", "gaps-value.svg"]));
  folder.write("reports/sweep-files/mine.csv", "a user's own file");
  await folder.succeeds("run sweep.yaml --set search=random");
  const linked = Array.from(
    folder.read("reports/sweep.html").matchAll(/href="sweep-files\/([^"]+)"/g),
    ([, name]) => name,
  );
  expect(folder.list("reports/sweep-files")).toEqual([...linked, "mine.csv"].sort());
});
