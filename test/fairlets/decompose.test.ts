import fc from "fast-check";
import { expect, test } from "vitest";
import { InfeasibleError } from "../../src/base/errors.js";
import { toLists } from "../../src/base/partition.js";
import { parseAlpha, parseBalance } from "../../src/fairlets/constraint.js";
import { STOP_RULES } from "../../src/fairlets/local-search.js";
import { phiOf } from "../../src/fairlets/phi.js";
import { fairletShapes } from "../../src/fairlets/shapes.js";
import { anyFairInstance, gaussianRows, groupingOf, pointsOf } from "../support/generate.js";
import { distance, isFairCluster, naivePhi, pairsOf, relativeGap, sum } from "../support/naive.js";
import { decompose as decomposeTask } from "../support/pipeline.js";

const SEARCHES = ["random", "guided"];
const decompose = (points, grouping, options) =>
  decomposeTask({ points, grouping, tree: "average-linkage", ...options });
const OPTIONS = { search: "random", objective: "value", epsilon: 0.1, stop: "quiet-round", seed: 0 };
const shapesOf = (counts, constraint) => [
  ...new Set(Array.from(fairletShapes(counts, constraint), (shape) => shape.join(":"))),
];

function expectValid(groups, { groupOf }, { cap }) {
  const fairlets = toLists(groups);
  expect(fairlets.flat().sort((a, b) => a - b)).toEqual([...groupOf.keys()]);
  expect(fairlets.filter((fairlet) => fairlet.length === 0 || !isFairCluster(fairlet, groupOf, cap))).toEqual([]);
}

test.each([...SEARCHES, "adaptive"])(
  "with the %s search, every feasible cap and mix gives valid fairlets, and every other a refusal",
  (search) => {
    const anyCounts = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 2, maxLength: 7 });
    fc.assert(
      fc.property(
        anyCounts,
        fc.integer({ min: 1, max: 40 }),
        fc.nat(60),
        fc.constantFrom(...STOP_RULES),
        (counts, part, rest, stop) => {
          const constraint = parseAlpha(`${part}/${part + rest}`);
          const grouping = groupingOf(counts, part);
          const run = (each) =>
            decompose(pointsOf(gaussianRows(sum(counts), 2, rest)), grouping, {
              ...OPTIONS,
              search,
              stop,
              constraint: each,
            });
          if (Math.max(...counts) * (part + rest) <= part * sum(counts)) {
            const { initial, fairlets } = run(constraint);
            for (const partition of [initial, fairlets]) expectValid(partition, grouping, constraint);
            return;
          }
          expect(() => run(constraint)).toThrow(InfeasibleError);
          const nearest = parseAlpha(`${Math.max(...counts)}/${sum(counts)}`);
          expect(() => run(constraint)).toThrow(
            `The nearest that works is alpha ${nearest.cap.numerator}/${nearest.cap.denominator}`,
          );
          expectValid(run(nearest).fairlets, grouping, nearest);
        },
      ),
      { numRuns: search === "adaptive" ? 120 : 600 },
    );
  },
);

test("every balance up to 5:7 splits every small mix that meets it, 1:1 included", () => {
  for (const [blue, red] of pairsOf([1, 1, 2, 3, 4, 5, 7])) {
    const constraint = parseBalance(`${blue}:${red}`);
    for (let few = 1; few <= 14; few++) {
      for (let many = few; many * blue <= few * red; many++) {
        const shapes = [...fairletShapes([few, many], constraint)];
        expect([0, 1].map((group) => sum(shapes.map((shape) => shape[group])))).toEqual([few, many]);
        expect(
          shapes.filter((shape) => Math.min(...shape) * red < Math.max(...shape) * blue || sum(shape) > blue + red),
        ).toEqual([]);
      }
    }
  }
});

