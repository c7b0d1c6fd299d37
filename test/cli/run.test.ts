import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, PEOPLE, sweepFolder } from "../support/command.js";
import { peopleCsv, peopleRows } from "../support/generate.js";
import { sum } from "../support/naive.js";

test("a sweep writes a row for each trial, a summary, records with their provenance, and pages", async () => {
  const folder = sweepFolder("sizes: [40, all]\nseeds: 3\nalpha: [0.7, 3/4]\nobjectives: [value, revenue]");
  await folder.succeeds("run sweep.yaml --workers 2");
  const trials = folder.csv("results/sweep/trials.csv");
  expect(Object.keys(trials[0]).join()).toMatch(
    /^dataset,size,.*,objective,.*seed,status,.*ratio_initial,ratio_final,/,
  );
  expect(trials.map(({ status }) => status)).toEqual(Array(24).fill("ok"));
  // A sample depends on dataset, size and seed alone, so both caps have the same baselines.
  const baselines = ["0.7", "0.75"].map((alpha) =>
    trials.filter((row) => row.alpha === alpha).map((row) => row.baseline_score),
  );
  expect(baselines[0]).toEqual(baselines[1]);

  for (const cell of folder.csv("results/sweep/summary.csv")) {
    const values = trials
      .filter((row) => ["size", "alpha", "objective"].every((key) => row[key] === cell[key]))
      .map((row) => Number(row.ratio_final));
    const mean = sum(values) / 3;
    expect(Number(cell.ratio_final_mean)).toBeCloseTo(mean, 12);
    expect(Number(cell.ratio_final_std)).toBeCloseTo(
      Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / 2),
      12,
    );
  }
  const record = JSON.parse(folder.read(`results/records/${Object.keys(folder.records())[0]}`));
  expect(record).toMatchObject({
    formatVersion: 5,
    provenance: { node: process.version, workers: 2, commit: expect.any(String), cpu: expect.any(String) },
  });
  expect(folder.list("reports")).toEqual(expect.arrayContaining(["index.html", "sweep.html"]));
  expect(folder.has("results/comparison.csv")).toBe(false);
});

test("the numbers do not depend on the workers, the order, or how the file was saved", async () => {
  const [first, second] = [sweepFolder(), sweepFolder("sizes: [80, 40]\nseeds: [2, 0, 1]")];
  second.write(
    "people.csv",
    Buffer.from(
      `\ufeffSurvey\r\n${peopleCsv(120).replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")}`,
      "utf16le",
    ),
  );
  await Promise.all([first.succeeds("run sweep.yaml --workers 1"), second.succeeds("run sweep.yaml --workers 3")]);
  expect(new Set(second.numbers())).toEqual(new Set(first.numbers()));
});

test("only what is new is computed", async () => {
  const folder = sweepFolder();
  const planned = async (words = "") => (await folder.succeeds(`run sweep.yaml --dry-run ${words}`.trim())).stdout;
  expect(await planned()).toMatch(/6 trials: 0 stored already, 6 to run, about \d+ s/);
  expect(folder.list(".")).toEqual(["people.csv", "sweep.yaml"]);
  await folder.succeeds("run sweep.yaml");
  const before = folder.records();

  folder.write(
    "sweep.yaml",
    `# A comment\ntitle: Another title\n${PEOPLE.replace("name: people", "name: renamed")}seeds: 3\nsizes: [40, 80, 100]`,
  );
  folder.write("twin.yaml", `${PEOPLE}seeds: 3\nsizes: 100`);
  expect((await folder.succeeds("run sweep.yaml twin.yaml")).stderr).toMatch("9 trials: 6 stored already, 3 to run");
  expect(folder.records()).toMatchObject(before);
  expect(await planned("--force")).toMatch("0 stored already");
  await folder.succeeds("run sweep.yaml --force");
  for (const [name, stamp] of Object.entries(before)) expect(folder.records()[name]).toBeGreaterThan(stamp);

  folder.write("sweep.yaml", `${PEOPLE.replace("sex", "sex, features: [age, hours]")}sizes: 40`);
  expect(await planned()).toMatch("0 stored already");
  folder.write("sweep.yaml", `${PEOPLE}sizes: 40`);
  expect(await planned()).toMatch("3 stored already");
  folder.write("people.csv", peopleCsv(120, 1));
  expect(await planned()).toMatch("0 stored already");
});

