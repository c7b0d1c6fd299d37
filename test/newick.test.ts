// Runs the scripts of docs/results.md that read a Newick file in other tools.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder } from "./support/command.js";
import { lacks, pathOf, pythonWith } from "./support/tools.js";

const NAMES = ["007", "Ann Lee", "P_1", "Zoë", 'a"b', "a,b (c):d;", "plain", "x[1]"];
const TABLE = NAMES.map((name, row) => `"${name.replaceAll('"', '""')}",${row ** 2},${"fm"[row % 2]}\n`).join("");

const rscript = pathOf("Rscript");
const hasApe = rscript && spawnSync(rscript, ["-e", "library(ape)"]).status === 0;
const python = pythonWith("ete3");

async function namesReadBy(program, scriptName, printNames) {
  const script = readFileSync("docs/results.md", "utf8").split(`# ${scriptName}\n`)[1].split("```")[0];
  const folder = new Folder({ "t.csv": `id,x,sex\n${TABLE}`, [scriptName]: `${script}${printNames}\n` });
  await folder.succeeds("cluster t.csv --id id --protected sex --clusters 2 --out out");
  const { stdout, stderr } = await folder.spawn(program, [scriptName], { LC_ALL: "C.UTF-8" }).ended;
  expect(stdout, stderr).not.toBe("");
  return stdout.trimEnd().split("\n").sort();
}

test.skipIf(lacks("R's ape", hasApe))("ape gets the names of the table", async () => {
  expect(await namesReadBy(rscript, "read-tree.R", "writeLines(tree$tip.label)")).toEqual(NAMES);
});

test.skipIf(lacks("ete3", python))("ete3 gets the names of the table", async () => {
  expect(await namesReadBy(python, "read_tree.py", 'print(*tree.get_leaf_names(), sep="\\n")')).toEqual(NAMES);
});
