import { expect, test } from "vitest";
import { averageLinkage, fairCluster, wardLinkage } from "../dist/index.js";
import { Folder } from "./support/command.js";
import { gaussianRows, peopleCsv } from "./support/generate.js";

/** Whole numbers, so that ties and duplicates abound. */
const gridRows = (count, dimensions) =>
  gaussianRows(count, dimensions).map((row) => row.map((value) => Math.round(6 * value)));
const colorsOf = (rows) => rows.map((row, at) => (row[0] > 1 ? at % 2 : at % 3));
const fairWard = (search) => (rows, options) =>
  fairCluster(rows, colorsOf(rows), { ...options, search, tree: "ward", alpha: 0.6 }).tree;

test.each([
  ["average linkage", averageLinkage, () => gaussianRows(12_000, 3), {}, 1],
  ["average linkage with ties", averageLinkage, () => gridRows(12_000, 3), {}, 1],
  ["average linkage for revenue", averageLinkage, () => gaussianRows(12_000, 3), { objective: "revenue" }, 1],
  ["average linkage in tiles", averageLinkage, () => gaussianRows(2_600, 256), {}, 1],
  ["Ward's linkage with ties", wardLinkage, () => gridRows(30_000, 4), {}, 1],
  ["a tree over guided fairlets", fairWard("guided"), () => gridRows(60_000, 5), {}, 3],
  ["a tree over adaptive fairlets", fairWard("adaptive"), () => gridRows(60_000, 5), {}, 3],
])("no bit of %s depends on the threads", async (_name, build, rowsOf, options, sharedSteps) => {
  const rows = rowsOf();
  const endings = [];
  const onStart = (worker) => {
    worker.ref();
    endings.push(new Promise((resolve) => worker.on("exit", resolve)));
  };
  process.on("worker", onStart);
  const [one, three] = [1, 3].map((threads) => build(rows, { ...options, threads }));
  await new Promise(setImmediate);
  process.off("worker", onStart);
  // A helper that fails to start costs only time, so nothing else would show it.
  expect(await Promise.all(endings)).toEqual(Array(2 * sharedSteps).fill(0));
  expect(JSON.stringify(three) === JSON.stringify(one)).toBe(true);
});

test.each(["k-means", "nested"])("cluster --tree %s writes the same files on one thread and on two", async (tree) => {
  const folder = new Folder({ "many.csv": peopleCsv(100_100) });
  const outputs = [];
  for (const threads of [1, 2]) {
    await folder.succeeds(`cluster many.csv --protected sex --tree ${tree} --threads ${threads} --out out${threads}`);
    const names = ["summary.json", "linkage.csv", "assignments.csv", "tree.json", "tree.nwk"];
    outputs.push(names.map((name) => folder.read(`out${threads}/${name}`)).join());
  }
  expect(outputs[0] === outputs[1]).toBe(true);
});
