import fc from "fast-check";
import { expect, test } from "vitest";
import { setSizes, singletons, toLists } from "../../src/base/partition.js";
import { createRandom, randomBelow } from "../../src/base/random.js";
import { assembleTree } from "../../src/trees/assemble.js";
import { averageMerges } from "../../src/trees/linkage/average.js";
import { createMerges } from "../../src/trees/merges.js";
import { OBJECTIVES, proximityOf, scoreOf, sumMerges } from "../../src/trees/objectives.js";
import { refineMerges } from "../../src/trees/refine/refine.js";
import { Regrafter } from "../../src/trees/refine/regraft.js";
import { fairletsOf } from "../../src/trees/tree.js";
import { anyRows, gaussianRows, pointsOf, randomGroups } from "../support/generate.js";
import { meanBetween, naiveScore, relativeGap } from "../support/naive.js";

// A tree here is a leaf's number, or a pair of trees.
const isLeaf = (tree) => typeof tree === "number";
const subtreesOf = (tree) => (isLeaf(tree) ? [tree] : [tree, ...tree.flatMap(subtreesOf)]);
const nested = ({ left, right }, node = 2 * left.length) =>
  node <= left.length ? node : [left, right].map((side) => nested({ left, right }, side[node - left.length - 1]));

function without(tree, pruned) {
  if (isLeaf(tree)) return tree;
  return tree.includes(pruned) ? tree[1 - tree.indexOf(pruned)] : tree.map((child) => without(child, pruned));
}

function graftings(tree, graft) {
  if (isLeaf(tree)) return [[tree, graft]];
  const [first, second] = tree;
  return [
    [tree, graft],
    ...graftings(first, graft).map((each) => [each, second]),
    ...graftings(second, graft).map((each) => [first, each]),
  ];
}

const allTrees = (leaves) => (leaves === 1 ? [0] : allTrees(leaves - 1).flatMap((tree) => graftings(tree, leaves - 1)));
const movesOf = (tree, pruned) => graftings(without(tree, pruned), pruned);

/** The objective by its definition, signed so that more is better. */
function meritOf(rows, lists, tree, objective) {
  const clusters = subtreesOf(tree).map((each) => [each].flat(Infinity).flatMap((leaf) => lists[leaf]));
  return (objective === "cost" ? -1 : 1) * naiveScore(rows, clusters, objective);
}

function randomMerges(leaves, seed) {
  const random = createRandom("test merges", seed);
  const merges = createMerges(leaves);
  const roots = [...Array(leaves).keys()];
  for (let merge = 0; merge < leaves - 1; merge++) {
    for (const side of [merges.left, merges.right]) [side[merge]] = roots.splice(randomBelow(random, roots.length), 1);
    roots.push(leaves + merge);
  }
  return merges;
}

function instanceOf(count, groups, seed) {
  const rows = gaussianRows(count, 3, seed);
  const fairlets = groups < count ? randomGroups(count, groups, seed) : singletons(count);
  return { rows, points: pointsOf(rows), fairlets, lists: toLists(fairlets) };
}

test.each(OBJECTIVES)("each move gains the %s that it predicts, and is the subtree's best", (objective) => {
  const measure = proximityOf(objective);
  let moves = 0;
  for (let seed = 0; seed < 6; seed++) {
    const { rows, fairlets, lists } = instanceOf(16, 8, seed);
    const sign = measure === "distance" ? -1 : 1;
    const affinities = lists.map((first) =>
      Float64Array.from(
        lists,
        (other) => sign * first.length * other.length * meanBetween(rows, first, other, measure),
      ),
    );
    const merit = (tree) => meritOf(rows, lists, tree, objective);
    const start = randomMerges(fairlets.count, seed);
    const regrafter = new Regrafter(start, setSizes(fairlets), affinities);
    for (let node = 0; node < 2 * fairlets.count - 1; node++) {
      const before = nested(regrafter.merges());
      const gain = regrafter.regraft(node, 1e-9);
      const after = merit(nested(regrafter.merges()));
      expect(after - merit(before)).toBeCloseTo(gain, 8);
      if (node < fairlets.count) expect(after).toBeCloseTo(Math.max(...movesOf(before, node).map(merit)), 8);
      if (gain > 0) moves++;
    }
  }
  expect(moves).toBeGreaterThan(10);
});

