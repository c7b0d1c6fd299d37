import { expect, test } from "vitest";
import { constraintFor } from "../../src/datasets/pool.js";
import { parseDelta } from "../../src/fairlets/constraint.js";
import { Folder } from "../support/command.js";
import { load } from "../support/load.js";

const tableOf = (counts) =>
  `a,sex\n${Object.entries(counts)
    .flatMap(([name, count]) => Array(count).fill(name))
    .map((name, at) => `${(at * 7) % 11},${name}\n`)
    .join("")}`;
const TABLE = tableOf({ x: 2, m: 12, y: 3, f: 10 });

test("groups below the least size share one colour, which has bounds if it is large enough", async () => {
  const { grouping, counts, pool, notes } = await load(TABLE, { min_group: 5 });
  expect([grouping.names, counts]).toEqual([
    ["m", "f", "small groups"],
    [12, 10, 5],
  ]);
  expect([0, 2, 14, 17].map((row) => grouping.groupOf[row])).toEqual([2, 0, 2, 1]);
  const groups = [
    { name: "y", count: 3 },
    { name: "x", count: 2 },
  ];
  expect(pool).toEqual({ minGroup: 5, name: "small groups", groups, isUnprotected: false });
  expect(notes).toContainEqual(expect.stringMatching(/^The groups of fewer than 5 rows.*"y" \(3\), "x" \(2\)/));
});

test("a pool that is still too small, or one small group alone, is warned of", async () => {
  const pooled = await load(TABLE, { min_group: 10 });
  expect(pooled).toMatchObject({ counts: [12, 10, 5], pool: { isUnprotected: true } });
  expect(pooled.notes.join("\n")).toMatch(/^Warning: .*"y" \(3\), "x" \(2\).*5 rows.*no bounds/m);
  const alone = await load(TABLE, { min_group: 3 });
  expect(alone).toMatchObject({ grouping: { names: ["m", "f", "y", "x"] }, pool: { name: "x", isUnprotected: true } });
  expect(alone.notes.join("\n")).toMatch(/^Warning: "x" has only 2 rows, fewer than 3.*no bounds/m);
});

test("only an unprotected pool goes without bounds, under any constraint", async () => {
  for (const [min_group, unbounded] of [
    [3, 3],
    [5, undefined],
    [10, 2],
  ]) {
    for (const given of [{}, { alpha: 0.6 }, { delta: 0.2 }]) {
      const dataset = await load(TABLE, { min_group, ...given });
      expect([dataset.constraint.unbounded, constraintFor(dataset, parseDelta(0.1)).unbounded]).toEqual([
        unbounded,
        unbounded,
      ]);
    }
  }
});

test("nothing changes if no group is small, and all may not be", async () => {
  expect(await load(TABLE, { min_group: 2 })).toEqual(await load(TABLE));
  await expect(load(TABLE, { min_group: 13 })).rejects.toThrow(/largest, "m", has 12. Lower --min-group/);
});

test("the limit on colours holds after pooling, and the pool takes no real group's name", async () => {
  const rare = Object.fromEntries(Array.from({ length: 150 }, (_, at) => [`r${at}`, 1]));
  const { grouping, pool } = await load(tableOf({ "small groups": 5, ...rare }), { min_group: 2 });
  expect([grouping.names, pool.groups.length]).toEqual([["small groups", "small groups (pooled)"], 150]);
});

test("--min-group allows more clusters than the rarest group has rows", async () => {
  const folder = new Folder({ "t.csv": TABLE });
  const command = "cluster t.csv --protected sex --delta 0.4 --clusters 4 --out o";
  await folder.refuses(command, /--min-group/);
  expect((await folder.succeeds(`${command} --min-group 6`)).stderr).toMatch(/Warning: .*pooled.*no bounds/);
});