test("a run that takes finished trials off a page says so", async () => {
  const folder = sweepFolder();
  folder.write("other/sweep.yaml", `${PEOPLE.replace("people.csv", "../people.csv")}sizes: 50\nseeds: 1`);
  const said = async (words) => (await folder.succeeds(`run ${words}`)).stderr;
  expect(await said("sweep.yaml")).not.toMatch("replace");
  expect(await said("sweep.yaml --set sizes=40,60,80 --dry-run")).not.toMatch("replace");
  expect(await said("sweep.yaml --set sizes=40 --set name=small --dry-run")).not.toMatch("replace");
  expect(await said("sweep.yaml --set sizes=40 --dry-run")).toMatch(/would replace.*3 of the 6 trials/);
  expect(await said("other/sweep.yaml")).toMatch(
    /replaces reports\/sweep.html and the tables in results\/sweep.*6 of the 6 trials of: fairhc run sweep.yaml\n.*still stored.*--set name=/,
  );
  expect((await folder.succeeds("report sweep.yaml")).stderr).toMatch(
    /replaces reports\/sweep.html.*1 of the 1 trial of/,
  );
});

test("infeasible cells are recorded with the nearest value that works, and the rest runs", async () => {
  const folder = sweepFolder("sizes: [60, 500]\nseeds: 1\nalpha: [0.6, 0.75]");
  await folder.succeeds("run sweep.yaml");
  expect(folder.numbers().map(({ status, reason }) => [status, reason])).toEqual([
    ["infeasible", expect.stringMatching("nearest that works is alpha 2/3")],
    ["ok", ""],
    ...Array(2).fill(["infeasible", expect.stringMatching("nearest size that works is 120")]),
  ]);
  expect(folder.read("reports/sweep.html")).toContain("<summary>infeasible</summary>");
});

test("a config's min_group holds for its datasets, and its own bounds spare a pool that is too small", async () => {
  const folder = sweepFolder("seeds: 1\ndelta: 0.2");
  folder.write("people.csv", `${peopleCsv(120)}30,40,50,X\n31,41,51,Y\n`);
  await folder.succeeds("run sweep.yaml --set min_group=10");
  // With bounds, each fairlet would need one of the pool's two rows.
  expect(Number(folder.numbers()[0].fairlets)).toBeGreaterThan(2);
});

test("a pool of a built-in dataset's groups is announced", async () => {
  const folder = sweepFolder("seeds: 1");
  folder.write("pooled.yaml", "name: pooled\ndatasets: [CensusSexRace]\nsizes: [200]\nmin_group: 4000\n");
  const { stderr } = await folder.succeeds("run pooled.yaml --synthetic --dry-run");
  expect(stderr).toMatch(/CensusSexRace: .*were pooled as .*non-white/);
});

test("identical points give ratios of 1, and no NaN", async () => {
  const folder = sweepFolder(
    "seeds: 2\nobjectives: [value, revenue]\nscale: standard\nsearch: [random, guided]\ntrace: true",
  );
  folder.write(
    "people.csv",
    `a,sex\n${peopleRows(30)
      .map((row) => `7,${row[3]}\n`)
      .join("")}`,
  );
  folder.write("sweep.yaml", folder.read("sweep.yaml").replace("protected:", "features: [a], protected:"));
  await folder.succeeds("run sweep.yaml");
  expect(
    folder
      .numbers()
      .filter(({ objective }) => objective === "value")
      .map((row) => row.ratio_final),
  ).toEqual(Array(4).fill("1"));
  const drawn = folder.list("reports/sweep-files").map((name) => folder.read(`reports/sweep-files/${name}`));
  expect([folder.read("results/sweep/summary.csv"), ...drawn].join()).not.toMatch(/NaN|Infinity/);
});

