import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sweepFolder } from "../support/command.js";
import { peopleCsv } from "../support/generate.js";

const EXPORT = "export sweep.yaml --out out";
const numbersIn = (folder, path) =>
  folder
    .read(path)
    .trimEnd()
    .split("\n")
    .map((line) => line.split(",").map(Number));

test("each trial's folder has its sample, its source rows, its fairlets and a tree with the stored score", async () => {
  const folder = sweepFolder(
    "sizes: [40, 500]\nseeds: 1\nscale: none\nmethods: [{ name: a/b, inside: [linkage, flat] }, { name: mine, module: m.mjs }]",
  );
  folder.write("m.mjs", readFileSync("examples/sorted-fairlets.mjs"));
  // The first row has gaps, and is dropped.
  folder.write("people.csv", peopleCsv(120).replace("\n", "\n?,?,?,F\n"));
  await folder.refuses(EXPORT, /mine: the module m.mjs.*--allow-code/s);
  expect((await folder.succeeds(`${EXPORT} --allow-code`)).stderr).toMatch(/3 infeasible.*3 with no result/s);
  await folder.succeeds("run sweep.yaml --allow-code");
  expect((await folder.succeeds(`${EXPORT} --allow-code`)).stderr).toMatch("3 trials: 3 with the stored score.");

  expect(folder.list("out").map((name) => name.slice(0, -9))).toEqual([
    "people_a-b_size-40_seed-0_inside-flat",
    "people_a-b_size-40_seed-0_inside-linkage",
    "people_mine_size-40_seed-0",
  ]);
  const source = folder.csv("people.csv").map(Object.values);
  for (const name of folder.list("out")) {
    const [points, colors, rows, fairlets, linkage] = ["points", "colors", "rows", "fairlets", "linkage"].map((file) =>
      numbersIn(folder, `out/${name}/${file}.csv`),
    );
    const [settings, trial] = ["settings", "trial"].map((file) => JSON.parse(folder.read(`out/${name}/${file}.json`)));
    expect(points.map((point, at) => [...point, settings.color_names[colors[at]]])).toEqual(
      rows.map(([row]) => [...source[row].slice(0, 3).map(Number), source[row][3]]),
    );
    const members = points.map((point) => [point]);
    let value = 0;
    for (const [left, right, , size] of linkage) {
      for (const a of members[left])
        for (const b of members[right]) value += size * Math.hypot(...a.map((x, axis) => x - b[axis]));
      members.push([...members[left], ...members[right]]);
    }
    expect(value / trial.linkage_score).toBeCloseTo(1, 12);
    expect(trial.score === trial.linkage_score).toBe(!name.includes("flat"));
    const { measurements } = JSON.parse(folder.read(`results/records/${trial.key}.json`)).outcome;
    expect([trial.score, new Set(fairlets.flat()).size]).toEqual([measurements.final.score, measurements.fairlets]);
  }
});

test("a score that differs from the record is an error, and a method that fails leaves its input", async () => {
  const folder = sweepFolder(
    "sizes: 40\nseeds: 1\nmethods: [{ name: mine, command: [sh, -c, 'cp labels $0/fairlets.csv'] }]",
  );
  folder.write("labels", "0\n1\n".repeat(20));
  await folder.succeeds("run sweep.yaml --allow-code");
  folder.write("labels", "0\n0\n1\n1\n".repeat(10));
  await folder.refuses(`${EXPORT} --allow-code`, /This tree scores [\d.]+, but the stored trial [\d.]+/, 1);
  folder.write("labels", "");
  await folder.refuses(`${EXPORT} --allow-code`, /0 fairlet labels.*run it there again:\n.*out\/people_mine/s, 1);
  expect(folder.list(`out/${folder.list("out")}`).join(" ")).toBe(
    "colors.csv fairlets.csv points.csv rows.csv settings.json stderr.txt stdout.txt",
  );
});

test("too many trials are refused before any is written", async () => {
  const folder = sweepFolder("sizes: 40\nseeds: 101");
  await folder.refuses(EXPORT, /at 101, is over the limit of 100 trials in an export. Narrow it.*--set/);
  expect(folder.has("out")).toBe(false);
});
