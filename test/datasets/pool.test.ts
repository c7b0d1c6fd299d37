import { expect, test } from "vitest";
import { Folder } from "../support/command.js";
import { load } from "../support/load.js";

const tableOf = (counts) =>
  `a,sex\n${Object.entries(counts)
    .flatMap(([name, count]) => Array(count).fill(name))
    .map((name, at) => `${(at * 7) % 11},${name}\n`)
    .join("")}`;
const TABLE = tableOf({ x: 2, m: 12, y: 3, f: 10 });

test("groups below the least size share one colour, which has bounds if it is large enough", async () => {
  const { coloring, counts, pool, notes } = await load(TABLE, { min_group: 5 });
  expect([coloring.names, counts]).toEqual([
    ["m", "f", "small groups"],
    [12, 10, 5],
  ]);
  expect([0, 2, 14, 17].map((row) => coloring.colors[row])).toEqual([2, 0, 2, 1]);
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
  expect(alone).toMatchObject({ coloring: { names: ["m", "f", "y", "x"] }, pool: { name: "x", isUnprotected: true } });
  expect(alone.notes.join("\n")).toMatch(/^Warning: "x" has only 2 rows, fewer than 3.*no bounds/m);
});

test("nothing changes if no group is small, and all may not be", async () => {
  expect(await load(TABLE, { min_group: 2 })).toEqual(await load(TABLE));
  await expect(load(TABLE, { min_group: 13 })).rejects.toThrow(/largest, "m", has 12. Lower --min-group/);
});

test("the limit on colours holds after pooling, and the pool takes no real group's name", async () => {
  const rare = Object.fromEntries(Array.from({ length: 150 }, (_, at) => [`r${at}`, 1]));
  const { coloring, pool } = await load(tableOf({ "small groups": 5, ...rare }), { min_group: 2 });
  expect([coloring.names, pool.groups.length]).toEqual([["small groups", "small groups (pooled)"], 150]);
});

test("the command takes --min-group", async () => {
  const { stderr } = await new Folder({ "t.csv": TABLE }).succeeds(
    "cluster t.csv --protected sex --min-group 5 --out o",
  );
  expect(stderr).toMatch(/were pooled.*Colours: "m" 12, "f" 10, "small groups" 5/s);
});
