import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { partitionByLabel, toLists } from "../../src/base/partition.js";
import { createRandom, randomBelow } from "../../src/base/random.js";
import { Bounds } from "../../src/fairlets/bounds.js";
import { parseAlpha, parseDelta } from "../../src/fairlets/constraint.js";
import { Divider } from "../../src/fairlets/division/divider.js";
import { initialFairlets } from "../../src/fairlets/initial.js";
import { Descent } from "../../src/fairlets/refine/descent.js";
import { FairletState, PAIRWISE } from "../../src/fairlets/refine/fairlet-state.js";
import { FairletSearch } from "../../src/fairlets/search.js";
import { nearNeighbors } from "../../src/kernel/neighbors.js";
import { adaptiveSearch } from "../../src/methods/searches/adaptive.js";
import { guidedSearch } from "../../src/methods/searches/guided.js";
import { randomSearch } from "../../src/methods/searches/random.js";
import { linkedTree } from "../../src/trees/assemble.js";
import { auditedScoreOf } from "../../src/trees/audited-score.js";
import { proximityOf } from "../../src/trees/objectives.js";
import { gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { distance, pairsOf, relativeGap, sum } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";

afterEach(() => vi.restoreAllMocks());

const taskOf = (counts, more = {}) => ({
  ...PAPER_PARAMETERS,
  points: pointsOf(gaussianRows(sum(counts), 3)),
  grouping: groupingOf(counts),
  constraint: parseDelta(0.2),
  ...more,
});

/** Adds up the work of a method's calls while `run` runs. A spy would keep millions of them. */
function workOf(type, method, run, workIn = () => 1) {
  const original = type.prototype[method];
  let work = 0;
  type.prototype[method] = function (...words) {
    work += workIn(...words);
    return original.apply(this, words);
  };
  try {
    run();
  } finally {
    type.prototype[method] = original;
  }
  return work;
}

describe("the search's work", () => {
  test.each([3, 300])("has one bound for 1,000 points, of which %i are the rarer colour's", (rare) => {
    let visits = 0;
    const swapsWeighed = workOf(FairletState, "allowsSwap", () => {
      visits = workOf(Descent, "countVisit", () => adaptiveSearch.find(taskOf([1_000 - rare, rare])));
    });
    expect(visits).toBeGreaterThan(4 * 1_000);
    expect(visits).toBeLessThanOrEqual(4 * 6 * 1_000 + 50_000);
    expect(swapsWeighed).toBeLessThanOrEqual(64 * visits);
  });

  test("stops at the visits that it is given, with more to gain", () => {
    const { points, grouping, constraint } = taskOf([100, 200]);
    const start = initialFairlets(grouping, constraint, 0);
    const state = new FairletState(points, grouping.groupOf, start, new Bounds(constraint, [100, 200]), PAIRWISE);
    const descent = new Descent(state, nearNeighbors(points, 8), () => {});
    descent.sweep(400);
    const { totalSpread } = state;
    expect(descent.visits).toBe(400);
    descent.sweep(800);
    expect(state.totalSpread).toBeLessThan(totalSpread);
  });

  test("is near n log n in splitting, even where 2-means peels off one pair at a time", () => {
    const rows = Array.from({ length: 400 }, (_, at) => [4 ** (at >> 1)]);
    const grouping = { groupOf: Int32Array.from(rows, (_, at) => at % 2), names: ["a", "b"] };
    const run = () => guidedSearch.find(taskOf([2, 2], { points: pointsOf(rows), grouping }));
    const deepest = [];
    workOf(Divider, "project", run, ({ depth }) => deepest.push(depth));
    expect(Math.max(...deepest)).toBeLessThan(4 * Math.log2(400) + 1);
  });
});

test("after any moves, the spread is the pairs times their root mean square distance", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const [rows, random] = [gaussianRows(12, 3, seed), createRandom("moves", seed)];
      const start = partitionByLabel(
        [...rows.keys()].map((at) => at % 4),
        4,
      );
      const state = new FairletState(
        pointsOf(rows),
        new Int32Array(12),
        start,
        new Bounds(parseAlpha(1), [12]),
        PAIRWISE,
      );
      for (let swap = 0; swap < 30; swap++) {
        const pair = [randomBelow(random, 12), randomBelow(random, 12)];
        const homes = pair.map((point) => state.fairletOf[point]);
        for (const side of [0, 1]) state.move(pair[side], homes[1 - side]);
      }
      const naive = toLists(partitionByLabel(state.fairletOf, 4)).map((fairlet) => {
        const squares = pairsOf(fairlet).map(([first, second]) => distance(rows[first], rows[second]) ** 2);
        return Math.sqrt(squares.length * sum(squares));
      });
      expect(relativeGap(state.totalSpread, sum(naive))).toBeLessThan(1e-9);
    }),
    { numRuns: 20 },
  );
});

test.each(["value", "revenue", "cost"])("the adaptive search keeps the start with the best audited %s", (objective) => {
  const run = vi.spyOn(FairletSearch.prototype, "run");
  const task = taskOf([40, 80], { objective });
  const scoreOf = ({ fairlets }) =>
    auditedScoreOf(task.points, linkedTree(task.points, fairlets, proximityOf(objective), "linkage"), objective);
  const kept = scoreOf(adaptiveSearch.find(task));
  const scores = run.mock.results.map(({ value }) => scoreOf(value));
  expect(new Set(scores).size).toBe(4);
  expect(kept).toBe(objective === "cost" ? Math.min(...scores) : Math.max(...scores));
});

test.each([
  ["adaptive", adaptiveSearch, "quiet-round"],
  ["guided", guidedSearch, "exhaustive"],
  ["paper's", randomSearch, "quiet-round"],
])("the %s search reports rising progress, which changes nothing", (_name, search, stop) => {
  const shares = [];
  const found = search.find(taskOf([100, 200], { stop, onProgress: (share) => shares.push(share) }));
  expect(shares.length).toBeGreaterThan(100);
  expect(shares.filter((share, at) => !(share >= (shares[at - 1] ?? 0) - 1e-12 && share <= 1))).toEqual([]);
  expect(found).toEqual(search.find(taskOf([100, 200], { stop })));
});
