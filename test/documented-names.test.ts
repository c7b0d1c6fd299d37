// The docs show these names, so programs may rely on them. Each is used here through the built command alone.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder } from "./support/command.js";

const people = Array.from({ length: 60 }, (_, row) => [
  20 + ((row * 37) % 47),
  ((row * row * 13) % 101) + row / 64,
  "FM"[row % 2],
  ["north", "south", "west"][row % 3],
]);
const folder = new Folder({
  "people.csv": `age,income,sex,region\n${people.join("\n")}\n`,
  "bare.txt": `${people.map((row) => row.join(";").replace(".", ",")).join("\n")}\n-;1;F;north\n`,
});

/** The names in backquotes in the first column of the table under a heading of the docs. */
function namesUnder(page, heading) {
  const section = readFileSync(`docs/${page}.md`, "utf8").split(`\n## ${heading}\n`)[1].split("\n## ")[0];
  const names = Array.from(section.matchAll(/^\| (`[^|]*)/gm)).flatMap(([, cell]) => cell.match(/(?<=`)\w+(?=`)/g));
  expect(names.length).toBeGreaterThan(10);
  return names;
}

test("a config takes its documented keys, and trials.csv has its documented columns, after the settings", async () => {
  folder.write(
    "keys.yaml",
    `name: keys
title: Every key
description: As documented.
datasets:
  - { name: grouped, file: people.csv, features: [age, income], scale: none, alpha: 1/2, drop: any, header: true,
      protected: { column: sex, groups: { women: [F] }, otherwise: men } }
  - { name: bare, file: bare.txt, header: false, columns: [a, b, c, d], delimiter: ";", decimal: ",", missing: ["-"],
      encoding: windows-1250, balance: "1:2", protected: [{ column: a, bins: [43], closed: left }] }
sizes: 20
seeds: [1]
alpha: default
epsilon: 0.2
objectives: [value, revenue, cost]
stop: [quiet-round, exhaustive]
tree: [average-linkage, densest-cut, fair-cost]
inside: flat
scale: standard
sampling: equal
cost_t: 5
cost_l: 2
trace: true
slurm: { partition: short, time: "1:00", memory: 1G, tasks: 2, options: [--account=lab] }
`,
  );
  await folder.succeeds("run keys.yaml --results r --reports p --workers 2 --executor local --force");
  const trials = folder.csv("r/keys/trials.csv");
  expect(trials.map(({ status }) => status)).toEqual(Array(36).fill("ok"));
  const columns = Object.keys(trials[0]);
  expect(namesUnder("results", "Columns of trials.csv").filter((name) => !columns.includes(name))).toEqual([]);
  const settings = columns.slice(0, columns.indexOf("status"));
  expect(settings).toEqual(
    expect.arrayContaining("dataset size seed alpha delta method objective cost_t cut".split(" ")),
  );
  const { properties } = JSON.parse(readFileSync("experiments/schema.json", "utf8"));
  expect(namesUnder("configs", "Settings").filter((name) => !(name in properties))).toEqual([]);
});

test("cluster writes its documented files and fields", async () => {
  await folder.succeeds("cluster people.csv --protected sex --out out --clusters 3,2 --objective revenue");
  expect(Object.keys(folder.csv("out/assignments.csv")[0])).toEqual(
    "row fairlet cluster cluster_3 cluster_2".split(" "),
  );
  expect(Object.keys(JSON.parse(folder.read("out/summary.json")))).toEqual(
    expect.arrayContaining(
      "rows_used rows_dropped columns cuts warnings value baseline_value revenue baseline_revenue scores_estimated".split(
        " ",
      ),
    ),
  );
  const { nodes } = JSON.parse(folder.read("out/tree.json"));
  expect(nodes[0]).toMatchObject({ size: 1, height: 0, row: 0, color: "F" });
  expect(nodes.at(-1)).toMatchObject({ size: 60, children: { length: 2 } });
  expect(nodes.some(({ fairlet }) => fairlet)).toBe(true);
});
