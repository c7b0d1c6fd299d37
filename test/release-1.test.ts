// What a program written against release 1 (f64c347) may rely on. Never edit this file: a later release gets its own.
// It uses nothing but the built package, so that no change to the tests' helpers can loosen it.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import * as library from "../dist/index.js";

const ROOT = resolve(import.meta.dirname, "..");
const folder = mkdtempSync(join(process.env.FAIRHC_TEST_SCRATCH, "release-1-"));
const write = (name, content) => writeFileSync(join(folder, name), content);
const read = (name) => readFileSync(join(folder, name), "utf8");
const rowsOf = (name) => parse(read(name), { columns: true });
const words = (text) => text.trim().split(/\s+/);

function fairhc(line, status = 0) {
  const result = spawnSync(process.execPath, [join(ROOT, "dist/cli.js"), ...words(line)], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(result.status, result.stderr).toBe(status);
  return result;
}

const people = Array.from({ length: 60 }, (_, row) => [
  20 + ((row * 37) % 47),
  ((row * row * 13) % 101) + row / 64,
  row % 2 === 0 ? "F" : "M",
  ["north", "south", "west"][row % 3],
]);
write("people.csv", `age,income,sex,region\n${people.map((row) => row.join(",")).join("\n")}\n`);
write("bare.txt", `${people.map((row) => row.join(";").replace(".", ",")).join("\n")}\n-;1;F;north\n`);

describe("the library", () => {
  const { InputError, auditFairness, averageLinkage, cutTree, fairCluster, scoreTree, toLinkageMatrix } = library;
  const points = [[0], [1], [5], [7]];
  const colors = ["a", "a", "b", "b"];

  test("averageLinkage gives a tree that can be read, exported, cut and scored", () => {
    const tree = averageLinkage(points);
    expect(tree).toMatchObject({ leafCount: 4, insideMerges: 0, flat: false });
    expect([tree.left, tree.right, tree.height, tree.size].map((array) => [...array])).toEqual([
      [0, 2, 4],
      [1, 3, 5],
      [1, 2, 5.5],
      [2, 2, 4],
    ]);
    expect(toLinkageMatrix(tree)).toEqual([
      [0, 1, 1, 2],
      [2, 3, 2, 2],
      [4, 5, 5.5, 4],
    ]);
    expect(cutTree(tree, 2)).toEqual([0, 0, 1, 1]);
    expect([scoreTree(tree, points), scoreTree(tree, points, "value")]).toEqual([94, 94]);
    expect(scoreTree(tree, points, "revenue")).toBeCloseTo(2 / 2 + 2 / 3, 12);
    expect(scoreTree(tree, points, "cost")).toBeCloseTo(2 / 2 + 2 / 3 + 4 * (1 / 6 + 1 / 8 + 1 / 5 + 1 / 7), 12);
    expect(cutTree(averageLinkage(points, { objective: "revenue" }), 2)).toEqual([0, 0, 1, 1]);
  });

  test.each([
    { alpha: 0.5, objective: "value", search: "guided" },
    { alpha: "1/2", seed: 3, search: "random" },
    { balance: "1:1", objective: "revenue" },
  ])("fairCluster takes %j", (options) => {
    const { tree, fairlets, alpha } = fairCluster(points, colors, options);
    expect(alpha).toBe(0.5);
    expect(fairlets.map((fairlet) => fairlet.map((point) => colors[point]).sort())).toEqual([
      ["a", "b"],
      ["a", "b"],
    ]);
    expect(auditFairness(tree, colors).unfairShare).toBe(0);
    expect(() => cutTree(tree, 3)).toThrow(InputError);
  });

  test("by default fairlets stay small under a loose cap, so that a caller may cut deep", () => {
    const rows = people.map((row) => row.slice(0, 2));
    const sexes = people.map((row) => row[2]);
    expect(new Set(cutTree(fairCluster(rows, sexes, { alpha: 0.9, search: "guided" }).tree, 30)).size).toBe(30);
  });

  test.each([{ alpha: 0.5 }, { balance: "1:1" }])("auditFairness takes %j", (options) => {
    const summary = { worstBalance: 0, largestColorShare: 1 };
    expect(auditFairness(averageLinkage(points), colors, options)).toMatchObject({
      ...summary,
      clusters: 3,
      unfairShare: 2 / 3,
      singleColorShare: 2 / 3,
      bySize: [
        { ...summary, smallestSize: 2, largestSize: 3, clusters: 2, unfairShare: 1, singleColorShare: 1 },
        { smallestSize: 4, largestSize: 7, clusters: 1, unfairShare: 0 },
      ],
    });
  });

  test("bad input throws an InputError", () => {
    expect(() => averageLinkage([[0], [1, 2]])).toThrow(InputError);
    expect(() => fairCluster(points, colors, { alpha: 0.4 })).toThrow(InputError);
  });
});

describe("experiments", () => {
  const METRICS =
    words(`ratio_initial ratio_final phi_ratio_initial phi_ratio_final swaps max_fairlet_size fairlets score
    baseline_score bound_ratio largest_color_share baseline_unfair_share baseline_single_color_share`);
  const CLOCKS = ["baseline", "search", "fair"];
  const MAIN = words("alpha epsilon stop search tree objective");
  const OTHER = words("constraint inside scale sampling cost_t cost_l");
  const expectColumns = (name, columns) =>
    expect(Object.keys(rowsOf(name)[0]).slice(0, columns.length)).toEqual(columns);

  test("every config key is taken, and the tables keep their columns in their places", () => {
    write(
      "keys.yaml",
      `name: keys
title: Every key
description: As released.
datasets:
  - { name: grouped, file: people.csv, features: [age, income], scale: none, alpha: 1/2, drop: any, header: true,
      protected: { column: sex, groups: { women: [F] }, otherwise: men } }
  - { name: bare, file: bare.txt, header: false, columns: [a, b, c, d], delimiter: ";", decimal: ",", missing: ["-"],
      balance: "1:2", protected: [{ column: a, bins: [43], closed: left }] }
sizes: [20, all]
seeds: [1]
alpha: default
epsilon: 0.2
objectives: [value, revenue, cost]
stop: [quiet-round, consecutive, total, exhaustive]
search: [random, guided]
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
    fairhc("run keys.yaml --results r --reports p --workers 2 --executor local --force");
    const clocks = CLOCKS.map((clock) => `${clock}_seconds`);
    expectColumns("r/keys/trials.csv", [
      "dataset",
      "size",
      "seed",
      ...MAIN,
      "status",
      ...METRICS,
      ...clocks,
      ...OTHER,
      "reason",
    ]);
    expectColumns("r/keys/summary.csv", [
      ...["dataset", "size", ...MAIN, ...OTHER],
      ...words("seeds_ok seeds_infeasible seeds_failed seeds_missing"),
      ...METRICS.flatMap((metric) => [`${metric}_mean`, `${metric}_std`]),
      ...CLOCKS.flatMap((clock) => [`${clock}_mean_seconds`, `${clock}_std_seconds`]),
    ]);
    expect(rowsOf("r/keys/trials.csv").map(({ status }) => status)).toEqual(Array(288).fill("ok"));
    expect(["p/keys.html", "p/index.html"].filter((name) => !existsSync(join(folder, name)))).toEqual([]);
  });

  test("the paper's method gives the same numbers", () => {
    write(
      "plain.yaml",
      "datasets: { name: people, file: people.csv, protected: sex, features: [age, income], scale: none }\nseeds: 1\n",
    );
    fairhc("run plain.yaml --set balance=1:2 --set sizes=40,100");
    const [done, refused] = rowsOf("results/plain/trials.csv");
    expect(done).toMatchObject({ status: "ok", constraint: "balance 1:2", search: "random", stop: "quiet-round" });
    expect(METRICS.map((metric) => Number(Number(done[metric]).toPrecision(9)))).toEqual([
      0.909845257, 0.982533667, 0.0250016773, 0.00935955427, 29, 2, 20, 1079135.11, 1098318.71, 0.811667711, 0.5,
      0.384615385, 0.282051282,
    ]);
    expect(refused).toMatchObject({ status: "infeasible", ratio_final: "" });
    expect(readdirSync(join(folder, "results/records"))).toHaveLength(2);
    fairhc("report plain.yaml --results results --reports again --workers 1");
    expect(existsSync(join(folder, "again/plain.html"))).toBe(true);
  });

  test("stored results open whole", () => {
    cpSync(join(ROOT, "test/fixtures/results/format-1/results"), join(folder, "stored"), { recursive: true });
    const { stderr } = fairhc("report --results stored --reports stored-pages");
    expect(stderr).not.toMatch(/corrupt/);
    const name = readdirSync(join(folder, "stored")).find((each) => each !== "records");
    expect(new Set(rowsOf(`stored/${name}/trials.csv`).map(({ status }) => status))).toEqual(
      new Set(["ok", "infeasible", "failed"]),
    );
  });

  test("the other flags and the exit statuses stand", () => {
    const slurm = "--executor slurm --partition p --time 1:00 --memory 1G --tasks 2 --sbatch-option=--account=lab";
    expect(fairhc(`reproduce --synthetic --dry-run --set sizes=100 ${slurm}`).stdout).toMatch(/trials/);
    expect(fairhc("reproduce --help").stdout).toMatch(/--require-data/);
    fairhc("data --help");
    fairhc("--version");
    fairhc("run absent.yaml", 2);
  });
});

describe("fairhc cluster", () => {
  test("it writes the same files, with the same fields", () => {
    fairhc(
      "cluster people.csv --protected sex --out out --alpha 0.9 --clusters 30 --objective revenue --features age,income --scale none",
    );
    const assignments = rowsOf("out/assignments.csv");
    expect(Object.keys(assignments[0])).toEqual(["row", "fairlet", "cluster"]);
    expect(new Set(assignments.map(({ cluster }) => cluster)).size).toBe(30);
    expect(parse(read("out/linkage.csv")).map((row) => row.length)).toEqual(Array(59).fill(4));
    const number = expect.any(Number);
    const audit = { alpha: 0.9, worst_balance: number, largest_color_share: number, single_color_share: number };
    expect(JSON.parse(read("out/summary.json"))).toMatchObject({
      ...{ format_version: 1, rows_used: 60, rows_dropped: 0, features: ["age", "income"], protected: ["sex"] },
      ...{ constraint: "alpha 0.9", alpha: 0.9, scale: "none", objective: "revenue", search: expect.any(String) },
      ...{ seed: 0, fairlets: number, max_fairlet_size: number, clusters: 30 },
      ...{ value: number, baseline_value: number, revenue: number, baseline_revenue: number },
      colors: [
        { name: "F", count: 30 },
        { name: "M", count: 30 },
      ],
      audit: { ...audit, unfair_share: 0 },
      baseline_audit: { ...audit, unfair_share: number },
    });
    const { format_version, root, nodes } = JSON.parse(read("out/tree.json"));
    expect([format_version, root]).toEqual([1, 118]);
    expect(nodes[0]).toMatchObject({ id: 0, size: 1, height: 0, row: 0, color: "F" });
    expect(nodes[root]).toMatchObject({ size: 60, height: number, children: [number, number] });
    expect(nodes.filter(({ fairlet }) => fairlet)).toHaveLength(30);
    expect(read("out/tree.nwk").match(/[(,]\d+:/g)).toHaveLength(60);
    expect(read("out/report.html")).toMatch(/<html/);
  });

  test.each([
    "people.csv --protected sex --features age,income --balance 1:2 --scale standard --search random --seed 2 --header",
    "people.csv --protected age --bins 35,50 --search guided",
    "people.csv --protected sex,region",
    "people.csv --protected sex --no-fairness",
    "bare.txt --protected c --no-header --columns a,b,c,d --delimiter ; --decimal , --missing - --drop used",
  ])("it takes %s", (flags) => {
    fairhc(`cluster ${flags} --out flags`);
    expect(JSON.parse(read("flags/summary.json"))).toMatchObject({ rows_used: 60, clusters: expect.any(Number) });
  });

  test("it has a flag for the sheet of a workbook", () => {
    expect(fairhc("cluster --help").stdout).toMatch(/--sheet </);
  });
});
