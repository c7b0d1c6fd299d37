// The clusters of `fairhc cluster` depend on what the table holds, and not on the order of its rows or columns.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { indicesBelow } from "../../src/base/arrays.js";
import { createRandom, shuffle } from "../../src/base/random.js";
import { Folder } from "../support/command.js";
import { gaussianRows } from "../support/generate.js";
import { leavesOf } from "../support/naive.js";

const folder = new Folder();
let runs = 0;

/** Each cluster and each fairlet as a sorted list of ids, and the heights of the merges. */
async function resultOf(content, words) {
  const name = `run-${runs++}`;
  folder.write(`${name}.csv`, content);
  await folder.succeeds(`cluster ${name}.csv ${words} --out ${name}`);
  const assigned = folder.csv(`${name}/assignments.csv`);
  const partitionBy = (column) => {
    const members = {};
    for (const row of assigned) members[row[column]] = [...(members[row[column]] ?? []), row.id];
    return Object.values(members)
      .map((ids) => ids.sort().join())
      .sort();
  };
  const heights = linkageOf(name).map(([, , height]) => height);
  return { clusters: partitionBy("cluster"), fairlets: partitionBy("fairlet"), heights };
}

function linkageOf(name) {
  const lines = folder.read(`${name}/linkage.csv`).trim().split("\n");
  return lines.map((line) => line.split(",").map(Number));
}

const csvOf = (rows) => `${rows.map((row) => row.join(",")).join("\n")}\n`;

const HEADER = ["key", "x", "y", "z", "kind", "sex", "town"];
/** Few values, so that distances tie and rows repeat. The sexes, the towns and the kinds are each equally common. */
const ROWS = gaussianRows(240, 3).map((row, at) => [
  `p${at}`,
  ...row.map((value) => Math.round(1.5 * value) / 10),
  ...["abcd"[(at >> 1) % 4], "FM"[at % 2], "uvw"[at % 3]],
]);

/** Another order of the rows, in which every label first appears at another place. */
const SHUFFLED = [
  ...ROWS.slice(-8).reverse(),
  ...Array.from(shuffle(indicesBelow(232), createRandom("test", 0)), (at) => ROWS[at]),
];

test("the same rows in two orders give the same clusters", async () => {
  const words = "--id key --protected sex --tree ward --delta 0.2 --clusters 6";
  const [first, second] = [1, 2].map((order) => readFileSync(`test/fixtures/inputs/order-${order}.csv`));
  expect(await resultOf(second, words)).toEqual(await resultOf(first, words));
});

test.each([
  "--protected sex --tree ward --delta 0.2 --scale standard --categorical kind,town",
  "--protected town --tree k-means --alpha 0.4 --scale standard",
  "--protected sex,town --search random --delta 0.3 --min-size 12",
  "--protected sex --tree nested --delta 0.2 --scale standard",
  "--no-fairness --min-size 9",
])("the order of the rows and of the columns changes nothing under %s", async (flags) => {
  const words = `--id key --clusters 5 ${flags}`;
  const mirrored = [HEADER, ...SHUFFLED].map((row) => row.toReversed());
  expect(await resultOf(csvOf(mirrored), words.replace("kind,town", "town,kind"))).toEqual(
    await resultOf(csvOf([HEADER, ...ROWS]), words),
  );
});

test("other names for the columns and the groups, and another unit under --scale standard, change nothing", async () => {
  const rows = gaussianRows(120, 2).map((row, at) => [`p${at}`, ...row, "FM"[at % 2]]);
  const converted = rows.map(([key, x, y, sex]) => [key, 32 + 1.8 * x, y, sex === "F" ? "woman" : "man"]);
  const words = "--id key --protected sex --scale standard --tree ward --delta 0.2";
  expect((await resultOf(csvOf([["key", "z", "y", "sex"], ...converted]), words)).fairlets).toEqual(
    (await resultOf(csvOf([["key", "x", "y", "sex"], ...rows]), words)).fairlets,
  );
});

test("the group without bounds is the same one wherever it first appears", async () => {
  // The two rare groups are pooled, and the pool is too small to have bounds.
  const rows = ROWS.map((row, at) => row.with(5, at < 4 ? "XY"[at % 2] : row[5]));
  const words = "--id key --protected sex --min-group 10 --delta 0.2 --tree ward --clusters 8";
  expect(await resultOf(csvOf([HEADER, ...rows.toReversed()]), words)).toEqual(
    await resultOf(csvOf([HEADER, ...rows]), words),
  );
});

test("linkage.csv numbers the kept rows as the file has them, and clusters and fairlets count up from its first row", async () => {
  const rows = SHUFFLED.with(3, SHUFFLED[3].with(1, "?"));
  folder.write("gap.csv", csvOf([HEADER, ...rows]));
  await folder.succeeds("cluster gap.csv --id key --protected sex --drop used --clusters 2 --out gap");
  const assigned = folder.csv("gap/assignments.csv");
  expect(assigned.map(({ id }) => id)).toEqual(rows.map(([key]) => key));
  const kept = assigned.toSpliced(3, 1);
  for (const column of ["cluster", "fairlet"]) {
    const labels = [...new Set(kept.map((row) => Number(row[column])))];
    expect(labels).toEqual([...labels.keys()]);
  }
  const linkage = linkageOf("gap");
  expect(linkage.filter(([left, right]) => left >= right)).toEqual([]);
  const leaves = leavesOf({
    leafCount: kept.length,
    left: linkage.map(([left]) => left),
    right: linkage.map(([, right]) => right),
  });
  for (const child of linkage.at(-1).slice(0, 2))
    expect(new Set(leaves[child].map((leaf) => kept[leaf].cluster)).size).toBe(1);
});