test("the paper's balances give the paper's shapes, and so do the same caps as alphas", () => {
  const cases = [
    [[519, 1081], "1:3", "3/4"],
    [[225, 1375], "1:7", "7/8"],
    [[637, 963], "1:2", "2/3"],
    [[774, 826], "2:3", "3/5"],
  ];
  for (const [counts, balance, alpha] of cases) {
    expect(shapesOf(counts, parseBalance(balance))[0]).toBe(balance);
    expect(shapesOf(counts, parseAlpha(alpha))).toEqual(shapesOf(counts, parseBalance(balance)));
  }
  expect([...fairletShapes([519, 378, 361, 342], parseAlpha("1/3"))]).toHaveLength(533);
});

test("alpha 0.73 on a third of women needs fairlets of 7, not 100", () => {
  const shapes = shapesOf([519, 1081], parseAlpha(0.73));
  expect(shapes[0]).toBe("2:5");
  expect(Math.max(...shapes.map((shape) => sum(shape.split(":").map(Number))))).toBe(7);
});

test.each(SEARCHES)("after an exhaustive %s search, no swap gains a factor of 1 + ε/n, unless φ ≤ Δ", (search) => {
  let searched = 0;
  fc.assert(
    fc.property(anyFairInstance(9, 3), fc.constantFrom(0, 0.1, 1), ({ rows, grouping, alpha, seed }, epsilon) => {
      const options = { search, stop: "exhaustive", epsilon, seed, constraint: parseAlpha(alpha) };
      const fairlets = toLists(decompose(pointsOf(rows), grouping, options).fairlets);
      const phi = naivePhi(rows, fairlets);
      const delta =
        (Math.max(...pairsOf(rows).map((pair) => distance(...pair))) *
          Math.max(...fairlets.map(({ length }) => length))) /
        rows.length;
      if (phi <= delta * (1 + 1e-9)) return;
      searched++;
      for (const pair of pairsOf([...rows.keys()]).filter(
        ([first, second]) => grouping.groupOf[first] === grouping.groupOf[second],
      )) {
        const swapped = fairlets.map((fairlet) => fairlet.map((point) => pair[1 - pair.indexOf(point)] ?? point));
        expect(naivePhi(rows, swapped) * (1 + epsilon / rows.length) * (1 + 1e-9)).toBeGreaterThanOrEqual(phi);
      }
    }),
  );
  expect(searched).toBeGreaterThan(100);
});

const points = pointsOf(gaussianRows(600, 2));
const grouping = groupingOf([200, 400]);
const search = (options) => decompose(points, grouping, { ...OPTIONS, constraint: parseBalance("1:3"), ...options });

test("the stop rules end one same walk at different places", () => {
  const [total, quiet, consecutive] = ["total", "quiet-round", "consecutive"].map((stop) => search({ stop }));
  expect(total.swaps).toBeLessThan(quiet.swaps);
  expect(quiet.swaps).toBeLessThanOrEqual(consecutive.swaps);
  expect(phiOf(points, consecutive.fairlets)).toBeLessThan(phiOf(points, total.fairlets));
  expect(
    relativeGap(phiOf(points, quiet.fairlets), naivePhi(gaussianRows(600, 2), toLists(quiet.fairlets))),
  ).toBeLessThan(1e-12);
});

test("a trace sees φ fall every 100 swaps, and changes nothing", () => {
  const seen = [];
  const traced = search({ onTrace: (swaps, fairlets) => seen.push([swaps, phiOf(points, fairlets)]) });
  expect(seen.map(([swaps]) => swaps)).toEqual(
    Array.from({ length: Math.floor(traced.swaps / 100) }, (_, at) => 100 * (at + 1)),
  );
  expect(seen.every(([, phi], at) => at === 0 || phi < seen[at - 1][1])).toBe(true);
  expect(traced).toEqual(search({}));
  expect(traced).not.toEqual(search({ seed: 1 }));
});

test("the guided search improves its own start, and beats the paper's search", () => {
  const guided = search({ search: "guided" });
  expect(phiOf(points, guided.fairlets)).toBeLessThan(phiOf(points, guided.initial));
  expect(phiOf(points, guided.fairlets)).toBeLessThan(phiOf(points, search({}).fairlets));
});
