// What a program written against release 2 (f96ad1d) may rely on, beyond release 1. Never edit this file.
// It uses nothing but the built package, so that no change to the tests' helpers can loosen it.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { auditFairness, cutTree, fairCluster, toLinkageMatrix, wardLinkage } from "../dist/index.js";

const folder = mkdtempSync(join(process.env.FAIRHC_TEST_SCRATCH, "release-2-"));
const write = (name, content) => writeFileSync(join(folder, name), content);
const read = (name) => readFileSync(join(folder, name), "utf8");
const words = (text) => text.trim().split(/\s+/);

function fairhc(line) {
  const cli = resolve(import.meta.dirname, "../dist/cli.js");
  const result = spawnSync(process.execPath, [cli, ...words(line)], { cwd: folder, encoding: "utf8" });
  expect(result.status, result.stderr).toBe(0);
}

const people = Array.from({ length: 60 }, (_, row) => [
  `p${row}`,
  20 + ((row * 37) % 47),
  ((row * row * 13) % 101) + row / 64,
  row % 7,
  row % 2 === 0 ? "F" : "M",
  ["north", "south", "west"][row % 3],
]);
write("people.csv", `name,age,income,noise,sex,region\n${people.map((row) => row.join(",")).join("\n")}\n`);

test("the library has Ward's linkage, delta, every general search and tree, and threads", () => {
  const [points, colors] = [
    [[0], [1], [5], [7]],
    ["a", "b", "a", "b"],
  ];
  expect(toLinkageMatrix(wardLinkage(points))[2][2]).toBeCloseTo(5.5 * Math.SQRT2, 12);
  for (const search of ["guided", "adaptive", "random", "flow", "quadtree"]) {
    const { tree } = fairCluster(points, colors, { search, tree: "ward", balance: "1:1", threads: 2 });
    expect(new Set(cutTree(tree, 2)).size).toBe(2);
  }
  const { tree, alpha } = fairCluster(points, colors, { delta: 0.2, tree: "average-linkage" });
  expect(alpha).toBeCloseTo(0.625, 12);
  expect(auditFairness(tree, colors, { delta: "1/5" })).toMatchObject({ unfairShare: 0, largestShareError: 0 });
});

test("a config takes methods, built in and a user's own, and the tables keep their columns in their places", () => {
  write(
    "own.mjs",
    `export default ({ points, colors, settings }) => {
      for (const key of "size seed objective epsilon constraint alpha delta color_names shares".split(" "))
        if (!(key in settings)) throw new Error(key);
      if (settings.options.list.join() !== "1,2" || colors.length !== points.length) throw new Error("options");
      return { fairlets: points.map((_, at) => at >> 2) };
    };`,
  );
  const trees = ["ward", "make-fair", "plain", "random"].map((tree) => ({ name: `tree ${tree}`, tree }));
  const searches = ["adaptive", "flow", "quadtree", "none"].map((search) => ({ name: search, search }));
  const methods = [
    ...trees,
    ...searches,
    { name: "delta", delta: 0.2, colors: "shuffled" },
    { name: "own", module: "own.mjs", files: ["own.mjs"], options: { list: [1, 2] }, time_limit: 100 },
  ];
  const dataset = {
    name: "d",
    file: "people.csv",
    protected: "sex",
    id: "name",
    exclude: ["noise"],
    categorical: ["region"],
  };
  write("keys.yaml", JSON.stringify({ datasets: dataset, seeds: 1, notes: ["A note."], methods }));
  fairhc("run keys.yaml --allow-code");
  const [trials, summary] = ["trials", "summary"].map((name) => parse(read(`results/keys/${name}.csv`)));
  const later = ["unfair_share", "clusters", "ratio_flat", "largest_share_error"];
  expect(trials[0].slice(32, 40)).toEqual(["reason", "method", "delta", "colors", ...later]);
  expect(summary[0].slice(50, 61)).toEqual([
    "method",
    "delta",
    "colors",
    ...later.flatMap((name) => [`${name}_mean`, `${name}_std`]),
  ]);
  expect(trials.slice(1).map((row) => [row[33], row[9]])).toEqual(methods.map(({ name }) => [name, "ok"]));
});

test("cluster takes its new flags, and writes its new columns and fields", () => {
  fairhc(`cluster people.csv --protected sex --id name --exclude noise --categorical region --scale standard --tree ward
    --delta 0.2 --clusters 3,2 --min-size 4 --search adaptive --objective revenue --threads 2 --out out`);
  expect(parse(read("out/assignments.csv"))[0].slice(0, 6)).toEqual(
    words("row fairlet cluster id cluster_3 cluster_2"),
  );
  const summary = JSON.parse(read("out/summary.json"));
  expect(summary).toMatchObject({
    delta: 0.2,
    tree: "ward",
    min_size: 4,
    scores_estimated: false,
    warnings: expect.any(Array),
  });
  expect(Object.keys(summary)).toEqual(expect.arrayContaining(words("value baseline_value revenue baseline_revenue")));
  expect(Object.keys(summary.cuts[1])).toEqual(
    expect.arrayContaining(words("clusters sizes explained_variance baseline_explained_variance")),
  );
  expect(summary.audit.largest_share_error).toBeLessThanOrEqual(0.125);
  expect(JSON.parse(read("out/tree.json")).nodes[0]).toMatchObject({ row: 0, name: "p0" });
});
