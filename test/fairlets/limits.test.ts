import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { countLabelsBySet } from "../../src/base/partition.js";
import { Bounds } from "../../src/fairlets/bounds.js";
import { clusterLimit } from "../../src/fairlets/cluster-limit.js";
import {
  automaticCap,
  NO_FAIRNESS,
  parseAlpha,
  parseDelta,
  rareGroupAdvice,
  requireFeasible,
} from "../../src/fairlets/constraint.js";
import { auditTree } from "../../src/trees/audit.js";
import { anyFairInstance, gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { sum } from "../support/naive.js";
import { fairTree } from "../support/pipeline.js";

describe("a colour without bounds", () => {
  const [counts, names] = [
    [200, 198, 2],
    ["a", "b", "pool"],
  ];
  const constraint = { ...parseDelta(0.2), unbounded: 2 };

  test.each(["adaptive", "guided", "random", "none"])("leaves the others bounded, under the %s search", (search) => {
    fc.assert(
      fc.property(anyFairInstance(25), fc.nat(), fc.boolean(), ({ rows, counts, grouping, seed }, pick, isCap) => {
        const unbounded = pick % counts.length;
        const constraint = isCap ? automaticCap(counts, unbounded) : { ...parseDelta(0.2), unbounded };
        const { fairlets } = fairTree(pointsOf(rows), grouping, { constraint, search, seed });
        expect(fairlets.members.toSorted()).toEqual(Int32Array.from(rows.keys()));
        for (const shape of countLabelsBySet(fairlets, grouping.groupOf, counts.length)) {
          for (const group of [...counts.keys()].filter((each) => each !== unbounded)) {
            const [own, due] = [shape[group] * rows.length, counts[group] * sum(shape)];
            const { numerator, denominator } = constraint.cap ?? {};
            if (isCap) expect(shape[group] * denominator).toBeLessThanOrEqual(sum(shape) * numerator);
            else expect(5 * Math.min(own, due)).toBeGreaterThanOrEqual(4 * Math.max(own, due));
          }
        }
      }),
      { numRuns: 40 },
    );
  });

  test("no longer limits the fairlets, and only its own constraint passes their tree", () => {
    const grouping = groupingOf(counts);
    const { fairlets, tree } = fairTree(pointsOf(gaussianRows(400, 2)), grouping, { constraint, search: "guided" });
    expect(fairlets.count).toBeGreaterThan(150);
    expect(auditTree(tree, grouping, parseDelta(0.2)).unfairShare).toBeGreaterThan(0.9);
  });

  test("is left out of the advice, the refusal and the greatest cap", () => {
    expect(rareGroupAdvice(counts, names, parseDelta(0.2))).toMatch(/"pool"/);
    expect(rareGroupAdvice(counts, names, constraint)).toBeUndefined();
    expect(new Bounds(constraint, counts).cap).toBe(0.625);
    const check = (alpha) => () => requireFeasible([20, 10, 70], names, { ...parseAlpha(alpha), unbounded: 2 });
    expect(check(0.2)).not.toThrow();
    expect(check(0.1)).toThrow(/"a" is 20 of the 100 points.*alpha 1\/5/);
  });
});

describe("the limit on clusters", () => {
  test.each([
    [[500, 3, 40], parseDelta(0.2), { most: 3, group: 1, cause: "rare" }],
    [[500, 3, 40], { ...parseDelta(0.2), unbounded: 1 }, { most: 40, group: 2, cause: "rare" }],
    [[7, 93], parseAlpha(0.95), { most: 7, group: 0, cause: "rare" }],
    [[4, 90, 6], parseAlpha(0.9), { most: 10, group: 1, cause: "common" }],
    [[30, 30, 30], parseAlpha("1/3"), { most: 30, group: 0, cause: "common" }],
    [[30, 30], NO_FAIRNESS, undefined],
  ])("for %j under %j names its colour", (counts, constraint, limit) => {
    expect(clusterLimit(counts, constraint)).toEqual(limit);
  });

  /** By trying every fair part. */
  function mostClusters(counts, bounds, known = new Map()) {
    if (sum(counts) === 0) return 0;
    if (!known.has(String(counts))) {
      const parts = counts.reduce(
        (starts, count) => starts.flatMap((start) => Array.from({ length: count + 1 }, (_, own) => [...start, own])),
        [[]],
      );
      const rests = parts
        .filter((part) => sum(part) > 0 && bounds.holds(part))
        .map((part) => counts.map((count, group) => count - part[group]));
      known.set(String(counts), Math.max(...rests.map((rest) => 1 + mostClusters(rest, bounds, known))));
    }
    return known.get(String(counts));
  }

  test("is never below the most that any partition has", () => {
    fc.assert(
      fc.property(anyFairInstance(4), fc.nat(9), fc.nat(7), ({ counts, alpha }, slack, unbounded) => {
        for (const plain of [parseAlpha(alpha), parseDelta(slack / 10)]) {
          const constraint = unbounded < counts.length ? { ...plain, unbounded } : plain;
          const limit = clusterLimit(counts, constraint)?.most ?? sum(counts);
          expect(limit).toBeGreaterThanOrEqual(mostClusters(counts, new Bounds(constraint, counts)));
        }
      }),
    );
  });
});