test.each(OBJECTIVES)("no move of any subtree improves the %s of a refined tree", (objective) => {
  for (let seed = 0; seed < 3; seed++) {
    const { rows, points, fairlets, lists } = instanceOf(14, 11, seed);
    const tree = nested(refineMerges(points, fairlets, proximityOf(objective), randomMerges(fairlets.count, seed)));
    const neighbors = subtreesOf(tree).flatMap((pruned) => (pruned === tree ? [] : movesOf(tree, pruned)));
    const merit = (each) => meritOf(rows, lists, each, objective);
    expect(Math.max(...neighbors.map(merit))).toBeCloseTo(merit(tree), 8);
  }
});

test("of all 945 trees on six points, refining finds the best more often than average linkage does", () => {
  const trees = allTrees(6);
  expect(trees).toHaveLength(945);
  const found = { linked: 0, refined: 0 };
  for (let seed = 0; seed < 24; seed++) {
    const objective = OBJECTIVES[seed % 3];
    const { rows, points, fairlets, lists } = instanceOf(6, 6, seed);
    const merit = (tree) => meritOf(rows, lists, tree, objective);
    const best = Math.max(...trees.map(merit));
    const linked = averageMerges(points, fairlets, proximityOf(objective));
    const refined = refineMerges(points, fairlets, proximityOf(objective), linked);
    if (relativeGap(merit(nested(linked)), best) < 1e-12) found.linked++;
    if (relativeGap(merit(nested(refined)), best) < 1e-12) found.refined++;
  }
  expect(found.refined).toBeGreaterThan(found.linked);
  expect(found.refined).toBeGreaterThanOrEqual(22);
});

test("in windows of any size, refining keeps the fairlets, true sums and rising heights, and never loses", () => {
  const cases = [anyRows(90), fc.integer({ min: 1, max: 90 }), fc.integer({ min: 3, max: 40 })];
  fc.assert(
    fc.property(...cases, fc.constantFrom(...OBJECTIVES), (rows, groups, mostTips, objective) => {
      const [points, fairlets, measure] = [
        pointsOf(rows),
        randomGroups(rows.length, groups, 0),
        proximityOf(objective),
      ];
      const linked = averageMerges(points, fairlets, measure);
      const [before, after] = [linked, refineMerges(points, fairlets, measure, linked, { mostTips })].map((above) =>
        assembleTree(points, fairlets, measure, "linkage", above),
      );
      expect(fairletsOf(after.tree)).toEqual(fairlets);
      expect(after.tree.height).toEqual(after.tree.height.toSorted());
      const { sums } = sumMerges(points, after.tree, measure);
      expect(Math.max(0, ...sums.map((sum, merge) => relativeGap(sum, after.sums[merge])))).toBeLessThan(1e-9);
      const gain = (objective === "cost" ? -1 : 1) * (scoreOf(after, objective) - scoreOf(before, objective));
      expect(gain).toBeGreaterThanOrEqual(-1e-12 * scoreOf(before, objective));
    }),
    { numRuns: 150, seed: 1 },
  );
});

test("no merge of a refined tree ties with a child, so a cut by height can give any number of clusters", () => {
  const { points, fairlets } = instanceOf(300, 300, 0);
  const above = refineMerges(points, fairlets, "distance", randomMerges(300, 0), { mostTips: 12 });
  expect(new Set(assembleTree(points, fairlets, "distance", "linkage", above).tree.height).size).toBe(299);
});