test("paths in a config start from the config, and those in flags from the working directory", async () => {
  const folder = new Folder({ "study/people.csv": peopleCsv(30), "study/a.yaml": `${PEOPLE}seeds: 1` });
  await folder.succeeds("run study/a.yaml --results kept --reports shown");
  expect([folder.has("kept/a/trials.csv"), folder.has("shown/a.html")]).toEqual([true, true]);
});

test("results of format 1 open whole, without their data, and stay as they are", async () => {
  const folder = new Folder();
  cpSync("test/fixtures/results/format-1", folder.root, { recursive: true });
  const [rows, records] = [folder.csv("results/sweep/trials.csv"), folder.records()];
  folder.write("people.csv", "");
  folder.write("results/sweep/trials.csv", "");
  for (const words of ["report", "report sweep.yaml"]) await folder.succeeds(words);
  expect(folder.csv("results/sweep/trials.csv")).toMatchObject(rows);
  expect(new Set(rows.map(({ status }) => status))).toEqual(new Set(["ok", "infeasible", "failed"]));
  expect(folder.records()).toEqual(records);
  expect(folder.read("reports/sweep.html")).toContain("What fairness does");
});

test("a run recomputes the trials of an earlier algorithm, and leaves their records as they are", async () => {
  const folder = new Folder();
  cpSync("test/fixtures/results/format-1", folder.root, { recursive: true });
  const [done] = folder.csv("results/sweep/trials.csv").filter(({ status }) => status === "ok");
  const one = `run sweep.yaml --set sizes=${done.size} --set seeds=[${done.seed}] --set alpha=${done.alpha} --set scale=none`;
  const released = folder.records();
  expect((await folder.succeeds(`${one} --set tree=${done.tree}`)).stderr).toMatch("0 stored already, 2 to run");
  expect(Number(folder.csv("results/sweep/trials.csv")[0].ratio_final)).toBeCloseTo(Number(done.ratio_final), 9);
  expect(folder.records()).toMatchObject(released);
});

test.each([2, 3, 4, 5])("results of format %i open whole", async (format) => {
  const folder = new Folder();
  cpSync(`test/fixtures/results/format-${format}`, folder.root, { recursive: true });
  const rows = folder.csv("results/sweep/trials.csv");
  folder.write("results/sweep/trials.csv", "");
  await folder.succeeds("report");
  expect(folder.csv("results/sweep/trials.csv")).toMatchObject(rows);
  expect(new Set(rows.map(({ status }) => status))).toEqual(new Set(["ok", "infeasible", "failed"]));
});

test("records of format 3 leave the measures of a cut empty until a rerun fills them", async () => {
  const folder = new Folder();
  cpSync("test/fixtures/results/format-3", folder.root, { recursive: true });
  const variances = () =>
    folder
      .numbers()
      .slice(0, 2)
      .map(({ explained_variance }) => explained_variance !== "");
  await folder.succeeds("report");
  expect(variances()).toEqual([false, false]);
  await folder.succeeds("run sweep.yaml --set methods=refined,tuned");
  expect(variances()).toEqual([true, true]);
});

test.each([
  ["run nowhere.yaml", /Cannot read nowhere.yaml: there is no such file/],
  ["run sweep.yaml --workers 0", /whole number from 1 up/],
  ["run sweep.yaml --forse", /Did you mean --force/],
  ["run sweep.yaml --set datasets=CensusGender", /Could not download adult.data.*FAIRHC_DATA_DIR/s],
  ["report", /holds no experiment/],
  ["data", /Could not download/],
  ["rnu", /Did you mean run/],
])("fairhc %s is refused", async (words, message) => {
  await sweepFolder().refuses(words, message);
});
