import { describe, expect, test } from "vitest";
import { singletons } from "../../src/base/partition.js";
import { ThreadTeam } from "../../src/base/threads.js";
import { nearNeighbors } from "../../src/kernel/neighbors.js";
import { averageMerges } from "../../src/trees/linkage/average.js";
import { wardMerges } from "../../src/trees/linkage/ward.js";
import { gaussianRows, pointsOf } from "../support/generate.js";
import { distance, similarity } from "../support/naive.js";

const normal = gaussianRows(700, 3);
const each = (change) => normal.map((row, at) => row.map((value, axis) => change(value, axis, at)));

/** The k-d tree is in single precision, and these are what that cannot hold. */
const AWKWARD = {
  "Gaussian points": normal,
  "gaps below the precision of the positions": each((value, _, at) => (at % 3) * 1e4 + value * 1e-4),
  "gaps near that precision": each((value, _, at) => (at % 3) * 1e6 + value),
  "a sentinel in one column": each((value, axis, at) => (axis === 0 && at % 3 === 0 ? 999_999_999 : value)),
  "outliers beyond its range": each((value, _, at) => (at % 97 === 5 ? value * 1e90 : value)),
  "tiny numbers": each((value) => value * 1e-100),
  "a line, where the bounds are tightest": normal.map(([value]) => [100 * value]),
  "every scale at once": each((value, _, at) => value * 10 ** ((at % 60) - 30)),
};

/** Replays the merges on a full matrix. Returns the most by which a cluster was nearer to another than to its partner. */
function worstExcess(rows, { left, right }, linkage) {
  const cell = {
    distance,
    similarity: (a, b) => -similarity(a, b),
    ward: (a, b) => distance(a, b) ** 2 / 2,
  }[linkage];
  const costs = rows.map((first) => rows.map((second) => cell(first, second)));
  const sizes = rows.map(() => 1);
  const slotOf = [...rows.keys()];
  let worst = 0;
  for (let merge = 0; merge < left.length; merge++) {
    const [a, b] = [slotOf[left[merge]], slotOf[right[merge]]];
    const cost = costs[a][b];
    for (let other = 0; other < rows.length; other++) {
      if (other === a || other === b || sizes[other] === 0) continue;
      worst = Math.max(worst, (cost - Math.min(costs[a][other], costs[b][other])) / Math.abs(cost));
      const extra = linkage === "ward" ? sizes[other] : 0;
      const total = (sizes[a] + extra) * costs[a][other] + (sizes[b] + extra) * costs[b][other] - extra * cost;
      costs[a][other] = costs[other][a] = total / (sizes[a] + sizes[b] + extra);
    }
    sizes[a] += sizes[b];
    sizes[b] = 0;
    slotOf.push(a);
  }
  return worst;
}

const mergesOf = (rows, linkage) =>
  linkage === "ward"
    ? wardMerges(pointsOf(rows), singletons(rows.length))
    : averageMerges(pointsOf(rows), singletons(rows.length), linkage);

describe.each(["ward", "distance", "similarity"])("linkage by %s", (linkage) => {
  test.each(Object.entries(AWKWARD))("merges only mutual neighbours, on %s", (_name, rows) => {
    expect(worstExcess(rows, mergesOf(rows, linkage), linkage)).toBeLessThan(1e-7);
  });

  test.each([
    ["copies of one point", (count) => Array.from({ length: count }, () => [1, 2])],
    ["ever wider gaps", (count) => Array.from({ length: count }, (_, at) => [at ** 2])],
    [
      "rays from one hub",
      (count) =>
        Array.from({ length: count }, (_, at) => [...Array(30)].map((_, axis) => (axis === at % 30 ? at ** 2 : 0))),
    ],
  ])("searches a few times for each point, on %s", (_name, rowsOf) => {
    const { run } = ThreadTeam.prototype;
    let searches = 0;
    ThreadTeam.prototype.run = function (name, items, ...rest) {
      if (name.startsWith("search")) searches += items;
      run.call(this, name, items, ...rest);
    };
    try {
      mergesOf(rowsOf(3_000), linkage);
    } finally {
      ThreadTeam.prototype.run = run;
    }
    // All may search again after each eighth has merged, and a chain takes about three searches for a merge.
    expect(searches).toBeLessThan((8 + 3) * 3_000);
  });
});

test("the check fails a tree of other points", () => {
  expect(worstExcess(gaussianRows(700, 3, 1), mergesOf(normal, "ward"), "ward")).toBeGreaterThan(0.5);
});

test("in two dimensions, the near neighbours are the nearest", () => {
  const rows = gaussianRows(600, 2);
  const nearest = rows.flatMap((row, point) =>
    [...rows.keys()]
      .filter((other) => other !== point)
      .map((other) => [other, distance(row, rows[other])])
      .sort((first, second) => first[1] - second[1])
      .slice(0, 5)
      .map(([other]) => other),
  );
  expect([...nearNeighbors(pointsOf(rows), 5)]).toEqual(nearest);
  expect([...nearNeighbors(pointsOf([[0], [1]]), 2)]).toEqual([1, -1, 0, -1]);
});
